"""The prevention that a new study can buy, in US dollars. All of it is assumed.

Where the virus spreads by injecting, that is harm reduction for a group of people who inject. Where it spreads in
health care, it is safe injections and blood.
"""

from dataclasses import replace

from hcvdash.analysis.country.evidence import Country
from hcvdash.analysis.country.figures import Range, assumed, wide
from hcvdash.hcv.model import Model
from hcvdash.hcv.step.state import INFECTED
from hcvdash.study.editing import edits
from hcvdash.study.editing.regions import significant
from hcvdash.study.files.documents import Document
from hcvdash.study.study import Study

_PREVALENCE = (0.39, 0.25, 0.55)
_MOST_INFECTIONS = 0.8
"""The share of all new infections that is put among people who inject."""
_LEAST_OAT_COST = 300


def with_prevention(study: Study, country: Country, pattern: str, population: float) -> Study:
    if not pattern.startswith("injecting"):
        return _with(study, _safety(country, pattern, population))
    study = _with(study, _people_who_inject(study) | _harm_reduction(country))
    model = Model(replace(study, scenarios=study.scenarios[:1]))
    steady, in_all = model.present.spread.infections, model.present.record.flows[model.setting.past - 1, INFECTED]
    count = significant(min(steady, _MOST_INFECTIONS * in_all), 2)
    note = f"As many as keep the share infected steady, but at most {_MOST_INFECTIONS:.0%} of all new infections."
    cells = count, significant(count / 3, 2), max(significant(min(2 * count, in_all), 2), count)
    return _with(study, {"groups.pwid.new_infections": assumed(cells, note)})


def _with(study: Study, entries: Document) -> Study:
    return edits.with_entries(study, {key: study.declared(key).parse(raw) for key, raw in entries.items()})


def _of_gdp(country: Country, share: float, basis: str = "", least: float = 0) -> Document:
    floor = f", and at least USD {least:,.0f}" if least else ""
    note = f"{share * 100:g}% of {country.gdp_in_words}{floor}. {basis}"
    return assumed(wide(max(share * country.gdp_per_head, least)), note)


def _people_who_inject(study: Study) -> Document:
    share = study["epidemic.pwid_share"]
    people = share * study["epidemic.known.viraemic"] / _PREVALENCE[0]
    return {
        "groups.pwid.people": assumed(
            wide(people, 1.8), f"Worked out from the epidemic pattern, in which {share:.0%} of the infected inject."
        ),
        "groups.pwid.prevalence": assumed(_PREVALENCE, "The world's, as in Grebely 2019 (doi:10.1111/add.14393)."),
    }


def _harm_reduction(country: Country) -> Document:
    high = country.income_group == "high"
    oat, nsp = ((0.4, 0.2, 0.6), (0.4, 0.15, 0.65)) if high else ((0.05, 0.01, 0.2), (0.15, 0.03, 0.4))
    rule = f"The same in every country {'of' if high else 'below'} high income."
    return {
        "prevention.oat.coverage": assumed(oat, rule),
        "prevention.nsp.coverage": assumed(nsp, rule),
        "prevention.nsp.syringes": assumed((365, 200, 700), "One a day."),
        "economics.oat_cost": _of_gdp(country, 0.1, least=_LEAST_OAT_COST),
        "economics.nsp_cost": _of_gdp(
            country, 0.02, "Across countries, 200 syringes cost from USD 16 to 4,200 (Killion 2023, PMC10653296)."
        ),
        "economics.pwid_test_cost": _of_gdp(country, 0.002, least=25),
    }


def _safety(country: Country, pattern: str, population: float) -> Document:
    coverage: Range = (0.5, 0.3, 0.7) if pattern == "ongoing" else (0.75, 0.6, 0.85)
    rule = "The same in every country with this pattern, below high income."
    if country.income_group == "high":
        coverage, rule = (0.95, 0.9, 0.98), "The same in every country of high income."
    return {
        "prevention.safety.coverage": assumed(coverage, rule),
        "prevention.safety.risk": assumed(
            (0.3, 0.1, 0.6),
            "Reused equipment caused 40% of the world's new infections in 2000 (Dziekan 2003, Bull World Health "
            "Organ 81:277). This has it cause from a tenth of them, at high coverage, to about half.",
        ),
        "economics.safety_cost": assumed(
            wide(0.0002 * country.gdp_per_head * population), f"For each inhabitant, 0.02% of {country.gdp_in_words}."
        ),
    }
