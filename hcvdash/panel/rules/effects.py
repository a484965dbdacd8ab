"""What a change to the inputs does to the results that a panel cares about."""

import math

from hcvdash.analysis.plans.yearly import BUDGET_SPAN
from hcvdash.analysis.uncertainty.ranges import THRESHOLD
from hcvdash.charts import words
from hcvdash.charts.description import DataTable
from hcvdash.charts.view import View
from hcvdash.study.declare.arrays import Array

Rows = list[list[str]]
Figures = dict[str, tuple[str, float | None]]
"""By label: the figure in words, and as a number where it has one."""


def headline(view: View) -> Figures:
    return _burden(view) | (_total_cost(view) if view.focus is view.first else _value_for_money(view))


def figures(view: View) -> Figures:
    """People, then money, then the ratio."""
    start, years = view.study["economics.start"], spending(view)[:BUDGET_SPAN]
    budget = {f"Spending, {start}–{start + len(years) - 1}": _money(view, float(years.sum()))}
    measure, found = view.results.measure, _burden(view) | budget
    if view.focus is view.first:
        return (
            found | _total_cost(view) | {measure.lost: (words.people(view.focus.ledger.dalys), view.focus.ledger.dalys)}
        )
    against = view.results.against_first(view.scenario)
    found["Extra cost, discounted"] = _money(view, against.extra_cost)
    found[measure.gained] = (words.people(against.dalys_averted), against.dalys_averted)
    return found | _value_for_money(view)


def spending(view: View) -> Array:
    """In each year of policy, not discounted."""
    ledger = view.focus.ledger
    return ledger.discounted_costs / ledger.discount(ledger.cost_rate)


def compared(before: View, after: View) -> Rows:
    """Each figure's label, what it was, what it becomes, and the change."""
    earlier, later = figures(before), figures(after)
    if before.study[THRESHOLD] != after.study[THRESHOLD]:  # it judges the results, and moves none of them
        earlier, later = earlier | _net_benefit(before), later | _net_benefit(after)
    rows = []
    for label, (text, number) in later.items():
        was, old = earlier.get(label, ("–", None))
        rows.append([label, was, text, "none" if number is None and was == text else _change(old, number)])
    return rows


def basis(view: View) -> str:
    extra = f"; its extra cost and gains are against {view.first.name}, up to {view.study['years.end']}"
    against = "" if view.focus is view.first else extra
    return f"Scenario: {view.scenario}{against}."


def effect_table(rows: Rows, before: str, after: str, note: str = "") -> DataTable:
    """Of the figures that move."""
    moved = [row for row in rows if row[3] != "none"]
    if len(moved) < len(rows):
        note += " The other results do not change." if moved else " None of its results changes."
    return DataTable("Effect on results", ["Result", before, after, "Change"], moved, note=note.strip())


def _burden(view: View) -> Figures:
    start, found = view.study["economics.start"], Figures()
    for key in view.results.model.headline:
        outcome = view.results.model.outcomes[key]
        if outcome.stock:
            numbers = {f"{outcome.label} in {year}": view.focus.at(key, year) for year in (start - 1, view.until)}
        else:
            numbers = {f"{outcome.label}, {start}–{view.until}": view.focus.total(key, start, view.until)}
        found |= {label: (words.people(number), number) for label, number in numbers.items()}
    return found


def _total_cost(view: View) -> Figures:
    return {"Total cost, discounted": _money(view, view.focus.ledger.cost)}


def _value_for_money(view: View) -> Figures:
    against, measure = view.results.against_first(view.scenario), view.results.measure
    label = f"Cost {measure.per_gain} (ICER)"
    if against.icer is not None and against.extra_cost > 0:
        return {label: _money(view, against.icer)}
    return {label: (words.value_for_money(against, view.currency, measure), None)}


def _net_benefit(view: View) -> Figures:
    against, threshold = view.results.against_first(view.scenario), view.study[THRESHOLD] or 0
    return {
        "Worth of the health gained, less its cost": _money(
            view, threshold * against.dalys_averted - against.extra_cost
        )
    }


def _money(view: View, amount: float) -> tuple[str, float]:
    return words.money(amount, view.currency), amount


def _change(old: float | None, new: float | None) -> str:
    if old is not None and new is not None and math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-9):
        return "none"
    if old is None or new is None:
        return "–"
    if old <= 0 or new < 0:
        return "higher" if new > old else "lower"
    share = new / old - 1
    return "under 0.1%" if abs(share) < 0.001 else f"{'+' if share > 0 else ''}{words.percent(share)}"
