import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from hcvdash.analysis.country.evidence import countries, table
from hcvdash.analysis.country.new_study import new_study, population
from hcvdash.analysis.country.patterns import PATTERNS, usual_pattern
from hcvdash.analysis.country.region import region_of
from hcvdash.analysis.country.to_find_out import matter_most, to_find_out
from hcvdash.analysis.derive.derivation import yearly_totals
from hcvdash.analysis.results import evaluate
from hcvdash.analysis.uncertainty.runs import Failure, attempt
from hcvdash.analysis.uncertainty.sampling import Sampler
from hcvdash.charts.results import findings
from hcvdash.charts.results.trends import trend
from hcvdash.charts.view import View
from hcvdash.cli.commands import new
from hcvdash.errors import InputError
from hcvdash.study.demography import by_age
from hcvdash.study.editing import edits
from hcvdash.study.files.study_file import parse_study, study_text


def today(study):
    return evaluate(study).projections[0]


def test_every_country_with_who_figures_gives_a_study_that_has_them_and_runs_and_draws():
    rows = table("who-hcv-2022")
    assert len(rows) == 192
    for number, row in enumerate(rows):
        study = new_study(row["iso3"])
        view = View.of(evaluate(study))
        run = view.results.projections[0]
        assert all(None not in line.y for line in trend(view, "liver_deaths").series), row
        assert not re.search(r"\b(nan|inf)\b", findings.sentence(view)), row
        assert not study.faults(), row
        assert run.total("added_diagnoses", 2023, 2026) < 0.5, row  # the assumed care hangs together
        assert run.at("viraemic", 2022) == pytest.approx(float(row["viraemic"])), row
        if row["new_infections"]:
            assert run.at("new_chronic", 2022) == pytest.approx(float(row["new_infections"])), row
        if row["treated_cumulative"]:
            assert run.total("treated", 1950, 2022) == pytest.approx(float(row["treated_cumulative"])), row
        diagnosed = study.entry("epidemic.known.diagnosed")
        if row["diagnosed_basis"] == "still infected":
            assert run.at("diagnosed", 2022) == pytest.approx(float(row["diagnosed"])), row
            assert diagnosed.status == "published", row
        else:
            assert diagnosed.status == "assumed", row
        unexplained = [one.key for one in study.assumed() if one.key in study.entries and not study.entry(one.key).note]
        assert unexplained == [], row
        # One draw, and another for each country; benchmarks/countries.py makes many. Shares are slow to set up.
        study = replace(edits.with_range(study, "epidemic.genotypes", "low", None), scenarios=study.scenarios[:1])
        sampler = Sampler(study)
        drawn = attempt(study, sampler.values(np.random.default_rng(number).uniform(size=len(sampler.factors))))
        assert not isinstance(drawn, Failure), (row, drawn)


def test_own_figures_of_any_year_and_size_give_a_study_that_runs(hcvdash, tmp_path, monkeypatch):
    monkeypatch.setattr(new, "matter_most", lambda study: [])  # tested below, and ten times the work
    years = itertools.cycle([1985, 2005, 2015, 2022, 2026, 2031, 2020])
    shares = itertools.cycle([0.00001, 0.001, 0.01, 0.05, 0.2])
    flags = itertools.cycle(itertools.product([None, 0.3], [None, 0.04], [None, 0.05], [None, 0.02]))
    places = [one for number, one in enumerate(countries().values()) if number % 7 == 0 or not one.who.viraemic]
    for country, year, share, optional in zip(places, years, shares, flags, strict=False):
        viraemic = 1 + round(population(country, year) * share)
        names = ("--diagnosed", "--newly-diagnosed", "--treated", "--new-infections")
        given = [f"{name}={part * viraemic:.4f}" for name, part in zip(names, optional, strict=True) if part]
        file = tmp_path / "study.yaml"
        made = hcvdash("new", "--country", country.code, "--year", year, "--viraemic", viraemic, *given, "--out", file)
        assert made.exit_code == 0, (country, made.output)
        ran = hcvdash("run", file)
        assert (ran.exit_code, ran.stdout.splitlines()[0]) == (0, country.name), ran.output


def test_given_figures_win():
    given = {"diagnosed": 9000, "newly_diagnosed": 800, "treated": 500, "new_infections": 2500}
    study = new_study("Kenya", 2020, 100_000, **given, price=75, threshold=900, source="An invented survey")
    run = today(study)
    assert [run.at(outcome, 2020) for outcome in ("viraemic", "diagnosed", "treated", "new_chronic")] == pytest.approx(
        [100_000, 9000, 500, 2500]
    )
    assert run.at("newly_diagnosed", 2021) - run.at("late_presenters", 2021) == pytest.approx(800)
    assert (run.at("treated", 2025), study["economics.treatment_cost"], study["economics.threshold"]) == (
        pytest.approx((500, 75, 900))
    )
    assert study.entry("epidemic.known.viraemic").source == "An invented survey"
    assert new_study("Kenya", viraemic=100_000).entry("epidemic.known.viraemic").status == "assumed"
    assert (study["economics.start"], study["years.end"], len(study.scenarios)) == (2027, 2100, 4)
    assert evaluate(study)["Elimination"].at("viraemic", 2035) < 0.2 * run.at("viraemic", 2035)
    assert parse_study(study_text(study).encode()) == study
    assert new_study("KEN", 2030, 1000)["economics.start"] == 2031


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ({}, {2014: 0, 2015: 1260, 2022: 1261, 2023: 1300}),  # WHO has 10,083 in all
        ({"treated": {2022: 3083}}, {2021: 1000, 2022: 3083, 2026: 3083}),
        ({"treated": {2010: 83, 2019: 3000}}, {2010: 83, 2011: 0, 2019: 3000, 2020: 1000, 2023: 1200}),
        ({"treated": {2022: 20_000}}, {2021: 0, 2022: 20_000}),
        ({"treated": {2025: 50}}, {2024: 1300, 2025: 50, 2026: 50}),
        ({"treated_total": 80_000}, {2015: 10_000, 2023: 6300}),
        ({"treated_total": 0, "treated": 0}, {2015: 0, 2023: 0}),
    ],
)
def test_the_years_that_are_not_given_share_the_rest_of_the_total_treated(figures, expected):
    treated = yearly_totals(new_study("MAR", **figures), "care.treated")
    assert {year: treated[year] for year in expected} == expected


def test_a_figure_of_2022_is_never_cited_for_another_year():
    study = new_study("EGY", 2014)
    assert study["epidemic.known.viraemic"] > 4_000_000  # before the campaign
    assert {study.entry(f"epidemic.known.{name}").status for name in ("viraemic", "diagnosed")} == {"assumed"}


def test_costs_follow_wealth_unless_the_country_has_its_own():
    uzbekistan, sudan, pakistan = map(new_study, ("UZB", "SDN", "PAK"))
    for study, gdp in ((sudan, 985), (new_study("MAR"), 4153)):
        care = study["economics.care_cost"]
        assert [care[stage] / gdp for stage in ("f0", "f4", "dc")] == pytest.approx([0.017, 0.035, 0.35], rel=0.06)
    assert uzbekistan["economics.threshold"] > 3 * sudan["economics.threshold"]
    assert (pakistan["economics.care_cost"]["dc"], pakistan["economics.threshold"]) == (260, 296)
    assert pakistan["economics.health_spending"] == pytest.approx(38.8 * 243_700_667, rel=0.001)
    assert (pakistan["epidemic.genotypes"]["g3"], new_study("EGY")["epidemic.genotypes"]["g4"]) == (0.862, 0.9)
    price = new_study("CMR").entry("economics.treatment_cost")
    assert (price.value, price.status) == (481, "published")


@pytest.mark.parametrize(
    ("money", "code", "rate"),
    [
        ({"currency": "local"}, "MAD", 9.9424),
        ({"currency": "eur"}, "EUR", 0.924),
        ({"currency": "local", "exchange_rate": 12}, "MAD", 12),
        ({"currency": "USD"}, "USD", 1),
    ],
)
def test_every_amount_is_in_the_currency_and_the_price_is_as_typed(money, code, rate):
    dollars, study = new_study("MAR", price=1234.5 / rate), new_study("MAR", price=1234.5, **money)
    assert (study["economics.currency"], study["economics.treatment_cost"]) == (code, 1234.5)
    for key in ("economics.threshold", "economics.health_spending"):
        assert study[key] == pytest.approx(dollars[key] * rate, rel=0.005)
    costs = [list(evaluate(one).frontier_table()["cost"]) for one in (study, dollars)]
    assert costs[0] == pytest.approx([cost * rate for cost in costs[1]], rel=0.005)


def test_somalia_borrows_a_neighbours_demography_and_says_so():
    study = new_study("Somalia")
    assert (study.name, study["population.country"]) == ("Somalia", "ETH")
    assert "borrows the ages, death rates, genotypes and wealth of Ethiopia" in study.description
    assert by_age.population(study, [2022]).sum() == pytest.approx(17e6)
    assert study.entry("economics.health_spending").status == "assumed"
    run = today(study)  # far more than WHO's 56 diagnosed have advanced disease, and nobody is lost
    assert (run.at("diagnosed", 2022), run.at("undiagnosed", 2022)) == pytest.approx((56, 117_953 - 56))
    lost = run.at("liver_deaths", 2023) + run.at("other_deaths", 2023)
    assert run.at("viraemic", 2023) == pytest.approx(117_953 + run.at("new_chronic", 2023) - lost)
    assert new_study("SOM", neighbour="Djibouti")["population.country"] == "DJI"


@pytest.mark.parametrize("count", [0, 500, 1700, 1900, 6000])
def test_new_infections_fix_the_level_and_the_future_stays_bounded(count):
    run = today(new_study("UKR", 2020, 10_000, new_infections=count))
    assert (run.at("new_chronic", 2020), run.at("viraemic", 2020)) == pytest.approx((count, 10_000), abs=1e-3)
    assert run.at("new_chronic", 2100) <= 3 * count


def test_antibody_prevalence_and_viraemic_rate():
    people = by_age.country_population("GEO", [2015, 2016]).sum() / 2
    study = new_study("GEO", 2015, antibody_prevalence=0.05, viraemic_rate=0.7)
    assert study["epidemic.known.viraemic"] == pytest.approx(people * 0.035, abs=1)
    assert new_study("GEO", 2015, prevalence=0.035)["epidemic.known.viraemic"] == study["epidemic.known.viraemic"]
    assert new_study("GEO", 2015, antibody_prevalence=0.05).entry("epidemic.known.viraemic").status == "assumed"


def test_patterns_follow_the_country():
    assert [usual_pattern(one) for one in ("CHE", "EGY", "PAK", "RUS")] == list(PATTERNS)
    children = [
        new_study(one, 2020, 1000, pattern="ongoing")["epidemic.incidence.ages"]["0-4"] for one in ("NER", "JPN")
    ]
    assert children[0] > 2 * children[1]
    later = {key: today(new_study("PAK", 2014, 1e6, pattern=key)).at("viraemic", 2023) for key in PATTERNS}
    assert later["ongoing"] > later["health-care"]
    assert later["injecting-ongoing"] > later["injecting"]


def test_the_command_lists_what_to_find_out(hcvdash, tmp_path):
    file = tmp_path / "new" / "kenya.yaml"
    made = hcvdash("new", "--country", "ken", "--year", 2020, "--viraemic", "120,000", "--diagnosed", 0, "--out", file)
    assert "What to find out next" in made.stdout
    study = parse_study(file.read_bytes())
    assert (study["epidemic.known.viraemic"], study["epidemic.known.diagnosed"]) == (120_000, 0)


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"country": "Kenia"}, "Did you mean 'Kenya'"),
        ({"country": "UK"}, "Did you mean 'UKR'. That is Ukraine"),
        ({"year": 1949}, "1951 to 2099"),
        ({"country": "AZE", "viraemic": None}, "WHO has no figure for Azerbaijan"),
        ({"country": "EGY", "currency": "local"}, "Give the EGP for one US dollar"),
        ({"country": "PSE", "currency": "local"}, "none of its own"),
        ({"currency": "XYZ"}, "not at hand"),
        ({"exchange_rate": 5}, "give the currency"),
        ({"currency": "local", "exchange_rate": 0}, "above 0"),
        ({"neighbour": "UGA"}, "has its own demography"),
        ({"price": -1}, "Price of a course"),
        ({"antibody_prevalence": 0.01}, "either"),
        ({"viraemic": None, "antibody_prevalence": 2}, "write 2%"),
        ({"viraemic_rate": 0.7}, "goes with an antibody prevalence"),
        ({"viraemic": 1e9}, "more than the whole population"),
        ({"viraemic": float("nan")}, "nan"),
        ({"diagnosed": 1001}, "more than the 1,000 who are infected"),
        ({"treated": -1}, "Treated per year"),
        ({"new_infections": 1000}, "no room for earlier"),
        ({"pattern": "ongiong"}, "Did you mean 'ongoing'"),
    ],
)
def test_bad_figures_are_refused(figures, message):
    with pytest.raises(InputError, match=message):
        new_study(**{"country": "KEN", "year": 2020, "viraemic": 1000} | figures)


def test_the_command_warns_of_a_doubtful_figure(hcvdash, tmp_path):
    made = hcvdash("new", "--country", "MAR", "--prevalence", "0.8", "--out", tmp_path / "morocco.yaml")
    assert "80% of the whole population" in made.stderr


def test_a_small_scenario_added_last_does_not_change_what_matters_most():
    study = new_study("UKR")
    more = edits.with_value(edits.add_scenario(study, "Syringes"), "prevention.nsp.coverage", 0.3, "Syringes")
    assert matter_most(more) == matter_most(study)


def test_what_matters_most_comes_first(swiss):
    wide = edits.with_range(swiss, "economics.transplant_cost", "high", 1e9)
    gaps = to_find_out(edits.with_words(wide, "economics.care_cost", {"source": "A costing study"}))
    assert gaps[0].key == "economics.transplant_cost"
    assert "economics.care_cost" not in [gap.key for gap in gaps]
    assert all(gap.advice for gap in gaps)


def test_the_five_that_matter_most_have_the_swings_of_the_whole_study():
    study = new_study("KEN")
    five = matter_most(study)
    gap = five[0]
    entry = study.entry(gap.key)
    runs = [evaluate(edits.with_value(study, gap.key, end)).projections for end in (entry.value, entry.low, entry.high)]
    ends = [(one[0].ledger, one[-1].ledger) for one in runs]
    figures = np.array([(first.dalys, first.dalys - last.dalys, first.cost, last.cost) for first, last in ends])
    assert (len(five), gap.swing) == (5, pytest.approx((np.ptp(figures, axis=0) / figures[0]).max()))


def test_a_region_takes_its_share_and_keeps_its_own_figures(swiss):
    region = region_of(swiss, "Bern", 1_000_000, 3950, treated=100)
    run = today(region)
    assert [run.at("viraemic", 2016), run.at("diagnosed", 2016)] == pytest.approx([3950, 2190])
    assert [run.at("treated", year) for year in (2015, 2016, 2020)] == pytest.approx([228.7, 100, 100])
    assert region.scenario("Elimination").entries["care.treated"].value["2027"] == pytest.approx(
        swiss.scenario("Elimination").entries["care.treated"].value["2027"] / 10
    )
    assert region.entry("care.newly_diagnosed").status == "assumed"
    assert by_age.population(region, [2016]).sum() == pytest.approx(1_000_000)
    for people, viraemic in ((9e7, 100), (1e6, 50_000), (100, 200)):
        with pytest.raises(InputError, match=r"all of Switzerland|whole population"):
            region_of(swiss, "Bern", people, viraemic)
