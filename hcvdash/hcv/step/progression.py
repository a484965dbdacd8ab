"""Steps 3 to 7 of the yearly step: other deaths, progression, transplants and liver deaths."""

import numpy as np

from hcvdash.compiling import jit
from hcvdash.hcv.step.state import CELLS, LIVER_DEATHS, NEW_DC, NEW_HCC, OTHER_DEATHS, STAGES, TRANSPLANTS
from hcvdash.study.declare.arrays import Array

# "reassoc" lets sums be added up in any order, which vectorising them needs.
compiled = jit(nogil=True, fastmath={"reassoc", "contract"}, _nrt=True)
leaf = jit(nogil=True, fastmath={"reassoc", "contract"}, _nrt=False)
"""For a function that makes no array. It then counts no references, which for all the schedules' arrays takes as long
as its work."""

# Where each stage starts in a flat [stage, cell] table. With offsets that are constants, the compiler can
# tell that the stages do not overlap, and vectorises the loop over all of them.
F0, F1, F2, F3, F4, DC, HCC1, HCC2, LT1, LT2 = range(0, STAGES * CELLS, CELLS)


@compiled
def progress(
    people: Array,
    arrivals: Array,
    moves: tuple[Array, Array, Array],
    other_death: Array,
    transplanted: Array,
    events: Array,
    liver_deaths: Array,
    staying: float,
    others: Array | None,
    share: float,
) -> float:
    """Move on everyone in one care state, as [genotype, stage and cell].

    Those who reach decompensation or cancer join `arrivals`, which may be `people`. It gives the number left alive.
    Only the share `staying` of them are kept, and a `share` of `others` are added: doing that here saves two passes.
    """
    onward, to_cancer, fatal = moves
    leaving, living = np.empty(3 * CELLS), 0.0  # to decompensation, to cancer, and by liver death
    for genotype in range(len(people)):
        group, joined = people[genotype], arrivals[genotype]
        other_deaths = survivors = transplants = 0.0
        for cell in range(CELLS):
            alive = 1 - other_death[cell]
            kept = alive * staying
            fibrotic, early, to_dc, early_cancer = _fibrosis(group, cell, onward, to_cancer)
            dc, hcc1, hcc2 = group[DC + cell], group[HCC1 + cell], group[HCC2 + cell]
            lt1, lt2 = group[LT1 + cell], group[LT2 + cell]
            everyone = fibrotic + dc + hcc1 + hcc2 + lt1 + lt2
            other_deaths, survivors = other_deaths + everyone * other_death[cell], survivors + everyone * alive

            # Moves out of one stage share the same base. Other deaths thin all stages alike, so they are applied last.
            dc_cancer = dc * to_cancer[DC + cell]
            dc -= dc_cancer

            to_lt = (dc + hcc1 + hcc2) * transplanted[cell]
            waits = 1 - transplanted[cell]
            dc, hcc1, hcc2 = dc * waits, hcc1 * waits, hcc2 * waits
            transplants += to_lt * alive

            dc_dies, hcc1_dies, hcc2_dies = dc * fatal[DC + cell], hcc1 * fatal[HCC1 + cell], hcc2 * fatal[HCC2 + cell]
            lt1_dies, lt2_dies = lt1 * fatal[LT1 + cell], lt2 * fatal[LT2 + cell]

            stages = (
                *early,
                _left(dc, dc_dies),
                0.0,
                _left(hcc1 + hcc2, hcc1_dies + hcc2_dies),
                to_lt,
                _left(lt1 + lt2, lt1_dies + lt2_dies),
            )
            for stage in range(len(stages)):
                place = stage * CELLS + cell
                group[place] = stages[stage] * kept + _share(others, genotype, place, share)
            leaving[cell] = to_dc * alive
            leaving[CELLS + cell] = (early_cancer + dc_cancer) * alive
            leaving[2 * CELLS + cell] = (dc_dies + hcc1_dies + hcc2_dies + lt1_dies + lt2_dies) * alive

        new_dc = new_hcc = died = 0.0
        for cell in range(CELLS):
            to_dc, to_hcc, dying = leaving[cell], leaving[CELLS + cell], leaving[2 * CELLS + cell]
            joined[DC + cell] += to_dc * staying
            joined[HCC1 + cell] += to_hcc * staying
            liver_deaths[cell] += dying
            new_dc, new_hcc, died = new_dc + to_dc, new_hcc + to_hcc, died + dying
        events[OTHER_DEATHS] += other_deaths
        events[TRANSPLANTS] += transplants
        events[NEW_DC] += new_dc
        events[NEW_HCC] += new_hcc
        events[LIVER_DEATHS] += died
        living += _left(survivors, died)
    return living


@compiled
def progress_early(
    people: Array,
    arrivals: Array,
    moves: tuple[Array, Array, Array],
    other_death: Array,
    events: Array,
    staying: float,
    others: Array | None,
    share: float,
) -> float:
    """The same in half the time, for a care state that all leave at decompensation or cancer."""
    onward, to_cancer, _ = moves
    leaving, living = np.empty(2 * CELLS), 0.0
    for genotype in range(len(people)):
        group, joined = people[genotype], arrivals[genotype]
        other_deaths = new_dc = new_hcc = 0.0
        for cell in range(CELLS):
            alive = 1 - other_death[cell]
            kept = alive * staying
            fibrotic, early, to_dc, early_cancer = _fibrosis(group, cell, onward, to_cancer)
            other_deaths, living = other_deaths + fibrotic * other_death[cell], living + fibrotic * alive
            for stage in range(len(early)):
                place = stage * CELLS + cell
                group[place] = early[stage] * kept + _share(others, genotype, place, share)
            leaving[cell], leaving[CELLS + cell] = to_dc * alive, early_cancer * alive
        for cell in range(CELLS):
            joined[DC + cell] += leaving[cell] * staying
            joined[HCC1 + cell] += leaving[CELLS + cell] * staying
            new_dc, new_hcc = new_dc + leaving[cell], new_hcc + leaving[CELLS + cell]
        events[OTHER_DEATHS] += other_deaths
        events[NEW_DC] += new_dc
        events[NEW_HCC] += new_hcc
    return living


@jit(inline="always")
def _fibrosis(
    group: Array, cell: int, onward: Array, to_cancer: Array
) -> tuple[float, tuple[float, ...], float, float]:
    """Of one cell in F0 to F4: how many there are, each stage a year on, and who reach DC and who cancer."""
    f0, f1, f2, f3, f4 = group[cell], group[F1 + cell], group[F2 + cell], group[F3 + cell], group[F4 + cell]
    to_f1, to_f2, to_f3 = f0 * onward[cell], f1 * onward[F1 + cell], f2 * onward[F2 + cell]
    to_f4, to_dc = f3 * onward[F3 + cell], f4 * onward[F4 + cell]
    f3_cancer, f4_cancer = f3 * to_cancer[F3 + cell], f4 * to_cancer[F4 + cell]
    stages = (
        f0 - to_f1,
        f1 - to_f2 + to_f1,
        f2 - to_f3 + to_f2,
        _left(f3, to_f4 + f3_cancer) + to_f3,
        _left(f4, to_dc + f4_cancer) + to_f4,
    )
    return f0 + f1 + f2 + f3 + f4, stages, to_dc, f3_cancer + f4_cancer


@leaf
def _share(others: Array | None, genotype: int, place: int, share: float) -> float:
    """Compiled apart for None, where it costs nothing: adding -0.0 changes no number, so the compiler drops it."""
    return -0.0 if others is None else others[genotype][place] * share


@leaf
def _left(people: float, leaving: float) -> float:
    """Never below 0, which rounding could make it where everyone leaves."""
    left = people - leaving
    return left if left > 0 else 0.0
