"""The yearly step, compiled. docs/model.md numbers the same nine steps.

It releases the GIL, so threads can run it on several cores. Every innermost loop runs along the
cells, which lie next to each other in memory, so that the compiler can vectorise it.
Inside, people are [care, group, genotype, stage and cell], and a study without groups has one group. Time goes with the
number of passes over them. So empty care states are skipped, as are the later stages of the unreached, who are all in
F0 to F4.
"""

import numpy as np

from hcvdash.hcv.step.care import diagnose, share_of, treat
from hcvdash.hcv.step.infection import add, effect, inject, reinfect
from hcvdash.hcv.step.progression import compiled, leaf, progress, progress_early
from hcvdash.hcv.step.state import (
    AGAIN,
    CARE_STATES,
    CELLS,
    CURED,
    DC,
    DIAGNOSED,
    FOLLOW_NEED,
    GROUP_FIGURES,
    HCC1,
    HCC2,
    INFECTED,
    JOINED,
    LATE_PRESENTERS,
    LEFT,
    LIVING,
    MIGRANTS,
    NEW_DC,
    NEW_HCC,
    NEWLY_CURED,
    NSP,
    OAT,
    PWID,
    REINFECTED,
    SAFETY,
    STAGES,
    TESTED_SHARE,
    UNDIAGNOSED,
    UNREACHED,
    Biology,
    Record,
    Run,
    Schedules,
    Spread,
)
from hcvdash.study.declare.arrays import AGES, Array

_TRACE = 2.0**-200
"""The share that is kept of a group that everyone leaves, since those who join the rest are scaled up from it."""


def extend(run: Run, biology: Biology, schedules: Schedules, stop: int) -> Run:
    """Carry a run on until it has `stop` years."""
    genotypes, years = len(biology.entering), schedules.part(run.years, stop)
    whole, record = run.record.with_room(stop - run.years)
    record.coverage[:] = years.coverage
    by_group = run.people.reshape(CARE_STATES, -1, genotypes, STAGES * CELLS)
    people, share = _advance(by_group, run.transplant_share, biology, run.spread, years, record)
    return Run(whole, people.reshape(run.people.shape), share, run.spread)


@compiled
def _advance(
    people: Array, transplant_share: float, biology: Biology, spread: Spread, schedules: Schedules, out: Record
) -> tuple[Array, float]:
    # People are a window on a longer strip. Moving it one place back makes everyone a year older, with no copying.
    years, groups = len(schedules.infections), people.shape[1]
    strip = np.zeros(years + people.size)
    _move_in(people.ravel(), strip[years:])
    people = strip[years:].reshape(people.shape)
    totals, unwanted = np.zeros((CARE_STATES, groups)), np.zeros(CELLS)
    by_row = np.zeros((len(biology.entering), STAGES))
    for care in range(CARE_STATES):
        for group in range(groups):
            totals[care, group] = _count(people, care, group, by_row, unwanted)
    any_cured, genotype_mix = totals[CURED].any(), biology.entering.sum(axis=1) / biology.entering.sum()
    pwid, migrants = spread.places[PWID], spread.places[MIGRANTS]
    figures, courses = np.zeros((groups, GROUP_FIGURES)), np.zeros(groups)
    moves = biology.onward.reshape(2, -1), biology.to_cancer.reshape(2, -1), biology.fatal.reshape(2, -1)
    joining, leaving, infected = spread.joining.reshape(2, -1), np.zeros(groups), np.zeros(groups)
    for kind, group in enumerate(spread.places):
        if group:
            leaving[group] = spread.leaving[kind]

    for year in range(years):
        flows, unreached = out.flows[year], schedules.unreached[year]
        viraemic = totals[UNDIAGNOSED].sum() + totals[DIAGNOSED].sum() + totals[UNREACHED].sum()
        figures.fill(0.0)
        for kind, group in enumerate(spread.places):
            if group:
                figures[group, TESTED_SHARE] = schedules.aimed_testing[year, kind]
                courses[group] = schedules.aimed_courses[year, kind]
        diagnose(people, schedules, year, flows, figures, totals[UNDIAGNOSED])  # 1
        treat(people, schedules, year, flows, figures, courses, out.treated[year])  # 2

        any_cured = any_cured or flows[NEWLY_CURED] > 0
        in_use = (True, schedules.treat_from[year] == DIAGNOSED, any_cured, unreached > 0)
        if schedules.to_transplant[year] != FOLLOW_NEED:
            transplant_share = _transplant_share(people, biology, schedules, year, pwid)
        transplanted, events = biology.transplantable * transplant_share, out.events[year]
        for group in range(groups - 1, -1, -1):  # 3 to 7. The rest go last, to take in those who have stopped injecting
            other_death = (schedules.other_death_pwid if pwid and group == pwid else schedules.other_death)[year]
            figures[group, LEFT], infected[group] = _progress(
                people, group, pwid, leaving, in_use, moves, other_death, transplanted, events, out.liver_deaths[year]
            )

        pressure = schedules.pressure[year] + schedules.pressure_per_viraemic[year] * viraemic
        pressure *= effect(spread, schedules, year, SAFETY)
        outside = max(schedules.infections[year] - spread.infections, 0.0) * pressure
        if pwid:
            before = totals[UNDIAGNOSED, pwid] + totals[DIAGNOSED, pwid] + totals[UNREACHED, pwid]
            contact = spread.contact * effect(spread, schedules, year, OAT) * effect(spread, schedules, year, NSP)
            inject(people, spread, contact, before, infected[pwid], genotype_mix, figures[pwid])
        if migrants:
            figures[migrants, JOINED] = schedules.arrivals[year]
        flows[INFECTED], flows[REINFECTED] = outside + figures[pwid, JOINED], figures[pwid, AGAIN]
        for group in range(groups):
            if not pwid or group != pwid:
                flows[REINFECTED] += reinfect(
                    people, group, genotype_mix, min(schedules.reinfection[year] * pressure, 1.0)
                )

        _hold_back_the_oldest(people, in_use)  # 8
        people = strip[years - year - 1 : len(strip) - year - 1].reshape(people.shape)
        for care, share in ((UNDIAGNOSED, 1 - unreached), (UNREACHED, unreached)):  # 9
            for genotype in range(len(genotype_mix) if share else 0):
                add(people[care, 0, genotype], biology.entering[genotype], outside * share)
                for kind, group in enumerate(spread.places):
                    if group:
                        stages = joining[kind, : CELLS if kind == PWID else DC * CELLS]
                        add(
                            people[care, group, genotype],
                            stages,
                            figures[group, JOINED] * share * genotype_mix[genotype],
                        )

        for care in range(CARE_STATES):
            by_cell = unwanted if care == CURED else out.viraemic[year]
            for group in range(groups if in_use[care] else 0):
                totals[care, group] = _count(people, care, group, out.stock[year, care], by_cell)
                figures[group, LIVING] += totals[care, group] * (care != CURED)
        for kind, group in enumerate(spread.places):
            if group:
                _move_in(figures[group], out.groups[year, kind])
    return people, transplant_share


@leaf
def _extent(people: Array, care: int) -> tuple[int, int]:
    """How many genotypes a care state has, and how many stages and cells of each."""
    return 1 if care == CURED else people.shape[2], (DC if care == UNREACHED else STAGES) * CELLS


@leaf
def _move_in(source: Array, target: Array) -> None:
    """Several times as fast as Numba's `target[:] = source`."""
    for index in range(len(source)):
        target[index] = source[index]


@leaf
def _count(people: Array, care: int, group: int, by_stage: Array, by_cell: Array) -> float:
    """Add to the sums by genotype and stage, and by cell. Five stages at a time, so that each number is read once."""
    total, (genotypes, length) = 0.0, _extent(people, care)
    for genotype in range(genotypes):
        for stage in range(0, length // CELLS, 5):
            block = people[care, group, genotype, stage * CELLS :]
            a = b = c = d = e = 0.0
            for cell in range(CELLS):
                five = (
                    block[cell],
                    block[CELLS + cell],
                    block[2 * CELLS + cell],
                    block[3 * CELLS + cell],
                    block[4 * CELLS + cell],
                )
                a, b, c, d, e = a + five[0], b + five[1], c + five[2], d + five[3], e + five[4]
                by_cell[cell] += five[0] + five[1] + five[2] + five[3] + five[4]
            for offset, part in enumerate((a, b, c, d, e)):
                by_stage[genotype, stage + offset] += part
                total += part
    return total


@leaf
def _transplant_share(people: Array, biology: Biology, schedules: Schedules, year: int, pwid: int) -> float:
    """The share to transplant of the candidates who will still be there after steps 3 and 4."""
    if schedules.to_transplant[year] == 0:
        return 0.0
    candidates = 0.0
    for group in range(people.shape[1]):
        other_death = (schedules.other_death_pwid if pwid and group == pwid else schedules.other_death)[year]
        for care in (UNDIAGNOSED, DIAGNOSED, CURED):
            to_cancer = biology.to_cancer[int(care == CURED), DC]
            for genotype in range(_extent(people, care)[0]):
                ill = people[care, group, genotype]
                for cell in range(CELLS):
                    still = ill[DC * CELLS + cell] * (1 - to_cancer[cell]) + ill[HCC1 * CELLS + cell]
                    still += ill[HCC2 * CELLS + cell]
                    candidates += still * (1 - other_death[cell]) * biology.transplantable[cell]
    return share_of(schedules.to_transplant[year], candidates)


@leaf
def _progress(
    people: Array,
    group: int,
    pwid: int,
    leaving: Array,
    in_use: tuple[bool, ...],
    moves: tuple[Array, Array, Array],
    other_death: Array,
    transplanted: Array,
    events: Array,
    liver_deaths: Array,
) -> tuple[float, float]:
    """Gives those who leave the group, and the viraemic who stay.

    The diagnosed go first, so that those who present late do not move again.
    """
    staying, stopped = max(1 - leaving[group], _TRACE), leaving[pwid] / max(1 - leaving[pwid], _TRACE)
    everyone = viraemic = 0.0
    for care in (DIAGNOSED, CURED, UNDIAGNOSED, UNREACHED):
        if not in_use[care]:
            continue
        cured, presents = int(care == CURED), in_use[DIAGNOSED] and care in (UNDIAGNOSED, UNREACHED)
        block = people[care, group, : _extent(people, care)[0]]
        arrivals, others = people[DIAGNOSED if presents else care, group], people[care, pwid]
        own, happened = (moves[0][cured], moves[1][cured], moves[2][cured]), events[care]
        if care == UNREACHED and pwid and not group:
            alive = progress_early(block, arrivals, own, other_death, happened, staying, others, stopped)
        elif care == UNREACHED:
            alive = progress_early(block, arrivals, own, other_death, happened, staying, None, 0.0)
        elif pwid and not group:
            alive = progress(
                block, arrivals, own, other_death, transplanted, happened, liver_deaths, staying, others, stopped
            )
        else:
            alive = progress(
                block, arrivals, own, other_death, transplanted, happened, liver_deaths, staying, None, 0.0
            )
        everyone, viraemic = everyone + alive, viraemic + alive * (1 - cured)
        if presents:
            happened[LATE_PRESENTERS] = happened[NEW_DC] + happened[NEW_HCC]
    return everyone * leaving[group], viraemic * (1 - leaving[group])


@leaf
def _hold_back_the_oldest(people: Array, in_use: tuple[bool, ...]) -> None:
    """The oldest age is open, so those in it join the age below before everyone moves up one place."""
    for care in range(CARE_STATES):
        genotypes, length = _extent(people, care)
        for group in range(people.shape[1] if in_use[care] else 0):
            for genotype in range(genotypes):
                block = people[care, group, genotype]
                for oldest in range(AGES - 1, length, AGES):
                    block[oldest - 1] += block[oldest]
                    block[oldest] = 0.0
