"""What the briefing calls things: outcomes, items of the budget, and the places and scenarios that hcvdash named."""

import re
from typing import NamedTuple

from hcvdash.analysis.country import evidence
from hcvdash.languages import ENGLISH
from hcvdash.languages.speaker import Speaker, in_millions, marked, plurals
from hcvdash.study.study import Study

GIVEN = (
    *("Hepatitis C", "Hepatitis A", "DALY", "QALY", "Untitled study", "Geneva", "St Gallen", "Zurich"),
    *("Base", "Today's care", "No treatment", "Moderate scale-up", "Elimination", "Plan"),
    *("Today's spending at best", "Middle way", "Fastest plan"),
    *("WHO targets", "WHO absolute rates", "Swiss Hepatitis Strategy", "Own targets", "Plan for targets"),
    *("No vaccination", "One dose at 1", "Two doses at 1", "Doses at 1 and 6", "One dose and catch-up"),
)
"""The names that catalogues translate, in the context "name". Any other is the user's, and stays as typed."""

HEADINGS = TESTS, DIAGNOSES, TREATMENT, VACCINE, VISITS, PREVENTION, PROGRAMME, CARE = (
    marked("Testing"),
    marked("Diagnosis"),
    marked("Treatment"),
    marked("Vaccine"),
    marked("Clinic visits"),
    marked("Prevention"),
    marked("Running the programme"),
    marked("Care of those who are ill"),
)
"""The rows of the budget on a slide."""


class Item(NamedTuple):
    label: str
    heading: str
    unit: str = marked("lump sum")


_TEST, _PERSON, _CASE = marked("test"), marked("person"), marked("case")
_COVERED = marked("person covered")
_ITEMS = {
    "antibody_test": Item(marked("Antibody tests"), TESTS, _TEST),
    "rna_test": Item(marked("RNA tests"), TESTS, _TEST),
    "pwid_test": Item(marked("Testing of people who inject drugs"), TESTS, _PERSON),
    "migrants_test": Item(marked("Testing of people born abroad"), TESTS, _PERSON),
    "diagnosis": Item(marked("Diagnoses, by testing or on falling ill"), DIAGNOSES, _PERSON),
    "treatment": Item(marked("Courses of treatment"), TREATMENT, marked("course")),
    "oat": Item(marked("Opioid agonist therapy"), PREVENTION, _COVERED),
    "nsp": Item(marked("Needles and syringes"), PREVENTION, _COVERED),
    "safety": Item(marked("Safe injections and blood"), PREVENTION, marked("year at full coverage")),
    "programme": Item(marked("Programme"), PROGRAMME),
    "care": Item(marked("Care"), CARE),
    "transplant": Item(marked("Liver transplants"), CARE, _PERSON),
    "dose": Item(marked("Vaccine doses"), VACCINE, marked("dose")),
    "visit": Item(VISITS, VISITS, marked("visit")),
    "outpatient": Item(marked("Outpatient care"), CARE, _CASE),
    "hospital": Item(marked("Hospital care"), CARE, _CASE),
    "liver_failure": Item(marked("Care of liver failure"), CARE, _CASE),
}
_NOUNS = {
    "people": (plurals("{n} person", "{n} people"), marked("{millions} people")),
    "liver_deaths": (plurals("{n} liver death", "{n} liver deaths"), marked("{millions} liver deaths")),
    "new_hcc": (plurals("{n} liver cancer", "{n} liver cancers"), marked("{millions} liver cancers")),
    "infections": (plurals("{n} new infection", "{n} new infections"), marked("{millions} new infections")),
    "symptomatic": (plurals("{n} case", "{n} cases"), marked("{millions} cases")),
    "hospitalised": (
        plurals("{n} hospital admission", "{n} hospital admissions"),
        marked("{millions} hospital admissions"),
    ),
    "deaths": (plurals("{n} death", "{n} deaths"), marked("{millions} deaths")),
    "doses": (plurals("{n} vaccine dose", "{n} vaccine doses"), marked("{millions} vaccine doses")),
    "healthy_years": (
        plurals("{n} healthy year of life", "{n} healthy years of life"),
        marked("{millions} healthy years of life"),
    ),
}
_THINGS = {
    "liver_deaths": marked("liver deaths"),
    "symptomatic": marked("cases"),
    "hospitalised": marked("hospital admissions"),
    "deaths": marked("deaths"),
}


def item(key: str) -> Item:
    """By the key of the input that gives its price."""
    return _ITEMS[key.removeprefix("economics.").removesuffix("_cost")]


def things(say: Speaker, outcome: str) -> str:
    return say(_THINGS[outcome])


def so_many(say: Speaker, what: str, number: float) -> str:
    """A number with its noun. Millions have a message of their own, since some languages then need a word more."""
    (one, many), millions = _NOUNS[what]
    return say(millions, millions=say.large(number)) if in_millions(number) else say.plural(one, many, number)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def of_study(say: Speaker, study: Study) -> str:
    """The place and the disease."""
    disease = study.kind.label
    name = re.sub(f", {disease}$", "", study.name, flags=re.IGNORECASE)
    codes = {} if say.code == ENGLISH else {one.name: code for code, one in evidence.countries().items()}
    country = name in codes and say.country(codes[name])
    return f"{country or say.name(name)} · {say.name(disease)}"


def of_scenario(say: Speaker, name: str) -> str:
    """The names of plans that the solver found have a year or a budget in them, and a number if they are taken."""
    if (again := re.fullmatch(r"(.+) (\(\d+\))", name)) and (stem := of_scenario(say, again[1])) != again[1]:
        return f"{stem} {again[2]}"
    if (dated := re.fullmatch(r"(.+) by (\d{4})(?:, (\d+)% sure)?", name)) and dated[1] in GIVEN:
        plan = say("{targets} by {year}", targets=say.name(dated[1]), year=dated[2])
        return say("{plan}, {chance} sure", plan=plan, chance=say.percent(int(dated[3]) / 100)) if dated[3] else plan
    if say.code != ENGLISH and (
        spent := re.fullmatch(r"Best use of (.+) (\d[\d,]*(?:\.\d+)?)( \w+illion)? a year", name)
    ):
        size = {None: 1, " million": 1e6, " billion": 1e9, " trillion": 1e12}.get(spent[3])
        if size:
            return say("Best use of {money} a year", money=say.money(float(spent[2].replace(",", "")) * size, spent[1]))
    return say.name(name)


def source(say: Speaker, study: Study, key: str) -> str:
    """For the notes. It stays in the language in which it was typed."""
    return say("Source: {source}", source=given) if (given := study.entry(key).source) else ""
