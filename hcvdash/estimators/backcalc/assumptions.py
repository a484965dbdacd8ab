"""What the back-calculation takes as given besides the counts, and the posterior that they make together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from hcvdash.errors import InputError, suggestion
from hcvdash.estimators import detection
from hcvdash.estimators.backcalc.model import OWN_INFECTIONS, Setting
from hcvdash.estimators.backcalc.posterior import Evidence, Posterior
from hcvdash.estimators.backcalc.priors import EARLIER_FACTOR, Prior, Ranges, parameters
from hcvdash.estimators.backcalc.treatment import (
    DEFAULT_TREATMENT,
    DEFAULT_TREATMENT_NOTE,
    Treatment,
    as_shares,
    schedules,
)
from hcvdash.estimators.surveillance import Surveillance
from hcvdash.study.declare.arrays import Array

MOST_PARAMETERS = 800


class _Unstated(float):
    """A default that can be told from the same number given on purpose."""


UNSTATED_HCC_SHARE = _Unstated(1)


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    priors: Ranges = field(default_factory=dict)
    treatment: Sequence[Treatment] = DEFAULT_TREATMENT
    genotypes: Mapping[int, float] | None = None
    """Shares of the infected by genotype, 1 to 6. Needed only for treatment by genotype."""
    stage_mix: Mapping[str | None, Sequence[float]] = field(default_factory=dict)
    """Shares of F0 to F4 among all years' chronic diagnoses, by cohort. None stands for all cohorts together."""
    hcc_share: float = UNSTATED_HCC_SHARE
    """Cancers due to hepatitis C for each one recorded. 1 if the table counts those and no others.

    It moves the answer greatly, so a result warns if it is left out."""
    noise_floor: float = 0.02
    """No series of counts is trusted more closely than this relative error a year. 0 is pure Poisson."""
    step: int | None = None
    """The year from which testing was higher or lower, by a factor that is estimated."""
    viraemic_share: float = 1.0
    """Of the notifications of chronic infection. About 0.74 if they rest on antibodies."""
    retreatment: float = 0.0
    """The yearly share of those whose treatment failed who start another course."""

    def posterior(self, data: Surveillance) -> Posterior:
        if data.hcc is None:
            raise InputError("The back-calculation needs yearly liver cancers, in a column 'hcc'.")
        if not 0.01 <= self.hcc_share <= 10:
            raise InputError(
                f"The share of recorded cancers due to hepatitis C is {self.hcc_share:g}. It must be from "
                "0.01 to 10 (above 1 where the registry misses some). For a percentage, write it like 25%."
            )
        if not 0 <= self.noise_floor < 1:
            raise InputError(f"The noise floor is {self.noise_floor:g}. It must be at least 0 and under 1.")
        if not 0 <= self.retreatment <= 1:
            raise InputError(
                f"The share retreated each year is {self.retreatment:g}. It must be from 0 to 1. For a percentage, "
                "write it like 25%."
            )
        detection.check_viraemic_share(self.viraemic_share)
        if not data.diagnoses.any():
            raise InputError("Every count of diagnoses is 0, so there is nothing to estimate from.")
        data.require_years(5, "the back-calculation")
        most = MOST_PARAMETERS // (OWN_INFECTIONS + len(data.years))
        if len(data.cohorts) > most:
            raise InputError(
                f"There are {len(data.cohorts)} cohorts, and over {len(data.years)} years the back-calculation "
                f"takes at most {most}. Group the birth years into wider cohorts, such as 1945-1964."
            )
        setting = Setting(
            _mean_diagnoses(data) * self.viraemic_share,
            np.ascontiguousarray(1 - data.death_probability),
            *schedules(self.treatment, self.genotypes, data.years),
            float(self.hcc_share),
            detection.effort(data),
            detection.years_before(self.step, data),
            float(self.viraemic_share),
            float(self.retreatment),
        )
        counts = np.stack([data.diagnoses, data.hcc], axis=-1).astype(float)
        weights = 1 / np.maximum(counts.mean(axis=1) * self.noise_floor**2, 1)
        mean, sd = np.array([p.normal for p in self.parameters(data)]).T.copy()
        return Posterior(setting, Evidence(counts, weights, *self._mixes(data.cohorts)), mean, sd)

    def parameters(self, data: Surveillance) -> list[Prior]:
        step, effort = self.step is not None, data.effort if detection.effort_varies(data) else None
        return parameters(data.cohorts, data.years, self.priors, step, _earlier_diagnoses(data), effort)

    def warnings(self) -> list[str]:
        unstated = (
            "The share of liver cancers due to hepatitis C was not given, so all in the table are taken to be. If it "
            "counts cancers of every cause, the number infected is far too high. Give the share (--hcc-share), as 1 "
            "if it truly is all."
        )
        return [unstated] * isinstance(self.hcc_share, _Unstated)

    def notes(self, data: Surveillance) -> list[str]:
        """What was assumed because nothing else was given."""
        notes = [DEFAULT_TREATMENT_NOTE] if tuple(self.treatment) == DEFAULT_TREATMENT else []
        notes += detection.notes(data, self.step, self.viraemic_share)
        if detection.effort_varies(data):
            notes.append(
                "The first three years are taken as usual testing, which the default priors of diagnosis and of the "
                "numbers infected describe. They were moved to suit the mean effort."
            )
        if data.earlier is not None:
            notes.append(
                f"Diagnoses before {data.years[0]}, less deaths since, put the diagnosed at the start at "
                f"{data.earlier.sum() * self.viraemic_share:,.0f}. That is taken to hold within a factor of "
                f"{EARLIER_FACTOR}, unless you gave that prior yourself."
            )
        if data.population is not None:
            notes.append(
                "Prevalence is of the whole country's people, so it is too low if the table covers only a part."
            )
        if self.hcc_share == 1 and not self.warnings():
            notes.append("Every recorded liver cancer is taken to be due to hepatitis C, and none to be missed.")
        if (self.posterior(data).evidence.weights < 1).any():
            floor = f"{self.noise_floor * 100:g}%"
            notes.append(f"Large counts are taken to be uncertain by {floor} a year, which is more than by chance.")
        return notes

    def _mixes(self, cohorts: Sequence[str]) -> tuple[Array, Array]:
        for name in self.stage_mix:
            if name is not None and name not in cohorts:
                raise InputError(f"Stage mix: there is no cohort {name}. {suggestion(name, cohorts)}")
        mixes = np.array([_mix(mix) for mix in self.stage_mix.values()], float).reshape(-1, 5)
        counted = np.array([[name in (None, cohort) for cohort in cohorts] for name in self.stage_mix], float)
        return mixes, counted.reshape(-1, len(cohorts))


def _earlier_diagnoses(data: Surveillance) -> Array | None:
    """As multiples of each cohort's mean yearly diagnoses. None at all count as one, because 0 has no logarithm."""
    return None if data.earlier is None else np.maximum(data.earlier, 1) / _mean_diagnoses(data)


def _mean_diagnoses(data: Surveillance) -> Array:
    return np.maximum(data.diagnoses.sum(axis=1), 1) / len(data.years)


def _mix(shares: Sequence[float]) -> Array:
    if len(shares) != 5 or min(shares) <= 0:
        raise InputError("The stage mix needs five shares, for F0 to F4, each above 0.")
    return as_shares(shares, "The shares of the stage mix")
