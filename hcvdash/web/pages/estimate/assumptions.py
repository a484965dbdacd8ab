"""The back-calculation's editable priors, stage mix and treatment."""

from contextlib import suppress
from typing import Any

from dash import Output, callback, html
from dash.development.base_component import Component

from hcvdash.charts.estimators.backcalc import prior_value, treatment_table
from hcvdash.errors import InputError
from hcvdash.estimators.backcalc.priors import BY_COHORT, POWER, SHARED, STEP, Prior
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.web.pages.estimate.setup import BACKCALC, Setup, prior_field
from hcvdash.web.pages.estimate.state import field, give, setup_of
from hcvdash.web.pages.estimate.uploads import TREATMENT
from hcvdash.web.widgets import elements, forms
from hcvdash.web.widgets.forms import Form, form
from hcvdash.web.workspace.state import WORKSPACE, Data, Workspace


def layout() -> list[Component]:
    priors = [
        html.Summary("Priors and stage mix", id="priors-summary"),
        html.P(
            "A prior is the range that holds a value with 95% probability before the data are seen. Equal ends fix "
            "the value, and an empty field returns to its default.",
            className="note",
        ),
        html.H2("Of each cohort"),
        Form("cohort-choices", "field-row"),
        Form("cohort-priors", "priors"),
        html.H2("Shared by all cohorts"),
        Form("shared-priors", "priors"),
    ]
    treatment = [
        html.Summary("Treatment", id="treatment-summary"),
        html.Div(id="treatment-table"),
        Form("treatment-fields", "field-row"),
        TREATMENT.component(),
    ]
    return [html.Details(part, className="card") for part in (priors, treatment)]


@callback(
    *(Output(name, "model") for name in ("cohort-choices", "cohort-priors", "shared-priors", "treatment-fields")),
    *(Output(name, "children") for name in ("priors-summary", "treatment-summary", "treatment-table")),
    WORKSPACE,
)
def draw(data: Data) -> list[Any]:
    workspace = Workspace.of(data, HEPATITIS_C)
    setup, cohorts = setup_of(workspace, BACKCALC), {"": "All cohorts"}
    with suppress(InputError):  # the page says why the table cannot be used
        cohorts |= {name: name for name in setup.data.cohorts}
    cohort = workspace.chosen("priors-cohort", cohorts, "")
    edited = [name for name in setup.given if name.startswith(("prior:", "mix:"))]
    choices = [
        forms.select("For", cohort, cohorts, forms.choose("priors-cohort")),
        field(
            setup,
            "Stage mix at diagnosis (optional)",
            f"mix:{cohort}",
            "Not known",
            hint="Shares of F0 to F4, such as 20%; 25%; 20%; 15%; 20%.",
        ),
        forms.button("Reset priors and stage mix", give(setup, dict.fromkeys(edited, ""))) if edited else None,
    ]
    own = bool(setup.text("treatment"))
    treatment = [
        field(setup, "Treated again each year", "retreatment", "0%", hint="Of those whose treatment failed."),
        field(setup, "Genotypes 1 to 6", "genotypes", hint="Shares of the infected, such as 50%; 10%; 30%; 10%.")
        if any(row.genotype for row in setup.treatment)
        else None,
        forms.button("Return to the assumed treatment", give(setup, {"treatment": "", "genotypes": ""}))
        if own
        else None,
    ]
    return [
        form(workspace, choices),
        form(workspace, [_prior(setup, prior, cohort) for prior in filter(setup.has_prior, BY_COHORT)]),
        form(workspace, [_prior(setup, prior, "") for prior in filter(setup.has_prior, (*SHARED, POWER, STEP))]),
        form(workspace, treatment),
        f"Priors and stage mix: {'edited' if edited else 'the defaults'}",
        f"Treatment: {'your own' if own else 'assumed'}",
        elements.data_table(treatment_table(setup.treatment)),
    ]


def _prior(setup: Setup, prior: Prior, cohort: str) -> forms.Item:
    fields = []
    for end in ("low", "high"):
        usual = (cohort and setup.text(prior_field(prior, "", end))) or prior_value(prior, getattr(prior, end))
        name = prior_field(prior, cohort, end)
        fields.append(field(setup, f"{prior.label}: {end}", name, usual, caption=end.capitalize()))
    edited = any(one["text"] for one in fields)
    about = f"{prior.unit.capitalize()}. {'Edited' if edited else prior.source}."
    return forms.group(prior.label, [*fields, {"type": "text", "label": "about", "text": about}])
