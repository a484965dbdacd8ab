from dataclasses import replace

import pytest

from hcvdash.analysis.results import evaluate
from hcvdash.charts.briefing.in_short import InShort
from hcvdash.charts.view import View
from hcvdash.study.editing import edits

PLAN = "Test, treat and prevent"


def said(study, scenario=PLAN):
    return InShort(View.of(evaluate(study), scenario))


def test_lives_come_from_the_results(worked):
    results = evaluate(worked)
    first, own = (results[name].total("liver_deaths", 2026, 2050) for name in ("Base", PLAN))
    assert said(worked).lives.startswith(
        f"{PLAN} would prevent {float(f'{first - own:.3g}'):,.0f} liver deaths by 2050"
    )


@pytest.mark.parametrize(
    ("threshold", "verdict"), [(1e7, "it is good value: "), (1, "it is poor value: "), (None, "run it costs ")]
)
def test_the_ratio_is_judged_by_the_threshold(worked, changed, threshold, verdict):
    study = changed(changed(worked, PLAN, economics__programme_cost=2e7), economics__threshold=threshold)
    ratio, _ = said(study).value
    assert said(study).money.startswith("It needs ")
    assert f"{verdict}{ratio} for each healthy year of life gained." in said(study).money


def test_no_saving_is_claimed_for_free_prevention_without_saying_so(worked, changed):
    cheap = changed(worked, economics__treatment_cost=1)
    free, paid = (said(changed(cheap, PLAN, economics__programme_cost=cost)) for cost in (None, 1))
    assert free.value[0] == paid.value[0] == "Saves money"
    assert free.money.endswith(", before the cost of prevention.")
    assert free.value[1].endswith(", before the cost of prevention")
    assert "prevention" not in paid.money + paid.value[1]


def test_harm_no_change_and_the_first_scenario(worked, changed):
    study = edits.add_scenario(worked, "Stop")
    assert "gives the same results" in said(study, "Stop").lives
    harm = said(changed(study, "Stop", care__treated=0), "Stop")
    assert "would add" in harm.lives
    assert "it loses" in harm.money
    assert harm.value[0] == "Loses health"
    assert "there would be" in said(study, "Base").lives


def test_deaths_prevented_that_turn_into_deaths_added_are_told(worked):
    results = evaluate(worked)
    deaths = results[PLAN].series["liver_deaths"].copy()
    deaths[-1] += 100_000
    turned = replace(results[PLAN], series={**results[PLAN].series, "liver_deaths": deaths})
    projections = tuple(turned if one.name == PLAN else one for one in results.projections)
    in_short = InShort(View.of(replace(results, projections=projections), PLAN, 2040))
    assert "would prevent" in in_short.lives
    assert in_short.money.startswith("But by 2050 it would add ")


def test_good_value_says_so_if_another_scenario_gains_more_for_less(worked, changed):
    study = changed(changed(worked, "Test and treat", economics__programme_cost=5e7), economics__threshold=1e7)
    assert said(study, "Test and treat").money.endswith("But another scenario gains more for less.")
    assert "another scenario" not in said(study).money
