"""The hidden population: how many were undiagnosed at the start and how many still are."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from hcvdash.errors import InputError
from hcvdash.estimators import detection, removal
from hcvdash.estimators.detection import Step, step_summary
from hcvdash.estimators.interval import Z95, Interval, chance_of
from hcvdash.estimators.surveillance import Surveillance
from hcvdash.study.declare.arrays import Array

BOOTSTRAP = 2000
_LEAST_P = 1e-9
_BATCH = 1000
MOST_SCATTER = 2
UNSEEN = (
    "Three things bias this method without showing in the fit. In simulations, testing that rose by 5% a year "
    "made the number still undiagnosed 160% too high, unless the tests were given as effort. Unequal access to "
    "testing made it 57% too low, and new infections made it 37% too high."
)


@dataclass(frozen=True, eq=False)
class HiddenResult:
    """Tuples run over `data.cohorts`, and arrays are [cohort, year].

    `initial` is at the start of the first year, and `remaining` at the end of the last. The totals cover
    `data.coverage` and nobody else. These sizes count the viraemic; the regression counts all notifications.
    `p` holds at a cohort's mean effort, before any step.
    """

    method: ClassVar[str] = "Removal method (Christensen 2022)"
    data: Surveillance
    p: Interval
    initial: tuple[Interval, ...]
    remaining: tuple[Interval, ...]
    total_initial: Interval
    total_by_year: tuple[Interval, ...]
    """The undiagnosed at the end of each year."""
    scaled_earlier: Array
    """The regression's x: earlier diagnoses, as they would be if nobody died."""
    scaled_diagnoses: Array
    """The regression's y, which is also over the year's effort."""
    line: Array
    """The regression line at each x. It meets the x axis at `initial` over `viraemic_share`."""
    fitted: Array
    """Expected diagnoses, to set against `data.diagnoses`."""
    usable: bool
    warnings: tuple[str, ...]
    scatter: float
    """How many times as widely as by chance the diagnoses scatter around the fit."""
    step: Step | None
    viraemic_share: float

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.data.notes, *detection.notes(self.data, self.step and self.step.year, self.viraemic_share))

    @property
    def total_remaining(self) -> Interval:
        return self.total_by_year[-1]

    def summary(self) -> dict[str, Any]:
        """What `hcvdash hidden` prints."""

        def sizes(initial: Interval, remaining: Interval) -> dict[str, float]:
            return {
                "initial": initial.value,
                "low": initial.low,
                "high": initial.high,
                "remaining": remaining.value,
                "remaining_low": remaining.low,
                "remaining_high": remaining.high,
            }

        cohorts = zip(self.data.cohorts, self.initial, self.remaining, strict=True)
        return {
            "p": self.p.value,
            "p_low": self.p.low,
            "p_high": self.p.high,
            **step_summary(self.step),
            "scatter": self.scatter,
            "viraemic_share": self.viraemic_share,
            "cohorts": [{"cohort": name, **sizes(initial, left)} for name, initial, left in cohorts],
            "total": {"covers": self.data.coverage, **sizes(self.total_initial, self.total_remaining)},
            "first_year": self.data.years[0],
            "last_year": self.data.years[-1],
            "usable": self.usable,
            "simulated": self.data.simulated,
            "warnings": list(self.warnings),
            "notes": [*self.notes, UNSEEN],
        }


def hidden_population(
    data: Surveillance, bootstrap: int = BOOTSTRAP, seed: int = 0, step: int | None = None, viraemic_share: float = 1.0
) -> HiddenResult:
    """Estimate the undiagnosed from the fall in diagnoses, with 95% parametric bootstrap intervals.

    From the year `step` on, testing was higher or lower by a factor that is estimated. The sizes are multiplied
    by `viraemic_share`, the share of the notified who have the virus.
    """
    data.require_years(3, "the removal method")
    if not 10 <= bootstrap <= 100_000:
        raise InputError(f"The number of bootstrap fits is {bootstrap:,}. It must be from 10 to 100,000.")
    detection.check_viraemic_share(viraemic_share)
    deaths, before = data.death_probability, detection.years_before(step, data)
    x, scaled = removal.regression_points(data.diagnoses, deaths)
    factor = float(removal.fit_step(x, scaled, detection.effort(data), deaths, before, rounds=35))
    effort = removal.stepped(detection.effort(data), before, factor)
    line = removal.fit(x, y := scaled / effort)
    if (p := float(line.p)) <= _LEAST_P:
        raise InputError(_no_fall(data, step))
    initial, chances = line.intercepts / p, p * effort
    remaining = np.maximum(removal.remaining(initial, scaled, deaths), 0)
    unfound = removal.survival(np.minimum(chances, 1)) * removal.survival(deaths)

    draws = _bootstrap(data, np.minimum(chances, 1), initial, before, bootstrap, seed)
    p_draws, factor_draws, initial_draws, errors, total_errors = draws
    if len(initial_draws) < 2:
        raise InputError(_no_fall(data, step))
    p_interval = _normal(p, p_draws, 0, 1)
    factors = Interval(*map(float, np.exp(_normal(np.log(factor), np.log(factor_draws), *np.log(removal.STEP_LIMITS)))))
    misfit, freedom = float(removal.misfit(x, scaled, effort, deaths, line)), y.size - len(y) - 1 - (step is not None)
    scatter, by_chance = (misfit / freedom) ** 0.5, chance_of(misfit, freedom) >= 0.01
    remedies = _remedies(data, step)
    faults = [
        *[_scattered(scatter, remedies)] * (scatter > MOST_SCATTER and not by_chance),
        *_faults(data, p_interval, 1 - len(initial_draws) / bootstrap, initial < scaled.sum(axis=1) - 1e-6, remedies),
        *_impossible_testing(data, chances, factor),
    ]
    doubts = [
        *_doubts(data, x, y),
        *[_scattered(scatter, remedies)] * (scatter <= MOST_SCATTER and not by_chance),
    ]

    def size(value: float, draws: Array, least: float = 0) -> Interval:
        return Interval(*(end * viraemic_share for end in _normal(value, draws, least)))

    found = data.diagnoses.sum(axis=1)
    return HiddenResult(
        data,
        p_interval,
        tuple(map(size, initial, initial_draws.T, found)),
        tuple(map(size, remaining[:, -1], errors.T)),
        size(initial.sum(), initial_draws.sum(axis=1), found.sum()),
        tuple(map(size, remaining.sum(axis=0), total_errors.T)),
        x,
        y,
        line.intercepts[:, None] - p * x,
        initial[:, None] * chances * unfound[:, :-1],
        not faults,
        (*faults, *doubts),
        scatter,
        None if step is None else Step(step, factors),
        viraemic_share,
    )


def _bootstrap(data: Surveillance, chances: Array, initial: Array, before: int, fits: int, seed: int) -> list[Array]:
    """Each fit's p and step; and for those that give an estimate, `initial` and the errors in those who remain.

    The errors are by cohort at the end, and by year in total.
    """
    rng, deaths, effort = np.random.default_rng(seed), data.death_probability, detection.effort(data)
    # The step is sought to a small part of its error, which shrinks with the root of the count.
    rounds = 6 + int(np.log(data.diagnoses.sum() + 1))
    batches = []
    for done in range(0, fits, _BATCH):
        size = min(_BATCH, fits - done)
        diagnoses, left = removal.simulate(np.clip(initial, 0, 1e18), chances, deaths, rng, size)
        x, y = removal.regression_points(diagnoses, deaths)
        factors = removal.fit_step(x, y, effort, deaths, before, rounds)
        line = removal.fit(x, y / removal.stepped(effort, before, factors))
        falls = line.p > _LEAST_P
        sizes = line.intercepts[falls] / line.p[falls, None]
        errors = removal.remaining(sizes, y[falls], deaths) - left[falls]
        batches.append((line.p, factors, sizes, errors[..., -1].copy(), errors.sum(axis=1)))
    return [np.concatenate(part) for part in zip(*batches, strict=True)]


def _normal(value: float, draws: Array, least: float = 0, most: float = np.inf) -> Interval:
    """The normal approximation, cut off at what is possible."""
    margin = Z95 * draws.std(ddof=1)
    low, high = max(value - margin, min(least, value)), min(value + margin, max(most, value))
    return Interval(float(low), float(value), float(high))


def _remedies(data: Surveillance, step: int | None) -> str:
    """Those that have not been tried."""
    effort = "add the tests done each year as a column 'effort', " * (data.effort is None)
    stepped = "set a step in the year that testing changed, " if step is None else "move the step, "
    return f"{effort}{stepped}or choose other years.".capitalize()


def _no_fall(data: Surveillance, step: int | None) -> str:
    yearly = data.diagnoses.sum(axis=0)
    falls = np.polyfit(np.arange(yearly.size), yearly, 1)[0] < -1e-6
    allowed = ["deaths"] * bool(falls and data.death_probability.any())
    allowed += ["changes in testing"] * (data.effort is not None or step is not None)
    once = f" once {' and '.join(allowed)} are allowed for" if allowed else ""
    return (
        f"Diagnoses do not fall from {data.years[0]} to {data.years[-1]}{once}, so there is no estimate. The removal "
        f"method reads the number undiagnosed from that fall, in cohorts with few new infections. "
        + _remedies(data, step)
    )


def _scattered(scatter: float, remedies: str) -> str:
    found = f"scatter {scatter:.1f} times as widely around the fit as chance would give"
    if scatter <= MOST_SCATTER:
        return f"Diagnoses {found}. Testing or reporting has probably varied, so the intervals are too narrow."
    return (
        f"Unusable: diagnoses {found}, and {MOST_SCATTER} is the limit. Something other than the undiagnosed being "
        f"used up has moved them, most often a change in testing or reporting. {remedies}"
    )


def _impossible_testing(data: Surveillance, chances: Array, factor: float) -> list[str]:
    faults = []
    if chances.max() > 1 + 1e-9:
        faults.append(
            f"Unusable: the fit has {chances.max():.0%} of the undiagnosed found in "
            f"{data.years[chances.max(axis=0).argmax()]}, which is more than all. Diagnoses cannot have risen in "
            "proportion to testing. Check the effort and the step, or choose other years."
        )
    if np.isclose(factor, removal.STEP_LIMITS, rtol=1e-3).any():
        faults.append(
            f"Unusable: the step in testing is at the limit of what is sought, a factor of {factor:.2g}. Choose "
            "years on one side of it."
        )
    return faults


def _faults(data: Surveillance, p: Interval, failed: float, impossible: np.ndarray, remedies: str) -> list[str]:
    """What makes the estimate unusable."""
    faults = []
    if p.low <= 0 or failed > 0.025:
        faults.append(
            "Unusable: the fall in diagnoses is no more than chance could give, so the number undiagnosed has "
            f"no upper limit, whatever the intervals show. Diagnoses did not fall in {failed:.0%} of the "
            f"bootstrap fits. {remedies}"
        )
    if impossible.any():
        faults.append(
            f"Unusable: fewer people are estimated for cohort {_names(data, impossible)} than were diagnosed "
            "in it. Its remaining number is shown as 0. Group it with another cohort, or leave it out."
        )
    return faults


def _doubts(data: Surveillance, x: Array, y: Array) -> list[str]:
    rising = removal.fit(x[:, None], y[:, None]).p <= _LEAST_P
    doubt = (
        f"Diagnoses do not fall in cohort {_names(data, rising)}. Its estimate rests on the fall in the "
        "other cohorts, and on its having no new infections."
    )
    return [doubt] * bool(rising.any())


def _names(data: Surveillance, chosen: np.ndarray) -> str:
    return ", ".join(name for name, is_chosen in zip(data.cohorts, chosen, strict=True) if is_chosen)
