"""What to find out next: a study's assumed inputs, those that move its results most first."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hcvdash.analysis.uncertainty.ranges import THRESHOLD, Place, varied
from hcvdash.analysis.uncertainty.runs import consistent_run
from hcvdash.errors import InputError
from hcvdash.study.declare.arrays import Array
from hcvdash.study.declare.values import Value, split_by
from hcvdash.study.digests import Memo, digest, forget
from hcvdash.study.editing import typed
from hcvdash.study.files.documents import to_document
from hcvdash.study.hcv.terms import GENOTYPE
from hcvdash.study.study import Scenario, Study

_INFECTED, _GENOTYPES = "epidemic.known.viraemic", "epidemic.genotypes"
_WHERE_TO_LOOK = {
    _INFECTED: "A serosurvey with RNA testing.",
    "epidemic.known.diagnosed": "The register of notifications. It can be derived from notifications by birth year.",
    "epidemic.known.new_infections": "Repeat surveys, cohorts, or notifications of acute infection.",
    "epidemic.incidence.": "Prevalence by age and sex, to which the Fit page fits it.",
    "epidemic.incidence.years_earlier": "Counts of liver deaths or cancers, to which the Fit page fits it.",
    "epidemic.incidence.follows_prevalence": "Experts on how the virus spreads here today.",
    "epidemic.reinfection": "Follow-up of cured patients.",
    _GENOTYPES: "Reference laboratories.",
    "epidemic.pwid_share": "It can be derived from the number who inject and their prevalence.",
    "epidemic.transfusion_share": "Risk factors recorded in notifications or clinic cohorts.",
    "care.newly_diagnosed": "The register of notifications, or laboratories.",
    "care.treated": "The treatment programme or insurers. It can be derived from drug sales.",
    "care.svr": "The treatment programme. It can be derived from the mix of regimens.",
    "care.transplants": "The transplant register.",
    "care.": "Those who run testing and treatment.",
    "groups.pwid.": "Surveys of people who inject, and the services that they use.",
    "groups.migrants.": "The statistics office's figures by country of birth, with the prevalence in those countries.",
    "prevention.": "Harm reduction services and their reports to UNAIDS.",
    "prevention.safety.": "Surveys of injections and infection control, and the blood service.",
    "screening.": "Testing programmes and laboratories.",
    "economics.threshold": "The national guideline for economic evaluation.",
    "economics.utility": "A national survey of quality of life. It matters only for QALYs.",
    "economics.treatment_cost": "The procurement office: the price paid, after discounts.",
    "economics.discount.": "The national guideline for economic evaluation.",
    "economics.disability_weight": "Clinicians: the weights are published, and their use by stage is assumed.",
    "economics.": "Tariffs, insurers' claims or a costing study.",
}


@dataclass(frozen=True)
class Gap:
    key: str
    label: str
    value: str
    """What is assumed now, in one line."""
    swing: float | None
    """The largest change in a main result across the input's range, as a share. None if it has no range to try."""
    advice: str
    """Where such a figure is usually found."""


def to_find_out(study: Study) -> list[Gap]:
    """The assumed inputs, by how far their range moves cost and DALYs, and what one policy changes of them.

    That is the study's plan, or else the scenario that gains most health. The number infected is among them even
    with a source, since every published one is an estimate.
    """
    kept: dict[str, Any] = {}

    def memo(key: str, compute: Callable[[], Any]) -> Any:
        if key not in kept:
            kept[key] = compute()
        return kept[key]

    ends = replace(study, scenarios=(study.scenarios[0], *_main_policy(study, memo)))
    if _genotypes_fare_alike(ends):  # one can then stand for all, which gives the same totals in far less time
        ends = varied(ends, {(_GENOTYPES, None): {"g1": 1.0}})

    def main_results(changes: dict[Place, Value]) -> Array:
        ledgers = [one.ledger for one in consistent_run(ends, changes, memo).projections]
        first, last = ledgers[0], ledgers[-1]
        return np.array([first.dalys, first.dalys - last.dalys, first.cost, last.cost])

    keys = [declared.key for declared in study.assumed() if not declared.key.startswith("observed.")]
    if _INFECTED in study.entries and study.entry(_INFECTED).status == "published":
        keys.append(_INFECTED)
    base, gaps = main_results({}), []
    for key in keys:
        declared, entry, found = study.declared(key), study.entry(key), [base]
        for end in (entry.low, entry.high) if entry.low is not None and key != THRESHOLD else ():
            with contextlib.suppress(InputError):  # an end of a range that the other inputs rule out
                found.append(main_results({(key, None): end}))
        moved = np.ptp(found, axis=0) / np.where(base, np.abs(base), np.inf)
        advice = _WHERE_TO_LOOK.get(max(filter(key.startswith, _WHERE_TO_LOOK), key=len, default=""), "")
        swing = float(moved.max()) if len(found) > 1 else None
        gaps.append(Gap(key, declared.label, typed.shown(declared, study[key]), swing, advice))
    return sorted(gaps, key=lambda gap: 1 if gap.swing is None else -gap.swing)


def _main_policy(study: Study, memo: Memo) -> list[Scenario]:
    others = list(study.scenarios[1:])
    if study.plan in others:
        return [study.plan]
    if len(others) > 1:
        results = consistent_run(study, {}, memo)
        return [min(others, key=lambda one: results[one.name].ledger.dalys)]
    return others


def _genotypes_fare_alike(study: Study) -> bool:
    entries = [pair for owner in (study.entries, *(one.entries for one in study.scenarios)) for pair in owner.items()]
    return {key for key, entry in entries if split_by(entry.value, GENOTYPE)} == {_GENOTYPES}


def matter_most(study: Study, memo: Memo = forget, count: int = 5) -> list[Gap]:
    """The few inputs to check first: the head of `to_find_out`. A memo keeps the ranking between calls."""
    return ranked(study, memo)[:count]


def ranked(study: Study, memo: Memo) -> list[Gap]:
    return memo(f"gaps-{digest(to_document(study))}", lambda: to_find_out(study))
