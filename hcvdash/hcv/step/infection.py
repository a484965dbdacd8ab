"""Infection in the yearly step: prevention, the spread among people who inject, and reinfection."""

from hcvdash.hcv.step.care import share_of
from hcvdash.hcv.step.progression import leaf
from hcvdash.hcv.step.state import AGAIN, CURED, INCIDENCE, JOINED, PWID, UNDIAGNOSED, Schedules, Spread
from hcvdash.study.declare.arrays import Array

MONTHS = 12


@leaf
def add(target: Array, shares: Array, people: float) -> None:
    for index in range(len(shares) if people else 0):
        target[index] += shares[index] * people


@leaf
def _thin(people: Array, share: float) -> float:
    """Take away a share of everyone in a flat array. Gives the number that there were."""
    total = 0.0
    for index in range(len(people)):
        total += people[index]
        people[index] *= 1 - share
    return total


@leaf
def effect(spread: Spread, schedules: Schedules, year: int, measure: int) -> float:
    """What a measure's coverage multiplies infections by, against that of the known year."""
    return (1 - schedules.coverage[year, measure] * spread.protection[measure]) / spread.exposed[measure]


@leaf
def inject(
    people: Array, spread: Spread, contact: float, before: float, after: float, mix: Array, figures: Array
) -> None:
    """The virus spreads among people who inject. `before` were viraemic a year ago, and `after` still are."""
    pwid, everyone = spread.places[PWID], spread.injecting
    infections = 0.0
    for month in range(MONTHS):
        viraemic = before + (after - before) * month / MONTHS + infections
        infections += max(everyone - viraemic, 0.0) * min(1.0, contact * viraemic / everyone / MONTHS)
    figures[AGAIN] = reinfect(people, pwid, mix, share_of(infections, everyone - after))
    figures[JOINED] = max(infections - figures[AGAIN], 0.0)
    figures[INCIDENCE] = 100 * infections / (everyone - (before + after + infections) / 2) if infections else 0.0


@leaf
def reinfect(people: Array, group: int, genotype_mix: Array, share: float) -> float:
    """With the genotype mix of new infections."""
    if share == 0:
        return 0.0
    cured = people[CURED, group, 0]
    for genotype in range(len(genotype_mix)):
        add(people[UNDIAGNOSED, group, genotype], cured, share * genotype_mix[genotype])
    return _thin(cured, share) * share
