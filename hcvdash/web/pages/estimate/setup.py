"""What a user has given one estimator on the page: its table, and the text of each field."""

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from hcvdash.errors import InputError
from hcvdash.estimators import detection
from hcvdash.estimators.backcalc.assumptions import Assumptions
from hcvdash.estimators.backcalc.priors import DIAGNOSED_AT_START, POWER, PRIORS, STEP, Prior
from hcvdash.estimators.backcalc.result import BackcalcResult
from hcvdash.estimators.backcalc.run import DRAWS, DRAWS_ALLOWED, back_calculate
from hcvdash.estimators.backcalc.treatment import DEFAULT_TREATMENT, Treatment
from hcvdash.estimators.detection import effort_varies
from hcvdash.estimators.hidden import BOOTSTRAP, HiddenResult, hidden_population
from hcvdash.estimators.surveillance import Surveillance, read_surveillance
from hcvdash.study.declare.fields import COUNT, PROBABILITY, Number
from hcvdash.study.digests import digest

HIDDEN, BACKCALC = "hidden", "backcalc"
_YEAR = Number(0, 2200, whole=True)
NUMBERS = {
    "first_year": _YEAR,
    "last_year": _YEAR,
    "step": _YEAR,
    "viraemic_share": PROBABILITY.within(detection.LEAST_VIRAEMIC_SHARE, 1),
    "retreatment": PROBABILITY,
    "floor": PROBABILITY.within(0, 0.5),
    "bootstrap": Number(10, 10_000, grouped=True, whole=True),  # more would hold up the page
    "draws": Number(*DRAWS_ALLOWED, grouped=True, whole=True),
    "seed": Number(0, 1e9, whole=True),
    "hcc_share": Number(0.01, 10, percent=True),
    "noise_floor": PROBABILITY.within(0, 0.5),
    "use:year": _YEAR,
    "use:share": PROBABILITY,
    "use:diagnosed": COUNT,
}


@dataclass(frozen=True)
class Setup:
    method: str
    given: Mapping[str, Any]
    """Plain JSON. Names that start with `use:` belong to "Use in study", and do not bear on the estimate."""

    def with_given(self, changes: Mapping[str, Any]) -> "Setup":
        """An empty text returns a field to its default."""
        return replace(self, given={name: one for name, one in {**self.given, **changes}.items() if one})

    def text(self, name: str) -> str:
        return self.given.get(name, "")

    def number(self, name: str, usual: float | None = None) -> Any:
        return NUMBERS[name].read(self.text(name)) if self.text(name) else usual

    @property
    def inputs(self) -> dict[str, Any]:
        """All that the estimate depends on."""
        return {name: one for name, one in self.given.items() if not name.startswith("use:")}

    @property
    def key(self) -> str:
        return digest("estimate", self.method, self.inputs)

    @cached_property
    def data(self) -> Surveillance:
        cohorts = tuple(filter(None, map(str.strip, re.split("[,;]", self.text("cohorts")))))
        years = self.number("first_year"), self.number("last_year")
        deaths = self.text("country"), self.number("floor")
        return _read(self.text("table"), self.method, *years, cohorts, *deaths, self.uses_earlier)

    @property
    def has_earlier_rows(self) -> bool:
        return self.number("first_year", 0) > self.given.get("years", [0])[0]

    @property
    def uses_earlier(self) -> bool:
        return self.has_earlier_rows and bool(self.text("use_earlier"))

    def has_prior(self, prior: Prior) -> bool:
        """Whether it is in use, and the user's to edit."""
        if prior is POWER:
            with suppress(InputError):  # no table yet, or settings that the page already refuses
                return effort_varies(self.data)
            return False
        return bool(self.text("step")) if prior is STEP else not (prior is DIAGNOSED_AT_START and self.uses_earlier)

    def assumptions(self) -> Assumptions:
        """What was given for a cohort that is not in use is passed over."""
        cohorts = ("", *self.data.cohorts)
        return Assumptions(
            priors={
                (prior.name, cohort) if cohort else prior.name: self.prior_range(prior, cohort)
                for prior in filter(self.has_prior, PRIORS)
                for cohort in cohorts
                if any(self.text(prior_field(prior, cohort, end)) for end in ("low", "high"))
            },
            treatment=self.treatment,
            genotypes=dict(enumerate(_shares(self.text("genotypes")), start=1)),
            stage_mix={cohort or None: _shares(mix) for cohort in cohorts if (mix := self.text(f"mix:{cohort}"))},
            hcc_share=self.number("hcc_share", Assumptions.hcc_share),
            noise_floor=self.number("noise_floor", Assumptions.noise_floor),
            step=self.number("step"),
            viraemic_share=self.number("viraemic_share", 1),
            retreatment=self.number("retreatment", 0),
        )

    @property
    def treatment(self) -> tuple[Treatment, ...]:
        return tuple(Treatment(*row) for row in self.given.get("treatment", DEFAULT_TREATMENT))

    def prior_range(self, prior: Prior, cohort: str) -> tuple[float, float]:
        """Each end as typed for the cohort, or else for all cohorts, or else as declared."""

        def end(name: str) -> float:
            text = self.text(prior_field(prior, cohort, name)) or self.text(prior_field(prior, "", name))
            return (PROBABILITY if prior.is_probability else Number()).read(text) if text else getattr(prior, name)

        return end("low"), end("high")

    def fault(self) -> str:
        """Why the method cannot start on what is given, if it cannot."""
        try:
            data = self.data
            detection.years_before(self.number("step"), data)
            if self.method == BACKCALC:
                self.assumptions().posterior(data)
        except InputError as error:
            return str(error)
        return ""

    def hidden(self) -> HiddenResult:
        return _hidden(json.dumps(self.inputs))


def prior_field(prior: Prior, cohort: str, end: str) -> str:
    return f"prior:{prior.name}:{cohort}:{end}"


def run_backcalc(progress: Callable[[float], None], given: Mapping[str, Any]) -> BackcalcResult:
    """The background job."""
    setup = Setup(BACKCALC, given)
    draws, seed = setup.number("draws", DRAWS), setup.number("seed", 0)
    return back_calculate(setup.data, setup.assumptions(), draws=draws, seed=seed, progress=progress)


def _shares(text: str) -> list[float]:
    """Separated by semicolons, or by spaces. A comma with no space after it is a decimal mark."""
    return [PROBABILITY.read(part) for part in re.split(r";|(?<=%),|,?\s+(?![\s%])", text.strip()) if part.strip()]


@lru_cache(maxsize=16)
def _read(
    table: str, method: str, first: int, last: int, cohorts: tuple[str, ...], country: str, floor: float, earlier: bool
) -> Surveillance:
    return read_surveillance(
        table,
        hcc=method == BACKCALC,
        first_year=first,
        last_year=last,
        cohorts=cohorts,
        country=country,
        floor=floor,
        answers={"decimal": "point"},
        use_earlier=earlier,
    )


@lru_cache(maxsize=16)
def _hidden(inputs: str) -> HiddenResult:
    setup = Setup(HIDDEN, json.loads(inputs))
    fits, seed = setup.number("bootstrap", BOOTSTRAP), setup.number("seed", 0)
    return hidden_population(setup.data, fits, seed, setup.number("step"), setup.number("viraemic_share", 1))
