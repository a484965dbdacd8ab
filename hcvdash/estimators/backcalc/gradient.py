"""The model run backwards: from derivatives by the yearly counts to derivatives by the parameters.

A name that starts with `d` is the derivative of the log-likelihood by the quantity of that name.
"""

import math

import numpy as np

from hcvdash.compiling import jit
from hcvdash.estimators.backcalc import model as m
from hcvdash.study.declare.arrays import Array


@jit(nogil=True)
def pull_back(dflows: Array, path: m.Path, setting: m.Setting, dtheta: Array) -> None:
    """Add the derivatives by the parameters to `dtheta`."""
    cohorts, years = setting.survival.shape
    dx, drates = np.empty(m.STATES), np.empty(m.RATES)
    viraemic, retreatment = setting.viraemic, setting.retreatment
    power = m.SHARED + cohorts * (m.OWN_INFECTIONS + years)
    for c in range(cohorts):
        down, rates = dtheta[m.SHARED + c * (m.OWN_INFECTIONS + years) :], path.rates[c]
        drates[:] = 0
        steady = setting.step == years  # then all years' chances of diagnosis are one, and can be settled at once
        for t in range(years):
            dflows[c, t, m.CANCERS] /= setting.hcc_share
            steady &= setting.effort[c, t] == 1
        for g in range(setting.genotypes.size):
            dx[:] = 0
            dlevel = 0.0
            for t in range(years - 1, -1, -1):
                x, uptake, cure = path.states[c, g, t], path.uptake[g, t], path.cure[g, t]
                alive, new = setting.survival[c, t], path.infections[c, t] * setting.genotypes[g]
                dlevel += new * _step_back(
                    x, dx, dflows[c, t], rates[t], drates, uptake, cure, alive, new, viraemic, retreatment, dtheta
                )
                down[m.OWN_INFECTIONS + t] += dlevel
                if not steady:
                    dtesting = _diagnosis_back(rates[t], drates, down)
                    if setting.effort[c, t] != 1:
                        dtheta[power] += dtesting * path.power * math.log(setting.effort[c, t])
                    if t >= setting.step:
                        dtheta[-1] += dtesting
            _start_back(path.states[c, g, 0], dx, down)
        _rates_back(rates[0], drates, dtheta, down)
        _diagnosis_back(rates[0], drates, down)


@jit(nogil=True, inline="always")
def _step_back(
    x: Array,
    dx: Array,
    dflows: Array,
    rates: Array,
    drates: Array,
    uptake: Array,
    cure: Array,
    alive: float,
    new: float,
    viraemic: float,
    retreatment: float,
    dtheta: Array,
) -> float:
    """Turn `dx` from next year's into this year's, and give the derivative by new infections.

    Nothing after F4 is ever counted again, so the late states have no derivative.
    """
    chronic, acute = rates[m.CHRONIC], rates[m.ACUTE_FOUND]
    dchronic = alive * (dx[m.UNDIAGNOSED] * (1 - acute) + dx[m.DIAGNOSED] * acute)
    drates[m.CHRONIC] += new * dchronic
    drates[m.ACUTE_FOUND] += new * (alive * chronic * (dx[m.DIAGNOSED] - dx[m.UNDIAGNOSED]) + dflows[m.DIAGNOSES])
    dnew = chronic * dchronic + acute * dflows[m.DIAGNOSES]

    for i in range(5):  # upwards, so that stage i + 1 still holds next year's
        last = i == 4
        leaves = rates[m.TO_DC] + rates[m.TO_HCC] if last else rates[m.FIBROSIS + i]
        found, treated = x[m.UNDIAGNOSED + i] * rates[m.FOUND + i], x[m.DIAGNOSED + i] * uptake[i]
        retreated = x[m.FAILED + i] * retreatment
        dcounted = dflows[m.DIAGNOSES] / viraemic + dflows[m.BY_STAGE + i]
        dcured, dfailed = alive * dx[m.CURED + i], alive * dx[m.FAILED + i]
        dfinished = dcured * cure[i] + dfailed * (1 - cure[i])
        completes = 1 - leaves if last else 1
        dtheta[m.CURE_ODDS] += x[m.TREATED + i] * completes * (dcured - dfailed) * cure[i] * (1 - cure[i])
        dleaves = 0.0
        for care, people in (
            (m.UNDIAGNOSED, x[m.UNDIAGNOSED + i] - found),
            (m.DIAGNOSED, x[m.DIAGNOSED + i] + found - treated),
            (m.TREATED, treated + retreated),
            (m.FAILED, x[m.FAILED + i] - retreated),
        ):
            gain = (0 if last else dx[care + i + 1]) - dx[care + i]
            dleaves += alive * people * gain
            dx[care + i] = alive * (dx[care + i] + leaves * gain)
        if last:
            dx[m.UNDIAGNOSED + i] += dcounted * leaves
            dleaves += dcounted * (x[m.UNDIAGNOSED + i] - found) - x[m.TREATED + i] * dfinished
            drates[m.TO_DC] += dleaves
            drates[m.TO_HCC] += dleaves
            drates[m.CURED_TO_DC] -= dcured * x[m.CURED + i]
            drates[m.CURED_TO_HCC] -= dcured * x[m.CURED + i]
            dcured *= 1 - rates[m.CURED_TO_DC] - rates[m.CURED_TO_HCC]
        else:
            drates[m.FIBROSIS + i] += dleaves
        dfound = dx[m.DIAGNOSED + i] - dx[m.UNDIAGNOSED + i] + dcounted
        dtreated = dx[m.TREATED + i] - dx[m.DIAGNOSED + i]
        drates[m.FOUND + i] += x[m.UNDIAGNOSED + i] * dfound
        dtheta[m.UPTAKE_ODDS] += treated * (1 - uptake[i]) * dtreated
        dx[m.UNDIAGNOSED + i] += rates[m.FOUND + i] * dfound
        dx[m.DIAGNOSED + i] += uptake[i] * dtreated
        dx[m.FAILED + i] += retreatment * (dx[m.TREATED + i] - dx[m.FAILED + i])
        dx[m.TREATED + i] = completes * dfinished
        dx[m.CURED + i] = dcured

    dcancers = alive * dflows[m.CANCERS]
    for care in (m.UNDIAGNOSED, m.DIAGNOSED, m.TREATED, m.CURED, m.FAILED):
        risk = m.CURED_TO_HCC if care == m.CURED else m.TO_HCC
        drates[risk] += dcancers * x[care + 4]
        dx[care + 4] += dcancers * rates[risk]
    return dnew


@jit(nogil=True)
def _start_back(x: Array, dx: Array, down: Array) -> None:
    people = dsize = 0.0
    for i in range(5):
        undiagnosed = x[m.UNDIAGNOSED + i] * dx[m.UNDIAGNOSED + i]
        diagnosed = x[m.DIAGNOSED + i] * dx[m.DIAGNOSED + i]
        down[m.OWN_UNDIAGNOSED] += undiagnosed
        down[m.OWN_DIAGNOSED] += diagnosed
        down[m.OWN_STAGES + i] += undiagnosed + diagnosed
        people += x[m.UNDIAGNOSED + i]
        dsize += undiagnosed + diagnosed
    for i in range(5):
        down[m.OWN_STAGES + i] -= dsize * x[m.UNDIAGNOSED + i] / people


@jit(nogil=True)
def _rates_back(rates: Array, drates: Array, dtheta: Array, down: Array) -> None:
    for k in range(m.TO_TRANSPLANT):
        dlogit = drates[k] * (rates[k] * (1 - rates[k]))
        dtheta[k] += dlogit
        if m.FIBROSIS <= k < m.TO_DC:
            down[m.OWN_SPEED] += dlogit


@jit(nogil=True)
def _diagnosis_back(rates: Array, drates: Array, down: Array) -> float:
    """Move the derivatives by the chances of diagnosis from `drates` to `down`. Gives that by log testing."""
    for k in range(m.ACUTE_FOUND, m.RATES):
        drates[k] *= rates[k] * (1 - rates[k])
    dacute, dodds = drates[m.ACUTE_FOUND], 0.0
    down[m.OWN_ACUTE] += dacute
    for i in range(4, -1, -1):
        dodds += drates[m.FOUND + i]
        down[m.OWN_FOUND + i] += dodds
    for k in range(m.ACUTE_FOUND, m.RATES):
        drates[k] = 0
    return dacute + dodds
