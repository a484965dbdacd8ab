"""The model's natural history, with its default rates, run as each cohort in the evidence."""

from dataclasses import dataclass

import numpy as np

from hcvdash.analysis.country.evidence import Row, number, table
from hcvdash.hcv.setting import Setting
from hcvdash.hcv.step.progression import progress
from hcvdash.hcv.step.state import (
    CELLS,
    DC,
    EVENTS,
    F0,
    F1,
    F2,
    F3,
    F4,
    HCC1,
    LIVER_DEATHS,
    NEW_DC,
    NEW_HCC,
    OTHER_DEATHS,
    STAGES,
)
from hcvdash.study.declare.arrays import AGES
from hcvdash.study.files.documents import from_document

AGE_AT_INFECTION, AGE_IN_CLINIC, MEN, YEARS = 25, 50, 0.65, 5
"""Assumed where a cohort's report leaves them out."""
_STAGES = {
    "new infection": {F0: 1.0},
    "f0-f1": {F0: 0.5, F1: 0.5},
    "f2": {F2: 1.0},
    "f3": {F3: 1.0},
    "bridging fibrosis": {F3: 1.0},
    "f4": {F4: 1.0},
    "bridging fibrosis or f4": {F3: 0.6, F4: 0.4},
    "Ishak 4: 27%; 5: 19%; 6: 54%": {F3: 0.27, F4: 0.73},
}
_OUTCOMES = {
    "cirrhosis": ((), F4),
    "decompensation": ((NEW_DC,), DC),
    "any liver complication": ((NEW_DC,), DC),
    "HCC": ((NEW_HCC,), HCC1),
    "decompensation or HCC": ((NEW_DC, NEW_HCC), DC),
    "first clinical outcome": ((NEW_DC, NEW_HCC), DC),
    "liver death": ((LIVER_DEATHS,), STAGES),
    "death": ((LIVER_DEATHS, OTHER_DEATHS), STAGES),
    "death or transplant": ((LIVER_DEATHS, OTHER_DEATHS), STAGES),
}
"""The events that count, and the first stage that is no longer at risk. Nobody is transplanted."""
_STILL_INFECTED = {("German anti-D", "20"): 0.55, ("German anti-D", "25"): 0.46}
"""These percentages are of all the women, with those who cleared the virus."""


@dataclass(frozen=True)
class Comparison:
    row: Row
    modelled: float
    """In the row's unit: per cent by then, or per cent a year."""


def has_enough_detail(row: Row) -> bool:
    """Not if the cure came at an unknown time, or to an unknown share."""
    return row["cured"] != "some" if row["start_stage"] != "new infection" else row["cured"] != "yes"


def comparisons() -> list[Comparison]:
    return [Comparison(row, modelled(row)) for row in table("cohorts") if has_enough_detail(row)]


def modelled(row: Row) -> float:
    """The cohort goes through the model's own step, at the general death rates of its country and time."""
    new = row["start_stage"] == "new infection"
    age = round(number(row, "start_age") or (AGE_AT_INFECTION if new else AGE_IN_CLINIC))
    men = MEN if (percent := number(row, "men_pct")) is None else percent / 100
    years, setting = number(row, "years") or YEARS, _setting(row["iso3"] or "CHE", 1978 if new else 2000)
    biology, cured = setting.biology, int(row["cured"] == "yes")
    moves = biology.onward[cured].ravel(), biology.to_cancer[cured].ravel(), biology.fatal[cured].ravel()
    counted, safe = _OUTCOMES[row["outcome"]]

    people = np.zeros((STAGES, CELLS))
    for stage, share in _STAGES[row["start_stage"]].items():
        people[stage, [age, AGES + age]] = share * men, share * (1 - men)
    events = at_risk = 0.0
    for year in range(int(np.ceil(years))):
        part, other_death, happened = min(years - year, 1), setting.other_deaths[0][year], np.zeros(EVENTS)
        before, cirrhosis = people[:safe].sum(), people[F3] * (1 - other_death) @ biology.onward[cured, F3]
        flat = people.reshape(1, -1)
        progress(flat, flat, moves, other_death, np.zeros(CELLS), happened, np.zeros(CELLS), 1.0, None, 0.0)
        events += part * (happened[list(counted)].sum() if counted else cirrhosis)
        at_risk += part * (before + people[:safe].sum()) / 2
        people = np.roll(people, 1, axis=1)  # a year older; nobody is near the oldest age
    share = events / at_risk if row["unit"] == "% a year" else events
    return float(100 * share * _STILL_INFECTED.get((row["cohort"], row["years"]), 1))


def _setting(country: str, start: int) -> Setting:
    """A study with every default. Only its rates of progression and of death are read."""
    epidemic = {
        "known": {"year": start, "viraemic": 1, "diagnosed": 0},
        "incidence": {"curve": 1, "ages": {"0+": 1}},
        "genotypes": {"g1": 1},
    }
    frame = {"years": {"start": start, "end": start + 40}, "economics": {"start": start + 1}}
    return Setting(from_document({"format": 1, "population": {"country": country}, "epidemic": epidemic, **frame}))
