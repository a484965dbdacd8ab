"""The plans that the search chooses from: a few numbers between 0 and 1 give every year of one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hcvdash.analysis.plans.programme.measures import Measure, Way, priced
from hcvdash.analysis.plans.programme.rules import WIND_DOWN, Rules, one_peak
from hcvdash.analysis.plans.space import Space
from hcvdash.economics.projection import Projection
from hcvdash.hcv.reruns import aimed
from hcvdash.hcv.step.state import (
    AIMED_FOUND,
    AIMED_TREATED,
    DIAGNOSIS,
    INFECTED,
    JOINED,
    MIGRANTS,
    REINFECTED,
    SCREENABLE,
    TREATMENT,
    Record,
    Run,
)
from hcvdash.study.declare.arrays import Array

LEVEL, TILT, END, UPKEEP = range(4)
"""Of each series: the number at the end of its hold, how the hold slopes, when it ends, and the number that keeps
the targets met afterwards."""
FADE = 8
"""How slowly the upkeep falls. The measures' own variables follow."""
FLAT, _STEEPEST_FALL = 0.5, 0.3
_FASTEST_FADE = 0.92
COVERAGE_YEARS = 4
"""Prevention reaches its coverage in equal steps over so many years, and then holds."""
_MOST_AIMED = 0.5
"""The share of a year's diagnoses or treatments that may be aimed at one group."""
_LOOK_AHEAD = 20
_LEAVING = 0.03
"""Roughly the share of the undiagnosed who die or fall ill in a year."""


@dataclass(frozen=True)
class Draft:
    """A plan before it is rounded. Arrays run from its first year to the study's last."""

    totals: Array
    """The most to diagnose in all, and the most to treat in general care. Fewer are, where patients run out."""
    reserved: Array
    """The courses for groups. They take up capacity even if they go unused."""
    measures: dict[str, Array]
    prevention: Array
    """What multiplies new infections in each of the study's years, where prevention has no price."""


@dataclass(frozen=True)
class Family:
    space: Space
    rules: Rules
    last: int
    """The last year in which a series may be at its height."""
    prevention: Array
    buys: tuple[Way, ...] = (Way.COVERAGE, Way.TESTING)
    """What the fullest plan buys. Aimed care takes up capacity, so it speeds some targets and slows others."""
    few_years: float = 2
    """Patients are lacking when today's number would diagnose all who are worth finding within so many years."""

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        return priced(self.space)

    @cached_property
    def _time(self) -> Array:
        return np.arange(self.space.end - self.space.start + 1.0)[:, None]

    @cached_property
    def ceilings(self) -> Array:
        return self.rules.ceilings(len(self._time))

    @cached_property
    def today(self) -> Array:
        return self.rules.today

    @cached_property
    def fullest(self) -> Array:
        bought = [one.way in self.buys for one in self.measures for _ in range(one.variables)]
        point = np.append(np.ones(FADE + 1), bought)
        point[:FADE].reshape(2, -1)[:, TILT] = FLAT
        return point

    @cached_property
    def least(self) -> Array:
        """Today's care."""
        point = self.fullest * 0
        point[:FADE].reshape(2, -1)[:, [TILT, END]] = FLAT, 0.6
        return point

    @cached_property
    def most_upkeep(self) -> Array:
        trials = self.space.trials
        most = inflow(trials.run(trials.own, self.space.years).record)[trials.first :].max()
        return np.minimum(max(2 * most, 0.01 * self.rules.infected), self.ceilings[-1])

    def campaign(self, point: Array) -> Array:
        """The hold and the wind-down, straight on a log scale. A hold that rises does so from the first year on."""
        level, tilt, end, upkeep = point[:FADE].reshape(2, -1).T
        height, held = self.today + level * (self.ceilings[-1] - self.today), end * (self.last - self.space.start)
        lowest = np.maximum(np.maximum(self.today, upkeep * self.most_upkeep), self.ceilings[0] / 10) + 1e-300
        steepest = np.clip(np.log(height / lowest + 1e-300) / (held + 1), 0, np.log(self.rules.growth))
        slope = np.where(tilt > FLAT, steepest, _STEEPEST_FALL) * (tilt - FLAT) / np.where(tilt > FLAT, 1 - FLAT, FLAT)
        since = self._time - held
        return height * np.exp(np.where(since < 0, slope, np.log(WIND_DOWN)) * since)

    def draft(self, point: Array) -> Draft:
        """With today's numbers as the floor in every year."""
        return self._drafted(point, self.today)

    def _drafted(self, point: Array, floor: Array) -> Draft:
        fade = _FASTEST_FADE + point[FADE] * (1 - _FASTEST_FADE)
        late = np.maximum(self._time - (self.last - self.space.start), 0)
        upkeep = point[:FADE].reshape(2, -1)[:, UPKEEP] * self.most_upkeep * fade**late
        totals = np.minimum(one_peak(np.maximum(np.maximum(self.campaign(point), upkeep), floor)), self.ceilings)
        bought, reserved = self._bought(iter(point[FADE + 1 :]), totals)
        totals[:, TREATMENT] = np.maximum(totals[:, TREATMENT] - reserved, 0)
        return Draft(totals, reserved, bought, self.prevention)

    def _bought(self, amounts: Iterator[float], totals: Array) -> tuple[dict[str, Array], Array]:
        space, bought, reserved = self.space, {}, np.full(len(totals), self.aimed_today)
        diagnosed = totals[:, DIAGNOSIS]
        built = np.maximum.accumulate(diagnosed)
        for one in self.measures:
            own, amount = space.model.setting.schedule(None, one.key)[space.trials.first :], next(amounts)
            if one.way is Way.TREATING:
                added = np.maximum(totals[:, TREATMENT] - self.today[TREATMENT], 0)
                extra = added * amount * min(self._in_group(one.group) / 3 / max(added.max(), 1e-300), _MOST_AIMED)
                bought[one.key], reserved = own + extra, reserved + extra
                continue
            if one.way is Way.COVERAGE:
                pace = np.minimum((self._time[:, 0] + 1) / COVERAGE_YEARS, 1)
            else:  # testing follows the diagnoses up, and down to the share of it that stays
                pace = np.maximum(diagnosed, next(amounts) * built) / max(built[-1], 1e-300)
                pace *= min(_MOST_AIMED * built[-1] / self._in_group(one.group, "undiagnosed"), 1)
            bought[one.key] = own + amount * pace * (one.most(own, self.rules.coverage) - own)
        return bought, reserved

    @cached_property
    def aimed_today(self) -> float:
        return float(aimed(self.space.own)[self.space.trials.first - 1, TREATMENT])

    def _in_group(self, group: str, who: str = "viraemic") -> float:
        """When the plan starts, if the group is like everyone else."""
        series, row = self.space.own.series, self.space.trials.first - 1
        return max(series[f"viraemic_{group}"][row] * series[who][row] / max(series["viraemic"][row], 1e-300), 1e-300)

    def settled(self, point: Array) -> tuple[Draft, Projection]:
        """The plan once it is known when patients run out, and its run to the end of the study.

        Testing then winds down, and treatment does not race ahead of diagnosis only to fall and rise again.
        """
        space, draft = self.space, self.draft(point)
        ahead = min(space.row(self.last + _LOOK_AHEAD) + 1, space.years)
        run = space.trials.run(space.trials.drafted(draft.totals, draft.measures, draft.prevention), ahead)
        first, record = space.trials.first, run.record
        building = slice(first, first + int(draft.totals[:, DIAGNOSIS].argmax()) + 2)
        found, for_groups = (record.groups[building, :, figure].sum(axis=1) for figure in (AIMED_FOUND, AIMED_TREATED))
        general = self._grown(wanted := np.maximum(draft.totals[: len(found), DIAGNOSIS] - found, 0))
        floor, steady = self._floor(run), self._steady(record.treated[building].sum(axis=1) - for_groups)
        if floor is None and steady is None and (general == wanted).all():
            return draft, self.run(draft, space.years, run)[1]
        if floor is not None:
            draft = self._drafted(point, floor)
        draft.totals[: len(found), DIAGNOSIS] -= wanted - general
        if steady is not None:
            draft.totals[: len(steady), TREATMENT] = steady
        return draft, self.run(draft, space.years)[1]

    def run(self, draft: Draft, stop: int, earlier: Run | None = None) -> tuple[Run, Projection]:
        trials = self.space.trials
        run = trials.run(trials.drafted(draft.totals, draft.measures, draft.prevention), stop, earlier)
        return run, trials.projection(run)

    def left_to_find(self, run: Run) -> Array:
        """The undiagnosed whom general testing may find, in each year of the plan."""
        trials = self.space.trials
        return np.maximum(run.record.flows[:, SCREENABLE] - trials.own.not_worth_finding[: run.years], 0)[
            trials.first :
        ]

    def _floor(self, run: Run) -> Array | None:
        """Today's numbers until patients are lacking, and from then on what today's amount of testing finds."""
        today, pool = self.today[DIAGNOSIS], run.record.flows[self.space.trials.first, SCREENABLE]
        spare = np.minimum.accumulate(self.left_to_find(run)) - self.few_years * today
        if not today or spare[-1] >= 0:
            return None
        when = np.interp(0, -spare, np.arange(len(spare)))
        share, since = min(today / max(pool, 1e-300), 1), np.maximum(self._time[:, 0] - when, 0)
        lasting = inflow(run.record)[-1] / (share + _LEAVING)
        expected = lasting + max(self.few_years * today - lasting, 0) * max(1 - share - _LEAVING, 0) ** since
        found = np.minimum(np.maximum(today * WIND_DOWN**since, share * expected), today)
        return np.column_stack([found, np.full(len(found), self.today[TREATMENT])])

    def _steady(self, treated: Array) -> Array | None:
        """The numbers to treat while diagnosis builds up, if these fall before they rise or outgrow the limit."""
        rises = np.flatnonzero(np.diff(treated) > 1e-3 * treated.max())
        if not len(rises):
            return None
        treated = treated[: rises[-1] + 2]
        steady = self._grown(np.minimum.accumulate(treated[::-1])[::-1])
        return None if np.allclose(steady, treated) else steady

    def _grown(self, series: Array) -> Array:
        """Cut back to the limit on growth."""
        grown = series.copy()
        for year in range(1, len(grown)):
            grown[year] = min(grown[year], grown[year - 1] * self.rules.growth or np.inf)
        return grown

    def until(self, last: int) -> "Family":
        return replace(self, last=last)


def inflow(record: Record) -> Array:
    """Those who are newly infected, or arrive so, each year."""
    return record.flows[:, INFECTED] + record.flows[:, REINFECTED] + record.groups[:, MIGRANTS, JOINED]
