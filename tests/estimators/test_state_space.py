"""The compiled model and likelihood, against the paper's matrices and SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import softmax

from hcvdash.estimators.backcalc import model as m
from hcvdash.estimators.backcalc.assumptions import Assumptions
from hcvdash.estimators.backcalc.posterior import energy
from hcvdash.estimators.backcalc.priors import parameters
from hcvdash.estimators.backcalc.result import OUTCOMES, STAGES, outcomes
from hcvdash.estimators.backcalc.treatment import Treatment
from tests.estimators import paper
from tests.estimators.simulated import epidemic

MIXES = {None: (0.2, 0.25, 0.2, 0.15, 0.2), "1965-1984": (0.4, 0.3, 0.15, 0.1, 0.05)}
ASSUMED = Assumptions(
    treatment=[Treatment(2007, 0.05, 0.4), Treatment(2007, 0.1, 0.7, genotype=3), Treatment(2010, 0.5, 0.9, stage=4)],
    genotypes={1: 0.5, 3: 0.3, 4: 0.2},
    stage_mix=MIXES,
    hcc_share=0.4,
    noise_floor=0,
    step=2009,
    viraemic_share=0.74,
    retreatment=0.3,
)
DATA = epidemic(np.random.default_rng(5), 3000, ["1945-1964", "1965-1984"], range(2005, 2013))[0]
DATA = replace(DATA, effort=np.array([np.linspace(0.5, 1.5, 8), [1, 1, 0.7, 1.3, 1, 1, 1.1, 0.9]]))


def step(x, r, alive, new, uptake, cure):
    """The product keeps the late stages of the cured apart; the paper does not."""
    rates = [r.chronic, *r.q, r.dc, r.hcc, r.dc_cured, r.hcc_cured, *r.transplant, *r.liver_death, r.acute, *r.found]
    y, flows = np.zeros(m.STATES), np.zeros(m.FLOWS)
    m.step.py_func(np.pad(x, (0, 4)), y, flows, np.array(rates), uptake, cure, alive, new, r.viraemic, r.retreatment)
    return np.concatenate([y[:25], y[25:29] + y[29:]]), flows


def test_the_papers_worked_example_for_f0():
    r, x = paper.Rates(acute=0.07, found=(0.03, 0.04, 0.05, 0.06, 0.07)), np.arange(1000.0, 1029)
    y, _ = step(x, r, 0.99, 500, np.full(5, 0.1), np.full(5, 0.5))
    assert y[0] == pytest.approx(0.78 * (1 - 0.07) * 0.99 * 500 + (1 - 0.117) * (1 - 0.03) * 0.99 * 1000, rel=1e-14)


@pytest.mark.parametrize("high", [0.3, 1.0])
def test_a_step_is_the_papers_matrix_and_loses_nobody(high):
    rng = np.random.default_rng(6)
    found, uptake, cure = np.append(rng.uniform(0, high, (3, 4)), np.full((3, 1), high), axis=1)
    r, x = paper.Rates(found=found, retreatment=high, viraemic=0.74), rng.uniform(0, 1000, 29)
    a, b, dying, c = paper.matrices(r, 0.97, uptake, cure)
    y, flows = step(x, r, 0.97, 200, uptake, cure)
    assert y == pytest.approx(a @ x + b * 200, rel=1e-12)
    assert flows[m.CANCERS :] == pytest.approx(c @ x, rel=1e-12)
    assert flows[m.DIAGNOSES] == pytest.approx(c[1:].sum(axis=0) @ x / 0.74 + r.acute * 200, rel=1e-12)
    for state, person in enumerate(np.eye(29)):
        after = step(person, r, 0.97, 0, uptake, cure)[0]
        assert after.min() >= 0
        assert after.sum() + dying[state] == pytest.approx(1, abs=1e-14)


def direct(z):
    """Each cohort's course by the paper's matrices, from the priors' names and no index of the product's."""

    def odds(chance, times):
        return chance * times / (1 - chance + chance * times)

    drawn = {}
    for prior, one in zip(parameters(DATA.cohorts, DATA.years, {}, step=True, effort=DATA.effort), z, strict=True):
        drawn.setdefault((prior.name, prior.cohort), []).append(prior.natural(prior.normal[0] + prior.normal[1] * one))
    courses, years = [], np.array(DATA.years)[:, None]
    for row, cohort in enumerate(DATA.cohorts):
        diagnoses, deaths = 0.74 * DATA.diagnoses[row], DATA.death_probability[row]
        p = {name: values[0] for (name, whose), values in drawn.items() if whose in (None, cohort)}
        r = paper.Rates(
            p["chronic"],
            [odds(p[f"f{i}_to_f{i + 1}"], p["progression_odds"]) for i in range(4)],
            *(p[name] for name in ("f4_to_dc", "f4_to_hcc", "cured_to_dc", "cured_to_hcc")),
            acute=p["diagnosis_acute"],
            found=odds(p["diagnosis_f0"], np.cumprod([1, *(p[f"diagnosis_f{i}_odds"] for i in range(1, 5))])),
            retreatment=0.3,
            viraemic=0.74,
        )
        testing = DATA.effort[row] ** p["effort_power"] * np.where(years[:, 0] >= 2009, p["testing_step"], 1)
        stages = diagnoses.mean() * softmax(np.log([p[f"initial_f{i}"] for i in range(5)]))
        new = diagnoses.mean() * np.cumprod([p["new_infections"], *drawn["infection_change", cohort]])
        late, parts = (years >= 2010) & (np.arange(5) == 4), []
        for share, uptake, cure in ((0.7, 0.05, 0.4), (0.3, 0.1, 0.7)):
            uptake = odds(np.where(late, 0.5, uptake * (years >= 2007)), p["treatment_odds"])
            cure = odds(np.where(late, 0.9, cure), p["cure_odds"])
            start = share * stages * p["initial_undiagnosed"], share * stages * p["initial_diagnosed"]
            care = uptake, cure, lambda chance, t, testing=testing: odds(chance, testing[t])
            parts.append(paper.course(r, *start, share * new, 1 - deaths, *care))
        courses.append({name: sum(part[name] for part in parts) for name in parts[0]})
    return {name: np.array([course[name] for course in courses]) for name in courses[0]}


def log_posterior(z):
    course = direct(z)
    total = stats.norm.logpdf(z).sum() + stats.poisson.logpmf(DATA.diagnoses, course["diagnoses"]).sum()
    total += stats.poisson.logpmf(DATA.hcc, course["hcc"] / 0.4).sum()
    for mix, by_stage in zip(MIXES.values(), (course["by_stage"].sum(axis=0), course["by_stage"][1]), strict=True):
        mean = np.array(mix) * by_stage.sum()
        # As in the paper, the term is only proportional to a normal density.
        total += (stats.norm.logpdf(by_stage.sum(axis=0), mean, mean / 8) + np.log(mean / 8)).sum()
    return total


def positions(count):
    return np.random.default_rng(7).normal(0, 0.7, (count, ASSUMED.posterior(DATA).mean.size))


def test_the_posterior_density_is_scipys_but_for_a_constant():
    assert (DATA.hcc == 0).any()
    posterior = ASSUMED.posterior(DATA)
    gaps = [log_posterior(z) + energy(z, posterior)[0] for z in positions(4)]
    assert gaps == pytest.approx([gaps[0]] * 4, abs=1e-7)


@pytest.mark.parametrize(("step", "effort"), [(2009, DATA.effort), (None, DATA.effort), (2009, None), (None, None)])
def test_the_gradient_is_that_of_the_density(step, effort):
    posterior = replace(ASSUMED, noise_floor=0.2, step=step).posterior(replace(DATA, effort=effort))
    z = positions(1)[0, : posterior.mean.size]
    slopes = [(energy(z + h, posterior)[0] - energy(z - h, posterior)[0]) / 2e-5 for h in 1e-5 * np.eye(z.size)]
    assert energy(z, posterior)[1] == pytest.approx(slopes, abs=1e-5)


def test_outcomes_are_the_papers_and_add_up():
    [z] = positions(1)
    found, expected = dict(zip(OUTCOMES, outcomes(z, ASSUMED.posterior(DATA)), strict=True)), direct(z)
    for name in ("undiagnosed", "new_infections", "diagnoses"):
        assert found[name] == pytest.approx(np.vstack([expected[name], expected[name].sum(axis=0)]))
    # The plain version starts with nobody in a late stage, and counts the cured who reach one.
    assert found["viraemic"][:-1] == pytest.approx(expected["viraemic"], rel=0.06)
    assert found["viraemic"] == pytest.approx(found["undiagnosed"] + found["diagnosed"])
    assert found["undiagnosed_share"] == pytest.approx(found["undiagnosed"] / found["viraemic"])
    people = np.moveaxis([found[name] * found["viraemic"] for name in STAGES], 0, -1)
    assert people[:-1, :, :5] == pytest.approx(expected["stages"][..., :5])
    assert people[-1] == pytest.approx(people[:-1].sum(axis=0))
    assert people.sum(axis=-1) == pytest.approx(found["viraemic"])
