"""Inputs on how cases are found, which gets dearer as they run out."""

import re
from dataclasses import dataclass
from typing import Any

from hcvdash.errors import InputError
from hcvdash.study.declare.axes import SCHEDULE
from hcvdash.study.declare.declaration import Input, Topic
from hcvdash.study.declare.fields import COUNT, MONEY, PROBABILITY, RATIO, Field, Flag

EVERYONE = "everyone"


@dataclass(frozen=True)
class BirthYears(Field):
    def parse(self, raw: Any) -> str:
        text = str(raw).strip()
        if text.lower() in (EVERYONE, "all"):
            return EVERYONE
        found = re.fullmatch(r"([0-9]{4})(?:\s*(?:-|–|—|to)\s*([0-9]{4}))?", text)
        if found and 1800 <= int(found[1]) <= int(found[2] or found[1]) <= 2200:
            return f"{found[1]}-{found[2] or found[1]}"
        raise InputError(f"'{text[:40]}' is not {self.allowed()}.")

    def show(self, value: str) -> str:
        return value.capitalize()

    def allowed(self) -> str:
        return f"a range of birth years, such as 1951-1985, or {EVERYONE}"


SCREENING = Topic(
    "Screening",
    (
        Input(
            "screening.birth_years",
            "Birth years screened",
            BirthYears(),
            SCHEDULE,
            help="Testing finds only people born in these years. Before its first year, everyone is screened.",
            default=EVERYONE,
            scenario=True,
            before=EVERYONE,
        ),
        Input(
            "screening.targeting",
            "Targeting of screening",
            RATIO.within(1, 1000),
            SCHEDULE,
            "times as likely",
            "How much likelier an undiagnosed person is to be tested than anyone else. 1 is screening at random.",
            default=1,
            scenario=True,
            before=1.0,
        ),
        Input(
            "screening.yield_falls",
            "Finding cases gets harder within a year",
            Flag(),
            help="The likeliest are tested first, so the last of a year's cases take many more tests than the first. "
            "Otherwise all of a year's cases take the same.",
            default=False,
        ),
        Input(
            "screening.lost_to_follow_up",
            "Lost to follow-up",
            PROBABILITY,
            SCHEDULE,
            "share of positive antibody tests",
            "They have no RNA test, so they stay undiagnosed and can be found in a later year.",
            default=0,
            scenario=True,
        ),
        Input(
            "screening.false_positives",
            "False positive antibody tests",
            PROBABILITY,
            unit="share of tests of people never infected",
            help="Each leads to an RNA test, as does each person who cleared the virus unaided.",
            default=0,
        ),
        Input(
            "screening.most_per_case",
            "Most people screened per case found",
            COUNT.within(1, 1e9),
            SCHEDULE,
            "people",
            "Screening stops short of the planned diagnoses where the next would take more tests than this. "
            "With no limit, a plan that outlasts the cases goes on testing everyone it can reach, every year.",
            scenario=True,
            before=float("inf"),
        ),
        Input(
            "screening.most_tested",
            "Most screened in a year",
            PROBABILITY.within(0.001, 1),
            unit="share of the population",
            help="From the first year of policy on, screening stops short of the planned diagnoses at this many tests. "
            "Tests aimed at a risk group come on top. With no limit, a plan may test half the country in one year.",
        ),
        Input(
            "economics.antibody_test_cost",
            "Cost of an antibody test",
            MONEY,
            SCHEDULE,
            "{currency}",
            "Paid for everyone screened.",
            default=0,
            scenario=True,
        ),
        Input(
            "economics.rna_test_cost",
            "Cost of an RNA test",
            MONEY,
            SCHEDULE,
            "{currency}",
            "Paid for everyone with a positive antibody test who is not lost to follow-up.",
            default=0,
            scenario=True,
        ),
    ),
    "The fewer of those screened are undiagnosed, the more tests each new diagnosis takes.",
)
