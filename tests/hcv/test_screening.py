import numpy as np
import pytest

from hcvdash.analysis.results import evaluate
from hcvdash.errors import InputError
from hcvdash.hcv.reruns import numbers
from hcvdash.study.demography import by_age

YEAR = 2028


def base(study):
    return evaluate(study)["Base"]


def found(projection, year=YEAR):
    return numbers(projection)[projection.row(year), 0]


def test_screening_at_random_takes_one_over_the_undiagnosed_share(worked):
    run = base(worked)
    for year in (2020, 2040):
        people = by_age.population(worked, [year - 1]).sum()
        per_case = run.at("antibody_tests", year) / found(run, year)
        assert per_case == pytest.approx(people / run.at("undiagnosed", year - 1))


def test_tests_and_their_cost_by_hand(worked, changed):
    study = changed(
        worked,
        screening__targeting=5,
        screening__lost_to_follow_up=0.2,
        screening__false_positives=0.01,
        economics__antibody_test_cost=10,
        economics__rna_test_cost=70,
    )
    run = base(study)
    undiagnosed, people = run.at("undiagnosed", YEAR - 1), by_age.population(study, [YEAR - 1]).sum()
    infected = 500 / 0.8
    screened = infected * (1 + (people - undiagnosed) / (5 * undiagnosed))
    with_antibodies = infected / (1 - 0.18)
    rna = 0.8 * (with_antibodies + 0.01 * (screened - with_antibodies))
    assert (run.at("antibody_tests", YEAR), run.at("rna_tests", YEAR)) == pytest.approx((screened, rna))
    assert run.ledger.costs["Screening"][YEAR - 2026] == pytest.approx(10 * screened + 70 * rna)
    np.testing.assert_allclose(run.series["viraemic"], base(worked).series["viraemic"])


def test_the_swiss_study_pays_more_for_each_case_as_they_run_out(swiss, changed):
    run = evaluate(changed(swiss, "Moderate scale-up", care__newly_diagnosed={2027: 1200}))["Moderate scale-up"]
    per_case = run.ledger.costs["Screening"][:10] / numbers(run)[run.row(2027) :][:10, 0]
    assert (np.diff(per_case) > 0).all()
    assert per_case[-1] > 3 * per_case[0]


def test_those_lost_to_follow_up_cannot_be_diagnosed_that_year(worked, changed):
    run = base(changed(worked, screening__lost_to_follow_up=0.3, care__newly_diagnosed={YEAR: 1e6}))
    assert found(run) == pytest.approx(0.7 * run.at("undiagnosed", YEAR - 1))
    assert run.at("antibody_tests", YEAR) == pytest.approx(by_age.population(worked, [YEAR - 1]).sum())
    assert any("within the limits of screening" in notice for notice in run.notices)

    nobody = base(changed(worked, screening__lost_to_follow_up=1))
    assert found(nobody) == pytest.approx(0, abs=1e-9)
    assert nobody.at("antibody_tests", YEAR) == 0


def test_a_birth_cohort_is_all_that_screening_finds(worked, changed):
    """With nobody diagnosed in F0 to F4, the undiagnosed of an age are nearly all its viraemic."""
    late = sum(base(worked).at(stage, 2016) for stage in ("dc", "hcc", "lt"))
    study = changed(
        worked, epidemic__known__diagnosed=late, screening__birth_years="1951-1985", care__newly_diagnosed=1e6
    )
    run, ages = base(study), slice(2016 - 1985, 2016 - 1951 + 1)
    cohort = run.detail["viraemic_by_sex_and_age"][run.row(2016)][:, ages].sum()
    assert cohort - late < found(run, 2017) < cohort
    assert run.at("antibody_tests", 2017) == pytest.approx(by_age.population(study, [2016])[0][:, ages].sum())
    assert run.at("undiagnosed", 2017) > 40000 - cohort - late

    unborn = base(changed(worked, screening__birth_years="2100-2110"))
    assert found(unborn) == pytest.approx(0, abs=1e-9)


def test_screening_stops_where_a_case_takes_too_many_tests(worked, changed):
    run = base(changed(worked, screening__most_per_case=2000, care__newly_diagnosed={YEAR: 1e6}))
    left = by_age.population(worked, [YEAR - 1]).sum() / 2000
    assert found(run) == pytest.approx(run.at("undiagnosed", YEAR - 1) - left)


def test_a_scenario_screens_its_own_way_from_its_own_year(worked, changed):
    results = evaluate(changed(worked, "Test and treat", screening__targeting={2030: 4}))
    ratio = (
        results["Test and treat"].series["antibody_tests"] / evaluate(worked)["Test and treat"].series["antibody_tests"]
    )
    assert ratio[2029 - 1950] == 1
    assert ratio[2030 - 1950] == pytest.approx(0.25, rel=0.01)


@pytest.mark.parametrize("text", ["1985-1951", "51-85", "15-84", "boomers", ""])
def test_birth_years_that_are_not_are_refused(worked, changed, text):
    with pytest.raises(InputError, match="range of birth years"):
        changed(worked, screening__birth_years=text)


@pytest.mark.parametrize("targeting", [1, 1.5, 10])
def test_a_falling_yield_takes_more_tests_for_the_same_cases(worked, changed, targeting):
    run = base(changed(worked, screening__targeting=targeting, screening__yield_falls=True))
    undiagnosed, people = run.at("undiagnosed", YEAR - 1), by_age.population(worked, [YEAR - 1]).sum()
    others = (people - undiagnosed) * (1 - (1 - 500 / undiagnosed) ** (1 / targeting))
    assert run.at("antibody_tests", YEAR) == pytest.approx(500 + others)
    np.testing.assert_allclose(run.series["viraemic"], base(worked).series["viraemic"])


def test_with_a_falling_yield_the_limit_on_tests_holds_for_the_last_case(worked, changed):
    study = changed(worked, screening__targeting=10, screening__yield_falls=True, screening__lost_to_follow_up=0.2)

    def blitz(cases, **limit):
        return base(changed(study, care__newly_diagnosed={2017: 500, YEAR: cases}, **limit))

    most = found(blitz(1e6, screening__most_per_case=400))
    last_case = blitz(most).at("antibody_tests", YEAR) - blitz(most - 1).at("antibody_tests", YEAR)
    assert last_case == pytest.approx(400, rel=1e-3)
    assert found(blitz(1e6, screening__most_per_case={YEAR: 20})) == 0


@pytest.mark.parametrize("falls", [False, True])
@pytest.mark.parametrize("born", [None, "1951-1985"])
def test_screening_stops_at_the_most_tests_of_a_year_from_the_first_year_of_policy(worked, changed, falls, born):
    study = changed(
        worked,
        screening__targeting=3,
        screening__yield_falls=falls,
        screening__lost_to_follow_up=0.2,
        screening__birth_years=born,
        care__newly_diagnosed={2017: 800, YEAR: 1e6},
    )
    free, run = base(study), base(changed(study, screening__most_tested=0.01))
    most = 0.01 * by_age.population(worked, [YEAR - 1]).sum()
    assert run.at("antibody_tests", YEAR) == pytest.approx(most, rel=1e-9)
    assert run.at("antibody_tests", 2025) == free.at("antibody_tests", 2025) > most
    assert "screening.most_tested" in [getattr(notice, "key", "") for notice in run.notices]
    assert found(base(changed(study, screening__most_tested=1))) == pytest.approx(found(free))
