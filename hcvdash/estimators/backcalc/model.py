"""The state-space model, compiled: one year's step, and every cohort's path from a vector of parameters.

The vector holds logits and logarithms, in the order of `priors.py`: what all cohorts share, then each
cohort's own, then the power of effort if effort varies, and last the step in testing if there is one.
`gradient.py` runs these same sums backwards, so a change here needs its mirror there.
"""

import math
from typing import NamedTuple

import numpy as np

from hcvdash.compiling import jit
from hcvdash.study.declare.arrays import Array

# States. The first five are F0 to F4; the last two are DC, HCC, transplant and post-transplant.
UNDIAGNOSED, DIAGNOSED, TREATED, CURED, FAILED, LATE, LATE_CURED, STATES = 0, 5, 10, 15, 20, 25, 29, 33

# Shared parameters. A cohort's rates keep these places, with diagnosis where the odds ratios were.
CHRONIC, FIBROSIS, TO_DC, TO_HCC, CURED_TO_DC, CURED_TO_HCC = 0, 1, 5, 6, 7, 8
TO_TRANSPLANT, LIVER_DEATH, UPTAKE_ODDS, CURE_ODDS, SHARED = 9, 11, 15, 16, 17
ACUTE_FOUND, FOUND, RATES = 15, 16, 21

# A cohort's own parameters. Infections are the first year's, then each year's change.
OWN_UNDIAGNOSED, OWN_DIAGNOSED, OWN_STAGES, OWN_SPEED, OWN_ACUTE, OWN_FOUND, OWN_INFECTIONS = 0, 1, 2, 7, 8, 9, 14

# What is counted in a year. Chronic diagnoses follow by stage.
DIAGNOSES, CANCERS, BY_STAGE, FLOWS = 0, 1, 2, 7


class Setting(NamedTuple):
    """What is taken as known."""

    scale: Array  # [cohort]: the number of people that priors on counts are multiples of
    survival: Array  # [cohort, year]
    genotypes: Array  # shares of the groups of genotypes that are treated alike
    uptake: Array  # [group, year, stage]
    cure: Array  # [group, year, stage]
    hcc_share: float  # the paper's c_HCC
    effort: Array  # [cohort, year]: a power of it multiplies the odds of every diagnosis
    step: int  # the index of the first year after a step in testing. With no step, the number of years
    viraemic: float  # the viraemic share of chronic notifications
    retreatment: float  # the yearly share of the failed who start another course


class Path(NamedTuple):
    states: Array  # [cohort, group, year, state] at the start of each year, and at the end of the last
    flows: Array  # [cohort, year, flow]
    infections: Array  # [cohort, year]
    rates: Array  # [cohort, year, rate]
    uptake: Array
    cure: Array
    power: float  # of effort


@jit(nogil=True, inline="always")
def step(
    x: Array,
    y: Array,
    flows: Array,
    rates: Array,
    uptake: Array,
    cure: Array,
    alive: float,
    new: float,
    viraemic: float,
    retreatment: float,
) -> None:
    """Fill `y`, which starts at zero, with the year after `x`, and add that year's counts to `flows`."""
    for i in range(5):
        last = i == 4
        leaves = rates[TO_DC] + rates[TO_HCC] if last else rates[FIBROSIS + i]
        found, treated = x[UNDIAGNOSED + i] * rates[FOUND + i], x[DIAGNOSED + i] * uptake[i]
        retreated = x[FAILED + i] * retreatment
        for care, people in (
            (UNDIAGNOSED, x[UNDIAGNOSED + i] - found),
            (DIAGNOSED, x[DIAGNOSED + i] + found - treated),
            (TREATED, treated + retreated),
            (FAILED, x[FAILED + i] - retreated),
        ):
            y[care + i] += alive * people * (1 - leaves)
            if not last:
                y[care + i + 1] += alive * people * leaves
        finished = alive * x[TREATED + i] * (1 - leaves if last else 1)
        stays = 1 - rates[CURED_TO_DC] - rates[CURED_TO_HCC] if last else 1
        y[CURED + i] += finished * cure[i] + alive * x[CURED + i] * stays
        y[FAILED + i] += finished * (1 - cure[i])
        if last:  # whoever decompensates or develops cancer is diagnosed then
            found += (x[UNDIAGNOSED + i] - found) * leaves
        flows[BY_STAGE + i] += found
        flows[DIAGNOSES] += found / viraemic

    y[UNDIAGNOSED] += alive * new * rates[CHRONIC] * (1 - rates[ACUTE_FOUND])
    y[DIAGNOSED] += alive * new * rates[CHRONIC] * rates[ACUTE_FOUND]
    flows[DIAGNOSES] += new * rates[ACUTE_FOUND]

    cirrhotic = x[UNDIAGNOSED + 4] + x[DIAGNOSED + 4] + x[TREATED + 4] + x[FAILED + 4]
    for late, at_risk, first in ((LATE, cirrhotic, TO_DC), (LATE_CURED, x[CURED + 4], CURED_TO_DC)):
        flows[CANCERS] += alive * at_risk * rates[first + 1]
        for k in range(2):
            survivors = x[late + k] * max(alive - rates[LIVER_DEATH + k], 0)
            y[late + k] += alive * at_risk * rates[first + k] + survivors * (1 - rates[TO_TRANSPLANT + k])
            y[late + 2] += survivors * rates[TO_TRANSPLANT + k]
            y[late + 3] += x[late + 2 + k] * max(alive - rates[LIVER_DEATH + 2 + k], 0)


@jit(nogil=True)
def project(theta: Array, setting: Setting) -> Path:
    cohorts, years = setting.survival.shape
    groups, viraemic, retreatment = setting.genotypes.size, setting.viraemic, setting.retreatment
    states = np.zeros((cohorts, groups, years + 1, STATES))
    flows = np.zeros((cohorts, years, FLOWS))
    infections, rates = np.empty((cohorts, years)), np.empty((cohorts, years, RATES))
    uptake = _with_odds(setting.uptake, math.exp(theta[UPTAKE_ODDS]))
    cure = _with_odds(setting.cure, math.exp(theta[CURE_ODDS]))
    power = 1.0 if (setting.effort == 1).all() else math.exp(theta[SHARED + cohorts * (OWN_INFECTIONS + years)])
    for c in range(cohorts):
        own, rate = theta[SHARED + c * (OWN_INFECTIONS + years) :], rates[c]
        _fill_rates(rate[0], theta, own)
        for t in range(years - 1, -1, -1):  # downwards, so that the first year's are still those of usual testing
            testing = setting.effort[c, t] ** power * (math.exp(theta[-1]) if t >= setting.step else 1)
            for k in range(RATES):
                rate[t, k] = rate[0, k] if k < ACUTE_FOUND or testing == 1 else _times_odds(rate[0, k], testing)
        level = 0.0
        for t in range(years):
            level += own[OWN_INFECTIONS + t]
            infections[c, t] = setting.scale[c] * math.exp(level)
        for g in range(groups):
            share, path = setting.genotypes[g], states[c, g]
            _fill_start(path[0], own, rate[0], setting.scale[c] * share, setting.survival[c, 0])
            for t in range(years):
                alive, new = setting.survival[c, t], infections[c, t] * share
                x, y = path[t], path[t + 1]
                step(x, y, flows[c, t], rate[t], uptake[g, t], cure[g, t], alive, new, viraemic, retreatment)
        for t in range(years):
            flows[c, t, CANCERS] /= setting.hcc_share
    return Path(states, flows, infections, rates, uptake, cure, power)


@jit(nogil=True)
def _fill_rates(rates: Array, theta: Array, own: Array) -> None:
    for k in range(UPTAKE_ODDS):
        rates[k] = _expit(theta[k] + (own[OWN_SPEED] if FIBROSIS <= k < TO_DC else 0))
    rates[ACUTE_FOUND] = _expit(own[OWN_ACUTE])
    odds = 0.0
    for i in range(5):
        odds += own[OWN_FOUND + i]
        rates[FOUND + i] = _expit(odds)


@jit(nogil=True)
def _fill_start(x: Array, own: Array, rates: Array, scale: float, alive: float) -> None:
    """Nobody has been treated yet. DC and HCC hold as many as balance those who come and go."""
    total = 0.0
    for i in range(5):
        x[i] = math.exp(own[OWN_STAGES + i])
        total += x[i]
    undiagnosed, diagnosed = math.exp(own[OWN_UNDIAGNOSED]), math.exp(own[OWN_DIAGNOSED])
    for i in range(5):
        people = scale * x[i] / total
        x[UNDIAGNOSED + i], x[DIAGNOSED + i] = people * undiagnosed, people * diagnosed
    for k in range(2):
        stays = max(alive - rates[LIVER_DEATH + k], 0) * (1 - rates[TO_TRANSPLANT + k])
        x[LATE + k] = alive * (x[UNDIAGNOSED + 4] + x[DIAGNOSED + 4]) * rates[TO_DC + k] / (1 - stays)


@jit(nogil=True)
def _with_odds(chances: Array, ratio: float) -> Array:
    scaled = np.empty_like(chances)
    for k, chance in enumerate(chances.flat):
        scaled.flat[k] = _times_odds(chance, ratio)
    return scaled


@jit(nogil=True, inline="always")
def _times_odds(chance: float, ratio: float) -> float:
    return ratio * chance / (1 - chance + ratio * chance)


@jit(nogil=True)
def _expit(logit: float) -> float:
    return 1 / (1 + math.exp(-logit))
