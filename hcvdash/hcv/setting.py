"""A study's inputs as the arrays that the yearly step reads."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from hcvdash.hcv.past import ages_at_infection, earlier
from hcvdash.hcv.screening import SCREENING_KEYS, Screening
from hcvdash.hcv.step.state import CELLS, DIAGNOSED, FOLLOW_NEED, STAGES, UNDIAGNOSED, Biology, Schedules
from hcvdash.study.declare.arrays import AGES, Array, Timeline, by_member, interpolated
from hcvdash.study.declare.axes import ages_of
from hcvdash.study.declare.entries import Entry
from hcvdash.study.demography import by_age
from hcvdash.study.digests import Shelf
from hcvdash.study.hcv.groups import GROUPS, MEASURES, groups_of, has_pwid, measures_of
from hcvdash.study.hcv.progression import yearly_chance
from hcvdash.study.hcv.terms import GENOTYPE, MOVES, STAGE
from hcvdash.study.study import Scenario, Study

T = TypeVar("T")
OLDEST_TRANSPLANT = 70
INJECTING_AGES = slice(15, 45)
BLEND_YEARS = 10
"""How long the curve takes to move to the new infections that were given for the known year."""


_FRAME = (
    *("years.start", "years.end", "epidemic.known.year", "economics.start"),
    *("population.country", "population.people", "population.total"),
)
_shelf = Shelf(512)


@dataclass(frozen=True)
class Setting:
    """What all the scenarios of a study share."""

    study: Study

    @cached_property
    def years(self) -> range:
        return range(self.study["years.start"], self.study["years.end"] + 1)

    @cached_property
    def past(self) -> int:
        """The number of years up to and with the known year."""
        return self.years.index(self.study["epidemic.known.year"]) + 1

    @cached_property
    def before_policy(self) -> int:
        """The number of years before scenarios may differ."""
        return self.years.index(self.study["economics.start"])

    @cached_property
    def genotypes(self) -> NDArray[np.intp]:
        """Which of the six the study has."""
        return np.flatnonzero(by_member(self.study["epidemic.genotypes"], GENOTYPE))

    @cached_property
    def biology(self) -> Biology:
        study = self.study
        onward, to_cancer, fatal = np.zeros((3, 2, STAGES, CELLS))
        for move in MOVES:
            source, target = move.split("_to_")
            table = {"hcc": to_cancer, "death": fatal}.get(target, onward)
            rate = yearly_chance(study, move).ravel()
            table[:, list(STAGE.labels).index(source)] = (
                rate,
                np.minimum(rate * study[f"after_cure.{move}"], 1),
            )

        cells = by_sex(ages_at_infection(study), study["epidemic.incidence.male_share"])
        mix = by_member(study["epidemic.genotypes"], GENOTYPE)[self.genotypes]
        transplantable = np.tile(np.arange(AGES) <= OLDEST_TRANSPLANT, 2).astype(float)
        return Biology(onward, to_cancer, fatal, transplantable, np.outer(mix / mix.sum(), cells))

    @cached_property
    def groups(self) -> list[str]:
        return groups_of(self.study)

    @cached_property
    def measures(self) -> list[str]:
        return measures_of(self.study)

    @cached_property
    def group_sizes(self) -> Array:
        """[PWID or MIGRANTS], infected or not."""
        return np.array([self.study[f"groups.{group}.people"] or 0.0 for group in GROUPS])

    @cached_property
    def other_deaths(self) -> tuple[Array, Array]:
        """[year, cell], outside the group who inject and in it. Without that group, a share of everyone injects."""
        study = self.study
        rates = by_age.death_rates(study, range(self.years.start - 1, self.years.stop - 1))

        def probability(rates: Array, injecting: float) -> Array:
            ratio = np.full(AGES, 1 + study["epidemic.transfusion_share"] * (study["epidemic.transfusion_smr"] - 1))
            ratio[INJECTING_AGES] += injecting * (study["epidemic.pwid_smr"] - 1)
            return -np.expm1(rates * -ratio).reshape(-1, CELLS)

        if not has_pwid(study):
            return (probability(rates, study["epidemic.pwid_share"]),) * 2
        past = probability(rates[: self.past], study["epidemic.pwid_share"])
        outside, inside = (np.concatenate([past, probability(rates[self.past :], share)]) for share in (0, 1))
        return outside, inside

    @cached_property
    def infection_curves(self) -> tuple[Array, Array]:
        """`scaled` and `fixed`: new chronic infections are `scale * scaled + fixed`."""
        study, known = self.study, self.study["epidemic.known.year"]
        years = np.minimum(np.array(self.years), known)
        chronic = 1 - study["epidemic.spontaneous_clearance"]
        curve = interpolated(study["epidemic.incidence.curve"], years) * chronic
        given = study["epidemic.known.new_infections"]
        weight = np.clip(1 - (known - years) / BLEND_YEARS, 0, 1) * (given is not None)
        past = earlier((curve * (1 - weight))[: self.past], study["epidemic.incidence.years_earlier"])
        return past[years - self.years.start], (given or 0.0) * weight

    def infections(self, scale: float) -> Array:
        scaled, fixed = self.infection_curves
        return scale * scaled + fixed

    def timeline(self, scenario: Scenario | None) -> Timeline:
        return Timeline(self.study, scenario, self.years)

    def part(self, scenario: Scenario | None, keys: tuple[str, ...], make: Callable[[Timeline], T]) -> T:
        """What `make` builds from those inputs and `_FRAME`, and no others. It must not be changed.

        It is built once for all the scenarios, and all the draws of an analysis, that have the very same entries.
        """
        own = scenario.entries if scenario else {}
        entries = (*self._frame, *map(self.study.entries.get, keys), *map(own.get, keys))
        # The entries are kept with what was built, so that no others get their ids.
        return _shelf((keys, *map(id, entries)), lambda: (make(self.timeline(scenario)), entries))[0]

    @cached_property
    def _frame(self) -> tuple[Entry | None, ...]:
        return tuple(map(self.study.entries.get, _FRAME))

    def schedule(self, scenario: Scenario | None, key: str) -> Array:
        return self.part(scenario, (key,), lambda timeline: timeline.schedule(key))

    def treatment(self, scenario: Scenario | None) -> tuple[Array, Array, Array]:
        return self.part(scenario, ("care.treated", "care.uptake"), treatment)

    def screening(self, scenario: Scenario | None) -> Screening:
        return self.part(scenario, SCREENING_KEYS, Screening.of)

    @cached_property
    def _future(self) -> NDArray[np.bool]:
        return np.arange(len(self.years)) >= self.past

    @cached_property
    def _unchanging(self) -> dict[str, Any]:
        """The schedules that are the same in every scenario."""
        study, future, no_effort = self.study, self._future, np.zeros((len(self.years), 2))
        recorded = future & (np.arange(len(self.years)) < self.before_policy)
        return {
            "other_death": self.other_deaths[0],
            "other_death_pwid": self.other_deaths[1],
            "unreached": study["care.unreached_share"] * future,
            "diagnose_to_treat": (recorded & study["care.treated_were_diagnosed"]).astype(float),
            "treat_from": np.where(future, DIAGNOSED, UNDIAGNOSED).astype(np.int64),
            "effort": no_effort,
            "effort_cap": no_effort,
        }

    def schedules(self, scenario: Scenario | None, scale: float) -> Schedules:
        study, screening, schedule = self.study, self.screening(scenario), partial(self.schedule, scenario)
        future = self._future
        trend = np.cumprod(1 + schedule("epidemic.incidence.growth") * future)
        pressure = np.where(future, schedule("epidemic.incidence.relative") * trend, 1.0)
        follows = study["epidemic.incidence.follows_prevalence"] * future
        to_treat, by_genotype, uptake = self.treatment(scenario)
        stages, ages = self.part(scenario, ("care.eligible_stages", "care.eligible_ages"), _eligibility)
        return Schedules(
            **self._unchanging,
            infections=self.infections(scale),
            pressure=pressure * (1 - follows),
            pressure_per_viraemic=pressure * follows / study["epidemic.known.viraemic"],
            reinfection=schedule("epidemic.reinfection"),
            to_diagnose=schedule("care.newly_diagnosed") * future,
            screened_ages=screening.ages,
            followed_up=screening.followed_up,
            not_worth_finding=screening.not_worth_finding,
            screened_people=screening.people,
            targeting=screening.targeting,
            most_tests=screening.most_tests,
            yield_power=screening.yield_power,
            to_treat=to_treat,
            to_treat_by_genotype=by_genotype.take(self.genotypes, axis=1),
            uptake=uptake.take(self.genotypes, axis=1),
            svr=schedule("care.svr").take(self.genotypes, axis=1),
            eligible_stages=stages,
            eligible_ages=ages,
            to_transplant=self.part(scenario, ("care.transplants", "care.transplants_follow_need"), self._transplants),
            aimed_testing=self._later(scenario, "groups.{}.tested_share", GROUPS, self.groups),
            aimed_courses=self._later(scenario, "groups.{}.treated", GROUPS, self.groups),
            coverage=self._later(scenario, "prevention.{}.coverage", MEASURES, self.measures),
            arrivals=self._later(scenario, "groups.{}.arrivals", ["migrants"], self.groups).ravel(),
        )

    def _later(self, scenario: Scenario | None, key: str, names: Collection[str], present: list[str]) -> Array:
        """[year, name]: the schedules of the groups or measures that the study has, after the known year."""
        table = np.zeros((len(self.years), len(names)))
        for column, name in enumerate(names):
            if name in present:
                table[self.past :, column] = self.schedule(scenario, key.format(name))[self.past :]
        return table

    def _transplants(self, timeline: Timeline) -> Array:
        wanted = np.zeros(len(self.years))
        for first, value in timeline.layers("care.transplants"):
            for row, _, count in timeline.changes_in("care.transplants", first, value):
                wanted[row:] = count
            if value is not None and self.study["care.transplants_follow_need"]:
                # One value with no year is taken to be observed up to the known year.
                last = int(max(value)) if isinstance(value, dict) else max(first, self.years[self.past - 1])
                wanted[max(last + 1 - self.years.start, 1) :] = FOLLOW_NEED
        return wanted


def by_sex(ages: Array, men: float) -> Array:
    """[cell], from each sex's spread over the ages and the share of men."""
    return (ages / ages.sum(axis=1, keepdims=True) * [[men], [1 - men]]).ravel()


def _eligibility(timeline: Timeline) -> tuple[Array, NDArray[np.int64]]:
    stages = np.zeros((len(timeline.years), STAGES))
    for row, _, chosen in timeline.changes("care.eligible_stages"):
        stages[row:] = [stage in chosen for stage in STAGE.labels]
    ages = np.full((len(timeline.years), 2), ages_of(timeline.study.declared("care.eligible_ages").before), np.int64)
    for row, _, band in timeline.changes("care.eligible_ages"):
        ages[row:] = ages_of(band)
    return stages, ages


def treatment(timeline: Timeline) -> tuple[Array, Array, Array]:
    """The number to treat in all [year], the number by genotype and the uptake [year, genotype].

    In each year one of the three applies, whichever was set last, and the others are 0.
    """
    in_all, by_genotype, uptake = tables = np.zeros((3, len(timeline.years), len(GENOTYPE.labels)))
    layers = zip(timeline.layers("care.treated"), timeline.layers("care.uptake"), strict=True)
    for (first, counts), (_, shares) in layers:
        changes = [
            (row, 0 if isinstance(members, slice) else 1, members, count)
            for row, members, count in timeline.changes_in("care.treated", first, counts)
        ]
        changes += [
            (row, 2, members, share) for row, members, share in timeline.changes_in("care.uptake", first, shares)
        ]
        for row, way, members, amount in sorted(changes, key=lambda change: change[0]):
            tables[:way, row:] = tables[way + 1 :, row:] = 0
            tables[way, row:, members] = amount
    return in_all[:, 0].copy(), by_genotype, uptake
