"""Where the model could not do what a scenario asks, or where its results need a word."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from hcvdash.economics.projection import Notice
from hcvdash.hcv.groups import excess_among_pwid
from hcvdash.hcv.setting import Setting
from hcvdash.hcv.step.state import AIMED_FOUND, TESTED_POSITIVE, Run, Schedules
from hcvdash.study.declare import values
from hcvdash.study.declare.arrays import Array
from hcvdash.study.hcv.groups import GROUPS, MEASURES, has_pwid
from hcvdash.study.hcv.terms import GENOTYPE
from hcvdash.study.study import Scenario

_PRICED_BY = {
    **{
        f"prevention.{key}.coverage": (f"economics.{key}_cost", f"coverage of {name.lower()}")
        for key, name in MEASURES.items()
    },
    **{
        f"groups.{key}.tested_share": (f"economics.{key}_test_cost", f"testing of {name.lower()}")
        for key, name in GROUPS.items()
    },
}
_ARRIVALS = "groups.migrants.arrivals"
_EARLY_YEARS, _NEARLY = 10, 0.95


def notices(
    setting: Setting, scenario: Scenario, schedules: Schedules, run: Run, series: Mapping[str, Array]
) -> tuple[str, ...]:
    return (
        *_shortfalls(setting, schedules, run, series),
        *_left_out(setting, scenario, series),
        *_unpaid(setting, scenario),
        *(_added(setting, series) if setting.study["care.treated_were_diagnosed"] else ()),
        *(_groups(setting, scenario, schedules, run) if setting.groups else ()),
    )


def _shortfalls(setting: Setting, schedules: Schedules, run: Run, series: Mapping[str, Array]) -> Iterator[str]:
    years, policy = setting.years, setting.before_policy

    def holds_back(row: int, people: str, share_done: float) -> bool:
        """To run out of people late, or when most have been reached, is success. To miss by a little is rounding."""
        early = row < policy + _EARLY_YEARS and series[people][row] > series[people][policy - 1] / 2
        return bool(early and share_done < _NEARLY)

    short = np.flatnonzero(series["unused_courses"] >= 0.5)
    for row in (
        *_first(short[short >= policy], series["treated"], series["treated"] + series["unused_courses"]),
        *short[short < policy][:1],
    ):
        treated, unused = series["treated"][row], series["unused_courses"][row]
        text = (
            f"In {years[row]}, {treated + unused:,.0f} treatments are {'recorded' if row < policy else 'planned'}, "
            f"but only {treated:,.0f} people are diagnosed and eligible."
        )
        if row < policy:
            yield Notice(f"{text} Check the numbers diagnosed and treated.", "care.treated")
        elif holds_back(row, "viraemic", treated / (treated + unused)):
            yield Notice(f"{text} Diagnose more, or widen who is eligible.", "care.newly_diagnosed")
        else:
            yield f"{text} Unused courses are not costed."
    found, to_diagnose = run.record.flows[:, TESTED_POSITIVE], schedules.to_diagnose
    for row in _first(np.flatnonzero((to_diagnose - found)[policy:] >= 0.5) + policy, found, to_diagnose):
        within_reach = series["undiagnosed"][row - 1] - series["unreached"][row - 1]
        hidden = within_reach - run.record.groups[row, :, AIMED_FOUND].sum() - found[row] >= 0.5
        text = f"In {years[row]}, {to_diagnose[row]:,.0f} diagnoses are planned, but only {found[row]:,.0f} people " + (
            "can be found within the limits of screening." if hidden else "are left to find."
        )
        capped = series["antibody_tests"][row] > schedules.most_tests[row] * (1 - 1e-9)
        serious = hidden and holds_back(row, "undiagnosed", found[row] / to_diagnose[row])
        yield Notice(text, f"screening.most_{'tested' if capped else 'per_case'}") if serious else text


def _first(rows: NDArray[np.intp], done: Array, planned: Array) -> NDArray[np.intp]:
    """The first of the rows that falls short by more than a plan's rounding, or else the first."""
    real = rows[done[rows] < _NEARLY * planned[rows]]
    return (real if len(real) else rows)[:1]


def _added(setting: Setting, series: Mapping[str, Array]) -> Iterator[str]:
    added = series["added_diagnoses"][: setting.before_policy]
    if len(rows := np.flatnonzero(added >= 0.5)):
        first, last = setting.years[rows[0]], setting.years[rows[-1]]
        when = f"in {first}" if first == last else f"from {first} to {last}"
        yield Notice(
            f"{added[rows].sum():,.0f} diagnoses were added {when}, because the people treated then had been "
            "diagnosed. Check the numbers diagnosed.",
            "care.newly_diagnosed",
        )


def _unpaid(setting: Setting, scenario: Scenario) -> Iterator[str]:
    """A scenario that leaves out the cost of its prevention gets it for nothing."""
    key, schedule = "epidemic.incidence.relative", setting.schedule
    unpriced = key in scenario.entries and "economics.programme_cost" not in scenario.entries
    if unpriced and (schedule(scenario, key) < schedule(None, key)).any():
        yield Notice(
            "The fall in new infections has no cost yet. Enter that as the programme cost.", "economics.programme_cost"
        )
    free = {
        price: what
        for key, (price, what) in _PRICED_BY.items()
        if key in scenario.entries
        and ((schedule(scenario, key) != schedule(None, key)) & (schedule(scenario, price) == 0)).any()
    }
    if free:
        yield Notice(f"The change in {' and '.join(free.values())} has no cost yet.", next(iter(free)))


def _left_out(setting: Setting, scenario: Scenario, series: Mapping[str, Array]) -> Iterator[str]:
    """A genotype left out of a table is 0, which is seldom what was meant for a cure rate or a price."""
    for key in ("care.svr", "economics.treatment_cost"):
        given = [value for _, value in setting.timeline(scenario).layers(key) if value is not None]
        if all(values.split_by(value, GENOTYPE) for value in given):
            for genotype, label in GENOTYPE.labels.items():
                if series[genotype].any() and not any(genotype in value for value in given):
                    name = setting.study.declared(key).label
                    yield Notice(f"{name} is not given for {label.lower()}, so it is 0.", key)


def _groups(setting: Setting, scenario: Scenario, schedules: Schedules, run: Run) -> Iterator[str]:
    study, infections = setting.study, run.spread.infections
    known = study["epidemic.known.year"]
    if has_pwid(study) and study["groups.pwid.new_infections"] is None:
        yield (
            f"New infections among people who inject are not given, so they are taken as {infections:,.0f} a year: "
            "the steady state, which keeps the share infected as it is. Enter an estimate if there is one."
        )
    if (excess := excess_among_pwid(setting, run)) > 1e-9 * infections:
        yield Notice(
            f"The {infections:,.0f} new infections a year among people who inject exceed the study's "
            f"{infections - excess:,.0f} in all in {known}. "
            "So infections jump after that year, and nobody else is infected.",
            "epidemic.known.new_infections",
        )
    if (
        _ARRIVALS in scenario.entries
        and (setting.schedule(scenario, _ARRIVALS) != setting.schedule(None, _ARRIVALS)).any()
    ):
        yield Notice(
            "This scenario changes the arrivals of infected people. That moves illness and its cost across the "
            "border, and neither causes nor prevents any.",
            _ARRIVALS,
        )
    if study["epidemic.known.new_infections"] is None and schedules.arrivals.any():
        yield Notice(
            "Arrivals may be counted twice, because the curve of past infections holds them already. "
            f"Enter the new chronic infections of {known} within the country.",
            "epidemic.known.new_infections",
        )
