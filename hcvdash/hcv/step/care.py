"""Steps 1 and 2 of the yearly step: diagnosis and treatment, aimed at a group or for everyone.

`people` is [care, group, genotype, stage and cell] here, and `figures` is [group, group figure].
"""

import numpy as np

from hcvdash.hcv.step.progression import compiled, leaf
from hcvdash.hcv.step.state import (
    ADDED,
    AIMED_FOUND,
    AIMED_TREATED,
    ALL_TREATED,
    CELLS,
    CURED,
    DIAGNOSED,
    DIAGNOSIS,
    ELIGIBLE,
    NEWLY_CURED,
    SCREENABLE,
    STAGES,
    TESTED_POSITIVE,
    TESTED_SHARE,
    TREATMENT,
    UNDIAGNOSED,
    UNUSED_COURSES,
    Schedules,
)
from hcvdash.study.declare.arrays import AGES, Array


@leaf
def share_of(wanted: float, available: float) -> float:
    """The share of a pool that gives the number wanted, or all of it."""
    return min(wanted / available, 1.0) if available > 0 else 0.0


@leaf
def _move(source: Array, target: Array, share: float) -> None:
    """Move a share of everyone in a flat array to the same places in another."""
    for index in range(len(source)):
        moved = source[index] * share
        source[index] -= moved
        target[index] += moved


@leaf
def _with_effort(planned: float, available: float, aimed: float, schedules: Schedules, year: int, step: int) -> float:
    most = min(available, schedules.effort_cap[year, step] - aimed)
    return planned + schedules.effort[year, step] * max(most - planned, 0.0)


@leaf
def _findable(screenable: float, schedules: Schedules, year: int) -> float:
    """The most that screening can diagnose before a case takes more tests than is allowed."""
    followed_up, too_few = schedules.followed_up[year], schedules.not_worth_finding[year]
    if screenable <= too_few:
        return 0.0
    if schedules.yield_power[year] == 0:
        return min(screenable * followed_up, screenable - too_few)
    people = schedules.screened_people[year]
    if people <= screenable:
        return screenable * followed_up
    # The tests of other people for the first case, against the most allowed.
    first_case = (people - screenable) * too_few / (screenable * (people - too_few))
    return screenable * followed_up * (1 - first_case ** schedules.yield_power[year])


@leaf
def _tests(share: float, screenable: float, schedules: Schedules, year: int) -> float:
    """The people screened to diagnose a share of the screenable, as `Screening.tests` counts them."""
    tested, targeting = share / schedules.followed_up[year], schedules.targeting[year]
    of_others = 1 - max(1 - tested, 0.0) ** (1 / targeting) if schedules.yield_power[year] else tested / targeting
    return tested * screenable + of_others * max(schedules.screened_people[year] - screenable, 0.0)


@leaf
def _within_most_tests(share: float, screenable: float, schedules: Schedules, year: int) -> float:
    """The share of the screenable, or the smaller one whom the year's most tests diagnose."""
    most = schedules.most_tests[year]
    if share == 0 or most == np.inf or _tests(share, screenable, schedules, year) <= most:
        return share
    below, step = 0.0, share
    for _ in range(50):  # bisection
        step /= 2
        if _tests(below + step, screenable, schedules, year) <= most:
            below += step
    return below


@leaf
def _aged(people: Array, first: int, stop: int) -> float:
    """Those from one age up to another, of [genotype, stage and cell]."""
    total = 0.0
    for genotype in range(len(people)):
        for row in range(0, STAGES * CELLS, AGES):
            ages = people[genotype, row + first : row + stop]
            for age in range(len(ages)):
                total += ages[age]
    return total


@leaf
def diagnose(people: Array, schedules: Schedules, year: int, flows: Array, figures: Array, undiagnosed: Array) -> None:
    """`undiagnosed` is the number within reach in each group."""
    first, stop = schedules.screened_ages[year]
    everyone, screenable, aimed_found = stop - first == AGES, 0.0, 0.0
    for group in range(len(figures)):
        aimed = figures[group, TESTED_SHARE]
        figures[group, AIMED_FOUND] = aimed * undiagnosed[group]
        aimed_found += figures[group, AIMED_FOUND]
        of_age = undiagnosed[group] if everyone else _aged(people[UNDIAGNOSED, group], first, stop)
        screenable += (1 - aimed) * of_age
    findable = _findable(screenable, schedules, year)
    found = min(_with_effort(schedules.to_diagnose[year], findable, aimed_found, schedules, year, DIAGNOSIS), findable)
    share = _within_most_tests(share_of(found, screenable), screenable, schedules, year)
    flows[SCREENABLE], flows[TESTED_POSITIVE] = screenable, share * screenable

    for group in range(len(figures)):
        aimed = figures[group, TESTED_SHARE]
        of_all_ages = aimed + (1 - aimed) * share if everyone else aimed
        for genotype in range(people.shape[2]):
            source, target = people[UNDIAGNOSED, group, genotype], people[DIAGNOSED, group, genotype]
            if of_all_ages > 0:
                _move(source, target, min(of_all_ages, 1.0))
            for row in range(0, len(source) if share > 0 and not everyone else 0, AGES):
                _move(source[row + first : row + stop], target[row + first : row + stop], share)


@compiled
def _eligible(people: Array, stages: Array, of_age: Array) -> Array:
    """Of those in one care state, as [group, genotype]."""
    eligible = np.zeros(people.shape[:2])
    for group in range(people.shape[0]):
        for genotype in range(people.shape[1]):
            for stage in range(STAGES):
                if stages[stage]:
                    row, pool = people[group, genotype, stage * CELLS :], 0.0
                    for cell in range(CELLS):
                        pool += row[cell] * of_age[cell]
                    eligible[group, genotype] += pool
    return eligible


@leaf
def _move_eligible(source: Array, target: Array, stages: Array, of_age: Array, share: float) -> None:
    """Both are a flat [stage, cell]."""
    for stage in range(STAGES):
        if stages[stage] and share > 0:
            here, there = source[stage * CELLS :], target[stage * CELLS :]
            for cell in range(CELLS):
                moved = here[cell] * (of_age[cell] * share)
                here[cell] -= moved
                there[cell] += moved


@compiled
def _left_by_aimed(eligible: Array, courses: Array) -> Array:
    """The eligible of each genotype who get none of their group's own courses."""
    left = np.zeros(eligible.shape[1])
    for group in range(len(eligible)):
        aimed = share_of(courses[group], eligible[group].sum())
        for genotype in range(len(left)):
            left[genotype] += (1 - aimed) * eligible[group, genotype]
    return left


@compiled
def _diagnose_enough(people: Array, schedules: Schedules, year: int, courses: Array, of_age: Array) -> float:
    """Diagnose as many of the eligible within reach as the year's courses need, and say how many."""
    stages = schedules.eligible_stages[year]
    known, hidden = _eligible(people[DIAGNOSED], stages, of_age), _eligible(people[UNDIAGNOSED], stages, of_age)
    groups, genotypes = known.shape
    for_aimed = np.zeros(groups)
    for group in range(groups):
        for_aimed[group] = share_of(max(courses[group] - known[group].sum(), 0.0), hidden[group].sum())
    still_hidden = np.zeros(genotypes)
    for group in range(groups):
        for genotype in range(genotypes):
            known[group, genotype] += for_aimed[group] * hidden[group, genotype]
            still_hidden[genotype] += (1 - for_aimed[group]) * hidden[group, genotype]
    left = _left_by_aimed(known, courses)
    for_all, added = share_of(max(schedules.to_treat[year] - left.sum(), 0.0), still_hidden.sum()), 0.0
    for genotype in range(genotypes):
        short = max(schedules.to_treat_by_genotype[year, genotype] - left[genotype], 0.0)
        general = for_all + share_of(short, still_hidden[genotype])
        for group in range(groups):
            share = min(for_aimed[group] + (1 - for_aimed[group]) * general, 1.0)
            source, target = people[UNDIAGNOSED, group, genotype], people[DIAGNOSED, group, genotype]
            _move_eligible(source, target, stages, of_age, share)
            added += share * hidden[group, genotype]
    return added


@compiled
def treat(
    people: Array, schedules: Schedules, year: int, flows: Array, figures: Array, courses: Array, treated: Array
) -> None:
    """`courses` are those aimed at each group."""
    source, stages = people[schedules.treat_from[year]], schedules.eligible_stages[year]
    of_age = np.zeros(CELLS)
    for first in (0, AGES):
        of_age[first + schedules.eligible_ages[year, 0] : first + schedules.eligible_ages[year, 1] + 1] = 1.0
    if schedules.diagnose_to_treat[year]:
        flows[ADDED] = _diagnose_enough(people, schedules, year, courses, of_age)
    eligible = _eligible(source, stages, of_age)
    left = _left_by_aimed(eligible, courses)
    flows[ELIGIBLE], all_left = eligible.sum(), left.sum()
    flows[UNUSED_COURSES] = max(schedules.to_treat[year] - all_left, 0.0)
    for group in range(len(courses)):
        figures[group, AIMED_TREATED] = min(courses[group], eligible[group].sum())
        flows[UNUSED_COURSES] += courses[group] - figures[group, AIMED_TREATED]
    in_all = _with_effort(
        schedules.to_treat[year], all_left, figures[:, AIMED_TREATED].sum(), schedules, year, TREATMENT
    )

    for genotype in range(len(left)):
        wanted = schedules.to_treat_by_genotype[year, genotype]
        flows[UNUSED_COURSES] += max(wanted - left[genotype], 0.0)
        general = share_of(in_all, all_left) + share_of(wanted, left[genotype]) + schedules.uptake[year, genotype]
        for group in range(len(courses)):
            aimed = share_of(courses[group], eligible[group].sum())
            share = min(aimed + (1 - aimed) * general, 1.0)
            treated[genotype] += eligible[group, genotype] * share
            figures[group, ALL_TREATED] += eligible[group, genotype] * share
            cure = share * schedules.svr[year, genotype]
            flows[NEWLY_CURED] += eligible[group, genotype] * cure
            _move_eligible(source[group, genotype], people[CURED, group, 0], stages, of_age, cure)
