"""Every prior, declared once: a 95% range, normal on the logit scale for probabilities, or else the log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from hcvdash.errors import InputError, suggestion
from hcvdash.estimators.interval import Z95
from hcvdash.study.declare.arrays import Array

Ranges = Mapping[str | tuple[str, str], tuple[float, float]]
"""Edited priors: `(low, high)` by name, or by `(name, cohort)` for one cohort alone."""

PROBABILITY, YEARLY, TIMES, WEIGHT = "probability", "probability a year", "a ratio", "against the other stages"
PER_DIAGNOSIS = "times the cohort's mean yearly diagnoses"
_HEP_SIM = "Median from the HEP-SIM model (BMJ Open); range assumed"


@dataclass(frozen=True)
class Prior:
    name: str
    label: str
    unit: str
    low: float
    high: float
    source: str = "Assumed"
    cohort: str | None = None

    @property
    def is_probability(self) -> bool:
        return self.unit in (PROBABILITY, YEARLY)

    @property
    def normal(self) -> tuple[float, float]:
        """The mean and standard deviation on the scale that is sampled."""
        low, high = (_logit if self.is_probability else np.log)([self.low, self.high])
        return (low + high) / 2, (high - low) / 2 / Z95

    def natural(self, sampled: ArrayLike) -> Array:
        return (_expit if self.is_probability else np.exp)(sampled)


def _logit(chance: ArrayLike) -> Array:
    return np.log(np.divide(chance, np.subtract(1, chance)))


def _expit(logit: ArrayLike) -> Array:
    return np.exp(-np.logaddexp(0, np.negative(logit)))


def _around(name: str, label: str, median: float, odds: float, unit: str = YEARLY) -> Prior:
    low, high = _expit(_logit(median) + np.log([1 / odds, odds]))
    return Prior(name, label, unit, float(low), float(high), _HEP_SIM)


SHARED = (
    _around("chronic", "Infections that become chronic", 0.78, 1.4, PROBABILITY),
    _around("f0_to_f1", "F0 to F1", 0.117, 1.3),
    _around("f1_to_f2", "F1 to F2", 0.085, 1.3),
    _around("f2_to_f3", "F2 to F3", 0.120, 1.3),
    _around("f3_to_f4", "F3 to F4", 0.116, 1.3),
    _around("f4_to_dc", "F4 to decompensation", 0.039, 1.6),
    _around("f4_to_hcc", "F4 to liver cancer", 0.014, 2.5),
    _around("cured_to_dc", "Cured F4 to decompensation", 0.008, 2.5),
    _around("cured_to_hcc", "Cured F4 to liver cancer", 0.005, 2.5),
    Prior("dc_to_transplant", "Decompensation to transplant", YEARLY, 0.01, 0.06),
    Prior("hcc_to_transplant", "Liver cancer to transplant", YEARLY, 0.01, 0.12),
    Prior(
        "dc_to_death",
        "Liver death in decompensation",
        YEARLY,
        0.112,
        0.182,
        "Assumed to lie between the later-year and first-year figures of the HEP-SIM model (BMJ Open)",
    ),
    _around("hcc_to_death", "Liver death in liver cancer", 0.427, 1.5),
    _around("lt1_to_death", "Liver death in the year of a transplant", 0.116, 1.5),
    _around("lt2_to_death", "Liver death in later years after a transplant", 0.044, 1.5),
    Prior("treatment_odds", "Odds of treatment, against the treatment table", TIMES, 0.25, 4),
    Prior("cure_odds", "Odds of cure, against the treatment table", TIMES, 2 / 3, 1.5),
)
DIAGNOSED_AT_START = Prior("initial_diagnosed", "Diagnosed and viraemic at the start", PER_DIAGNOSIS, 0.8, 30)
BY_COHORT = (
    Prior("initial_undiagnosed", "Undiagnosed at the start", PER_DIAGNOSIS, 4, 80),
    DIAGNOSED_AT_START,
    Prior("initial_f0", "Weight of F0 at the start", WEIGHT, 0.08, 0.8),
    Prior("initial_f1", "Weight of F1 at the start", WEIGHT, 0.12, 0.7),
    Prior("initial_f2", "Weight of F2 at the start", WEIGHT, 0.06, 0.5),
    Prior("initial_f3", "Weight of F3 at the start", WEIGHT, 0.025, 0.45),
    Prior("initial_f4", "Weight of F4 at the start", WEIGHT, 0.01, 0.6),
    Prior("progression_odds", "Odds of fibrosis progression, against the shared rates", TIMES, 0.5, 2),
    Prior("diagnosis_acute", "Diagnosis of an acute infection", PROBABILITY, 0.01, 0.2),
    Prior("diagnosis_f0", "Diagnosis in F0", YEARLY, 0.007, 0.15),
    *(
        Prior(f"diagnosis_f{i}_odds", f"Odds of diagnosis in F{i}, against F{i - 1}", TIMES, 0.7, high)
        for i, high in enumerate((2, 2, 2.2, 3), start=1)
    ),
    Prior("new_infections", "New infections in the first year", PER_DIAGNOSIS, 0.02, 4),
    Prior("infection_change", "New infections, against the year before", TIMES, 0.8, 1.25),
)
STEP = Prior("testing_step", "Testing from the step on, against before", TIMES, 0.25, 4)
POWER = Prior("effort_power", "Rise in the odds of diagnosis, in % for 1% more tests", TIMES, 2 / 3, 1.5)
"""It is 1 if tests multiply the odds. It is more if they multiply the chance, and less if added tests find fewer."""
PRIORS = (*SHARED, POWER, STEP, *BY_COHORT)
EARLIER_FACTOR = 2
_FROM_EARLIER = f"The table's earlier diagnoses; within a factor of {EARLIER_FACTOR} is assumed"
_USUAL_YEARS, _MOST_MOVED = 3, 2
# The two exits from F4 must leave somebody in it.
_LIMITS = dict.fromkeys(("f4_to_dc", "f4_to_hcc", "cured_to_dc", "cured_to_hcc"), 0.25) | {"infection_change": 10}


def parameters(
    cohorts: Sequence[str],
    years: Sequence[int],
    edits: Ranges,
    step: bool = False,
    earlier: Array | None = None,
    effort: Array | None = None,
) -> list[Prior]:
    """The prior of each place in the model's vector of parameters.

    `earlier` centres each cohort's prior of those diagnosed at the start, and an `effort` that varies moves the priors
    that depend on testing. Neither touches a prior that is edited.
    """
    for key, (low, high) in edits.items():
        name, cohort = (key, None) if isinstance(key, str) else key
        check_range(name, cohort, low, high)
        if cohort is not None and cohort not in cohorts:
            raise InputError(f"Prior {name}: there is no cohort {cohort}. {suggestion(cohort, cohorts)}")

    def edited(prior: Prior, cohort: str | None) -> Prior:
        low, high = edits.get((prior.name, cohort or ""), edits.get(prior.name, (prior.low, prior.high)))
        source = prior.source if (low, high) == (prior.low, prior.high) else "Given by the user"
        return replace(prior, low=low, high=high, source=source, cohort=cohort)

    places = [edited(prior, None) for prior in SHARED]
    for row, cohort in enumerate(cohorts):
        usual = BY_COHORT if earlier is None else [_centred(prior, earlier[row]) for prior in BY_COHORT]
        if effort is not None:
            usual = [_at_mean_effort(prior, effort[row]) for prior in usual]
        *own, change = (edited(prior, cohort) for prior in usual)
        places += own + [replace(change, label=f"New infections in {y}, against {y - 1}") for y in years[1:]]
    return places + [edited(POWER, None)] * (effort is not None) + [edited(STEP, None)] * step


def _centred(prior: Prior, earlier: float) -> Prior:
    """A cohort's prior, given its earlier diagnoses as a multiple of its mean yearly diagnoses."""
    if prior is not DIAGNOSED_AT_START:
        return prior
    return replace(prior, low=earlier / EARLIER_FACTOR, high=earlier * EARLIER_FACTOR, source=_FROM_EARLIER)


def _at_mean_effort(prior: Prior, effort: Array) -> Prior:
    """The default priors describe usual testing, which is that of the first years. The model's are for mean effort."""
    rise = np.clip(effort.mean() / effort[:_USUAL_YEARS].mean(), 1 / _MOST_MOVED, _MOST_MOVED)
    if prior.is_probability:
        low, high = _expit(_logit([prior.low, prior.high]) + np.log(rise))
    elif prior.unit == PER_DIAGNOSIS and prior.source != _FROM_EARLIER:
        low, high = prior.low / rise, prior.high / rise
    else:
        return prior
    return replace(prior, low=float(low), high=float(high), source="Assumed for the testing of the first years")


def check_range(name: str, cohort: str | None, low: float, high: float) -> None:
    """Refuse a range that this prior cannot have. Equal ends fix the value."""
    known = {prior.name: prior for prior in PRIORS}
    if name not in known:
        raise InputError(f"There is no prior '{name}'. {suggestion(name, known)}")
    if cohort is not None and known[name] not in BY_COHORT:
        raise InputError(f"Prior {name} is shared by all cohorts. Give it without a cohort.")
    limit = _LIMITS.get(name, 1 if known[name].is_probability else 10_000)
    if not 0 < low <= high < limit:
        hint = " For a percentage, write it like 5%." if limit <= 1 <= high else ""
        raise InputError(
            f"The prior '{known[name].label}' would run from {low:g} to {high:g}. Both ends must be above 0 and "
            f"under {limit:,}, the lower first.{hint}"
        )
