"""Risk groups, transmission and priced prevention."""

import numpy as np
import pandas as pd
import pytest

from hcvdash import convert_currency, load_study, new_study
from hcvdash.analysis.country.region import region_of
from hcvdash.analysis.plans.targets import scorecard, target_set
from hcvdash.analysis.results import evaluate
from hcvdash.analysis.uncertainty.ranges import factors
from hcvdash.errors import InputError
from hcvdash.export.files import asked_view
from hcvdash.export.workbook.writing import study_workbook
from hcvdash.hcv.model import Model
from hcvdash.hcv.reruns import Trials
from hcvdash.study.editing.groups import PARTS, with_part, without_part
from hcvdash.study.files.study_file import shipped_study
from tests.support.documents import DATA, GROUPED, grouped_with
from tests.support.reference_groups import GroupReference

NO_PWID = {"groups.pwid": None, "prevention.oat": None, "prevention.nsp": None}


def scenario(**sections):
    return {"scenarios": [{"name": "Other", **sections}]}


@pytest.fixture(scope="module")
def grouped():
    return grouped_with({})


def test_the_run_command_gives_the_worked_results(hcvdash, tmp_path):
    assert hcvdash("run", GROUPED, "--out", tmp_path).exit_code == 0
    expected = pd.read_csv(DATA / "worked-groups-burden.csv")
    found = expected[["scenario", "year"]].merge(pd.read_csv(tmp_path / "burden.csv"))[expected.columns]
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-8, atol=1e-8)


VARIANTS = {
    "everything, with counts by genotype": {
        "care.treated": {"g1": {2000: 400, 2015: 900}, "g3": 100},
        **scenario(
            groups={"pwid": {"tested_share": 1, "treated": 1e5}, "migrants": {"treated": 300, "tested_share": 0.1}},
            prevention={"oat": {"coverage": 0}, "safety": {"coverage": {2028: 1}}},
            care={"treated": {"g2": 1e4}},
        ),
    },
    "the steady state, above all new infections, and uptake": {
        "groups.migrants": None,
        "groups.pwid": {"people": 30_000, "prevalence": 0.6, "ages": "20-49", "treated": {2010: 150}},
        "prevention.nsp.coverage": {2019: 0.5},
        **scenario(care={"uptake": 0.3}),
    },
    "an epidemic that fills the group, which nobody leaves": {
        "groups.pwid": {"people": 3000, "prevalence": 0.02, "new_infections": 900, "stopping": 0},
        **scenario(groups={"pwid": {"tested_share": 0.9, "treated": 2000}}),
    },
    "groups that everyone leaves within the year": {
        "groups.pwid.stopping": 1,
        "groups.migrants.leaving": 1,
        **scenario(groups={"pwid": {"tested_share": 0.5, "treated": 100}}),
    },
    "migrants alone, by sex": {
        **NO_PWID,
        "groups.migrants.arrival_ages": {"male": {"20-29": 1}, "female": {"30-89": 0.5, "90+": 0.5}},
        "epidemic.incidence.growth": 0.01,
        **scenario(groups={"migrants": {"arrivals": 0, "tested_share": 0.3}}),
    },
    "safety alone": {**NO_PWID, "groups.migrants": None, **scenario(prevention={"safety": {"coverage": 0.1}})},
}


@pytest.mark.parametrize("changes", VARIANTS.values(), ids=VARIANTS)
def test_the_kernel_agrees_with_the_reference(changes):
    study = grouped_with({"years.end": 2036, **changes})
    table = evaluate(study).burden_table().query("year > 2016")
    for column, numbers in GroupReference(study).results()["Other"].items():
        np.testing.assert_allclose(table[column], numbers, 1e-8, 1e-6, err_msg=column)


def test_columns_are_empty_without_their_group_and_before_it():
    run = evaluate(grouped_with({**NO_PWID, **scenario()})).projections[0]
    assert all(np.isnan(run.series[key]).all() for key in run.series if key.endswith("_pwid"))
    first = {key: run.years[~np.isnan(run.series[key])][0] for key in ("viraemic_migrants", "arrivals", "aimed_tests")}
    assert first == {"viraemic_migrants": 2016, "arrivals": 2017, "aimed_tests": 2017}


def test_every_cost_is_a_quantity_at_a_price(grouped):
    ledger = evaluate(grouped)["Everything"].ledger
    bought = {key.removeprefix("economics."): (one.quantity[1], one.price[1]) for key, one in ledger.items.items()}
    assert bought["oat_cost"] == (6000, 1200)
    assert bought["safety_cost"] == (0.9, 2_000_000)
    assert bought["migrants_test_cost"] == (225_000, 35)
    assert ledger.costs["Prevention"][1] == pytest.approx(6000 * 1200 + 9600 * 350 + 1_800_000)


def test_a_trial_run_with_other_coverage_and_aimed_care_is_that_scenario(grouped):
    model = Model(grouped)
    trials, scenario = Trials(model, 2026), grouped.scenario("Treat people who inject")
    theirs = model.setting.schedules(scenario, model.scale)
    schedules = trials.own._replace(aimed_testing=theirs.aimed_testing, aimed_courses=theirs.aimed_courses)
    trial, whole = trials.projection(trials.run(schedules, 101)), model.project(scenario)
    assert (trial.ledger.cost, trial.ledger.dalys) == pytest.approx((whole.ledger.cost, whole.ledger.dalys))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"groups.pwid.prevalence": 0}, r"groups.pwid.prevalence\): at 0%"),
        ({"groups.pwid.prevalence": 1}, r"groups.pwid.prevalence\): at 100%"),
        ({"groups.pwid.prevalence": None}, r"groups.pwid.prevalence\): it is missing"),
        ({"groups.pwid.people": 0}, r"groups.pwid.people\): a group of nobody"),
        ({"groups.migrants.people": None}, r"groups.migrants.people\): it is missing"),
        ({"groups.migrants.people": 2e7}, r"groups.migrants.people\): .* whole population"),
        ({"prevention.oat.risk": 0}, r"prevention.oat.risk\): 0%"),
        ({"prevention.safety.risk": 0}, r"prevention.safety.risk\): 0%"),
        ({"prevention.safety.risk": None}, r"prevention.safety.risk\): it is missing"),
        ({"groups.pwid.people": 90_000}, r"groups.pwid.prevalence\): it makes 37,800 .* aged 15-59"),
        ({"groups.migrants.share": 0.9}, r"groups.migrants.share\): it makes 36,000 .* only 34,960"),
        ({"groups.migrants.people": 1000}, r"groups.migrants.share\): .* only 1,000 were born abroad"),
        ({"groups.pwid.ages": "70-90"}, r"groups.pwid.ages\): nobody is infected"),
        ({"groups.pwid.ages": "99+"}, r"groups.pwid.ages\): nobody is infected"),
        ({"groups.migrants.arrival_ages": None}, r"arrival_ages\): it is missing"),
        ({"groups.migrants.arrival_stages": {"f0": 0.5}}, r"arrival_stages\): the shares add up to 50%"),
        ({"groups.migrants.arrival_stages": {"dc": 1}}, r"arrival_stages\): 'dc' is not a stage"),
        ({"groups.pwid": None, **scenario()}, r"prevention.oat.coverage\): .* no such group"),
        ({**NO_PWID, **scenario(prevention={"nsp": {"coverage": 1}})}, r"Scenario 'Other'.* no such group"),
        ({**NO_PWID, **scenario(groups={"pwid": {"people": 9, "prevalence": 0.5}})}, "a scenario cannot add a group"),
    ],
)
def test_bad_inputs_are_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        evaluate(grouped_with(changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"groups.pwid.new_infections": None}, "steady state"),
        ({"groups.pwid.new_infections": 900}, "exceed the study's 500 in all"),
        (scenario(groups={"migrants": {"arrivals": 0}}), "changes the arrivals"),
        ({"economics.oat_cost": None, **scenario(prevention={"oat": {"coverage": 0.9}})}, "therapy has no cost"),
        ({"economics.pwid_test_cost": None, **scenario(groups={"pwid": {"tested_share": 1}})}, "inject has no cost"),
        ({"epidemic.known.new_infections": None}, "counted twice"),
    ],
)
def test_each_notice_comes_only_with_its_cause(changes, words):
    def notices(changes):
        calm = {"epidemic.known.new_infections": 500, **scenario()}
        return " ".join(evaluate(grouped_with(calm | changes)).projections[0].notices)

    assert words in notices(changes)
    assert words not in notices({})


def test_the_who_rates_gain_two_targets_where_people_inject(grouped, worked):
    results = evaluate(grouped)
    targets = target_set(grouped, "who-rates")[2:]
    assert len(target_set(worked, "who-rates")) == 2
    assert [(one.met, round(one.value)) for one in scorecard(grouped, results["Base"], targets)][1] == (False, 160)
    assert [one.met for one in scorecard(grouped, results["Everything"], targets)] == [True, True]


def test_group_inputs_reach_draws_regions_currency_and_the_workbook(grouped, worked, tmp_path):
    drawn = {one.key for one in factors(grouped)} - {one.key for one in factors(worked)}
    assert drawn == {"prevention.oat.risk", "prevention.nsp.risk"}
    assert evaluate(convert_currency(grouped, "EUR", 2))["Everything"].ledger.cost == pytest.approx(
        2 * evaluate(grouped)["Everything"].ledger.cost
    )
    region = region_of(grouped, "A tenth of the infected", 2_100_000, 4000)
    assert (region["groups.pwid.people"], region["groups.pwid.new_infections"]) == pytest.approx((1200, 45))
    assert region["groups.migrants.people"] == pytest.approx(375_000, rel=0.01)
    (tmp_path / "study.xlsx").write_bytes(study_workbook(asked_view(evaluate(grouped), None, None), items=[]))
    assert load_study(tmp_path / "study.xlsx").digest == grouped.digest


def test_a_part_is_added_from_a_few_numbers_and_removed_whole(grouped, worked):
    texts = {"groups.migrants.people": "1,500,000", "groups.migrants.share": "35%", "groups.migrants.arrivals": "300"}
    assert evaluate(with_part(worked, "migrants", texts))["Base"].at("arrivals", 2030) == 300
    with pytest.raises(InputError, match=r"share of the infected .* needed"):
        with_part(worked, "migrants", texts | {"groups.migrants.share": " "})
    for name in PARTS:
        grouped = without_part(grouped, name)
    assert not grouped.scenario("Harm reduction").entries
    assert not evaluate(grouped)["Everything"].ledger.costs["Prevention"].any()


@pytest.mark.parametrize("place", ["switzerland", "geneva", "pakistan", "egypt", "UKR", "MAR"])
def test_no_scenario_gets_prevention_for_nothing(place):
    results = evaluate(new_study(place) if place.isupper() else shipped_study(place))
    today = results.projections[0]
    assert results["Elimination"].ledger.costs["Prevention"].sum() > today.ledger.costs["Prevention"].sum()
    for scenario, run in zip(results.study.scenarios, results.projections, strict=True):
        assert "epidemic.incidence.relative" not in scenario.entries
        assert not [notice for notice in run.notices if "no cost" in notice]
