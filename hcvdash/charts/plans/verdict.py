"""Any scenario as a programme: its years, its verdict, and what each part contributes."""

from collections.abc import Mapping

import numpy as np

from hcvdash.analysis.plans.contributions import contributions
from hcvdash.analysis.plans.programme.measures import MEASURES, Way
from hcvdash.analysis.plans.reach import Cause
from hcvdash.analysis.plans.targets import Target
from hcvdash.analysis.plans.verdict import WHO_YEAR, Verdict
from hcvdash.analysis.plans.yearly import Yearly, deaths_until
from hcvdash.charts import words
from hcvdash.charts.description import Chart, DataTable, Scale, Series, plotted
from hcvdash.charts.plans.options import budget_years, year_reached
from hcvdash.charts.plans.scorecard import reached
from hcvdash.hcv.setting import Setting
from hcvdash.study.study import Scenario, Study

BECAUSE = {
    Cause.PAST: "that year comes before the plan",
    Cause.GROWTH: "capacity cannot grow fast enough",
    Cause.PEAK: "the busiest year is limited",
    Cause.CAPS: "the yearly caps are too low",
    Cause.ELIGIBILITY: "some stages or ages may not be treated",
    Cause.REACH: "testing does not reach all the undiagnosed",
    Cause.INFECTIONS: "new infections go on",
    Cause.PREVENTION: "the prevention that can be bought is not enough",
    Cause.TIME: "too few years are left",
    Cause.DISEASE: "people with advanced liver disease stay at risk after a cure",
    Cause.EFFORT: "it takes a larger programme",
}


def verdict_text(verdict: Verdict) -> str:
    missed, count = len(verdict.missed), len(verdict.missed) + len(verdict.met)
    if not missed:
        return "It meets every target in time."
    years = [one.reached for one in verdict.missed if one.reached]
    if len(years) == missed:
        later = f"{'all are' if missed > 1 else 'it is'} reached by {max(years)}"
    else:
        later = f"{len(years)} of those {'is' if len(years) == 1 else 'are'} reached by {max(years)}" if years else ""
    return "; ".join(filter(None, [f"It misses {missed} of {count} targets in their year", later])) + "."


def verdict_table(study: Study, verdict: Verdict, chances: Mapping[Target, str] | None = None) -> DataTable:
    """The missed targets first."""
    rows = [
        [
            one.score.target.label,
            f"Missed: {BECAUSE[one.cause]}" if one.cause else "Met",
            reached(one.score),
            year_reached(one, study),
            *([chances.get(one.score.target, "")] if chances else []),
        ]
        for one in (*verdict.missed, *verdict.met)
    ]
    year = min(max(WHO_YEAR, study["economics.start"]), study["years.end"])
    return DataTable(
        "The targets",
        ["Target", "Verdict", "In its year", "Reached", *(["Chance"] if chances else [])],
        rows,
        note="Even the fullest plan misses a target for the reason given, unless that is the programme's size. "
        * bool(verdict.missed)
        + f"In {year}, {words.percent(verdict.treated_of_diagnosed)} of the diagnosed are treated and cured, as WHO "
        f"counts it. The target is judged strictly here, on everyone infected: {words.percent(verdict.treated_of_all)}."
        + (" The chance is over the ranges of the inputs." if chances else ""),
    )


def yearly_table(study: Study, scenario: Scenario, programme: Yearly) -> DataTable:
    covered = [one for one in MEASURES if one.way is Way.COVERAGE and one.key in scenario.entries]
    setting, rows = Setting(study), np.array(programme.years) - study["years.start"]
    counts = (programme.tested, programme.diagnosed, programme.treated, programme.spending)
    columns = [
        *([float(f"{round(number, 2):.3g}") for number in column] for column in counts),
        *(setting.schedule(scenario, one.key)[rows].tolist() for one in covered),
    ]
    heads = ["Year", "Tested", "Diagnosed", "Treated", f"Budget, {study['economics.currency']}"]
    return DataTable(
        "The plan, year by year",
        [*heads, *(one.label for one in covered)],
        list(zip(programme.years, *columns, strict=True)),
        [Scale(format="year"), *[Scale()] * 4, *[Scale(format="percent")] * len(covered)],
        "Aimed care is counted; those diagnosed only on falling ill are not. The budget is for testing, treatment and "
        "prevention, and is not discounted.",
    )


def yearly_chart(programme: Yearly) -> Chart:
    years = [str(year) for year in programme.years]
    return Chart(
        "plan",
        "People to diagnose and treat",
        Scale("", "text"),
        Scale("People a year"),
        [
            Series("Diagnosed", years, plotted(programme.diagnosed.round(2)), "#f2c265", "bar"),
            Series("Treated", years, plotted(programme.treated.round(2)), "#44aa99", "bar"),
        ],
    )


def contributions_table(study: Study, scenario: Scenario) -> DataTable:
    """It has no rows where the plan is only testing and treatment."""
    parts, until = contributions(study, scenario), deaths_until(study)
    rows = [
        (
            one.part,
            words.money(one.budget, study["economics.currency"]),
            words.people(one.infections_prevented),
            words.people(one.deaths_prevented),
        )
        for one in parts
    ]
    return DataTable(
        "What each part contributes",
        ["Part", f"Extra budget, {budget_years(study)}", "Infections prevented", "Liver deaths prevented"],
        rows if len(rows) > 1 else [],
        note=f"Against today's care, up to {until}. Each part is added to those above it.",
    )
