"""Who is screened, and how many tests it takes to find the cases that a run diagnoses."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hcvdash.study.declare.arrays import AGES, Array, Timeline
from hcvdash.study.demography import by_age
from hcvdash.study.hcv.screening import EVERYONE
from hcvdash.study.study import Study

SCREENING_KEYS = tuple(
    f"screening.{name}"
    for name in ("birth_years", "targeting", "lost_to_follow_up", "most_per_case", "yield_falls", "most_tested")
)


class Screening(NamedTuple):
    """One scenario's screening. The first axis of every array is the year."""

    ages: NDArray[np.int64]
    """The first age screened and the one after the last, at the end of the year before."""
    people: Array
    """The population of those ages."""
    targeting: Array
    followed_up: Array
    not_worth_finding: Array
    """The number undiagnosed at which a diagnosis takes the most tests that the scenario allows."""
    yield_power: Array
    most_tests: Array
    """Both as in `Schedules`."""

    @staticmethod
    def of(timeline: Timeline) -> "Screening":
        rows, younger = np.arange(len(timeline.years)), people_younger(timeline.study)
        ages = np.full((len(rows), 2), (0, AGES), np.int64)
        for row, _, born in timeline.changes("screening.birth_years"):
            if born == EVERYONE:
                ages[row:] = 0, AGES
            else:
                first, last = map(int, born.split("-"))
                ages[row:] = np.clip(timeline.years.start + rows[row:, None] - (last + 1, first), 0, (AGES - 1, AGES))
        people = younger[rows, ages[:, 1]] - younger[rows, ages[:, 0]]
        targeting, lost, most_per_case = map(timeline.schedule, SCREENING_KEYS[1:4])
        tests = most_per_case * np.maximum(1 - lost, 1e-300)
        too_few = np.where(tests >= 1, people / (1 + targeting * np.maximum(tests - 1, 0)), np.inf)
        power = targeting / np.maximum(targeting - 1, 1e-12) * timeline.study["screening.yield_falls"]
        most_tests = younger[:-1, -1] * (timeline.study["screening.most_tested"] or np.inf)
        most_tests[: timeline.study["economics.start"] - timeline.years.start] = np.inf
        return Screening(ages, people, targeting, 1 - lost, too_few, power, most_tests)

    def tests(self, study: Study, found: Array, undiagnosed: Array) -> tuple[Array, Array]:
        """The antibody and the RNA tests that diagnose `found` of the `undiagnosed` of the ages screened.

        Nobody is tested twice in a year. Those who cleared the virus unaided are tested as often as the
        undiagnosed are, and have antibodies.
        """
        years = len(found)
        followed_up = self.followed_up[:years]
        share_tested = found / np.maximum(undiagnosed * followed_up, 1e-300)
        infected = share_tested * undiagnosed
        others, targeting = np.maximum(self.people[:years] - undiagnosed, 0), self.targeting[:years]
        if study["screening.yield_falls"]:
            others = others * (1 - np.maximum(1 - share_tested, 0) ** (1 / targeting))
        else:
            others = share_tested * others / targeting
        clearance = study["epidemic.spontaneous_clearance"]
        cleared = np.minimum(infected * (clearance / (1 - clearance)), others)
        positive = infected + cleared + (others - cleared) * study["screening.false_positives"]
        return infected + others, positive * followed_up


@dataclass(frozen=True)
class _Place:
    """A study, equal to any other with the same population and years."""

    key: str
    study: Study = field(compare=False)


def people_younger(study: Study) -> Array:
    """The population under each age from 0 to 101, as [year, age], from the year before the first to the last."""
    keys = ("population.country", "population.people", "population.total", "years.start", "years.end")
    return _people_younger(_Place(repr([study[key] for key in keys]), study))


@lru_cache(maxsize=16)
def _people_younger(place: _Place) -> Array:
    years = range(place.study["years.start"] - 1, place.study["years.end"] + 1)
    younger = np.pad(by_age.population(place.study, years).sum(axis=1).cumsum(axis=1), ((0, 0), (1, 0)))
    younger.flags.writeable = False
    return younger
