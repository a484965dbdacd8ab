"""What both estimators know of how the counts came about: testing effort, a step in it, and who is notified."""

from typing import NamedTuple

import numpy as np

from hcvdash.errors import InputError
from hcvdash.estimators.interval import Interval
from hcvdash.estimators.surveillance import Surveillance
from hcvdash.study.declare.arrays import Array

ANTIBODY_SHARE = 0.74
"""The viraemic share of those with antibodies: 26% clear the virus (doi:10.1111/j.1365-2893.2005.00651.x)."""
LEAST_VIRAEMIC_SHARE = 0.01
_BESIDE_A_STEP = 3


class Step(NamedTuple):
    """From `year` on, testing was `k` times what it had been."""

    year: int
    k: Interval


def step_summary(step: Step | None) -> dict[str, float | None]:
    low, k, high = step.k if step else (None,) * 3
    return {"step": step.year if step else None, "k": k, "k_low": low, "k_high": high}


def effort(data: Surveillance) -> Array:
    """As [cohort, year], with a mean of 1 in each cohort."""
    return np.ones(data.diagnoses.shape) if data.effort is None else np.ascontiguousarray(data.effort, float)


def effort_varies(data: Surveillance) -> bool:
    return bool((effort(data) != 1).any())


def years_before(step: int | None, data: Surveillance) -> int:
    """How many of the years come before the step: all, if there is none."""
    if step is None:
        return len(data.years)
    if step in (possible := data.years[_BESIDE_A_STEP : 1 - _BESIDE_A_STEP]):
        return data.years.index(step)
    way = f"It can be from {possible[0]} to {possible[-1]}." if possible else "Use more years, or no step."
    raise InputError(
        f"A step in {step} needs three years before it and three from it on, and the years used are "
        f"{data.years[0]} to {data.years[-1]}. {way}"
    )


def check_viraemic_share(share: float) -> None:
    if not LEAST_VIRAEMIC_SHARE <= share <= 1:
        raise InputError(
            f"The viraemic share of notifications is {share:g}. It must be from {LEAST_VIRAEMIC_SHARE} to 1. For a "
            f"percentage, write it like {ANTIBODY_SHARE:.0%}."
        )


def notes(data: Surveillance, step: int | None, viraemic_share: float) -> list[str]:
    """What the estimate assumes of them."""
    told = ["the table's effort"] * (data.effort is not None) + [f"a step in {step}"] * (step is not None)
    testing = (
        f"Testing follows {' and '.join(told)}. That assumes that added tests reach the infected as the others did."
        if told
        else "Testing is taken to be steady. If it rose, the estimate is too high: give a column 'effort', or a step."
    )
    notified = (
        f"{viraemic_share * 100:g}% of the chronic cases notified are taken to have the virus. Only they count."
        if viraemic_share < 1
        else "Everyone notified is taken to have the virus. If notifications rest on antibodies, set the viraemic "
        f"share to about {ANTIBODY_SHARE:.0%}."
    )
    return [testing, notified]
