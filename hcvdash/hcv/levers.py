"""The levers of a hepatitis C scenario."""

from dataclasses import dataclass, replace

import numpy as np

from hcvdash.hcv.setting import Setting, treatment
from hcvdash.study.declare import values
from hcvdash.study.declare.axes import Named
from hcvdash.study.declare.fields import COUNT, PROBABILITY, Field, Number
from hcvdash.study.editing import edits
from hcvdash.study.editing.levers import FEWEST_STEPS, SCALES, Lever, Reading
from hcvdash.study.editing.treated import is_share
from hcvdash.study.hcv.groups import GROUPS, measures_of
from hcvdash.study.hcv.terms import GENOTYPE
from hcvdash.study.study import Scenario, Study


@dataclass(frozen=True)
class _ByGenotype(Lever):
    """Looks only at the genotypes that the study has."""

    def members(self, study: Study, axis: Named) -> list[str]:
        return [genotype for genotype, share in study["epidemic.genotypes"].items() if share]

    def applies(self, study: Study) -> bool:
        return self.member is None or self.member in self.members(study, GENOTYPE)


def _peak(scenario: Scenario) -> str:
    aims = any(key.startswith("groups.") for key in scenario.entries)
    return "Peak, without aimed care; all years scale" if aims else SCALES


@dataclass(frozen=True)
class _Diagnosed(Lever):
    def read(self, study: Study, scenario: Scenario, year: int) -> Reading:
        now = super().read(study, scenario, year)
        return Reading(now.text, True, _peak(scenario)) if now.then == SCALES else now


@dataclass(frozen=True)
class _Treated(Lever):
    """A number of people or, with a percent sign, a share of the eligible."""

    @property
    def keys(self) -> tuple[str, ...]:
        return ("care.treated", "care.uptake")

    def height(self, study: Study, scenario: Scenario) -> float | None:
        entry = scenario.entries.get(self.key)
        if self.key != "care.treated" or entry is None or not values.split_by(entry.value, GENOTYPE):
            return super().height(study, scenario)
        setting = Setting(study)
        totals = treatment(setting.timeline(scenario))[1].sum(axis=1)[setting.before_policy :]
        return float(totals.max()) if len(set(totals)) >= FEWEST_STEPS else None

    def read(self, study: Study, scenario: Scenario, year: int) -> Reading:
        for lever in (self, replace(self, key="care.uptake")):
            if (height := lever.height(study, scenario)) is not None:
                return Reading(lever.field(study).show(height), True, _peak(scenario))
        setting = Setting(study)
        in_all, by_genotype, uptake = treatment(setting.timeline(scenario))
        counts, shares = in_all + by_genotype.sum(axis=1), uptake[:, setting.genotypes]

        def text(row: int) -> str:
            if not shares[row].any():
                return COUNT.show(counts[row])
            return "" if np.ptp(shares[row]) else PROBABILITY.show(shares[row, 0])

        now = min(year, setting.years[-1]) - setting.years.start
        steps = [
            row
            for row in range(now + 1, len(counts))
            if (counts[row], *shares[row]) != (counts[row - 1], *shares[row - 1])
        ]
        then = "Set by genotype" if by_genotype[now].any() or not text(now) else ""
        if steps:
            more = " and more steps" if len(steps) > 1 else ""
            then = f"Then {text(steps[0]) or 'mixed'} from {setting.years[steps[0]]}{more}"
        return Reading(text(now), not scenario.entries.keys().isdisjoint(self.keys), then)

    def pull(self, study: Study, scenario: Scenario, year: int, text: str) -> Study:
        key = "care.uptake" if is_share(text) else "care.treated"
        lever = replace(self, key=key)
        entry = lever.entry(study, scenario, year, text)
        if entry and lever.height(study, scenario) is not None:
            return edits.with_entries(study, {key: entry}, scenario.name)
        return edits.with_entries(study, dict.fromkeys(self.keys) | {key: entry}, scenario.name)


@dataclass(frozen=True)
class _FallOf(Number):
    """Shows and reads a relative level as the fall from 100%."""

    def read(self, text: str) -> float:
        return round(1 - super().read(text), 14)

    def show(self, value: float) -> str:
        return super().show(round(1 - value, 14))

    def allowed(self) -> str:
        return "0% to 100%, or a negative fall for a rise"


@dataclass(frozen=True)
class _Offered(Lever):
    def applies(self, study: Study) -> bool:
        return study.declared(self.key).offered(study)


@dataclass(frozen=True)
class _Fall(Lever):
    """It has no price, so it gives way to measures that have one, unless a scenario uses it already."""

    def applies(self, study: Study) -> bool:
        return not measures_of(study) or any(self.key in one.entries for one in study.scenarios)

    def field(self, study: Study) -> Field:
        return _FallOf(-99, 1, percent=True)


LEVERS = (
    _Treated("Treated per year", "care.treated", hint="People, or % of the diagnosed", main=True),
    Lever("Eligible stages", "care.eligible_stages", hint="Of liver disease, such as F2-F4"),
    Lever("Eligible ages", "care.eligible_ages", hint="Such as 18-79 or 18+"),
    _Diagnosed("Diagnosed per year", "care.newly_diagnosed", hint="People found by testing", main=True),
    Lever("Birth years screened", "screening.birth_years", hint="Such as 1951-1985"),
    *(
        _ByGenotype(label, "care.svr", genotype, "Cure rate (SVR)", main=True, fact=True)
        for genotype, label in GENOTYPE.labels.items()
    ),
    _ByGenotype("Price of a course", "economics.treatment_cost", hint="{currency}", main=True, fact=True),
    Lever("Programme cost", "economics.programme_cost", hint="{currency} a year"),
    *(
        _Offered(label, f"groups.{group}.{key}", group=who, hint=f"{unit}, on top of general care")
        for group, who in GROUPS.items()
        for label, key, unit in (("Tested", "tested_share", "Share a year"), ("Treated", "treated", "People a year"))
    ),
    _Offered("Safe injections", "prevention.safety.coverage", hint="Share of health care"),
    _Offered("Opioid therapy (OAT)", "prevention.oat.coverage", hint="Harm reduction; of those who inject"),
    _Offered("Enough syringes", "prevention.nsp.coverage", hint="Harm reduction; of those who inject"),
    _Fall("Fall in new infections", "epidemic.incidence.relative", hint="By prevention"),
)
