"""Effort, a step in testing and the viraemic share, in both estimators; and the two side by side."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from hcvdash.errors import InputError
from hcvdash.estimators.backcalc.assumptions import Assumptions
from hcvdash.estimators.backcalc.result import STAGES
from hcvdash.estimators.comparison import compare
from hcvdash.estimators.hidden import hidden_population
from hcvdash.estimators.interval import Band
from hcvdash.estimators.surveillance import read_surveillance
from hcvdash.study.demography.by_age import country_population
from tests.estimators.simulated import as_csv, epidemic, removals, with_effort
from tests.estimators.test_hidden import BASS, counts

TRIPLING, DOUBLING = np.linspace(1, 3, 12), np.repeat([1.0, 2.0], 6)


def expected(testing, sizes=(40_000, 90_000), p=0.05, deaths=0.03):
    """Counts with no noise in them, and who is left."""
    hidden, diagnoses = np.array(sizes, float), []
    for effort in testing:
        diagnoses.append(hidden * p * effort)
        hidden = (hidden - diagnoses[-1]) * (1 - deaths)
    return counts(*np.transpose(diagnoses), deaths=deaths), hidden


@pytest.mark.parametrize(("effort", "step"), [(TRIPLING, None), (None, 2007), (TRIPLING, 2007)])
def test_expected_counts_give_back_the_truth(effort, step):
    data, left = expected((1 if effort is None else effort) * (DOUBLING if step else 1))
    result = hidden_population(data if effort is None else with_effort(data, effort), 50, step=step)
    assert result.usable and result.scatter < 0.01
    assert [size.value for size in result.remaining] == pytest.approx(left, rel=1e-4)
    assert result.fitted == pytest.approx(data.diagnoses, rel=1e-4)
    assert result.summary()["k"] == (pytest.approx(2, rel=1e-5) if step else None)


def test_the_command_reads_effort_in_any_unit_and_scales_sizes_by_the_viraemic_share(hcvdash, tmp_path):
    data, left = removals(np.random.default_rng(1), (3_000_000, 6_000_000), p=0.04, testing=TRIPLING)
    (table := tmp_path / "counts.csv").write_text(as_csv(replace(data, effort=np.outer([5000, 0.2], TRIPLING))))
    whole, part = (json.loads(hcvdash("hidden", table, *flags).stdout) for flags in ([], ["--viraemic-share", "74%"]))
    assert whole["usable"] and whole["total"]["remaining"] == pytest.approx(left.sum(), rel=0.02)
    assert part["p"] == whole["p"] == pytest.approx(0.08, rel=0.05)
    for name in ("initial", "low", "high", "remaining", "remaining_low", "remaining_high"):
        assert part["total"][name] == pytest.approx(0.74 * whole["total"][name])
    assert all(
        words in " ".join(whole["notes"]) for words in ("reach the infected", "Unequal access", "new infections")
    )


def test_a_steps_interval_is_as_wide_as_its_estimates_really_vary():
    rng = np.random.default_rng(2)
    sets = [removals(rng, (20_000, 50_000), testing=DOUBLING)[0] for _ in range(30)]
    low, _, high = hidden_population(sets[0], 500, step=2014).step.k
    found = [hidden_population(data, 10, step=2014).step.k.value for data in sets]
    assert np.mean(found) == pytest.approx(2, rel=0.01)
    assert (high - low) / 3.92 == pytest.approx(np.std(found, ddof=1), rel=0.25)


def test_scatter_makes_a_fit_unusable_only_if_it_is_over_two_and_more_than_chance():
    bass = hidden_population(counts(BASS))
    assert bass.usable and bass.scatter == pytest.approx(1.93, abs=0.005)
    by_chance = hidden_population(counts([1000, 552, 243]))
    assert by_chance.usable and by_chance.scatter > 2
    jumped = hidden_population(removals(np.random.default_rng(3), (20_000,), testing=DOUBLING)[0])
    assert not jumped.usable
    assert all(words in jumped.warnings[0] for words in ("Unusable", "scatter", "'effort'", "step", "other years"))


def test_finding_more_than_everybody_is_unusable():
    result = hidden_population(with_effort(counts([5000, 2500, 1250, 625, 312, 400]), np.array([1, 1, 1, 1, 1, 3])))
    assert not result.usable
    assert any("found in 2006, which is more than all" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"step": 2003}, "from 2004 to 2008"),
        ({"step": 2009}, "from 2004 to 2008"),
        ({"viraemic_share": 74}, "percentage"),
    ],
)
def test_bad_options_are_refused_by_both(options, cause):
    with pytest.raises(InputError, match=cause):
        hidden_population(counts(BASS), **options)
    with pytest.raises(InputError, match=cause):
        Assumptions(**options).posterior(replace(counts(BASS), hcc=np.ones((1, 10))))


def test_earlier_diagnoses_centre_the_prior_of_those_diagnosed_at_the_start():
    rows = "1950,2003,100,,0.1\n1950,2004,200,,0.2\n" + "".join(f"1950,{y},50,1,0.3\n" for y in range(2005, 2010))
    text = f"cohort,year,diagnoses,hcc,death_probability\n{rows}"
    data, assumed = (
        read_surveillance(text, hcc=True, first_year=2005, use_earlier=True),
        Assumptions(viraemic_share=0.5),
    )
    [prior] = [one for one in assumed.parameters(data) if one.name == "initial_diagnosed"]
    centre = 0.5 * (100 * 0.9 * 0.8 + 200 * 0.8)
    assert assumed.posterior(data).setting.scale * [prior.low, prior.high] == pytest.approx([centre / 2, centre * 2])
    with pytest.raises(InputError, match=r"Row 2, column D \(hcc\).*a later first year"):
        read_surveillance(text, hcc=True)
    with pytest.raises(InputError, match="no earlier diagnoses"):
        read_surveillance(text, hcc=True, use_earlier=True)


def test_the_back_calculation_finds_a_step_and_writes_stages_prevalence_and_a_second_opinion(hcvdash, tmp_path):
    data, truth = epidemic(np.random.default_rng(8), 20_000, ["1945-1964"], range(2008, 2020), DOUBLING, viraemic=0.74)
    (table := tmp_path / "counts.csv").write_text(as_csv(data, deaths=False))
    flags = "--country", "CHE", "--step", 2014, "--viraemic-share", 0.74
    printed = hcvdash("backcalc", table, *flags, "--draws", 400, "--out", tmp_path)
    found = json.loads((tmp_path / "diagnostics.json").read_text())
    assert found["usable"] and 1.7 < found["k_low"] < 2 < found["k_high"] < 2.4
    assert "--hcc-share" in found["warnings"][-1] and found["warnings"][-1] in printed.stderr
    assert Assumptions(hcc_share=1).warnings() == []
    alone = json.loads(hcvdash("hidden", table, *flags).stdout)
    assert found["removal"]["remaining"] == alone["total"]["remaining"]
    assert found["removal"]["meaning"] in printed.stdout

    with (tmp_path / "totals.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["year"] == "2019"]
    last = {row["outcome"]: [float(row[end]) for end in ("low", "median", "high")] for row in rows}
    stages = truth["stages"][0, -1]
    for name, true in {
        "undiagnosed": truth["undiagnosed"][0, -1],
        **dict(zip(STAGES, stages / stages.sum(), strict=True)),
    }.items():
        assert last[name][0] < true < last[name][2], name
    people = country_population("CHE", [2019, 2020])[..., 55:75].sum() / 2
    assert last["prevalence"] == pytest.approx(np.divide(last["viraemic"], people))


@pytest.mark.parametrize(("times", "agreement"), [(1, "overlap"), (0.3, "removal higher"), (3, "removal lower")])
def test_the_methods_disagree_when_their_intervals_do_not_overlap(times, agreement):
    data, left = expected(np.ones(12))
    other = Band(*np.outer([0.8, 1, 1.2], np.full(12, left.sum() * times)))
    both = compare(data, other, None, 1, 0)
    assert both.agreement == agreement and ("disagree" in both.meaning) == (times != 1)
    assert "do not fall" in compare(counts([5, 6, 7, 8]), other, None, 1, 0).meaning


@pytest.mark.parametrize(("later", "rise"), [(1.0, 1.0), (2.0, 1.75), (100.0, 2.0), (0.6, 0.7)])
def test_default_priors_are_for_the_testing_of_the_first_years_and_given_ones_stay(later, rise):
    steady = epidemic(np.random.default_rng(1), 5000, ["1945-1964"], range(2008, 2020))[0]
    assumed = Assumptions(priors={"new_infections": (0.1, 1)})
    usual, moved = (
        {one.name: one for one in assumed.parameters(data)}
        for data in (steady, with_effort(steady, np.repeat([1.0, later], [3, 9])))
    )
    assert moved["diagnosis_f0"].normal == pytest.approx(np.add(usual["diagnosis_f0"].normal, (np.log(rise), 0)))
    assert moved["initial_undiagnosed"].high == pytest.approx(80 / rise)
    assert moved["new_infections"] == usual["new_infections"]
    assert ("effort_power" in moved) == (later != 1)


def test_effort_is_not_advised_for_a_table_that_has_it():
    rising = counts([100, 130, 170, 220, 300, 400])
    with pytest.raises(InputError, match="column 'effort'"):
        hidden_population(rising)
    with pytest.raises(InputError, match=r"\. Set a step in the year"):
        hidden_population(with_effort(rising, 1.05 ** np.arange(6)))
