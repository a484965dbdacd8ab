"""The slide on the other options: one table, in the order of `ranking`."""

from hcvdash.analysis.plans.yearly import BUDGET_SPAN
from hcvdash.analysis.value import ranking
from hcvdash.charts.briefing.case import Case, Worth
from hcvdash.charts.briefing.parts import Slide, Table
from hcvdash.economics.frontier import Comparison
from hcvdash.economics.projection import Projection

MOST_ROWS, _MOST_LINES, _LETTERS = 6, 8, 36
"""Of the table, and of a name on one line. A row with a proviso takes two."""


def slide(case: Case) -> Slide:
    say, ranked = case.say, ranking(case.view.results)
    kept = list(dict.fromkeys([case.plan.name, case.first.name, *ranked]))[:MOST_ROWS]
    while (
        len(kept) > 3
        and sum(max(1 + len(name) // _LETTERS, 2 * bool(case.proviso(name))) for name in kept) > _MOST_LINES
    ):
        kept.pop()
    shown = [name for name in ranked if name in kept]
    left_out = len(ranked) - len(shown)
    more = say.plural(
        "{n} more option is in the technical annex.", "{n} more options are in the technical annex.", left_out
    )
    free = [str(ranked.index(name) + 1) for name in shown if case.proviso(name)]
    unpriced = say("Prevention is counted as free in no. {options}.", options=say.listing(free))
    too_large = [str(ranked.index(name) + 1) for name in shown if name in case.beyond_limits]
    beyond = say("Beyond the assumed capacity: no. {options}.", options=say.listing(too_large))
    points = [
        _against_best(case),
        rule(case),
        say("The plan has the lowest cost per healthy year.") if _is_cheapest(case) else "",
    ]
    return Slide(
        say("The other options"),
        title(case),
        table(case, shown),
        points if len(ranked) > 1 else [say("Add a scenario to the study, to see what a change would bring.")],
        [beyond if too_large else "", unpriced if free else "", more if left_out else ""],
        [say("Benefit less cost is what economists call the net monetary benefit.") if case.threshold else ""],
    )


def table(case: Case, shown: list[str]) -> Table:
    say, results = case.say, case.view.results
    if case.is_hcv:
        lives = say("Deaths prevented by {year}", year=case.until)
    else:
        lives = say("Cases prevented by {year}", year=case.until)
    heads = [say("Option"), lives, say("Budget {span}", span=case.span)]
    last = say("Healthy years gained") if case.threshold is None else say("Benefit less cost")
    heads += [say("{what}, to {year}", what=what, year=case.end) for what in (say("Cost per healthy year"), last)]
    rows = [[f"{ranking(results).index(name) + 1}. {case.name(results[name])}", *_cells(case, name)] for name in shown]
    return Table(heads, rows, strong=(shown.index(case.plan.name),))


def rule(case: Case) -> str:
    """How the options are ranked."""
    say, parts = case.say, {"today": case.today, "year": case.end}
    if case.threshold is None:
        return say(
            "Options are ranked by the healthy years that they gain by {year}. The yardstick is {today}.", **parts
        )
    return say(
        "Options are ranked by benefit less cost, against {today}. "
        "Each healthy year gained by {year} counts as a benefit of {money}.",
        money=case.money(case.threshold),
        **parts,
    )


def best(case: Case) -> Projection:
    return case.view.results[ranking(case.view.results)[0]]


def better(case: Case) -> Projection | None:
    """The best of the options that rank above the plan and keep within the health system's limits."""
    above = ranking(case.view.results)[: place(case) - 1]
    return next((case.view.results[name] for name in above if name not in case.beyond_limits), None)


def _against_best(case: Case) -> str:
    """What the ranking rests on, since the table's deaths and budget cover fewer years and may point the other way."""
    say, other = case.say, best(case)
    against = case.view.results.against_first(other.name)
    if case.alone or other is case.plan or against.dalys_averted <= 0:
        return ""
    gap = against.extra_cost - case.against.extra_cost
    parts = {"year": case.end, "best": case.name(other), "money": case.money(abs(gap))}
    if gap < 0:
        cost = say(
            "Counted to {year}, “{best}” costs {money} less than the plan{proviso}.",
            proviso=case.proviso(other.name),
            **parts,
        )
    else:
        cost = say("Counted to {year}, “{best}” costs {money} more than the plan.", **parts)
    years, own = case.so_many("healthy_years", against.dalys_averted), say.large(case.against.dalys_averted)
    return f"{cost} {say('It gains {years}, and the plan {own}.', years=years, own=own)}"


def _is_cheapest(case: Case) -> bool:
    """Without a threshold, that is the reason to prefer a plan that is not ranked first."""
    others = [case.view.results.against_first(one.name) for one in case.study.scenarios if one.name != case.plan.name]
    prices = [one.icer or 0 for one in others if one.dalys_averted > 0]
    return case.worth is Worth.UNJUDGED and bool(prices) and (case.against.icer or 0) < min(prices)


def place(case: Case) -> int:
    return ranking(case.view.results).index(case.plan.name) + 1


def title(case: Case) -> str:
    say, ranked = case.say, ranking(case.view.results)
    if len(ranked) == 1:
        return say("Only one option has been studied.")
    parts = {"all": len(ranked), "best": case.name(case.view.results[ranked[0]])}
    if place(case) == 1 and not case.alone:
        if case.threshold is None:
            return say("Of {all} options, the plan gives the most health.", **parts)
        return say("Of {all} options, the plan is the best value.", **parts)
    if case.threshold is None:
        best = say("Of {all} options, “{best}” gives the most health.", **parts)
    else:
        best = say("Of {all} options, “{best}” is the best value.", **parts)
    return best if case.alone else f"{best} {say('The plan is number {place}.', place=place(case))}"


def _cells(case: Case, name: str) -> list[str]:
    say, own, against = case.say, case.view.results[name], case.view.results.against_first(name)
    budget = case.money(sum(cost[:BUDGET_SPAN].sum() for cost in own.ledger.costs.values()))
    if own is case.first:
        return ["–", budget, "–", "–"]
    last = (
        say.count(against.dalys_averted) if case.threshold is None else case.money(against.net_benefit(case.threshold))
    )
    return [say.count(case.prevented(case.lead, by=own)), budget, price_of_health(case, against, name), last]


def price_of_health(case: Case, against: Comparison, scenario: str) -> str:
    """The cost of a healthy year gained, or why there is none."""
    say = case.say
    if against.dalys_averted <= 0:
        return say("Loses health") if against.dalys_averted else say("No gain")
    if against.extra_cost < 0:
        return say("Saves money{proviso}", proviso=case.proviso(scenario))
    return case.money(against.icer or 0)
