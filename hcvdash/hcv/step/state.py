"""The arrays that the yearly step reads and writes.

People are counted as [care, genotype, stage, cell]. A cell is one sex and single age: men aged 0 to
100, then women. Only the genotypes that a study has are carried. The cured have no genotype, and are all
in the place of the first.

A study with risk groups repeats the genotypes for each, after those of everyone else. Records add the groups up.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hcvdash.study.declare.arrays import AGES, Array

CELLS = 2 * AGES

CARE_STATES = 4
UNDIAGNOSED, DIAGNOSED, CURED, UNREACHED = range(CARE_STATES)
"""The unreached are undiagnosed people whom testing never finds."""
VIRAEMIC = [UNDIAGNOSED, DIAGNOSED, UNREACHED]

STAGES = 10
F0, F1, F2, F3, F4, DC, HCC1, HCC2, LT1, LT2 = range(STAGES)

EVENTS = 6
NEW_DC, NEW_HCC, TRANSPLANTS, LIVER_DEATHS, OTHER_DEATHS, LATE_PRESENTERS = range(EVENTS)

FLOWS = 8
INFECTED, REINFECTED, TESTED_POSITIVE, NEWLY_CURED, ELIGIBLE, UNUSED_COURSES, SCREENABLE, ADDED = range(FLOWS)
"""The screenable are the undiagnosed within reach, of the ages screened, whom aimed testing has left.
The added are those who tested positive only because recorded treatment needs it."""

DIAGNOSIS, TREATMENT = range(2)
PWID, MIGRANTS = range(2)
OAT, NSP, SAFETY = range(3)

GROUP_FIGURES = 9
LIVING, TESTED_SHARE, AIMED_FOUND, AIMED_TREATED, ALL_TREATED, JOINED, LEFT, AGAIN, INCIDENCE = range(GROUP_FIGURES)
"""The living are the viraemic at the end of the year. Those who joined are new infections, or arrivals.
The last two are for people who inject: reinfections, and all infections per 100 person-years at risk."""


class Biology(NamedTuple):
    """What no scenario and no year changes. Probabilities are [cured or not, stage, cell]."""

    onward: Array
    """To the next of F1 to F4, or from F4 to decompensation."""
    to_cancer: Array
    fatal: Array
    transplantable: Array
    """[cell]: 1 at the ages that may have a transplant."""
    entering: Array
    """[genotype, cell]: how one new infection is spread."""


class Schedules(NamedTuple):
    """What happens each year. The first axis of every array is the year."""

    other_death: Array
    """[year, cell]: probability of dying of something other than the liver."""
    other_death_pwid: Array
    """The same in the group who inject."""
    infections: Array
    """New chronic infections, before the pressure of the year is applied."""
    pressure: Array
    """Multiplies infection and reinfection: prevention and trend."""
    pressure_per_viraemic: Array
    """Adds to `pressure` for each person who was viraemic at the end of the year before."""
    reinfection: Array
    unreached: Array
    """Share of new infections."""
    to_diagnose: Array
    screened_ages: NDArray[np.int64]
    """[year, first age and the one after the last]."""
    followed_up: Array
    """The largest share of the screenable that one year can diagnose."""
    not_worth_finding: Array
    """Screening stops when no more than this many of the screenable are left."""
    screened_people: Array
    targeting: Array
    most_tests: Array
    """Of general screening. It may be infinite."""
    yield_power: Array
    """Where finding cases gets harder within a year, `t / (t - 1)` for a targeting of `t`. Else 0."""
    diagnose_to_treat: Array
    """1 in the years that diagnose as many more as their treatment needs."""
    treat_from: NDArray[np.int64]
    """The care state that treatment draws from."""
    to_treat: Array
    to_treat_by_genotype: Array
    uptake: Array
    """[year, genotype]. In any year, two of the three ways to give treatment are 0."""
    svr: Array
    eligible_stages: Array
    """[year, stage]: 1 or 0."""
    eligible_ages: NDArray[np.int64]
    """[year, first and last age]."""
    to_transplant: Array
    """A number, or `FOLLOW_NEED`."""
    effort: Array
    """[year, diagnosis or treatment]: how far to go from the planned number (0) to all who are there (1).

    It is 0 in a scenario. A search for a schedules varies it, because results are smooth in it at any scale.
    """
    effort_cap: Array
    """[year, diagnosis or treatment]: the number beyond which no effort goes, aimed care included."""
    aimed_testing: Array
    """[year, PWID or MIGRANTS]: the share of the group that is tested."""
    aimed_courses: Array
    """[year, PWID or MIGRANTS]."""
    coverage: Array
    """[year, OAT, NSP or SAFETY]. It is 0 up to the known year."""
    arrivals: Array

    def part(self, first: int, stop: int) -> "Schedules":
        whole = (first, stop) == (0, len(self.infections))
        return self if whole else Schedules._make([array[first:stop] for array in self])


FOLLOW_NEED = -1.0
"""Transplant the same share of the candidates as in the year before."""


class Record(NamedTuple):
    """What happened each year. Stocks are at its end."""

    stock: Array
    """[year, care, genotype, stage]."""
    viraemic: Array
    """[year, cell]."""
    events: Array
    """[year, care at the time, event]."""
    liver_deaths: Array
    """[year, cell], at the age of the year before."""
    flows: Array
    """[year, flow]."""
    treated: Array
    """[year, genotype]."""
    groups: Array
    """[year, PWID or MIGRANTS, group figure]."""
    coverage: Array
    """[year, OAT, NSP or SAFETY], as it was scheduled."""

    @staticmethod
    def empty(years: int, genotypes: int) -> "Record":
        shapes = [
            (CARE_STATES, genotypes, STAGES),
            (CELLS,),
            (CARE_STATES, EVENTS),
            (CELLS,),
            (FLOWS,),
            (genotypes,),
            (2, GROUP_FIGURES),
            (3,),
        ]
        return Record._make(np.zeros((years, *shape)) for shape in shapes)

    def with_room(self, years: int) -> tuple["Record", "Record"]:
        """A copy with empty years added, and a view of those years."""
        had, copies = len(self.stock), []
        for array in self:
            copies.append(copy := np.empty((had + years, *array.shape[1:])))
            copy[:had], copy[had:] = array, 0.0
        return Record._make(copies), Record._make([copy[had:] for copy in copies])

    def then(self, later: "Record") -> "Record":
        return Record._make(np.concatenate(pair) for pair in zip(self, later, strict=True))


class Spread(NamedTuple):
    """Who infects whom. It is settled at the end of the known year, and no scenario changes it."""

    places: NDArray[np.int64]
    """[PWID or MIGRANTS]: its place among the groups, or 0 if the study has no such group. The rest come first."""
    leaving: Array
    """[PWID or MIGRANTS]: the share who stop injecting, or emigrate, in a year."""
    joining: Array
    """[PWID or MIGRANTS, stage, cell]: how one new infection, or one arrival, is spread."""
    injecting: float
    """The number who inject, infected or not."""
    infections: float
    """Those among them in the known year, which the study's curve holds too."""
    contact: float
    """Infections a year from one infected person, if nobody else were infected."""
    protection: Array
    """[OAT, NSP or SAFETY]: 1 less the relative risk of those covered."""
    exposed: Array
    """[OAT, NSP or SAFETY]: the share of the risk that the coverage of the known year leaves."""


NO_SPREAD = Spread(np.zeros(2, np.int64), np.zeros(2), np.zeros((2, DC, CELLS)), 0.0, 0.0, 0.0, np.zeros(3), np.ones(3))


class Run(NamedTuple):
    """The years so far, and all that the next year needs."""

    record: Record
    people: Array
    transplant_share: float
    spread: Spread = NO_SPREAD

    @staticmethod
    def nobody(genotypes: int) -> "Run":
        return Run(Record.empty(0, genotypes), np.zeros((CARE_STATES, genotypes, STAGES, CELLS)), 0.0)

    @property
    def years(self) -> int:
        return len(self.record.stock)
