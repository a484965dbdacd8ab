"""Bias and interval coverage of both estimators over simulated data sets, as the tables of docs/estimators.md.

The goals are for rising testing with its effort given; the other figures are reported as found. Name `hidden` or
`backcalc` to run only that one, or the words that start a row of the back-calculation's table.
"""

import sys
from collections.abc import Callable
from functools import partial
from itertools import cycle

import numpy as np

from benchmarks import goals
from hcvdash.errors import InputError
from hcvdash.estimators.backcalc.assumptions import Assumptions
from hcvdash.estimators.backcalc.result import STAGES
from hcvdash.estimators.backcalc.run import back_calculate
from hcvdash.estimators.hidden import hidden_population
from hcvdash.estimators.surveillance import read_surveillance
from tests.estimators.simulated import COHORTS, as_csv, by_age, epidemic, removals, with_effort

SIZES = (1_000, 100_000, 10_000_000)
MOST_BIAS, LEAST_COVERAGE = 10, 88
RISING, TRIPLING, DOUBLING = "Up 5% a year", "Triples", "Doubles in 2014"
EXTREME = "Extreme: triples"
"""These cases lie at the two edges of the priors. They show the method's limits, and have no goal."""


def testing(course: str, years: range) -> np.ndarray:
    t = np.arange(len(years))
    courses = {RISING: 1.05**t, TRIPLING: 1 + 2 * t / t[-1], DOUBLING: 1.0 + (np.array(years) >= 2014)}
    return courses.get(course, np.ones(t.size))


def meets_goals(case: str, estimates, truths) -> bool:
    (low, value, high), truth = np.array(estimates).T, np.array(truths)
    bias, covered = 100 * abs(np.median(value / truth - 1)), 100 * np.mean((low <= truth) & (truth <= high))
    return goals.at_most(f"  {case}, bias", bias, MOST_BIAS, "%") & goals.at_least(
        f"  {case}, coverage", covered, LEAST_COVERAGE, "%"
    )


def scores(estimates, truths) -> str:
    """The median error, and the coverage with its Monte Carlo error as a 95% Wilson interval."""
    if not truths:
        return "– | –"
    (low, value, high), truth, sets = np.array(estimates).T, np.array(truths), len(truths)
    covered = ((low <= truth) & (truth <= high)).sum()
    middle, margin = covered + 1.92, 1.96 * np.sqrt(covered * (sets - covered) / sets + 0.96)
    ends = (100 * (middle + sign * margin) / (sets + 3.84) for sign in (-1, 1))
    return f"{np.median(value / truth - 1):+.1%} | {covered / sets:.0%} ({'–'.join(f'{abs(e):.0f}' for e in ends)})"


def hidden(sets: int = 500) -> bool:
    print(
        "| Undiagnosed | Cohorts | Testing | Given | Usable | Warned "
        "| Initial: bias | coverage | Remaining: bias | coverage |"
    )
    four, years, met = np.array([1, 2, 3, 4]), range(2008, 2020), True
    cases = [(sizes, "Steady", "") for sizes in ((1000,), four * 30, four * 1000, four * 1_000_000)]
    cases += [(four * 1000, course, given) for course in (RISING, TRIPLING) for given in ("", "effort")]
    cases += [(four * 1000, DOUBLING, ""), (four * 1000, DOUBLING, "step"), (four * 100, DOUBLING, "step")]
    for sizes, course, given in cases:
        rng, usable, tests = np.random.default_rng(1), [], testing(course, years)
        count, fits = (sets // 5, 200) if given == "step" else (sets, 500)
        for seed in range(count):
            data, left = removals(rng, sizes, years=years, testing=tests)
            data = with_effort(data, tests) if given == "effort" else data
            try:
                result = hidden_population(data, fits, seed, 2014 if given == "step" else None)
            except InputError:
                continue
            usable += [(result, left.sum())] * result.usable
        initial = scores([result.total_initial for result, _ in usable], [sum(sizes)] * len(usable))
        remaining = [result.total_remaining for result, _ in usable], [left for _, left in usable]
        warned = sum(bool(result.warnings) for result, _ in usable)
        case = f"{sum(sizes):,} | {len(sizes)} | {course} | {given}"
        print(f"| {case} | {len(usable)} of {count} | {warned} | {initial} | {scores(*remaining)} |", flush=True)
        if given == "effort":
            met &= meets_goals(f"{course}, remaining", *remaining)
    return met


def unseen() -> None:
    """What the fit does not show, on expected counts: 10,000 undiagnosed, 12 years, and 2% deaths."""
    for case, chances, new in (
        ("Half found at 16% a year, half at 4%", (0.16, 0.04), 0),
        ("200 new a year", (0.1, 0.1), 100),
    ):
        left, text = np.full(2, 5000.0), "year,diagnoses\n"
        for year in range(2008, 2020):
            text += f"{year},{left @ chances:.0f}\n"
            left = left * np.subtract(1, chances) * 0.98 + new
        result = hidden_population(read_surveillance(text, floor=0.02))
        print(f"{case}: remaining {result.total_remaining.value / left.sum() - 1:+.0%}, scatter {result.scatter:.1f}")


def age_bands(sets: int = 100) -> None:
    cohorts = ((1925, 1944), (1945, 1964), (1965, 1994))
    heads = " | ".join(f"{a}-{b}: bias | coverage" for a, b in cohorts)
    print(f"| Undiagnosed | Bands | Usable | {heads} | Total: bias | coverage |")
    for size, width in ((30_000, 10), (30_000, 20), (1_000_000, 10), (1_000_000, 20)):
        rng, usable = np.random.default_rng(1), []
        for seed in range(sets):
            text, left = by_age(rng, size, range(0, 81, width))
            result = hidden_population(read_surveillance(text, cohorts=[f"{a}-{b}" for a, b in cohorts]), 500, seed)
            truth = [sum(left[year] for year in range(a, b + 1)) for a, b in cohorts]
            usable += [((*result.remaining, result.total_remaining), (*truth, sum(truth)))] * result.usable
        found = [scores([own[k] for own, _ in usable], [truth[k] for _, truth in usable]) for k in range(4)]
        print(f"| {size:,} | {width} years | {len(usable)} of {sets} | {' | '.join(found)} |", flush=True)


def tested(course: str, given: str, rng, size, cohorts, odds: bool = True, from_low: bool = False):
    """Testing starts at the steady case's level or, if `from_low`, has that as its mean.

    It multiplies the odds of diagnosis, or else the chances themselves.
    """
    tests = testing(course, range(2005, 2020))
    data, truth = epidemic(rng, size, cohorts, testing=tests / tests.mean() if from_low else tests, odds=odds)
    assumptions = Assumptions(hcc_share=1, step=2014 if given == "step" else None)
    return with_effort(data, tests) if given == "effort" else data, assumptions, truth


def notified_since_1995(rng, size, cohorts):
    """Antibody notifications from 1995, of which those from 2005 are fitted, and 30% of the failed retreated a year."""
    data, truth = epidemic(rng, size, cohorts, range(1995, 2020), earlier=10, viraemic=0.74, retreatment=0.3)
    data = read_surveillance(as_csv(data), hcc=True, first_year=2005, use_earlier=True)
    return data, Assumptions(hcc_share=1, viraemic_share=0.74, retreatment=0.3), truth


BACKCALC: dict[str, tuple[Callable, int]] = {
    f"{RISING}, with effort": (partial(tested, RISING, "effort"), 180),
    f"{RISING}, in proportion, with effort": (partial(tested, RISING, "effort", odds=False), 270),
    f"{TRIPLING}, with effort": (partial(tested, TRIPLING, "effort"), 180),
    f"{EXTREME}, in proportion": (partial(tested, TRIPLING, "effort", odds=False), 90),
    f"{EXTREME}, from half the usual": (partial(tested, TRIPLING, "effort", from_low=True), 180),
    "Earlier rows, antibodies and retreatment": (notified_since_1995, 27),
    f"{DOUBLING}, with a step": (partial(tested, DOUBLING, "step", from_low=True), 18),
    "Not given: up 5% a year": (partial(tested, RISING, "", from_low=True), 9),
    "Steady": (partial(tested, "Steady", ""), 90),
    "Steady, three cohorts": (partial(tested, "Steady", ""), 15),
}


def backcalc(chosen: list[str]) -> bool:
    outcomes, met = ("viraemic", "undiagnosed", "new_infections", *STAGES), True
    print(f"| Case | Usable | Warned | {' | '.join(f'{name}: bias | coverage' for name in outcomes)} |")
    for case in chosen:
        rng, usable, (simulate, sets) = np.random.default_rng(1), [], BACKCALC[case]
        choices = [list(COHORTS)] if "three" in case else [[name] for name in COHORTS]
        places = cycle([(size, cohorts) for cohorts in choices for size in SIZES])
        for seed in range(sets):
            data, assumptions, truth = simulate(rng, *next(places))
            result = back_calculate(data, assumptions, draws=500, seed=seed)
            last = {name: values[:, -1].sum(axis=0) for name, values in truth.items()}
            last |= dict(zip(STAGES, last["stages"] / last["stages"].sum(), strict=True))
            usable += [(result, last)] * result.usable
        found = {
            name: ([result.estimates[name].at(-1, -1) for result, _ in usable], [last[name] for _, last in usable])
            for name in outcomes
        }
        warned = sum(bool(result.warnings) for result, _ in usable)
        print(
            f"| {case} | {len(usable)} of {sets} | {warned} | {' | '.join(scores(*f) for f in found.values())} |",
            flush=True,
        )
        for name in outcomes[:2] if "effort" in case else ():
            met &= meets_goals(f"{case}, {name}", *found[name])
    return met


def main(wanted: list[str]) -> int:
    met = True
    if "hidden" in wanted:
        met = hidden()
        unseen()
        age_bands()
    if chosen := [case for case in BACKCALC if "backcalc" in wanted or case.startswith(tuple(wanted))]:
        met &= backcalc(chosen)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["hidden", "backcalc"]))
