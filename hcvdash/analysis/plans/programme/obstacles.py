"""Which targets the fullest plan within the limits meets by their year; and for the others, why not and when."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import combinations

import numpy as np

from hcvdash.analysis.plans.prevention import is_incidence
from hcvdash.analysis.plans.programme.family import Draft, Family
from hcvdash.analysis.plans.programme.measures import Way
from hcvdash.analysis.plans.programme.rounding import written
from hcvdash.analysis.plans.programme.rules import NO_LIMIT_ON_GROWTH, Rules
from hcvdash.analysis.plans.reach import LIFTS, Cause, Obstacle, causes_among
from hcvdash.analysis.plans.space import Space
from hcvdash.analysis.plans.targets import Score, Target, score
from hcvdash.economics.projection import Projection
from hcvdash.study.declare.arrays import Array
from hcvdash.study.study import Scenario

LIMITS = (Cause.GROWTH, Cause.PEAK, Cause.CAPS, Cause.PREVENTION)
_FURTHEST = 30
"""A late target that takes more years than this is reported, and not planned for."""
_LET_GO = 10
"""A target that even the fullest plan loses in the end is let go so many years before, and not at any price."""


@dataclass(frozen=True)
class Demand:
    """A target, in the year in which a plan is to meet it."""

    target: Target
    kept_until: int


def first_year(found: Score, start: int) -> int | None:
    """The first year that meets a target, from its own year and the plan's first on."""
    return min((year for year in found.years_met if year >= max(found.target.year, start)), default=None)


def unpriced(family: Family, draft: Draft, targets: Sequence[Target]) -> Array:
    """The least fall in new infections that meets these targets and keeps them met. It is straight up to their year."""
    space, prevention = family.space, family.space.no_prevention
    rows = np.arange(space.years)
    for _ in range(8 if targets else 0):
        series = family.run(replace(draft, prevention=prevention), space.years)[1].series
        lines = []
        for one in (score(space.study, series, target) for target in targets):
            due = space.row(one.target.year)
            enough = np.minimum(prevention * one.limits * 0.995 / np.maximum(one.levels, 1e-300), 1)[due:]
            lines.append(np.append(np.interp(rows[:due], [space.trials.first - 1, due], [1, enough[0]]), enough))
        earlier, prevention = prevention, np.minimum.accumulate(np.min(lines, axis=0))
        if np.allclose(prevention, earlier, rtol=2e-3):
            break
    return prevention


class Outlook:
    """What the limits allow. The fullest plan is rounded like any other, so all that it shows can be had."""

    def __init__(self, space: Space, targets: Sequence[Target], rules: Rules | None = None, grace: int = 0) -> None:
        """A target that cannot be met in time gets `grace` years more than it must have."""
        self.space, self.targets, self.grace = space, targets, grace
        family = Family(space, rules or Rules.of(space), space.end, space.no_prevention)
        draft = family.draft(family.fullest)
        self.prevented = self._prevented(family, draft)
        """The targets on new infections that are left to prevention without a price."""
        family = replace(family, prevention=unpriced(family, draft, self.prevented))
        aimed = any(one.way is Way.TESTING for one in family.measures)
        ways = [family, *(replace(family, buys=buys) for buys in (tuple(Way), (Way.COVERAGE,)) if aimed)]
        runs = [(one, one.settled(one.fullest)[1]) for one in ways]
        family, self.fullest = min(runs, key=lambda way: sum(year or 9999 for year in self._years(way[1]).values()))
        self._endless, last = self.fullest, space.start - 1
        while (needed := max(self._planned().values(), default=last)) > last:
            last, family = needed, family.until(needed)
            self.fullest = self.rerun(family, family.fullest)[1]
        self.family = family

    def _prevented(self, family: Family, draft: Draft) -> list[Target]:
        space = self.space
        if any(one.way is Way.COVERAGE for one in family.measures):
            return []
        due = [replace(one, year=max(one.year, space.start)) for one in self.targets if is_incidence(one)]
        alone, none_new = (
            family.run(replace(draft, prevention=level), space.years)[1].series
            for level in (space.no_prevention, (np.arange(space.years) < space.trials.first).astype(float))
        )
        possible = [one for one in due if score(space.study, none_new, one).met]
        return [] if all(score(space.study, alone, one).met for one in possible) else possible

    def rerun(self, family: Family, point: Array) -> tuple[Scenario, Projection]:
        """A plan, rounded, and its run in the whole model."""
        draft = family.settled(point)[0]
        scenario = written(family, replace(draft, prevention=unpriced(family, draft, self.prevented)))
        return scenario, self.space.model.project(scenario)

    def _score(self, target: Target) -> Score:
        return score(self.space.study, self.fullest.series, target)

    def _years(self, run: Projection) -> dict[Target, int | None]:
        found = {}
        for target in self.targets:
            one = score(self.space.study, run.series, target)
            found[target] = year = first_year(one, self.space.start)
            if year and year > target.year and year + self.grace in one.years_met:
                found[target] = year + self.grace
        return found

    def _planned(self) -> dict[Target, int]:
        years, furthest = self._years(self.fullest), self.space.start + _FURTHEST
        return {target: year for target, year in years.items() if year and year <= max(furthest, target.year)}

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        """Each target that can be met, in its own year or as soon after as the limits allow."""
        found = []
        for target, year in self._planned().items():
            lost = min(set(range(year, self.space.end + 2)).difference(self._score(target).years_met))
            kept = self.space.end if lost > self.space.end else max(lost - _LET_GO, year)
            found.append(Demand(replace(target, year=year), kept))
        return tuple(found)

    def obstacles(self) -> Iterator[Obstacle]:
        lifted, planned = cache(self._lifted), self._planned()
        binding = [cause for cause in (*LIMITS, *LIFTS) if self._holds(cause)]
        limits = [cause for cause in LIMITS if cause in binding]
        lifts = [some for count in range(len(limits)) for some in combinations(limits, count + 1)]
        for target, year in self._years(self._endless).items():
            if (best := self._score(target)).met:
                continue
            year = planned.get(target, year)

            def without(causes: Sequence[Cause], target: Target = target) -> Score:
                return score(self.space.study, lifted(frozenset(causes)).series, target)

            causes: tuple[Cause, ...] = (Cause.PAST,)
            together = False
            if target.year >= self.space.start:
                causes, together = causes_among(binding, lambda some: without(some).met)
            sooner = {some: first_year(without(some), self.space.start) for some in lifts}
            gains = {some: then for some, then in sooner.items() if then and then < (year or self.space.end + 1)}
            least = min(gains, key=lambda some: (gains[some], len(some)), default=())
            yield Obstacle(best, year, causes, together, least, gains.get(least), target in planned)

    def _holds(self, cause: Cause) -> bool:
        growth, share, _ = self.space.planning
        return {
            Cause.GROWTH: growth is not None,
            Cause.PEAK: share is not None or self.space.study["screening.most_tested"] is not None,
            Cause.CAPS: bool(np.isfinite(self.space.most).any()),
            Cause.PREVENTION: self.family.rules.coverage < 1 and any(one.group for one in self.family.measures),
        }.get(cause, True)

    def _lifted(self, causes: frozenset[Cause]) -> Projection:
        """The fullest plan's run, were these not in its way."""
        space, rules = self.space, self.family.rules
        share = 1 if Cause.PEAK in causes else space.planning[1] or 1
        rules = replace(
            rules,
            growth=NO_LIMIT_ON_GROWTH if Cause.GROWTH in causes else rules.growth,
            peak=np.minimum(share * rules.infected, [np.inf] * 2 if Cause.CAPS in causes else space.most),
            coverage=1 if Cause.PREVENTION in causes else rules.coverage,
        )
        family = replace(self.family, rules=rules, last=space.end)
        draft, outset = family.draft(family.fullest), space.trials.outset
        schedules = space.trials.drafted(draft.totals, draft.measures, draft.prevention)
        if Cause.PEAK in causes:
            schedules = schedules._replace(most_tests=np.full(space.years, np.inf))
        for cause in causes.difference(LIMITS):
            schedules, outset = LIFTS[cause](schedules, outset)
        with np.errstate(all="ignore"):  # the tests that such a run takes mean nothing
            return space.trials.projection(space.trials.run(schedules, space.years, outset))
