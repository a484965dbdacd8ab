"""The past: infections scaled to meet the known prevalence, then split by diagnosis."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hcvdash.hcv.setting import Setting
from hcvdash.hcv.step.kernel import extend
from hcvdash.hcv.step.state import CURED, DC, DIAGNOSED, UNDIAGNOSED, UNREACHED, Biology, Record, Run, Schedules
from hcvdash.study.declare.declaration import EntryError, Overstep
from hcvdash.study.digests import Memo, digest, forget

_TOLERANCE = 1e-11


class History(NamedTuple):
    scale: float
    run: Run
    """Up to the end of the known year. Every viraemic person is still counted as undiagnosed."""


def calibrated(setting: Setting, schedules: Schedules, memo: Memo = forget) -> History:
    """The history that meets the known prevalence.

    Its key holds only the years up to the known one, so an edit to the future finds it in the memo.
    """
    if memo is forget:
        return _calibrate(setting, schedules)
    past = [array[: setting.past] for array in (*schedules, *setting.infection_curves)]
    key = digest("history", past, setting.biology, setting.study["epidemic.known.viraemic"])
    return memo(key, lambda: _calibrate(setting, schedules))


def _calibrate(setting: Setting, schedules: Schedules) -> History:
    study, biology, past = setting.study, setting.biology, setting.past
    target, known = study["epidemic.known.viraemic"], study["epidemic.known.year"]
    scaled, fixed = setting.infection_curves
    if not scaled[:past].any():
        raise _no_solution(setting, f"the curve and the spontaneous clearance leave no infections to scale by {known}")

    # Until the first year with a fixed number of anything, everything is proportional to the scale.
    counts = fixed + schedules.to_treat + schedules.to_treat_by_genotype.sum(axis=1) + np.abs(schedules.to_transplant)
    proportional = int(np.argmax(counts[:past] > 0)) if counts[:past].any() else past
    unit = _from_nobody(biology, schedules._replace(infections=scaled), proportional)
    runs: dict[float, Run] = {}
    no_years, rest = Record.empty(0, len(setting.genotypes)), schedules.part(proportional, past)

    def excess(scale: float) -> float:
        early = Run(no_years, unit.people * scale, 0.0)
        later = rest._replace(infections=setting.infections(scale)[proportional:past])
        runs.clear()  # only the last is wanted, and the next can reuse its memory
        runs[scale] = extend(early, biology, later, past - proportional)
        return runs[scale].people[UNDIAGNOSED].sum() / target - 1

    if fixed.any() and excess(0.0) > 0:
        raise _no_solution(
            setting,
            f"the {fixed[past - 1]:,.0f} new infections a year alone leave {(excess(0.0) + 1) * target:,.0f} "
            "people infected. Lower them, or raise the number infected",
        )
    # Those alive, the cured included, are nearly proportional to the scale. That gives the first step its slope.
    guess = target / scaled[:past].sum()
    scale = _root(excess, guess, lambda: -1 - runs[guess].record.stock[-1:, CURED].sum() / target)
    if scale is None:
        raise _no_solution(setting, f"however many are infected, they have died or been cured by the end of {known}")
    record = Record._make(array * scale for array in unit.record).then(runs[scale].record)
    return History(scale, runs[scale]._replace(record=record))


def _from_nobody(biology: Biology, schedules: Schedules, years: int) -> Run:
    """Through years with no fixed number treated. If no share is either, one genotype is run to stand for all."""
    if schedules.uptake[:years].any():
        return extend(Run.nobody(len(biology.entering)), biology, schedules, years)
    mix, nobody = biology.entering.sum(axis=1), np.zeros((len(schedules.uptake), 1))
    together = biology._replace(entering=biology.entering.sum(axis=0, keepdims=True))
    one = extend(
        Run.nobody(1), together, schedules._replace(to_treat_by_genotype=nobody, uptake=nobody, svr=nobody), years
    )
    record = one.record._replace(stock=one.record.stock * mix[:, None], treated=one.record.treated * mix)
    return one._replace(record=record, people=one.people * mix[:, None, None])


def _root(excess: Callable[[float], float], guess: float, at_zero: Callable[[], float]) -> float | None:
    """Where a rising function is 0. It is nearly a line, so a few secant steps do; bisection guards them.

    `at_zero` is asked after the first try where that line would start.
    """
    below, above = 0.0, np.inf
    earlier, earlier_excess, scale = 0.0, 0.0, guess
    for _ in range(200):
        found = excess(scale)
        if abs(found) < _TOLERANCE:
            return scale
        below, above = (scale, above) if found < 0 else (below, scale)
        if scale > guess * 1e9:
            return None
        if above - below < below * 1e-15:
            return scale if abs(found) < 1e-8 else None
        slope = (found - (earlier_excess if earlier else at_zero())) / (scale - earlier)
        earlier, earlier_excess = scale, found
        scale = min(scale - found / slope, scale * 100) if slope > 0 else np.inf
        if not below < scale < above:
            scale = below * 100 if above == np.inf else (below + above) / 2
    return None


def _no_solution(setting: Setting, reason: str) -> EntryError:
    target = setting.study["epidemic.known.viraemic"]
    problem = f"calibration to {target:,.0f} has no solution: {reason}."
    return EntryError(setting.study.declared("epidemic.known.viraemic"), problem)


def split_by_diagnosis(setting: Setting, run: Run) -> Run:
    """The diagnosed are first those from decompensation on, and then the same share of everyone in F0 to F4."""
    study = setting.study
    diagnosed, unreached = study["epidemic.known.diagnosed"], study["care.unreached_share"]
    viraemic = run.people[UNDIAGNOSED]
    early, late = viraemic[:, :DC].sum(), viraemic[:, DC:].sum()
    short = diagnosed < late * (1 - 1e-9)
    if short and not study["epidemic.known.advanced_undiagnosed"]:
        raise Overstep(
            study.declared("epidemic.known.diagnosed"),
            f"{diagnosed:,.0f} is fewer than the {np.ceil(late):,.0f} people whom the model has with "
            f"decompensation, cancer or a transplant in {study['epidemic.known.year']}, and all of those count as "
            "diagnosed. "
            f"Give at least {np.ceil(late):,.0f}, or let advanced disease be undiagnosed.",
            late,
        )
    share = float(np.clip((diagnosed - late) / early, 0, 1)) if early else 0.0
    if share + unreached > 1 + 1e-9:
        raise Overstep(
            study.declared("care.unreached_share"),
            f"{unreached:.1%} cannot be out of reach when {share:.1%} of those in F0 to F4 are diagnosed. "
            f"Allowed: up to {np.floor((1 - share) * 1000) / 1000:.1%}.",
            1 - share,
        )
    people = run.people.copy()
    known = diagnosed / late if short else 1.0
    people[UNDIAGNOSED, :, DC:], people[DIAGNOSED, :, DC:] = viraemic[:, DC:] * (1 - known), viraemic[:, DC:] * known
    for care, part in (
        (DIAGNOSED, share),
        (UNREACHED, unreached),
        (UNDIAGNOSED, max(1 - share - unreached, 0)),
    ):
        people[care, :, :DC] = viraemic[:, :DC] * part
    stock = run.record.stock.copy()
    stock[-1] = people.sum(axis=-1)
    return Run(run.record._replace(stock=stock), people, run.transplant_share)
