"""The fields of the Plan page: a budget or a target year of the user's own, and the limits."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, html
from dash.development.base_component import Component

from hcvdash.analysis.plans.programme.chances import USUAL_CHANCE
from hcvdash.analysis.plans.programme.rules import FIRST_STEP
from hcvdash.analysis.plans.solver import MOST_BUDGET_YEARS
from hcvdash.analysis.plans.targets import targets_of
from hcvdash.study.declare.fields import COUNT, MONEY, YEAR
from hcvdash.study.files.documents import to_document
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.study.hcv.planning import with_limits
from hcvdash.web.pages.plan.job import OWN, find_plan
from hcvdash.web.widgets.job_bar import launch
from hcvdash.web.widgets.results.scorecards import read_setting
from hcvdash.web.workspace.state import WORKSPACE, WORKSPACE_STATE, Data, Workspace, send

FIELDS = {
    "budget": "Yearly budget",
    "year": "Target year",
    "start": "From year",
    "diagnosed": "Most diagnosed per year",
    "treated": "Most treated per year",
}
LIMITS = {
    "planning.most_growth": f"Times the year before, or times {FIRST_STEP:.0%} of the infected",
    "planning.peak_share": "Share of those infected today",
    "screening.most_tested": "Share of the population",
    "planning.most_coverage": "Of a risk group",
}
WHO = "who+who-rates"
GOALS = {
    WHO: "WHO's targets",
    "swiss": "The Swiss Hepatitis Strategy",
    "own": "Your own targets",
    f"{WHO}+own": "WHO's targets and your own",
}
SURE = f"Find a larger plan, {USUAL_CHANCE:.0%} likely to meet each target"


def _field(name: str, **looks: Any) -> Component:
    return dmc.TextInput(
        id=f"plan-{name}", label=FIELDS[name], value="", persistence=True, persistence_type="session", **looks
    )


def _limit_id(key: str) -> str:
    return key.replace(".", "-")


def own_form() -> Component:
    more = [
        dmc.RadioGroup(id="plan-goal", label="Targets to meet", value=WHO, children=[]),
        _field("start"),
        _field("diagnosed", placeholder="No cap"),
        _field("treated", placeholder="No cap"),
    ]
    asked = [
        _field("budget", description=" "),
        _field("year", description="Or the budget's last year"),
        html.Button("Find the plan", id="plan-find"),
    ]
    return html.Section(
        [
            html.H2("A plan of your own"),
            html.Div(asked, className="plan-fields"),
            html.Details(
                [html.Summary("Other targets, a later start or caps"), html.Div(more, className="plan-fields")]
            ),
        ],
        className="card plan-form",
    )


def limits_form() -> Component:
    fields = [
        dmc.TextInput(id=_limit_id(key), label=HEPATITIS_C.inputs[key].label, description=unit, value="")
        for key, unit in LIMITS.items()
    ]
    return html.Section(
        [html.H2("What the health system can do (assumed)"), html.Div(fields, className="plan-fields limits")],
        className="card plan-form",
    )


@callback(
    Output("plan-goal", "children"),
    Output("plan-budget", "description"),
    Output("plan-start", "placeholder"),
    *(Output(_limit_id(key), "value") for key in LIMITS),
    WORKSPACE,
)
def draw_fields(data: Data) -> tuple[Any, ...]:
    study = with_limits(Workspace.of(data, HEPATITIS_C).study)
    sets = {target.set for target in targets_of(study)}
    radios = [dmc.Radio(label=label, value=name) for name, label in GOALS.items() if set(name.split("+")) <= sets]
    limits = ["" if study[key] is None else study.declared(key).field.show(study[key]) for key in LIMITS]
    return radios, study["economics.currency"], str(study["economics.start"]), *limits


def _watch_limit(key: str) -> None:
    name = _limit_id(key)

    @callback(
        Output(name, "error"),
        Input(name, "n_submit"),
        Input(name, "n_blur"),
        State(name, "value"),
        WORKSPACE_STATE,
        prevent_initial_call=True,
    )
    def set_limit(submits: int | None, blurs: int | None, text: str, data: Data) -> str:
        study = with_limits(Workspace.of(data, HEPATITIS_C).study)
        value, error = read_setting(
            study.declared(key).field, text, optional=study[key] is None or not (submits or blurs)
        )
        if value is not None and value != study[key]:
            send("set_limit", key=key, value=value)
        return error


for _key in LIMITS:
    _watch_limit(_key)


@callback(
    *(Output(f"plan-{name}", "error") for name in FIELDS),
    Input("plan-find", "n_clicks"),
    Input("plan-sure", "n_clicks"),
    *(Input(f"plan-{name}", "n_submit") for name in FIELDS),
    *(State(f"plan-{name}", "value") for name in (*FIELDS, "goal")),
    WORKSPACE_STATE,
    prevent_initial_call=True,
)
def find(*arguments: Any) -> list[str]:
    *asked, budget_text, year_text, start_text, diagnosed_text, treated_text, goal, data = arguments
    workspace, sure = Workspace.of(data, HEPATITIS_C), ctx.triggered_id == "plan-sure"
    policy, end = workspace.study["economics.start"], workspace.study["years.end"]
    start = read_setting(YEAR.within(policy, end), start_text, optional=True)
    budget = read_setting(MONEY.within(1, MONEY.most), "" if sure else budget_text, optional=True)
    first = start[0] or policy
    last = min(end, first + MOST_BUDGET_YEARS - 1) if budget[0] else end
    _, year, _, diagnosed, treated = readings = [
        budget,
        read_setting(YEAR.within(first, last), year_text, optional=True),
        start,
        *(read_setting(COUNT, text, optional=True) for text in (diagnosed_text, treated_text)),
    ]
    errors = [error for _, error in readings]
    if any(asked) and not any(errors):
        limits = {"start": first, "most_diagnosed": diagnosed[0], "most_treated": treated[0]}
        job = {"document": to_document(workspace.study), "goal": goal, "budget": budget[0], "year": year[0]}
        launch(workspace, OWN, find_plan, job | {"chance": USUAL_CHANCE if sure else None, "limits": limits})
    return errors
