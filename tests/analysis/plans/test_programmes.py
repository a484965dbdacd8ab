"""Plans within limits. benchmarks/plans.py tries the same rules on more countries, and a broader search."""

from dataclasses import replace

import numpy as np
import pytest

import hcvdash
from hcvdash.analysis.plans.contributions import GENERAL, contributions
from hcvdash.analysis.plans.options import options
from hcvdash.analysis.plans.programme.descent import descend
from hcvdash.analysis.plans.programme.rules import round_number
from hcvdash.analysis.plans.reach import Cause
from hcvdash.analysis.plans.solver import meet_targets, spend_budget
from hcvdash.analysis.plans.space import Limits, outlay
from hcvdash.analysis.plans.targets import targets_of
from hcvdash.analysis.plans.verdict import verdict
from hcvdash.analysis.plans.yearly import five_year_budget
from hcvdash.charts.plans import plan as plans
from hcvdash.study.files.study_file import parse_study, shipped_study
from hcvdash.study.hcv.planning import with_limits
from tests.conftest import DATA
from tests.support.programmes import COUNTRIES, breaches, programme, years_kept


@pytest.fixture(scope="module")
def limited(worked):
    return with_limits(worked)


@pytest.fixture(scope="module")
def grouped():
    return with_limits(hcvdash.load_study(DATA / "worked-groups-study.yaml"))


def due(solution):
    return [one.target for one in solution.scores]


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_new_study_s_plan_and_scale_ups_keep_the_rules(country):
    study = hcvdash.new_study(country)
    study = hcvdash.with_value(study, "years.end", 2050)  # which halves the time
    solution = meet_targets(study, "who")
    assert list(breaches(solution.study, due(solution))) == []
    for name in ("Moderate scale-up", "Elimination"):
        assert list(breaches(hcvdash.with_value(study, "planning.plan", name))) == []


@pytest.mark.parametrize("name", ["switzerland", "geneva", "st-gallen", "zurich", "pakistan", "egypt"])
def test_an_example_s_plan_keeps_the_rules_and_pays_for_its_prevention(name):
    study = shipped_study(name)
    assert list(breaches(study)) == []
    assert not [one.name for one in study.scenarios if "epidemic.incidence.relative" in one.entries]


@pytest.mark.parametrize("limits", [Limits(), Limits(start=2029, most_growth=1.3, peak_share=0.12)])
def test_targets_stay_met_and_given_limits_replace_the_study_s(limited, changed, limits):
    solution = meet_targets(limited, "who", limits=limits)
    stricter = changed(
        solution.study, planning__most_growth=limits.most_growth or 2, planning__peak_share=limits.peak_share or 0.2
    )
    assert list(breaches(stricter, due(solution), limits.start)) == []
    assert years_kept(solution.study, due(solution)) == [2050 - target.year for target in due(solution)]
    assert solution.study["planning.most_growth"] == 2


def test_the_earliest_year_is_the_earliest(limited):
    year = meet_targets(limited, "who").years[-1]
    assert not meet_targets(limited, "who", year).obstacles
    assert meet_targets(limited, "who", year - 1).obstacles


def test_limits_that_allow_no_plan_say_which_binds_and_what_lifting_it_gains(limited, changed):
    study = changed(limited, targets__at_least={"treated": {2035: 0.9}}, planning__peak_share=0.005)
    solution = meet_targets(study, "own")
    (obstacle,) = solution.obstacles
    assert (solution.years, obstacle.earliest, obstacle.binding) == (range(0), None, (Cause.PEAK,))
    assert "Without the limit on the busiest year" in plans.obstacle_text(obstacle, study)
    assert meet_targets(study, "own", limits=Limits(peak_share=1)).years[-1] == obstacle.sooner


@pytest.mark.parametrize(("budget", "keeps_up"), [(60e6, True), (10e6, False)])
def test_a_budget_is_kept_in_every_year(limited, budget, keeps_up):
    solution = spend_budget(limited, budget)
    spent = outlay(programme(solution.study)[0])[:10]
    assert 0.9 * budget < spent.max() <= budget
    assert list(breaches(solution.study, keeps_up=keeps_up)) == []
    assert any("goes under" in remark for remark in plans.remarks(solution)) != keeps_up


def test_prevention_is_bought_as_its_price_allows_and_its_parts_add_up(grouped, changed):
    study = changed(grouped, targets__fall={"new_infections": {2035: 0.6}})

    def coverage(price):
        solution = meet_targets(changed(study, economics__safety_cost=price), "own")
        assert not solution.obstacles and solution.prevention is None
        entry = solution.study.plan.entries.get("prevention.safety.coverage")
        return solution, max(entry.value.values()) if entry else 0

    (cheap, wide), (_, narrow) = coverage(1000), coverage(1e9)
    assert narrow < wide <= 1
    parts = contributions(cheap.study, cheap.study.plan)
    assert (parts[0].part, parts[-1].part) == (GENERAL, "Safe injections and blood")
    assert parts[-1].infections_prevented > 0
    extra = five_year_budget(cheap.rerun) - five_year_budget(cheap.own)
    assert sum(one.budget for one in parts) == pytest.approx(extra)


def test_the_three_options_buy_more_with_more(worked):
    found = options(worked)
    assert [one.key for one in found] == ["today", "middle", "fastest"]
    assert (np.diff([(one.budget, one.deaths_prevented) for one in found], axis=0) > 0).all()
    assert found[0].budget == pytest.approx(five_year_budget(hcvdash.run(worked)["Base"]), rel=0.02)


def test_the_verdict_puts_misses_and_rates_first_and_tells_the_limits_from_the_scenario(limited):
    base = hcvdash.run(limited)["Base"]
    found = verdict(limited, base)
    assert found.missed[0].score.target.set == "who-rates" or found.met[0].score.target.set == "who-rates"
    causes = {one.score.target.measure: one.cause for one in found.missed if one.score.target.set == "who"}
    assert causes["new_infections"] is Cause.EFFORT
    assert causes["liver_deaths"] in (Cause.GROWTH, Cause.PEAK, Cause.DISEASE)
    cured = base.at("alive_cured", 2030)
    assert found.treated_of_diagnosed == pytest.approx(cured / (cured + base.at("diagnosed", 2030)))
    assert found.treated_of_all < found.treated_of_diagnosed


def test_the_plan_with_a_chance_has_it_in_other_draws(limited):
    ranged = {"value": 0.1, "low": 0.02, "high": 0.2}
    study = hcvdash.with_value(limited, "epidemic.reinfection", {"value": 0.005, "low": 0.001, "high": 0.02})
    study = hcvdash.with_value(study, "care.unreached_share", ranged)
    study = hcvdash.with_value(
        replace(study, scenarios=study.scenarios[:1]), "targets.at_most", {"viraemic": {2036: 9000}}
    )
    least, sure = (meet_targets(study, "own", chance=chance) for chance in (None, 0.8))
    both = replace(study, scenarios=(least.study.plan, sure.study.plan))
    met = hcvdash.probabilistic(both, 128, seed=7).targets_met[:, targets_of(study).index(due(sure)[0])]
    assert met[0] < 0.7 < 0.78 < met[1] < 0.99
    assert list(breaches(sure.study, due(sure))) == []


def test_the_command_takes_limits_for_a_study_that_has_none(hcvdash, tmp_path):
    out, limits = tmp_path / "plan.yaml", ("--most-growth", "1,5", "--peak-share", "10%")
    result = hcvdash("solve", DATA / "worked-study.yaml", "--targets", "who", *limits, "--out", out)
    assert "Without the limit" in result.stdout
    run, done = programme(parse_study(out.read_bytes()))
    assert done["treated"][run.row(2026)] <= 1.5 * 900
    assert done["treated"].max() <= 0.1 * run.at("viraemic", 2025)


def test_numbers_are_rounded_as_a_planner_would():
    assert [round_number(one) for one in (7.4, 123.4, 2337, 7449, 733_983)] == [7, 123, 2350, 7400, 730_000]


def test_the_descent_finds_the_least_cost_on_a_curved_constraint():
    found = descend(lambda x: np.array([x[0] + 4 * x[1], x[0] * x[1] - 0.04]), np.ones(2), 40, lambda _: None)
    assert found @ [1, 4] == pytest.approx(0.8, rel=0.01)
