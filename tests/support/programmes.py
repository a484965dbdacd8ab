"""The rules of a plan that can be carried out, checked on the model's own results and apart from the solver."""

import numpy as np

import hcvdash
from hcvdash.analysis.plans.programme.rules import beyond_limits
from hcvdash.analysis.plans.targets import scorecard
from hcvdash.hcv.screening import people_younger
from hcvdash.study.files.study_file import parse_study, study_text

COUNTRIES = (
    *("CHN", "IND", "PAK", "RUS", "USA", "NGA", "UKR", "UZB", "BRA", "EGY", "VNM"),
    *("MNG", "GEO", "MAR", "RWA", "DEU", "AUS", "ISL", "FJI", "MLT"),
)
WOBBLE = 0.04
"""Of the busiest year. Aimed care and the last patients are counted by the model, so they are not round."""


def programme(study):
    """The study's plan, rerun from its file: the projection, and those diagnosed by testing and treated by year."""
    study = parse_study(study_text(study).encode())
    run = hcvdash.run(study)[study.plan.name]
    return run, {
        "diagnosed": run.series["newly_diagnosed"] - run.series["late_presenters"],
        "treated": run.series["treated"],
    }


def breaches(study, targets=(), start=None, keeps_up=True):
    """In words. `targets` are in the years in which the plan claims to meet them."""
    run, done = programme(study)
    growth, share, first = (
        study["planning.most_growth"],
        study["planning.peak_share"],
        start or study["economics.start"],
    )
    row = run.row(first)
    infected = run.series["viraemic"][row - 1]
    waiting = {
        "treated": (run.series["eligible"] - run.series["treated"])[row:],
        "diagnosed": (run.series["undiagnosed"] - run.series["unreached"])[row:],
    }
    for name, series in done.items():
        today, planned = series[row - 1], series[row:]
        slack = max(WOBBLE * planned.max(), 1)
        before = np.append(max(today, 0.02 * infected), planned[:-1])
        if (planned > growth * before * 1.001 + slack * (planned < 0.2 * planned.max())).any():
            yield f"{name} grows too fast"
        if planned.max() > share * infected * 1.001:
            yield f"{name} passes the busiest year"
        filled = np.minimum(np.maximum.accumulate(planned), np.maximum.accumulate(planned[::-1])[::-1])
        if (filled - planned).max() > slack:
            yield f"{name} falls and rises again"
        under = np.flatnonzero(planned < 0.97 * min(today, share * infected) - 1)[:1]
        if keeps_up and (waiting[name][under] > (0.1 * today + 1 if name == "treated" else few(today, infected))).any():
            yield f"{name} goes under today's number while people wait"
    tested = run.series["antibody_tests"][row:] / people_younger(study)[row:-1, -1]
    if tested.max() > (study["screening.most_tested"] or 1) * 1.001:
        yield "too many are screened"
    if beyond_limits(study, run):
        yield "the briefing would call it too large"
    for key, entry in study.plan.entries.items():
        if any(float(f"{number:.3g}") != number for number in entry.value.values()):
            yield f"{key} is not round"
    for one in scorecard(study, run, targets):
        if not one.met:
            yield f"{one.target.label} is missed"


def few(today, infected):
    """The undiagnosed who count as a lack of patients: two years of today's number, and those too costly to find."""
    return 2 * today + 0.15 * infected


def years_kept(study, targets):
    """For how many years after its own each target stays met."""
    run = programme(study)[0]
    lost = [
        set(range(one.target.year, study["years.end"] + 2)) - set(one.years_met)
        for one in scorecard(study, run, targets)
    ]
    return [min(years) - 1 - target.year for years, target in zip(lost, targets, strict=True)]
