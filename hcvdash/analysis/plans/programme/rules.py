"""The rules of a plan that can be carried out, as numbers of people. Arrays are [year, diagnosis or treatment]."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hcvdash.analysis.plans.space import Space
from hcvdash.economics.projection import Projection
from hcvdash.hcv.reruns import everyone
from hcvdash.hcv.step.state import DIAGNOSIS
from hcvdash.study.declare.arrays import Array
from hcvdash.study.study import Study

FIRST_STEP = 0.02
"""The share of the infected on which the first year may build, where today's numbers are smaller."""
WIND_DOWN = 0.5
"""A year does at least this share of what the year before did, unless patients are lacking."""
NO_LIMIT_ON_GROWTH = 1000.0
_CLEARLY = 1.1


def round_number(number: float, how: Callable[[float], int] = round, least_step: float = 1) -> float:
    """As a planner would: 1,230, 2,350 or 7,400. `how` is `round`, `math.floor` or `math.ceil`."""
    if number <= 0:
        return 0.0
    size = 10.0 ** math.floor(math.log10(number))
    step = max(size / (100 if number < 2 * size else 20 if number < 5 * size else 10), least_step)
    if least_step < step < 5 * least_step:
        step = least_step
    return round(how(round(number / step, 6)) * step, 9)


def beyond_limits(study: Study, projection: Projection) -> bool:
    """Whether a scenario diagnoses or treats clearly more, in some year, than the study's limits would let a plan."""
    row = projection.row(study["economics.start"])
    done, infected = everyone(projection), projection.series["viraemic"][row - 1]
    before = np.maximum(np.nan_to_num(done[row - 1 : -1], nan=np.inf), FIRST_STEP * infected)
    growth, share = study["planning.most_growth"], study["planning.peak_share"]
    most = np.minimum(before * (growth or np.inf), infected * (share or np.inf))
    return bool((done[row:] > np.fmax(most, done[row - 1]) * _CLEARLY).any())


def one_peak(series: Array) -> Array:
    """The series with its dips filled, so that it never falls and rises again."""
    return np.minimum(np.maximum.accumulate(series), np.maximum.accumulate(series[::-1])[::-1])


@dataclass(frozen=True)
class Rules:
    infected: float
    """When the plan starts."""
    before: Array
    """Diagnosed by testing, and treated, in the year before the plan."""
    growth: float
    peak: Array
    coverage: float
    keeps_up: bool = True

    @staticmethod
    def of(space: Space) -> "Rules":
        row, done = space.trials.first - 1, everyone(space.own)
        if np.isnan(done[row, DIAGNOSIS]):  # the model's own diagnoses begin a year later
            done[row, DIAGNOSIS] = space.model.setting.schedule(None, "care.newly_diagnosed")[row]
        infected = float(space.own.series["viraemic"][row])
        growth, share, coverage = space.planning
        return Rules(
            infected,
            np.maximum(done[row], space.least[row + 1 :].max(axis=0)),
            growth or NO_LIMIT_ON_GROWTH,
            np.minimum((share or 1) * infected, space.most),
            1 if coverage is None else coverage,
        )

    @property
    def _least_step(self) -> float:
        """A whole person, unless fewer than a hundred are infected."""
        return 10.0 ** min(math.floor(math.log10(max(self.infected, 1))) - 2, 0)

    def round(self, number: float, how: Callable[[float], int] = round) -> float:
        return round_number(number, how, self._least_step)

    def just_under(self, limit: float) -> float:
        """With all three digits, so that rounding loses little of what a limit allows."""
        step = max(10.0 ** (math.floor(math.log10(max(limit, 1e-9))) - 2), self._least_step)
        return round(math.floor(round(max(limit, 0) / step, 6)) * step, 9)

    @property
    def most(self) -> Array:
        return np.array([self.round(one, math.floor) for one in self.peak])

    @property
    def today(self) -> Array:
        """What no year goes under, but for lack of patients. The limit on the busiest year comes first."""
        return np.minimum([self.round(one, math.ceil) for one in self.before * self.keeps_up], self.ceilings(1)[0])

    def ceilings(self, years: int) -> Array:
        """The fastest build-up, in round numbers."""
        rows, most = [np.maximum(self.before, FIRST_STEP * self.infected)], self.most
        for _ in range(years):
            rows.append(np.minimum([self.round(one * self.growth, math.floor) for one in rows[-1]], most))
        return np.array(rows[1:])
