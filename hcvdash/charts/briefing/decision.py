"""The first slide: what to do, what it costs, and the lives that it saves."""

from hcvdash.analysis.plans.verdict import WHO_YEAR
from hcvdash.analysis.plans.yearly import five_year_budget
from hcvdash.charts.briefing import hav, money, options, sureness
from hcvdash.charts.briefing.case import Case, Worth
from hcvdash.charts.briefing.parts import KeyFigure, Slide

_MAIN_PRICES = ("economics.treatment_cost", "economics.dose_cost")


def title(case: Case) -> str:
    say, parts = case.say, {"money": case.money(case.budget.total.sum()), "span": case.span}
    if case.alone:
        needs = say("The budget is {money} {span}.", **parts)
    elif money.care(case).any():
        needs = say("It needs {money} {span}, with care of the ill.", **parts)
    else:
        needs = say("It needs {money} {span}.", **parts)
    return f"{case.effect(case.lead)} {needs}"


def slide(case: Case, heading: str) -> Slide:
    say = case.say
    plotted = say("Liver deaths a year") if case.is_hcv else say("Cases a year")
    marked_year = WHO_YEAR if case.is_hcv and case.start < WHO_YEAR else case.budget.years[-1]
    method = say(
        "“The plan” is the scenario “{name}”. It is compared with “{first}”. "
        "Lives are counted from {start} to {until}.",
        name=case.name(case.plan),
        first=case.name(case.first),
        start=case.start,
        until=case.until,
    )
    unpriced = [key for key in case.unpriced if key in _MAIN_PRICES]
    better = options.better(case)
    beaten = case.worth in (Worth.SAVES, Worth.GOOD) and case.threshold is not None and better is not None
    too_large = case.plan.name in case.beyond_limits
    caveats = [
        case.targets_missed,
        "" if case.is_hcv else hav.more_deaths(case),
        say("“{best}” is better value by {year}.", best=case.name(better), year=case.end) if better and beaten else "",
        say("It goes beyond the assumed capacity.") if too_large else "",
        money.unpriced(case, unpriced),
        money.free(case),
        sureness.assumed(case),
    ]
    return Slide(
        f"{heading} · {case.name(case.plan)}",
        title(case),
        case.trend(case.lead, plotted, case.start - 1, marked_year),
        [_asked(case, clear=not (unpriced or beaten or too_large))],
        caveats,
        ["" if case.alone else method, case.study.scenario(case.plan.name).description],
        [_done(case), _extra(case), *_value(case)],
    )


def _asked(case: Case, clear: bool) -> str:
    say, parts = case.say, {"money": case.money(case.budget.total[0]), "year": case.start}
    match case.worth:
        case Worth.SAVES | Worth.GOOD if clear:
            return say("Decision: approve the plan, with {money} for {year}.", **parts)
        case Worth.SAVES | Worth.GOOD | Worth.UNJUDGED:
            return say("Decision: whether to fund the plan, with {money} for {year}.", **parts)
        case Worth.DEAR:
            return say("Decision: whether to spend {money} in {year} on a plan that is poor value.", **parts)
        case Worth.HARMS:
            return say("Advice: do not adopt this plan, because it harms health.")
        case Worth.NO_GAIN:
            return say("Advice: this plan brings no gain in health.")
    return say("No change is proposed.")


def _done(case: Case) -> KeyFigure:
    say, years = case.say, case.budget.years
    if case.is_hcv and money.has_parts(case):
        outlay = case.money(five_year_budget(case.plan))
        return KeyFigure(outlay, say("for testing, treatment and prevention alone"))
    number = case.plan.total("treated" if case.is_hcv else "doses", years[0], years[-1])
    if case.is_hcv:
        return KeyFigure(
            say.large(number), say.plural("person treated {span}", "people treated {span}", number, span=case.span)
        )
    return KeyFigure(
        say.large(number), say.plural("vaccine dose {span}", "vaccine doses {span}", number, span=case.span)
    )


def _extra(case: Case) -> KeyFigure:
    say, extra = case.say, case.budget.extra.sum()
    if case.alone:
        return KeyFigure(case.money(case.budget.total[0]), say("needed in {year}", year=case.start))
    if extra < 0:
        caption = say("less than {today} {span}{proviso}", today=case.today, span=case.span, proviso=case.proviso())
    else:
        caption = say("more than {today} overall", today=case.today)
    return KeyFigure(case.money(abs(extra)), caption)


def _value(case: Case) -> list[KeyFigure]:
    say, against = case.say, case.against
    if case.worth is Worth.SAVES and case.payback not in (None, case.start):
        return [
            KeyFigure(str(case.payback), say("the year by which it pays for itself{proviso}", proviso=case.proviso()))
        ]
    if case.worth is Worth.SAVES and against.extra_cost:
        caption = say("saved by {year}{proviso}", year=case.end, proviso=case.proviso())
        return [KeyFigure(case.money(-against.extra_cost), caption)]
    if case.worth is Worth.HARMS:
        lost = -against.dalys_averted
        return [KeyFigure(say.large(lost), say.plural("healthy year of life lost", "healthy years of life lost", lost))]
    if against.icer is None:
        return []
    return [KeyFigure(case.money(against.icer), say("per healthy year of life gained"))]
