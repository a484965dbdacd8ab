"""The scale-ups that new and shipped studies start with. They follow the rules of a plan, and need no search."""

from dataclasses import replace

import numpy as np

from hcvdash.analysis.plans.programme.family import END, FADE, LEVEL, UPKEEP, Family, inflow
from hcvdash.analysis.plans.programme.measures import Way
from hcvdash.analysis.plans.programme.rounding import written
from hcvdash.analysis.plans.programme.rules import Rules
from hcvdash.analysis.plans.space import Limits, Space
from hcvdash.hcv.step.state import DIAGNOSIS
from hcvdash.study.declare.arrays import Array
from hcvdash.study.declare.values import Table
from hcvdash.study.study import Scenario, Study

_MODERATE_TIMES, _MODERATE_SHARE = 2, 0.05
_LONGEST_HOLD, _UPKEEP = 25, 0.9
_NOTE = (
    "Builds up within the study's planning limits to {height}. Testing winds down once a year would find more than "
    "{share:.0%} of those left, and treatment as the patients run out."
)


def scale_ups(study: Study) -> tuple[Scenario, Scenario]:
    """A moderate one, and one at the limits that also buys all the prevention that the study prices."""
    space = Space(study, Limits())
    family = Family(space, Rules.of(space), min(space.start + _LONGEST_HOLD, space.end), space.no_prevention)
    today, most = family.today, family.ceilings[-1]
    height = np.maximum(_MODERATE_TIMES * today, _MODERATE_SHARE * family.rules.infected)
    moderate = family.least.copy()
    moderate[:FADE].reshape(2, -1)[:, LEVEL] = np.minimum((height - today) / np.maximum(most - today, 1e-9), 1)
    whole = family.least.copy()
    whole[:FADE].reshape(2, -1)[:, LEVEL] = 1
    whole[FADE + 1 :] = [
        amount for one in family.measures for amount in ([1] if one.way is Way.COVERAGE else [0] * one.variables)
    ]
    twice = f"twice today's numbers, or {_MODERATE_SHARE:.0%} of the infected a year if that is more"
    elimination = _wound_down(family, whole, 0.6, "the most that they allow")
    prevents = ", and widens prevention" * any(key.startswith("prevention.") for key in elimination.entries)
    return (
        replace(
            _wound_down(family, moderate, 0.25, twice),
            name="Moderate scale-up",
            description=f"Builds up to {twice}. It winds down as cases run out, "
            "and may then test less than today's care.",
        ),
        replace(
            elimination,
            name="Elimination",
            description=f"Finds and treats nearly all who can be reached, as fast as the limits allow{prevents}.",
        ),
    )


def _wound_down(family: Family, point: Array, share: float, height: str) -> Scenario:
    """Testing holds until a year would find over `share` of those left, and later finds most new cases."""
    family = replace(family, few_years=max(1 / share, family.few_years))  # or today's number would bring a second peak
    series, span = point[:FADE].reshape(2, -1), family.last - family.space.start
    series[:, END], point[FADE] = 1, 1
    series[:, UPKEEP] = np.minimum(family.campaign(point)[0] / np.maximum(family.most_upkeep, 1e-9), 1) * (0, 1)
    draft = family.draft(point)
    run = family.run(draft, family.space.row(family.last) + 1)[0]
    left = family.left_to_find(run)
    series[DIAGNOSIS, UPKEEP] = min(_UPKEEP * inflow(run.record)[-1] / max(family.most_upkeep[DIAGNOSIS], 1e-9), 1)
    scarce = np.flatnonzero(draft.totals[: span + 1, DIAGNOSIS] > share * left)
    series[DIAGNOSIS, END] = max(scarce.min(initial=span + 1) - 1, 0) / max(span, 1)
    # Today's treatment stays on offer, so that nobody waits if an edit or a draw leaves more patients.
    scenario = written(family, family.settled(point)[0], spare=family.today * (0, 1))
    note = _NOTE.format(height=height, share=share)
    notes = {
        key: note if key.startswith("care.") else "As wide as the limits of a plan allow." for key in scenario.entries
    }
    return replace(
        scenario, entries=Table({key: replace(one, note=notes[key]) for key, one in scenario.entries.items()})
    )
