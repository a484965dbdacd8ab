"""Each target in a minister's words: met or missed, when, and why."""

import math
from collections import Counter

from hcvdash.analysis.plans.reach import Cause
from hcvdash.analysis.plans.targets import Target
from hcvdash.analysis.plans.verdict import Standing, Verdict
from hcvdash.charts.briefing.case import Case
from hcvdash.charts.briefing.parts import Table
from hcvdash.languages.speaker import Speaker, marked, plurals

MOST_ROWS, _MOST_CAUSES = 12, 2
_SETTERS = {
    "who": marked("WHO"),
    "who-rates": marked("WHO"),
    "swiss": marked("Switzerland"),
    "own": marked("This study"),
}
MEASURES = {
    "new_infections": marked("New infections"),
    "viraemic": marked("People infected"),
    "new_dc": marked("New cases of liver failure"),
    "new_hcc": marked("New liver cancers"),
    "transplants": marked("Liver transplants"),
    "liver_deaths": marked("Liver deaths"),
    "diagnosed": marked("Share diagnosed"),
    "treated": marked("Share treated and cured"),
    "incidence_pwid": marked("New infections per 100 who inject drugs"),
    "syringes_pwid": marked("Syringes per person who injects drugs"),
}
_SHARES = ("diagnosed", "treated")
CAUSES = {
    Cause.PAST: marked("the deadline has passed"),
    Cause.GROWTH: marked("services cannot grow fast enough"),
    Cause.PEAK: marked("only so many can be tested and treated in a year"),
    Cause.CAPS: marked("only so many can be tested and treated in a year"),
    Cause.ELIGIBILITY: marked("not everyone may be treated"),
    Cause.REACH: marked("testing does not reach everyone"),
    Cause.INFECTIONS: marked("new infections continue"),
    Cause.PREVENTION: marked("prevention is not enough"),
    Cause.TIME: marked("too few years are left"),
    Cause.DISEASE: marked("damaged livers stay at risk after cure"),
    Cause.EFFORT: marked("the programme is too small"),
}


def table(case: Case, verdict: Verdict) -> Table:
    """Those that are missed come first."""
    say, shown = case.say, (*verdict.missed, *verdict.met)[:MOST_ROWS]
    years = {one.score.target.year for one in shown}
    rows = []
    for one in shown:
        target = one.score.target
        aim = (
            _aim(say, target)
            if len(years) == 1
            else say("{targets} by {year}", targets=_aim(say, target), year=target.year)
        )
        rows.append([aim, say(_SETTERS[target.set]), _reached(say, one), _when(case, one)])
    goal = say("Target for {year}", year=min(years)) if len(years) == 1 else say("Target")
    heads = [goal, say("Set by"), say("Result"), say("Met?")]
    return Table(heads, rows, prose=range(4), warned=range(min(len(verdict.missed), MOST_ROWS)))


def caveats(case: Case, verdict: Verdict) -> list[str]:
    say, left_out = case.say, len(verdict.missed) + len(verdict.met) - MOST_ROWS
    causes = [cause for cause, _ in Counter(cause for _, cause in _causes(say, verdict)).most_common(_MOST_CAUSES)]
    more = say.plural(
        "{n} more target is in the technical annex.", "{n} more targets are in the technical annex.", left_out
    )
    return [
        say("Main reasons for missing: {causes}.", causes="; ".join(causes)) if causes else "",
        more if left_out > 0 else "",
    ]


def notes(case: Case, verdict: Verdict) -> list[str]:
    say = case.say
    return [
        *(f"{aim} ({cause})" for aim, cause in _causes(say, verdict)),
        say("The World Health Organization (WHO) validates elimination on the rates, not on the falls."),
        say(
            "The share treated is of all who are infected or cured. "
            "Of the diagnosed alone, as WHO counts it, it is {share}.",
            share=say.percent(verdict.treated_of_diagnosed),
        ),
    ]


def late(case: Case, verdict: Verdict) -> str:
    """A sentence on the targets that are missed in their year, and reached after it."""
    years = [one.reached for one in verdict.missed if one.reached]
    one, many = plurals(
        "{n} missed target is reached later, in {year}.", "{n} missed targets are reached later, by {year}."
    )
    return case.say.plural(one, many, len(years), year=max(years)) if years else ""


def _causes(say: Speaker, verdict: Verdict) -> list[tuple[str, str]]:
    return [(_aim(say, one.score.target), say(CAUSES[one.cause])) for one in verdict.missed if one.cause]


def _is_share(target: Target) -> bool:
    return target.rule == "fall" or target.measure in _SHARES


def _aim(say: Speaker, target: Target) -> str:
    what = say(MEASURES[target.measure])
    what = say("{what} (not cured)", what=what) if target.among_viraemic else what
    amount = say.percent(target.amount, 4) if _is_share(target) else say.number(target.amount, 6)
    if target.rule == "fall":
        return say("{what}: down {amount} from {year}", what=what, amount=amount, year=target.base_year)
    if target.rule == "rate":
        return say("{what}: at most {amount} per 100,000", what=what, amount=amount)
    if target.rule == "at_most":
        return say("{what}: at most {amount}", what=what, amount=amount)
    return say("{what}: at least {amount}", what=what, amount=amount)


def _reached(say: Speaker, standing: Standing) -> str:
    """With digits enough that a near miss does not look like the target itself."""
    target, value = standing.score.target, standing.score.value
    if math.isnan(value):
        return "–"
    digits = 2 if _is_share(target) or value < 100 else 3
    while digits < 6 and standing.score.met != _would_meet(target, float(f"{value:.{digits}g}")):
        digits += 1
    if target.rule != "fall":
        return say.percent(value, digits) if _is_share(target) else say.number(value if value >= 0.01 else 0, digits)
    if abs(value) < 0.0005:
        return say("no change")
    share = say.percent(abs(value), digits)
    return say("down {share}", share=share) if value >= 0 else say("up {share}", share=share)


def _would_meet(target: Target, value: float) -> bool:
    return value >= target.amount if target.rule in ("fall", "at_least") else value <= target.amount


def _when(case: Case, standing: Standing) -> str:
    say = case.say
    if standing.score.met:
        return (
            say("Yes, already")
            if (standing.reached or 0) < case.start
            else say("Yes, in {year}", year=standing.reached)
        )
    if standing.reached:
        return say("No, only in {year}", year=standing.reached)
    return say("No, nor by {year}", year=case.end)
