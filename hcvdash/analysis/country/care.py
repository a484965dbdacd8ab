"""Diagnosis and treatment in a new study: so far, and from now on if nothing changes."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from hcvdash.analysis.country.evidence import WHO_YEAR, Country, Who, countries
from hcvdash.analysis.country.figures import (
    ENTERED,
    RANGE_ASSUMED,
    Figures,
    Range,
    about,
    around,
    assumed,
    from_year,
    sourced,
    tables,
    wide,
)
from hcvdash.analysis.derive.derivation import checked, steps
from hcvdash.study.declare.entries import Entry
from hcvdash.study.declare.fields import COUNT
from hcvdash.study.editing import edits
from hcvdash.study.files.documents import Document
from hcvdash.study.hcv import HEPATITIS_C
from hcvdash.study.study import Study

DIAGNOSED, TREATED = "epidemic.known.diagnosed", "care.treated"
ADVANCED_UNDIAGNOSED = "epidemic.known.advanced_undiagnosed"
TREATMENT_YEARS = range(2015, WHO_YEAR + 1)
"""From the coming of direct-acting antivirals. WHO's total is spread over them."""
_MOST_A_YEAR = 0.05
"""The share of those left that is treated, or found, in a year once a campaign is over."""
_YEARS_OF_TESTING, _YEARS_OF_WAITING = 20, 10
_TRANSPLANTS = {"high": 0.0005, "upper middle": 0.0001}
"""A year, for each person infected."""


def inputs(country: Country, given: Figures, infected: float) -> Document:
    """Entries by key."""
    diagnosed = _diagnosed(country, given, infected)
    total, basis = treated_so_far(country, given, infected)
    treated = _treated(given, total, basis, min(infected, country.who.viraemic or infected))
    waiting, treating = HEPATITIS_C.inputs[DIAGNOSED].parse(diagnosed).value, [*treated["value"].values()][-1]
    found: Document = {
        DIAGNOSED: diagnosed,
        TREATED: treated,
        "care.newly_diagnosed": _newly_diagnosed(given, infected, waiting, total[0], treating),
        "care.svr": assumed(
            tables({"1950": (0.494, 0.4, 0.6), "2015": (0.95, 0.9, 0.98)}),
            "Peginterferon's rate (PROPHESYS, doi:10.1002/hep.25892) until direct-acting antivirals, from 2015.",
        ),
        "screening.lost_to_follow_up": assumed((0.2, 0.05, 0.45), "The same in every country."),
        "screening.false_positives": assumed((0.002, 0.0005, 0.01), "The same in every country."),
    }
    if (rate := _TRANSPLANTS.get(country.income_group, 0)) * infected >= 0.5:
        note = f"{rate * 10_000:g} a year for every 10,000 people infected, in {country.income_group}-income countries."
        found["care.transplants"] = assumed(from_year(2000, wide(round(rate * infected))), note)
        found["care.transplants_follow_need"] = True
    return found


def _typical(peers: list[Who], count: Callable[[Who], float | None]) -> Range:
    """A count for each person infected: the median of the countries that have it, and the span of 95% of them."""
    rates = [found / one.viraemic for one in peers if (found := count(one)) is not None and one.viraemic]
    middle, low, high = map(float, np.quantile(rates, [0.5, 0.025, 0.975]))
    return middle, low, high


def _same_income(country: Country) -> list[Who]:
    return [one.who for one in countries().values() if one.income_group == country.income_group and not one.borrows]


def _treats_many(who: Who) -> bool:
    return bool(who.treated and who.viraemic and who.treated > who.viraemic / 4)


def _diagnosed(country: Country, given: Figures, infected: float) -> Document:
    who = country.who
    if given.diagnosed is not None:
        return given.entry(given.diagnosed)

    def share_of_infected(share: float, low: float, high: float, note: str) -> Document:
        cells = tuple(min(about(infected * part), math.floor(infected)) for part in (share, low, high))
        return assumed(cells, f"{share:.0%} of the infected{note}")

    if who.viraemic and who.diagnosed is not None:
        if given.year == WHO_YEAR and who.diagnosed <= infected:
            count, low, high = around(who.diagnosed, 1.3)
            return sourced((count, low, min(high, infected)), who.source, RANGE_ASSUMED)
        share = who.diagnosed / who.viraemic
        return share_of_infected(share, share / 2, share * 1.5, f", as WHO has it for {WHO_YEAR}.")
    if who.diagnosed_share and who.treated_share:
        share = (who.diagnosed_share - who.treated_share) / (1 - who.treated_share)
        note = (
            f". Of the infected and the cured together, {who.diagnosed_share:.0%} are diagnosed and "
            f"{who.treated_share:.0%} treated ({who.source})."
        )
        return share_of_infected(share, share / 2, share * 1.5, note)
    peers, whose = _same_income(country), f"{country.income_group}-income countries"
    if _treats_many(who):
        peers, whose = [one.who for one in countries().values() if _treats_many(one.who)], "countries that treat many"
    why = "WHO has no figure"
    if who.diagnosed_or_cured:
        why = f"WHO's {who.diagnosed_or_cured:,.0f} may count the cured too"
    return share_of_infected(*_typical(peers, lambda one: one.diagnosed), f", the median of {whose}. {why}.")


def treated_so_far(country: Country, given: Figures, infected: float) -> tuple[Range, str]:
    """The number treated up to `WHO_YEAR`, and what it rests on."""
    who = country.who
    if given.treated_total is not None:
        total = checked(COUNT, given.treated_total, "Treated so far")
        return (total, total, total), "(as entered)" if given.source == ENTERED else f"({given.source})"
    # With a much smaller number infected in an earlier year, there would be nobody for WHO's total to treat.
    to_come = sum(year > given.year for year in TREATMENT_YEARS) / len(TREATMENT_YEARS)
    if who.treated is not None and who.treated * to_come <= 1.5 * infected:
        return (who.treated, who.treated, who.treated), f"({who.source})"
    if who.viraemic and who.treated_share and not to_come:
        total = about(who.viraemic * who.treated_share / (1 - who.treated_share))
        return around(total, 1.3), f"(from {who.treated_share:.0%} of the infected and the cured: {who.source})"
    rate, low, high = _typical(_same_income(country), lambda one: one.treated)
    why = "WHO has no total" if who.treated is None else f"WHO's {who.treated:,.0f} are too many for those infected"
    basis = f"({rate * 100:.2g} for every 100 infected is the median of {country.income_group}-income countries. {why})"
    return (about(infected * rate), about(infected * low), about(infected * high)), basis


def _treated(given: Figures, total: Range, basis: str, infected: float) -> Document:
    """The user's years; the rest of the total evenly over the other years; and then the usual number a year."""
    raw = given.treated if isinstance(given.treated, Mapping | None) else {given.year: given.treated}
    own = {int(year): count for year, count in HEPATITIS_C.inputs[TREATED].parse(raw).value.items()} if raw else {}
    # One number holds from its year on. In a table, only a recent one does.
    holds_from = WHO_YEAR if isinstance(given.treated, Mapping) else given.year
    held = min((year for year in own if year >= holds_from), default=math.inf)
    if own and (last := max(own)) >= holds_from:
        own |= dict.fromkeys(range(last, TREATMENT_YEARS.stop), own[last])
    years: dict[int, Range] = {year: (count, count, count) for year, count in own.items()}
    notes = [f"Entered for {', '.join(map(str, sorted(raw)))}."] if raw else []
    open_years = [year for year in TREATMENT_YEARS if year not in own]
    for year in range(min(own, default=0), TREATMENT_YEARS.start) if own else ():
        years.setdefault(year, (0, 0, 0))
    if open_years:
        entered = sum(count for year, count in own.items() if year <= WHO_YEAR)
        value, low, high = (_evenly(max(round(end - entered), 0), len(open_years)) for end in total)
        years |= dict(zip(open_years, zip(value, low, high, strict=True), strict=True))
        roughly = "About " if total[1] < total[2] else ""
        notes.append(f"{roughly}{total[0]:,.0f} were treated by {WHO_YEAR} {basis}.")
        if sum(value):
            notes.append(f"{'The rest' if entered else 'They'} are spread evenly from {open_years[0]} on.")
    if held > TREATMENT_YEARS.stop:
        usual = sum(years[year][0] for year in TREATMENT_YEARS) / len(TREATMENT_YEARS)
        years[TREATMENT_YEARS.stop] = around(about(min(usual, _MOST_A_YEAR * infected)), 2)
        rule = (
            f"{_MOST_A_YEAR:.0%} of the infected"
            if usual > _MOST_A_YEAR * infected
            else f"the average since {TREATMENT_YEARS.start}"
        )
        notes.append(f"Each year from {TREATMENT_YEARS.stop} has {rule}.")
    elif not open_years:
        return given.entry(steps({year: years[year][0] for year in sorted(years)}), "The last number is taken to hold.")
    return assumed(tables({str(year): years[year] for year in sorted(years)}), " ".join(notes))


def _evenly(total: int, years: int) -> list[int]:
    each, more = divmod(total, years)
    return [each + (years - year <= more) for year in range(years)]


def _newly_diagnosed(given: Figures, infected: float, diagnosed: float, treated: float, treating: float) -> Document:
    if given.newly_diagnosed is not None:
        return given.entry({str(given.year): given.newly_diagnosed}, "Taken to hold in later years.")
    usual, most = (diagnosed + treated) / _YEARS_OF_TESTING, _MOST_A_YEAR * max(infected - diagnosed, 0)
    count, note = usual, f"As if the diagnosed and the treated had been found evenly over {_YEARS_OF_TESTING} years."
    if usual > most:
        count, note = most, f"{_MOST_A_YEAR:.0%} of the undiagnosed a year."
    if diagnosed < _YEARS_OF_WAITING * (treating - count):
        count, note = treating, "As many as are treated, since the diagnosed would otherwise soon run out."
    return assumed(from_year(given.year, around(about(count), 2)), note)


def consistent(study: Study) -> Study:
    """Let the number diagnosed stand as it was given, however few or many that is."""
    key = "care.unreached_share"
    room = math.floor((1 - study[DIAGNOSED] / study["epidemic.known.viraemic"]) * 500) / 1000
    usual = assumed((0.05, 0.01, 0.15), "The same in every country, but at most half of the undiagnosed.")
    unreached = study.entries.get(key) or study.declared(key).parse(usual)
    ends = {end: min(cell, room) for end in ("value", "low", "high") if (cell := getattr(unreached, end)) is not None}
    return edits.with_entries(study, {key: replace(unreached, **ends), ADVANCED_UNDIAGNOSED: Entry(True)})
