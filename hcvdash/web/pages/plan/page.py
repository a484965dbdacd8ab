"""The Plan page: three options to choose from, and the study's plan with its years, budget and verdict."""

from collections.abc import Sequence
from typing import Any

import dash
from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, dcc, html, no_update
from dash.development.base_component import Component

from hcvdash.analysis.plans.options import Choice, choice
from hcvdash.analysis.plans.verdict import WHO_YEAR, verdict
from hcvdash.analysis.plans.yearly import deaths_until, five_year_total, main_years, yearly
from hcvdash.charts import words
from hcvdash.charts.plans import options as option_charts
from hcvdash.charts.plans import verdict as verdict_charts
from hcvdash.charts.results import findings
from hcvdash.hcv.model import Model
from hcvdash.study.files.documents import to_document
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.study.study import Scenario, Study
from hcvdash.web.pages.plan.job import CHANCES, OPTIONS, OWN, chances_key, find_chances, find_options, options_key
from hcvdash.web.pages.plan.operations import offered, own_report
from hcvdash.web.pages.plan.own import SURE, limits_form, own_form
from hcvdash.web.server import cache
from hcvdash.web.widgets import elements
from hcvdash.web.widgets.charts.cards import chart_card, chart_output
from hcvdash.web.widgets.charts.figures import figure
from hcvdash.web.widgets.job_bar import job_bar, launch
from hcvdash.web.workspace.state import WORKSPACE, Data, Workspace, send

_OPTIONS = html.Div(
    [html.Section(id="plan-table", className="card"), chart_card("more-money", 400)],
    id="plan-options",
    hidden=True,
)
_CHOSEN = html.Section(
    [
        html.Div(
            [html.H2(id="plan-name"), elements.link("Make the briefing", "/briefing", "button-link")],
            className="toolbar",
        ),
        html.P(id="plan-summary", className="finding short"),
        html.Div([chart_card("plan", 320), html.Div(id="plan-yearly")], className="charts"),
        html.Div(id="plan-verdict"),
        html.Div([job_bar(CHANCES), html.Button(SURE, id="plan-sure")], className="toolbar"),
        html.Div(id="plan-parts"),
    ],
    id="plan-chosen",
    className="stack part",
    hidden=True,
)
layout = html.Div(
    [
        html.H1("Plan", className="unseen"),
        html.P(id="plan-finding", className="finding short", role="status"),
        job_bar(OPTIONS),
        _OPTIONS,
        html.Div([own_form(), limits_form()], className="charts"),
        job_bar(OWN),
        html.Div(id="plan-own", role="status"),
        _CHOSEN,
        html.P(id="plan-assumed", className="assumed"),
        dcc.Store(id="plan-asked", data=[]),
    ],
    className="page stack",
)
dash.register_page(__name__, path="/plan", name="Plan", kind=HEPATITIS_C.key, layout=layout)


@callback(Output("plan-asked", "data"), WORKSPACE, State("plan-asked", "data"))
def start_jobs(data: Data, asked: list[str]) -> Any:
    """Each is started once a visit, so that one that is cancelled or fails stays so. The next waits for its turn."""
    workspace = Workspace.of(data, HEPATITIS_C)
    study = workspace.study
    jobs: list[tuple[str, Any, str]] = [(OPTIONS, find_options, options_key(study))]
    jobs += [(CHANCES, find_chances, chances_key(study))] if study.plan else []
    for number, (name, function, key) in enumerate(jobs):
        if (workspace.choices.get(f"job:{name}") or {}).get("key") == key:
            break
        if key not in asked[number : number + 1] and cache.recall(key) is None:
            launch(workspace, name, function, {"document": to_document(study)}, key)
            return [key if other == number else (asked[other:] or [""])[0] for other in range(2)]
    return no_update


def _options_table(study: Study, choices: Sequence[Choice]) -> Component:
    currency, plan = study["economics.currency"], study.plan
    chosen = [bool(plan and plan.entries == one.scenario.entries) for one in choices]

    def row(head: Any, cells: Sequence[Any], looks: Sequence[str] = (), style: str = "") -> Component:
        marks = [f"{look} {'chosen' * mine}" for look, mine in zip(looks or [""] * len(cells), chosen, strict=True)]
        return html.Tr(
            [
                html.Th(head, scope="row"),
                *(html.Td(cell, className=mark) for cell, mark in zip(cells, marks, strict=True)),
            ],
            className=style,
        )

    def button(one: Choice, mine: bool) -> Component | str:
        if one.key == "usual" or mine:
            return "The study's plan" if mine else ""
        if one.key == "today" and one.deaths_prevented < 0.5:
            return "No better than today"
        label: dict[str, Any] = {"aria-label": f"Choose {one.scenario.name}"}
        return html.Button("Choose", id={"plan-choice": one.key}, className="primary", **label)

    heads = [html.Th(one.scenario.name, scope="col", title=one.scenario.description) for one in choices]
    budgets = [words.amount(one.budget) for one in choices]
    totals = [words.amount(five_year_total(one.projection)) for one in choices]
    deaths = ["–" if one.key == "usual" else words.people(one.deaths_prevented) for one in choices]
    rows = [
        row(
            f"Testing, treatment and prevention, {option_charts.budget_years(study)}, {currency}", budgets, style="main"
        ),
        row("With care of liver disease and all other costs", totals, style="target"),
        row(f"Liver deaths prevented by {deaths_until(study)}", deaths, style="main"),
        row(option_charts.worth_head(study), [option_charts.worth(one, choices[0]) for one in choices], style="target"),
        row(html.Span("Choose", className="unseen"), [*map(button, choices, chosen)]),
        html.Tr(
            html.Th(f"The year in which each target is reached (due in {WHO_YEAR})", colSpan=len(choices) + 1),
            className="between",
        ),
    ]
    for each in zip(*(one.standings for one in choices), strict=True):
        years = [option_charts.year_reached(one, study) for one in each]
        rows.append(
            row(
                each[0].score.target.label.removesuffix(f" by {WHO_YEAR}"),
                years,
                ["met" * one.score.met for one in each],
                "target",
            )
        )
    return html.Table([html.Thead(html.Tr([html.Td(), *heads])), html.Tbody(rows)], className="data")


@callback(
    Output("plan-options", "hidden"),
    *(Output(f"plan-{name}", "children") for name in ("finding", "own", "assumed", "table")),
    chart_output("more-money"),
    WORKSPACE,
)
def draw_options(data: Data) -> tuple[Any, ...]:
    workspace = Workspace.of(data, HEPATITIS_C)
    study, choices, own = workspace.study, offered(workspace), None
    if (report := own_report(workspace)) and not workspace.choices.get(f"job:{OWN}"):
        own = html.Div(
            [html.Strong(report.finding), html.Ul([*map(html.Li, report.remarks)])], className="card remarks"
        )
    if not choices:
        searching = "Finding three options: today's spending at its best, a middle way and the fastest plan."
        return True, searching, own, findings.assumptions(study), no_update, no_update
    finding = option_charts.finding(study, [one for one in choices if one.key != "own"])
    chart = figure(option_charts.money_chart(study, choices))
    return False, finding, own, findings.assumptions(study), _options_table(study, choices), chart


@callback(Input({"plan-choice": ALL}, "n_clicks"), prevent_initial_call=True)
def choose(clicks: list[int | None]) -> None:
    if any(clicks):
        send("choose_plan", key=ctx.triggered_id["plan-choice"], done="This is now the study's plan, and a scenario.")


def _bring_into_view(button: Any, part: str) -> None:
    clientside_callback(
        f"""clicks => {{ if ([clicks].flat().some(Boolean)) setTimeout(() =>
            document.getElementById("{part}")?.scrollIntoView({{behavior: "smooth"}}), 600);
            return dash_clientside.no_update; }}""",
        Output(part, "data-shown"),
        Input(button, "n_clicks"),
        prevent_initial_call=True,
    )


_bring_into_view({"plan-choice": ALL}, "plan-chosen")
_bring_into_view("plan-sure", "plan-finding")


@callback(
    Output("plan-chosen", "hidden"),
    *(Output(f"plan-{name}", "children") for name in ("name", "summary", "yearly", "verdict", "parts")),
    chart_output("plan"),
    WORKSPACE,
)
def draw_plan(data: Data) -> tuple[Any, ...]:
    workspace = Workspace.of(data, HEPATITIS_C)
    study = workspace.study
    if not (plan := study.plan):
        return True, *[no_update] * 6
    differs = any(one.scenario.name == plan.name and one.scenario.entries != plan.entries for one in offered(workspace))
    model = Model(study)
    projection = model.project(plan)
    chosen, found = choice("", study, plan, projection, model.project(Scenario(""))), verdict(study, projection)
    programme = yearly(projection, main_years(projection))
    in_all = words.money(five_year_total(projection), study["economics.currency"])
    tables = (
        verdict_charts.yearly_table(study, plan, programme),
        verdict_charts.verdict_table(study, found, cache.recall(chances_key(study))),
        verdict_charts.contributions_table(study, plan),
    )
    return (
        False,
        f"The study's plan: {plan.name}" + " (no longer the option above, since an edit)" * differs,
        f"{option_charts.summary(study, chosen)} With care, that is {in_all}. {verdict_charts.verdict_text(found)}",
        *map(elements.table_card, tables),
        figure(verdict_charts.yearly_chart(programme)),
    )
