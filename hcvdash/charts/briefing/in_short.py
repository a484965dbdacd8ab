"""A scenario against the first in a reader's words: lives, then money, then the ratio."""

from hcvdash.analysis.fitting.misfit import DEATHS
from hcvdash.charts import words
from hcvdash.charts.briefing.case import Case, Worth
from hcvdash.charts.briefing.hcv import deaths_in_doubt
from hcvdash.charts.briefing.names import things
from hcvdash.charts.view import View
from hcvdash.economics.frontier import DOMINATED
from hcvdash.economics.projection import Notice


class InShort:
    def __init__(self, view: View) -> None:
        self._case = Case(view, "en")

    @property
    def lives(self) -> str:
        case = self._case
        name, number = case.plan.name, case.prevented(case.deaths)
        if case.alone:
            return case.effect(case.deaths)
        if case.against.same:
            return f"{name} gives the same results as {case.today}."
        if not round(number):
            effect = f"prevent no {things(case.say, case.deaths)}"
        else:
            effect = f"{'prevent' if number > 0 else 'add'} {case.so_many(case.deaths, abs(number))}"
        return f"{name} would {effect} by {case.until}, compared with {case.today}."

    @property
    def money(self) -> str:
        case = self._case
        if case.alone:
            budget = case.money(case.budget.total.sum())
            return f"It costs {budget} {case.span}. The other scenarios are compared with this one."
        if case.against.same:
            return "Change a lever to set it apart."
        extra = case.budget.extra.sum()
        if not round(extra):
            budget = f"It needs no more money {case.span}{case.proviso()}."
        elif extra > 0:
            budget = f"It needs {case.money(extra)} more {case.span}."
        else:
            budget = f"It costs {case.money(-extra)} less {case.span}{case.proviso()}."
        return " ".join(filter(None, [self._reversal(), budget, self._worth()]))

    @property
    def value(self) -> tuple[str, str]:
        """A few words to set large, and what they mean."""
        case, against = self._case, self._case.against
        saved, by_end = case.money(-against.extra_cost), f"by {case.end}{case.proviso()}"
        match case.worth:
            case Worth.NO_CHANGE:
                return case.money(case.first.ledger.cost), f"in all by {case.end}"
            case Worth.SAVES:
                return ("Saves money", f"{saved} {by_end}") if against.extra_cost else ("No extra cost", by_end)
            case Worth.HARMS:
                return "Loses health", f"{words.people(-against.dalys_averted)} healthy years by {case.end}"
            case Worth.NO_GAIN:
                return "No gain in health", f"by {case.end}"
        return case.money(against.icer or 0), "per healthy year of life gained"

    @property
    def doubts(self) -> list[Notice]:
        doubt = deaths_in_doubt(self._case) if self._case.is_hcv else ""
        return [Notice(doubt, DEATHS)] if doubt else []

    def _reversal(self) -> str:
        case = self._case
        in_all = case.prevented(case.deaths, case.end)
        if round(in_all) * round(case.prevented(case.deaths)) >= 0:
            return ""
        return f"But by {case.end} it would {'prevent' if in_all > 0 else 'add'} {words.people(abs(in_all))}."

    def _worth(self) -> str:
        case, against, proviso = self._case, self._case.against, self._case.proviso()
        price = f"{case.money(against.icer or 0)} for each healthy year of life gained{proviso}"
        total = case.money(abs(against.extra_cost))
        in_the_end = f"costs {total} more" if against.extra_cost >= 0 else f"saves {total}{proviso}"
        match case.worth:
            case Worth.GOOD if case.view.results.standings[case.plan.name].status == DOMINATED:
                return f"In the long run it is good value: {price}. But another scenario gains more for less."
            case Worth.GOOD:
                return f"In the long run it is good value: {price}."
            case Worth.DEAR:
                return f"Even in the long run it is poor value: {price}."
            case Worth.UNJUDGED:
                return f"In the long run it costs {price}."
            case Worth.SAVES if case.payback and case.budget.extra.sum() > 0:
                return f"It pays for itself by {case.payback}{proviso}."
            case Worth.SAVES:
                return f"In the long run it gains health at no extra cost{proviso}."
            case Worth.HARMS:
                return (
                    f"By {case.end} it loses {case.so_many('healthy_years', -against.dalys_averted)} and {in_the_end}."
                )
        return f"By {case.end} it gains no health and {in_the_end}."
