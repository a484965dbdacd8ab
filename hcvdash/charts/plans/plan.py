"""A plan that was found: what it does in words, its yearly numbers, and the cost of delay."""

from collections.abc import Iterator

from hcvdash.analysis.plans.delay import delays
from hcvdash.analysis.plans.reach import Cause, Obstacle
from hcvdash.analysis.plans.solver import Solution
from hcvdash.analysis.plans.space import outlay
from hcvdash.analysis.plans.targets import score
from hcvdash.analysis.plans.yearly import main_years, yearly
from hcvdash.charts import words
from hcvdash.charts.description import DataTable
from hcvdash.charts.plans.scorecard import reached
from hcvdash.charts.plans.verdict import contributions_table, yearly_table
from hcvdash.charts.view import View
from hcvdash.economics.frontier import Comparison, Option
from hcvdash.economics.projection import Projection
from hcvdash.hcv.reruns import numbers
from hcvdash.study.declare.arrays import Array
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.study.study import Study

_IF = {
    Cause.GROWTH: "capacity could grow faster",
    Cause.PEAK: "the busiest year could be busier",
    Cause.PREVENTION: "outreach covered the whole of each risk group",
    Cause.CAPS: "the yearly caps were lifted",
    Cause.ELIGIBILITY: "every stage and age were eligible for treatment",
    Cause.REACH: "testing reached all the undiagnosed",
    Cause.INFECTIONS: "prevention could stop all new infections",
}
_LIMITS = {
    Cause.GROWTH: "the limit on growth",
    Cause.PEAK: "the limit on the busiest year",
    Cause.CAPS: "the yearly caps",
    Cause.PREVENTION: "the limit on outreach",
}


def exhibits(view: View) -> list[DataTable]:
    table = delay_table(view.study, view.scenario) if view.study.kind is HEPATITIS_C else None
    return [table] if table else []


def finding(solution: Solution) -> str:
    """What the plan achieves, and what it takes."""
    if solution.rerun is None or solution.own is None:
        if any(one.earliest for one in solution.obstacles):
            return "No plan within the limits can meet any of these targets for decades."
        return f"No plan can meet any of these targets by {solution.study['years.end']}, the study's last year."
    study, years, currency = solution.study, solution.years, solution.study["economics.currency"]
    diagnosed, treated = _numbers(solution, solution.rerun).sum(axis=0)
    span = f"from {years[0]} to {years[-1]}" if len(years) > 1 else f"in {years[0]}"
    takes = (
        f"It diagnoses {words.people(diagnosed)} people and treats {words.people(treated)} {span}, "
        f"for {words.money(_spent(solution).sum(), currency)}."
    )
    if solution.budget is not None:
        plan, own = (Option("", one.ledger.cost, one.ledger.dalys) for one in (solution.rerun, solution.own))
        gain, measure = Comparison.of(plan, own).dalys_averted, words.health(study)
        effect = f"{words.amount(gain)} {measure.gained}" if gain >= 0 else f"{words.amount(-gain)} more {measure.lost}"
        budget = words.money(solution.budget, currency)
        return f"The best use of {budget} a year gives {effect}, against the study's own numbers. {takes}"
    if solution.chance is not None:
        sure = sum(share >= solution.chance for share in solution.chances)
        which = "each target" if sure == len(solution.chances) else f"{sure} of {len(solution.chances)} targets"
        others = "" if sure == len(solution.chances) else " No plan within the limits makes the others so likely."
        return (
            f"This plan meets {which} with a chance of {solution.chance:.0%} or more, by {years[-1]}.{others} {takes}"
        )
    if any(one.left_out for one in solution.obstacles):
        return f"Not every target can be met. This plan meets the others by {years[-1]}. {takes}"
    if solution.obstacles:
        return f"The targets cannot all be met in time. This plan meets them by {years[-1]}, the earliest year. {takes}"
    return f"This plan meets the targets by {years[-1]} at the least cost found. {takes}"


def obstacle_text(obstacle: Obstacle, study: Study) -> str:
    """Which target cannot be met, why, and the earliest year."""
    target = obstacle.best.target
    best = reached(obstacle.best).replace("down ", "a fall of ").replace("up ", "a rise of ")
    if obstacle.causes == (Cause.PAST,):
        why = f"That year comes before the plan starts, and has {best}."
    else:
        why = f"The fullest effort gives {best}. "
        ifs = [_IF[cause] for cause in obstacle.causes]
        if ifs:
            why += f"It could be met if {words.listing(ifs) if obstacle.together else ', or if '.join(ifs)}."
        elif obstacle.cause is Cause.PREVENTION:
            why += "The prevention that the study prices is not enough."
        elif obstacle.cause is Cause.TIME:
            why += "Too few years are left, since each year adds new infections and a course does not cure everyone."
        else:
            why += "The damage is already done: those with advanced liver disease stay at risk, even when cured."
    when = f"The earliest year is {obstacle.earliest}{'' if obstacle.near else ', too far off to plan for'}."
    if obstacle.earliest is None:
        when = f"No year up to {study['years.end']} can meet it."
    if obstacle.binding:
        limits = words.listing([_LIMITS[cause] for cause in obstacle.binding])
        when += f" Without {limits}, it could be met in {obstacle.sooner}."
    return f"{target.label} cannot be met. {why} {when}"


def prevention_text(solution: Solution) -> str:
    if not (needed := solution.prevention):
        return ""
    target = needed.by_treatment.target
    return (
        f"Prevention is required. With this plan's treatment alone, new infections in {target.year} are "
        f"{reached(needed.by_treatment)}. Prevention must avert {words.percent(needed.fall)} of those that remain, "
        "and keep that up. The plan assumes so and has no cost for it: enter that as the scenario's programme cost."
    )


def remarks(solution: Solution) -> Iterator[str]:
    """What else a reader of the plan should know."""
    study, rerun, own = solution.study, solution.rerun, solution.own
    if solution.past:
        passed = "; ".join(f"{one.target.label} ({'met' if one.met else 'not met'})" for one in solution.past)
        yield f"These milestones come before the plan, which cannot change them: {passed}."
    if rerun is None or own is None:
        return
    if solution.scores and all(score(study, own.series, one.target).met for one in solution.scores):
        yield "The study's own numbers already meet these targets."
    if solution.saving_beyond > 1e-3 * abs(rerun.ledger.cost):
        saving = words.money(solution.saving_beyond, study["economics.currency"])
        unpriced = ", before the cost of prevention" if solution.prevention else ""
        yield f"This is the least that the targets need. Doing more would save {saving} in the long run{unpriced}."
    if solution.budget is not None and _spent(solution).min() < 0.95 * solution.budget:
        why = (
            "capacity takes time to grow, or patients"
            if solution.rules
            else "the people to find and treat, or the caps,"
        )
        yield f"Some years do not use the whole budget, because {why} run out."
    if solution.chances:
        each = zip(solution.scores, solution.chances, strict=True)
        yield f"Its chances: {'; '.join(f'{one.target.label}, {share:.0%}' for one, share in each)}."
    if solution.rules:
        if not solution.rules.keeps_up:
            yield "The budget does not pay for today's numbers, so the plan goes under them."
        return
    planned, usual = _numbers(solution, rerun), _numbers(solution, own)
    left = rerun.series["eligible"][_rows(solution)] - planned[:, 1]
    if solution.budget is None and ((planned[:, 1] < 0.95 * usual[:, 1]) & (left > 0.05 * usual[:, 1])).any():
        yield (
            "In some years the plan leaves people waiting whom the study's own numbers would treat, because that "
            "is cheaper. To rule this out, keep up the study's own numbers; to even the plan out, set yearly caps."
        )
    if solution.years[-1] < study["years.end"]:
        yield f"From {solution.years[-1] + 1} the study's own numbers resume."


def _rows(solution: Solution) -> slice:
    first = solution.years[0] - solution.study["years.start"]
    return slice(first, first + len(solution.years))


def _numbers(solution: Solution, projection: Projection) -> Array:
    return numbers(projection)[_rows(solution)].round(2)


def _spent(solution: Solution) -> Array:
    assert solution.rerun
    first = solution.years[0] - solution.study["economics.start"]
    return outlay(solution.rerun)[first : first + len(solution.years)]


def tables(solution: Solution) -> tuple[DataTable, ...]:
    assert solution.rerun
    study, scenario, years = solution.study, solution.study.scenarios[-1], solution.years
    if solution.rules:
        years = range(years.start, max(years.stop, main_years(solution.rerun).stop))
    found = (
        yearly_table(study, scenario, yearly(solution.rerun, years)),
        targets_table(solution),
        contributions_table(study, scenario),
        delay_table(study, scenario.name),
    )
    return tuple(table for table in found if table and table.rows)


def targets_table(solution: Solution) -> DataTable:
    rows = [(one.target.label, reached(one), "Met" if one.met else "Not met") for one in solution.scores]
    return DataTable("The targets, when the plan is rerun", ["Target", "Reached", "Verdict"], rows)


def delay_table(study: Study, scenario: str) -> DataTable | None:
    """None for a scenario with nothing to put off."""
    found, measure = delays(study, scenario), words.health(study)
    currency, threshold = study["economics.currency"], study["economics.threshold"]
    if not found:
        return None
    heads = ["Starting in", "Extra liver cancers", "Extra liver deaths", f"Extra {measure.lost}", "Extra cost"]
    rows = [
        [
            str(one.start),
            words.people(one.extra_cancers),
            words.people(one.extra_deaths),
            words.amount(-one.comparison.dalys_averted),
            words.money(one.comparison.extra_cost, currency),
            *([] if threshold is None else [words.money(-one.comparison.net_benefit(threshold), currency)]),
        ]
        for one in found
    ]
    return DataTable(
        f"The cost of each year's delay: {scenario}",
        heads if threshold is None else [*heads, "Net benefit lost"],
        rows,
        note=f"The same scenario begun later, against a start in {found[0].start - 1}, up to {study['years.end']}. "
        f"Until it begins, the study's own numbers hold. Cost and {measure.unit}s are discounted; "
        "a negative cost is a saving.",
    )
