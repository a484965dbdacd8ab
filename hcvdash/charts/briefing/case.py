"""The case for one scenario against the first: the facts and phrases that several slides share."""

from enum import Enum, auto
from functools import cached_property

from hcvdash.analysis.briefing.budget import Budget, budget_of
from hcvdash.analysis.briefing.subject import gets_prevention_free
from hcvdash.analysis.plans.programme.rules import beyond_limits
from hcvdash.analysis.plans.verdict import Verdict, verdict
from hcvdash.charts.briefing import names
from hcvdash.charts.briefing.parts import Line, Lines, Mark
from hcvdash.charts.view import View
from hcvdash.economics.appraisal import payback_year
from hcvdash.economics.frontier import Comparison
from hcvdash.economics.projection import Projection
from hcvdash.languages.speaker import marked, speaker
from hcvdash.study.assumptions import assumed_inputs
from hcvdash.study.declare.arrays import Array
from hcvdash.study.hcv import HEPATITIS_C

_UNITS = (
    (1e12, marked("{what}, in trillions")),
    (1e9, marked("{what}, in billions")),
    (1e6, marked("{what}, in millions")),
    (1e3, marked("{what}, in thousands")),
)


class Worth(Enum):
    NO_CHANGE = auto()
    """The briefing is about the first scenario itself."""
    SAVES = auto()
    """It gains health at no extra cost."""
    GOOD = auto()
    DEAR = auto()
    UNJUDGED = auto()
    """It gains health at a cost, and the study has no threshold."""
    NO_GAIN = auto()
    HARMS = auto()


class Case:
    def __init__(self, view: View, language: str | None = None) -> None:
        self.view, self.study, self.plan, self.first = view, view.study, view.focus, view.first
        self.say = speaker(language or view.study.briefing.language)
        self.start, self.until, self.end = self.study["economics.start"], view.until, self.study["years.end"]
        self.threshold: float | None = self.study["economics.threshold"]
        self.against: Comparison = view.results.against_first(view.scenario)
        self.budget: Budget = budget_of(view.results, view.scenario)
        self.alone = self.plan is self.first
        self.is_hcv = self.study.kind is HEPATITIS_C
        self.deaths = view.results.model.headline[-1]
        self.lead = self.deaths if self.is_hcv else "symptomatic"
        """The outcome that the briefing opens on. Hepatitis A kills few."""
        self.assumed = [one.declared.key for one in assumed_inputs(self.study)]

    @cached_property
    def worth(self) -> Worth:
        against = self.against
        if self.alone:
            return Worth.NO_CHANGE
        if against.dalys_averted <= 0:
            return Worth.HARMS if against.dalys_averted else Worth.NO_GAIN
        if against.icer is None:
            return Worth.SAVES
        if self.threshold is None:
            return Worth.UNJUDGED
        return Worth.GOOD if against.icer <= self.threshold else Worth.DEAR

    @cached_property
    def verdict(self) -> Verdict | None:
        return verdict(self.study, self.plan) if self.is_hcv else None

    @cached_property
    def beyond_limits(self) -> set[str]:
        """The scenarios that do more than the health system is taken to be able to."""
        others = [one for one in self.view.results.projections if one is not self.first]
        return {one.name for one in others if self.is_hcv and beyond_limits(self.study, one)}

    @cached_property
    def payback(self) -> int | None:
        return payback_year(self.plan.ledger, self.first.ledger)

    @cached_property
    def unpriced(self) -> list[str]:
        """The keys of the items that are bought and cost nothing."""
        bought = (item for item in self.budget.items if item.quantity is not None and item.quantity.sum() >= 1)
        return [item.key for item in bought if not item.cost.any()]

    def prevented(self, outcome: str, until: int | None = None, by: Projection | None = None) -> float:
        first, own = (one.total(outcome, self.start, until or self.until) for one in (self.first, by or self.plan))
        return first - own

    def name(self, projection: Projection) -> str:
        return names.of_scenario(self.say, projection.name)

    def money(self, amount: float) -> str:
        return self.say.money(amount, self.view.currency)

    def so_many(self, outcome: str, number: float) -> str:
        """1,400 liver deaths."""
        return names.so_many(self.say, outcome, number)

    @property
    def today(self) -> str:
        """What the plan is compared with. That is today's care only if the first scenario changes nothing."""
        if self.study.scenarios[0].entries:
            return self.say("“{name}”", name=self.name(self.first))
        return self.say("today's care") if self.is_hcv else self.say("today's policy")

    @property
    def unchanged(self) -> str:
        """Opens a sentence on the first scenario."""
        if self.study.scenarios[0].entries:
            return self.say("With “{name}”", name=self.name(self.first))
        return self.say("If nothing changes")

    @property
    def span(self) -> str:
        """The years of the budget."""
        if len(self.budget.years) == 5:
            return self.say("over five years")
        return self.say.plural("over {n} year", "over {n} years", len(self.budget.years))

    def proviso(self, scenario: str | None = None) -> str:
        """Ends every sentence that says that money is saved."""
        free = gets_prevention_free(self.study, scenario or self.plan.name)
        return self.say(", before the cost of prevention") if free else ""

    def effect(self, outcome: str, until: int | None = None) -> str:
        """A sentence on what the plan does to an outcome."""
        say, number = self.say, self.prevented(outcome, until)
        parts = {"what": self.so_many(outcome, abs(number)), "year": until or self.until}
        if self.alone:
            toll = self.so_many(outcome, self.first.total(outcome, self.start, self.until))
            return say(
                "{unchanged}, there would be {what} by {year}.", unchanged=self.unchanged, **parts | {"what": toll}
            )
        if not round(number):
            return say(
                "The plan would not change the number of {things} by {year}.",
                things=names.things(say, outcome),
                **parts,
            )
        if number > 0:
            return say("The plan would prevent {what} by {year}.", **parts)
        return say("The plan would add {what} by {year}.", **parts)

    @property
    def targets_missed(self) -> str:
        """A sentence, or nothing."""
        if not self.verdict or not self.verdict.missed:
            return ""
        missed, every = len(self.verdict.missed), len(self.verdict.missed) + len(self.verdict.met)
        if missed == every:
            return self.say.plural("The target is missed.", "All {n} targets are missed.", every)
        return self.say.plural(
            "Of {all} targets, {n} is missed.", "Of {all} targets, {n} are missed.", missed, all=every
        )

    def unit(self, what: str, largest: float, most: float) -> tuple[str, float]:
        """A heading, and the size of the smallest unit that keeps numbers under `most`."""
        fitting = [(size, words) for size, words in _UNITS if largest / size * 1000 >= most]
        return (self.say(fitting[0][1], what=what), fitting[0][0]) if fitting else (what, 1.0)

    def chart(self, title: str, years: range, lines: list[tuple[Projection, Array, str]], mark: Mark | None) -> Lines:
        """From each scenario's values and what to write under its name. A line may begin after the first year."""
        largest = max(float(abs(values).max()) for _, values, _ in lines)
        title, size = self.unit(title, largest, 800_000 if largest < 1e7 else 5000)
        drawn = [
            Line(
                self.name(one),
                self.name(one) if one is self.first else self.say("The plan"),
                [None] * (len(years) - len(values)) + (values / size).tolist(),
                ending,
                self.view.colour(one.name),
                one is self.plan,
            )
            for one, values, ending in lines
        ]
        return Lines(title, years, drawn, mark)

    def trend(self, outcome: str, title: str, since: int, marked_year: int) -> Lines:
        """The first scenario, and the plan from where they part. The mark is on the plan, if that has begun."""
        years, lines = range(max(since // 5 * 5, int(self.first.years[0])), self.until + 1), []
        for one, first in ((self.first, years[0]), (self.plan, max(self.start - 1, years[0])))[
            : 1 if self.alone else 2
        ]:
            values = one.series[outcome][one.row(first) : one.row(self.until) + 1]
            lines.append((one, values, self._level(values[-1])))
        line = len(lines) - 1 if marked_year >= self.start else 0
        mark = None
        if marked_year in years[:-1]:
            level = self._level(lines[line][0].at(outcome, marked_year))
            mark = Mark(line, marked_year, self.say("{level} in {year}", level=level, year=marked_year))
        return self.chart(title, years, lines, mark)

    def _level(self, number: float) -> str:
        return self.say.large(number) if number >= 10 else self.say.number(round(number, 1))
