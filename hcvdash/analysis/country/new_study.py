"""A complete study from a country's name, with whatever figures the user has in place of the published ones."""

from collections.abc import Mapping
from dataclasses import replace

from hcvdash.analysis.country import care, costs, infections
from hcvdash.analysis.country.evidence import COUNTRY, WHO_YEAR, Country, countries
from hcvdash.analysis.country.figures import ENTERED, Figures, assumed
from hcvdash.analysis.country.patterns import PATTERNS, usual_pattern
from hcvdash.analysis.country.prevention import with_prevention
from hcvdash.analysis.country.scenarios import with_scenarios
from hcvdash.analysis.derive.derivation import checked
from hcvdash.analysis.results import evaluate
from hcvdash.errors import InputError, suggestion
from hcvdash.study.declare.declaration import EntryError
from hcvdash.study.declare.entries import Entry
from hcvdash.study.declare.fields import YEAR
from hcvdash.study.declare.values import Table
from hcvdash.study.demography import by_age
from hcvdash.study.editing import edits
from hcvdash.study.editing.currency import convert_currency, is_money, named
from hcvdash.study.editing.regions import significant, times
from hcvdash.study.files.documents import Document, from_document
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.study.study import Study

FIRST_YEAR, POLICY_YEAR, LAST_YEAR = 1950, 2027, 2100
LOCAL = "local"


def new_study(
    country: str,
    year: int | None = None,
    viraemic: float | None = None,
    antibody_prevalence: float | None = None,
    viraemic_rate: float | None = None,
    diagnosed: float | None = None,
    newly_diagnosed: float | None = None,
    treated: float | Mapping[int, float] | None = None,
    new_infections: float | None = None,
    pattern: str | None = None,
    name: str | None = None,
    source: str | None = None,
    prevalence: float | None = None,
    treated_total: float | None = None,
    liver_deaths: float | None = None,
    price: float | None = None,
    threshold: float | None = None,
    currency: str | None = None,
    exchange_rate: float | str | None = None,
    neighbour: str | None = None,
) -> Study:
    """A study from the country's published figures. Any that is given wins, and the gaps are marked assumed.

    `viraemic` and `diagnosed` are people at the end of `year`, by default that of WHO's estimates. Instead of
    `viraemic`, give its `prevalence` in the whole population, or the `antibody_prevalence` and the `viraemic_rate`
    among the antibody-positive, all as fractions. `newly_diagnosed`, `new_infections` (chronic ones),
    `liver_deaths` and `treated` are a year; `treated` may be a table by year, and `treated_total` is all up to 2022.
    `source` says where the given figures came from.

    `price` (a course) and `threshold` are in the `currency`: US dollars, an ISO 4217 code or "local".
    `exchange_rate` is its units for one dollar. `pattern` is a key of `PATTERNS`. A country that the UN's
    tables lack borrows those of a `neighbour`.
    """
    place = _country(country, neighbour)
    year = checked(YEAR.within(FIRST_YEAR + 1, LAST_YEAR - 1), WHO_YEAR if year is None else year, "The year")
    pattern = pattern or usual_pattern(place.stand_in)
    if pattern not in PATTERNS:
        raise InputError(f"'{pattern[:40]}' is not an epidemic pattern. {suggestion(pattern, PATTERNS)}")
    given = Figures(
        year,
        source or ENTERED,
        viraemic,
        prevalence,
        antibody_prevalence,
        viraemic_rate,
        diagnosed,
        new_infections,
        liver_deaths,
        newly_diagnosed,
        treated,
        treated_total,
    )
    study = _in_dollars(place, given, pattern, name)
    study = _in_currency(study, place, currency, exchange_rate)
    own = {"economics.treatment_cost": price, "economics.threshold": threshold}
    return edits.with_entries(
        study, {key: study.declared(key).parse(given.entry(one)) for key, one in own.items() if one is not None}
    )


def history_of(country: Country, given: Figures, pattern: str, name: str | None = None) -> Study:
    """All that a new study's past depends on, in US dollars. It has no prevention and no scenarios yet."""
    year, people = given.year, population(country, given.year)
    total = infections.given_viraemic(given, people) or _published_viraemic(country, year, pattern)
    infected, policy = total["value"], max(POLICY_YEAR, year + 1)
    per_case = people / infected / PATTERNS[pattern].targeting[0]
    inputs = {
        "years.start": FIRST_YEAR,
        "years.end": LAST_YEAR,
        "economics.start": policy,
        **_demography(country),
        "epidemic.known.year": year,
        infections.VIRAEMIC: total,
        "epidemic.genotypes": infections.genotypes(country),
        "observed.liver_deaths": infections.liver_deaths(country, given),
        **PATTERNS[pattern].inputs(country.stand_in, year),
        **care.inputs(country, given, infected),
        "care.treated_were_diagnosed": True,
        **costs.inputs(country, population(country, WHO_YEAR)),
        # Without a limit, a plan that outlasts the cases would test the whole population every year.
        "screening.most_per_case": assumed(
            {str(policy): min(significant(max(60 * per_case, 100), 1), 1e9)},
            "About 60 times the tests that a case takes while none has been found.",
        ),
        "screening.most_tested": assumed(0.2, "Assumed of a strong national programme."),
    }
    head = {"format": 1, "name": name or country.name, "description": _about(country)}
    study = from_document(head | {key: entry for key, entry in inputs.items() if entry is not None})
    new = infections.new_infections(country, given, infected)
    return infections.with_new_infections(study, new) if new else study


def _in_dollars(country: Country, given: Figures, pattern: str, name: str | None) -> Study:
    study = care.consistent(infections.with_feedback(history_of(country, given, pattern, name)))
    study = with_prevention(study, country, pattern, population(country, WHO_YEAR))
    return with_scenarios(study)


def population(country: Country, year: int) -> float:
    """At the end of a year. A country that borrows its demography has the size that WHO's figures imply."""

    def people(years: list[int]) -> float:
        return float(by_age.country_population(country.stand_in, years).sum() / len(years))

    return people([year, year + 1]) * (_implied_population(country) / people([WHO_YEAR]) if country.borrows else 1)


def _implied_population(country: Country) -> float:
    assert country.who.viraemic and country.who.prevalence
    return significant(country.who.viraemic / country.who.prevalence, 2)


def _country(text: str, neighbour: str | None) -> Country:
    try:
        country = countries()[COUNTRY.parse(text)]
    except InputError as error:
        raise EntryError(HEPATITIS_C.inputs["population.country"], error) from None
    if neighbour is None:
        return country
    if not country.borrows:
        raise InputError(f"Neighbour: {country.name} has its own demography, and borrows none.")
    try:
        return country.borrowing(HEPATITIS_C.inputs["population.country"].field.parse(neighbour))
    except InputError as error:
        raise InputError(f"Neighbour: {error}") from None


def _demography(country: Country) -> Document:
    if not country.borrows:
        return {"population.country": country.code}
    rule = f"WHO's number infected in {country.name}, divided by its prevalence, which has only one decimal."
    return {
        "population.country": assumed(country.stand_in, _borrowed(country)),
        "population.total": assumed({str(WHO_YEAR): _implied_population(country)}, rule),
    }


def _borrowed(country: Country) -> str:
    return (
        f"The tables at hand have no demography or economy for {country.name}, so it borrows the ages, death rates, "
        f"genotypes and wealth of {country.stand_in_name}."
    )


def _about(country: Country) -> str:
    made = f"Started from the published figures for {country.name}. Each input gives its source, or is marked assumed."
    return f"{made} {_borrowed(country)}" if country.borrows else made


def _published_viraemic(country: Country, year: int, pattern: str) -> Document:
    """WHO's number; or for another year, what the model makes of it."""
    entry = infections.who_viraemic(country, population(country, WHO_YEAR))
    if year == WHO_YEAR:
        return entry
    today = evaluate(_in_dollars(country, Figures(WHO_YEAR), pattern, None)).projections[0]
    count = max(round(today.at("viraemic", year)), 1)
    note = f"The model's number for {year}, from {entry['value']:,.0f} ({entry['source']})."
    return assumed(tuple(max(significant(count * part, 3), 1) for part in (1, 1 / 1.5, 1.5)), note)


def _in_currency(study: Study, country: Country, currency: str | None, rate: float | str | None) -> Study:
    if currency is None and rate is not None:
        raise InputError(f"Exchange rate: give the currency that it is for, or {LOCAL} for the country's own.")
    if currency is not None and currency.strip().lower() == LOCAL:
        if not country.currency:
            raise InputError(f"Currency: {country.name} has none of its own. Give the code of the one to use.")
        currency = country.currency
    code, whose = "USD" if currency is None else named(study, currency), ""
    if rate is None:
        rate, whose = (1, "") if code == "USD" else costs.exchange_rate(country, code)
    converted = convert_currency(study, code, rate)
    if converted is study:
        return study

    def rounded(entries: Mapping[str, Entry]) -> Table:
        """No amount had more than three digits in dollars."""
        return Table(
            {
                key: times(entry, study.declared(key), 1, 3) if is_money(study.declared(key)) else entry
                for key, entry in entries.items()
            }
        )

    about_rate = {"economics.currency": Entry(code, note=f"The exchange rate is that of the {whose}." if whose else "")}
    return replace(
        converted,
        entries=Table(rounded(converted.entries) | about_rate),
        scenarios=tuple(replace(one, entries=rounded(one.entries)) for one in converted.scenarios),
    )
