"""Which targets the fullest effort meets by their year; and for the others, why not and when."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from hcvdash.analysis.plans.prevention import is_incidence, least_prevention
from hcvdash.analysis.plans.space import Space
from hcvdash.analysis.plans.targets import Score, Target, score
from hcvdash.hcv.step.state import UNDIAGNOSED, UNREACHED, Run, Schedules
from hcvdash.study.declare.arrays import AGES


class Cause(Enum):
    """What stands in the way."""

    PAST = auto()
    """Its year comes before the plan."""
    GROWTH = auto()
    """Capacity cannot grow fast enough: `planning.most_growth`."""
    PEAK = auto()
    """The limits on the busiest year: `planning.peak_share` and `screening.most_tested`."""
    CAPS = auto()
    """Yearly caps that were given as numbers."""
    ELIGIBILITY = auto()
    """Some stages or ages may not be treated."""
    REACH = auto()
    """Testing does not reach all the undiagnosed."""
    INFECTIONS = auto()
    """New infections, or infected people arriving, go on."""
    PREVENTION = auto()
    """The prevention that can be bought is not enough."""
    TIME = auto()
    """Too few years are left, since a course does not cure everyone."""
    DISEASE = auto()
    """Those with advanced liver disease stay at risk, even when cured."""
    EFFORT = auto()
    """Nothing but the scenario: a larger programme would meet it in time."""


@dataclass(frozen=True)
class Obstacle:
    best: Score
    """The target, and what the fullest effort reaches by its year."""
    earliest: int | None
    """None if no year of the study can meet it."""
    causes: tuple[Cause, ...]
    """Lifting any one would do, or only all `together`. With none, the disease itself allows no more."""
    together: bool = False
    binding: tuple[Cause, ...] = ()
    sooner: int | None = None
    """The fewest of the planning limits whose lifting would bring the target soonest, and the year it would bring."""
    near: bool = True
    """False if its earliest year is too far off to plan for."""

    @property
    def left_out(self) -> bool:
        return self.earliest is None or not self.near

    @property
    def cause(self) -> Cause:
        """The first of `causes`, or what is left when there is none."""
        if self.causes:
            return self.causes[0]
        if self.best.target.measure in ("viraemic", "diagnosed", "treated"):
            return Cause.TIME
        liver = self.best.target.measure in ("new_dc", "new_hcc", "transplants", "liver_deaths")
        return Cause.DISEASE if liver else Cause.PREVENTION


@dataclass(frozen=True)
class Reach:
    demands: tuple[Target, ...]
    """Each target at each year in which a plan is to meet it."""
    obstacles: tuple[Obstacle, ...]
    needs_prevention: bool


def within_reach(space: Space, targets: Sequence[Target]) -> Reach:
    """A target is asked for in its own year if it can be met then, and in the first year in which all can be."""
    study, fullest = space.study, space.uniform(1, space.end)
    incidence = [replace(one, year=max(one.year, space.start)) for one in targets if is_incidence(one)]
    series = space.project(fullest, space.no_prevention).series
    needs_prevention = not all(score(study, series, target).met for target in incidence)
    prevention = least_prevention(space, fullest, incidence) if needs_prevention else space.no_prevention
    if needs_prevention:
        series = space.project(fullest, prevention).series

    possible: dict[Target, set[int]] = {}
    obstacles = []
    for target in targets:
        best, first = score(study, series, target), max(target.year, space.start)
        met = range(first, space.end + 1) if needs_prevention and is_incidence(target) else best.years_met
        if years := {year for year in met if year >= first}:
            possible[target] = years
        if not best.met:
            causes = _causes(space, space.plan(fullest, prevention), target)
            obstacles.append(Obstacle(best, min(years, default=None), *causes))

    shared = min(set.intersection(*possible.values()), default=None) if possible else None
    demands = [
        replace(target, year=year)
        for target, years in possible.items()
        for year in sorted({shared or min(years), *({max(target.year, space.start)} & years)})
    ]
    return Reach(tuple(demands), tuple(obstacles), needs_prevention)


def _causes(space: Space, fullest: Schedules, target: Target) -> tuple[tuple[Cause, ...], bool]:
    if target.year < space.start:
        return (Cause.PAST,), False

    def met_without(causes: Sequence[Cause]) -> bool:
        plan, outset = fullest, space.trials.outset
        for cause in causes:
            plan, outset = LIFTS[cause](plan, outset)
        run = space.trials.run(plan, space.row(target.year) + 1, outset)
        with np.errstate(all="ignore"):  # the tests that such a run takes mean nothing
            return score(space.study, space.trials.projection(run).series, target).met

    return causes_among(list(LIFTS), met_without)


def causes_among(
    suspects: Sequence[Cause], met_without: Callable[[Sequence[Cause]], bool]
) -> tuple[tuple[Cause, ...], bool]:
    """Those that each stand in the way alone; or else the few that do so together, and True."""
    if alone := tuple(cause for cause in suspects if met_without([cause])):
        return alone, False
    needed = list(suspects)
    if not met_without(needed):
        return (), False
    for cause in reversed(suspects):
        if met_without(fewer := [other for other in needed if other is not cause]):
            needed = fewer
    return tuple(needed), True


def _without_caps(plan: Schedules, run: Run) -> tuple[Schedules, Run]:
    return plan._replace(effort_cap=np.full_like(plan.effort_cap, np.inf)), run


def _all_eligible(plan: Schedules, run: Run) -> tuple[Schedules, Run]:
    ages = np.full_like(plan.eligible_ages, (0, AGES - 1))
    return plan._replace(eligible_stages=np.ones_like(plan.eligible_stages), eligible_ages=ages), run


def _all_reached(plan: Schedules, run: Run) -> tuple[Schedules, Run]:
    people = run.people.copy()
    people[UNDIAGNOSED] += people[UNREACHED]
    people[UNREACHED] = 0
    reached = plan._replace(
        unreached=np.zeros_like(plan.unreached),
        screened_ages=np.full_like(plan.screened_ages, (0, AGES)),
        followed_up=np.ones_like(plan.followed_up),
        not_worth_finding=np.zeros_like(plan.not_worth_finding),
    )
    return reached, run._replace(people=people)


def _no_infections(plan: Schedules, run: Run) -> tuple[Schedules, Run]:
    none = plan.pressure * 0
    stopped = plan._replace(pressure=none, pressure_per_viraemic=none, arrivals=none)
    return stopped, run._replace(spread=run.spread._replace(contact=0.0))


LIFTS: dict[Cause, Callable[[Schedules, Run], tuple[Schedules, Run]]] = {
    Cause.CAPS: _without_caps,
    Cause.ELIGIBILITY: _all_eligible,
    Cause.REACH: _all_reached,
    Cause.INFECTIONS: _no_infections,
}
