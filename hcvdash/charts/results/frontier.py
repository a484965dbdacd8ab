"""The cost-effectiveness plane and the frontier table."""

from hcvdash.analysis.results import Results
from hcvdash.charts import words
from hcvdash.charts.description import Chart, DataTable, Scale, Series
from hcvdash.charts.view import View
from hcvdash.economics.frontier import FRONTIER


def exhibits(view: View) -> list[Chart | DataTable]:
    return [frontier_table(view), plane(view)]


def horizon(view: View) -> str:
    return f"{view.study['economics.start']}–{view.study['years.end']}"


def basis(view: View) -> str:
    """Over which years, and at which rates, costs and health are added up."""
    costs, health = (f"{view.study[f'economics.discount.{part}'] * 100:g}%" for part in ("costs", "health"))
    rates = f"{costs} a year" if costs == health else f"{costs} a year for costs and {health} for health"
    return f"Totals for {horizon(view)}, discounted at {rates}."


def plane(view: View) -> Chart:
    results = view.results

    def point(of: Results, name: str, pinned: bool) -> Series:
        against = of.against_first(name)
        return Series(
            f"{name} (pinned)" if pinned else name,
            [against.dalys_averted],
            [against.extra_cost],
            view.colour(name),
            "point",
            dashed=pinned,
            strong=name == view.scenario and not pinned,
            labelled=not pinned,
            in_legend=False,
        )

    efficient = sorted((one for one in results.standings.values() if one.status == FRONTIER), key=lambda one: one.cost)
    corners = [results.against_first(one.scenario) for one in efficient]
    line = Series(
        "Frontier",
        [corner.dalys_averted for corner in corners],
        [corner.extra_cost for corner in corners],
        "#8793a1",
        in_legend=False,
        in_table=False,
    )
    earlier = [point(view.pinned, name, True) for name in view.pinned.standings] if view.pinned else []
    return Chart(
        "cost-effectiveness",
        "Cost-effectiveness",
        Scale(f"{results.measure.gained} against {view.first.name}"),
        Scale(f"Extra cost, {view.currency}"),
        [line, *earlier, *(point(results, name, False) for name in results.standings)],
        note="Lower is cheaper, and further right is healthier. "
        + "The line, called the frontier, joins the scenarios that no other beats. " * (len(corners) > 1)
        + f"{basis(view)}{' Hollow points are the pinned results.' if earlier else ''}",
    )


def frontier_table(view: View) -> DataTable:
    """Every scenario, cheapest first."""
    currency, measure, rows = view.currency, view.results.measure, []
    for standing in sorted(view.results.standings.values(), key=lambda one: one.cost):
        against = view.results.against_first(standing.scenario)
        is_first = standing.scenario == view.first.name
        on_frontier = "Cheapest" if standing.status == FRONTIER else "–"
        if standing.icer is not None:
            on_frontier = f"{words.money(standing.icer, currency)} against {standing.against}"
        rows.append(
            (
                standing.scenario,
                words.money(standing.cost, currency),
                words.amount(standing.dalys),
                "On the frontier" if standing.status == FRONTIER else standing.status.capitalize(),
                on_frontier,
                "–" if is_first else words.money(against.extra_cost, currency),
                "–" if is_first else words.amount(against.dalys_averted),
                "–" if is_first else words.value_for_money(against, currency, measure),
            )
        )
    return DataTable(
        "Which scenarios are worth their cost",
        (
            *("Scenario", "Total cost", measure.lost, "Standing", f"Cost {measure.per_gain} (ICER)"),
            *("Extra cost", measure.gained, f"Against {view.first.name}"),
        ),
        rows,
        note=f"{basis(view)} {measure.meaning} A scenario is dominated if another is no worse "
        "on both counts and better on one, and extendedly dominated if a mix of two others beats it. The "
        "incremental cost-effectiveness ratio (ICER) is against the next cheaper scenario on the frontier. "
        f"Extra cost and {measure.gained} are against {view.first.name}.",
    )
