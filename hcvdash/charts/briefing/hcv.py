"""The slides that are about hepatitis C: where we stand, the programme, and what it achieves."""

from hcvdash.analysis.fitting.misfit import DEATHS, missed_deaths
from hcvdash.analysis.plans.yearly import yearly
from hcvdash.charts.briefing import money, names, targets
from hcvdash.charts.briefing.case import Case
from hcvdash.charts.briefing.parts import Slide, Table
from hcvdash.economics.projection import Projection
from hcvdash.study.declare.arrays import Timeline
from hcvdash.study.hcv.groups import MEASURES

_RELATIVE = "epidemic.incidence.relative"
_KNOWN = "epidemic.known.viraemic"


def standing(case: Case) -> Slide:
    say, study, first, year = case.say, case.study, case.first, case.start - 1
    infected, deaths = first.at("viraemic", year), first.total("liver_deaths", case.start, case.until)
    now = say("Hepatitis C affects {people} in {year}.", people=case.so_many("people", infected), year=year)
    ahead = {"unchanged": case.unchanged, "year": case.until}
    toll = say("{unchanged}, it would cause {what} by {year}.", what=case.so_many("liver_deaths", deaths), **ahead)
    harm = [case.so_many(key, first.at(key, year)) for key in ("liver_deaths", "new_hcc")]
    share = first.at("diagnosed", year) / infected if infected else float("nan")
    points = [
        say("Of those infected, {share} have been diagnosed.", share=say.percent(share)) if share == share else "",
        say("In {year} it causes {what}.", year=year, what=say.listing(harm)),
        say(
            "{unchanged}, the number infected would be {number} in {year}.",
            number=say.large(first.at("viraemic", case.until)),
            **ahead,
        ),
    ]
    known = {"people": case.so_many("people", study[_KNOWN]), "year": study["epidemic.known.year"]}
    if study.entry(_KNOWN).status == "assumed":
        basis = say("These are estimates, from an assumed {people} infected in {year}.", **known)
    else:
        basis = say("These are estimates, from {people} infected in {year}.", **known)
    method = say(
        "A model follows people with chronic hepatitis C year by year, by age, sex and stage of liver disease. "
        "Liver deaths are deaths from the liver failure and liver cancer that the virus causes."
    )
    chart = case.trend("viraemic", say("People infected"), year - 5, year)
    doubt = deaths_in_doubt(case)
    notes = [method, names.source(say, study, _KNOWN), *([doubt, names.source(say, study, DEATHS)] if doubt else [])]
    return Slide(say("Where we stand"), f"{now} {toll}", chart, points, [basis, doubt], notes)


def deaths_in_doubt(case: Case) -> str:
    """A sentence, if the model is far from the reported deaths."""
    say, missed = case.say, missed_deaths(case.study, case.first)
    if not missed:
        return ""
    return say(
        "The model has {deaths} in {year}, against {reported} reported: {doubt}.",
        deaths=case.so_many("liver_deaths", missed.modelled),
        year=missed.year,
        reported=say.count(missed.observed),
        doubt=say("lives saved may be overstated") if missed.too_many else say("lives saved may be understated"),
    )


def plan(case: Case) -> Slide:
    say, years = case.say, case.budget.years
    own, usual = yearly(case.plan, years), yearly(case.first, years)
    rows = [
        [label, *map(say.count, (getattr(usual, name)[0], *getattr(own, name)))]
        for name, label in (
            ("tested", say("People tested")),
            ("diagnosed", say("Diagnosed by testing")),
            ("treated", say("People treated")),
        )
    ]
    timelines = [Timeline(case.study, case.study.scenario(one.name), years) for one in (case.first, case.plan)]
    for measure in MEASURES:
        before, coverage = (one.schedule(f"prevention.{measure}.coverage") for one in timelines)
        if before.any() or coverage.any():
            label = say("{measure}: coverage", measure=say(names.item(measure).label))
            rows.append([label, *map(say.percent, (before[0], *coverage))])
    table = [[say("Year"), f"{case.name(case.first)}, {case.start}", *map(str, years)], *rows]
    heads, *rows = ([row[0], *row[1 + case.alone :]] for row in table)
    people = {"tested": case.so_many("people", own.tested.sum()), "treated": say.large(own.treated.sum())}
    title = say("The programme tests {tested} and treats {treated} {span}.", span=case.span, **people)
    usually = case.so_many("people", usual.treated.sum())
    whole = yearly(case.plan, range(case.start, case.until + 1))
    busiest = int(whole.treated.round().argmax())
    points = [
        "" if case.alone else say("In that time, {today} would treat {people}.", today=case.today, people=usually),
        money.course_price(case),
        say(
            "The programme is busiest in {year}, when it treats {people}.",
            year=whole.years[busiest],
            people=case.so_many("people", whole.treated[busiest]),
        )
        if round(whole.treated.max()) > round(whole.treated[0])
        else "",
    ]
    before, relative = (one.schedule(_RELATIVE)[-1] for one in timelines)
    caveats = [money.free(case)]
    if relative < before:
        cut = say.percent(1 - relative / before)
        caveats.insert(
            0, say("Prevention is assumed to cut new infections by {share} by {year}.", share=cut, year=years[-1])
        )
    elif len(rows) == 3:
        points.append(say("It includes no new prevention."))
    note = say("People who are diagnosed only when they fall ill come on top, and are in the budget.")
    return Slide(say("The programme"), title, Table(heads, rows, strong=(2,)), points, caveats, [note])


def achievement(case: Case) -> Slide:
    say, verdict = case.say, case.verdict
    assert verdict
    every = len(verdict.met) + len(verdict.missed)
    score = case.targets_missed or say.plural("The target is met.", "All {n} targets are met.", every)
    totals = {key: [_total(case, one, key) for one in (case.first, case.plan)] for key in ("new_hcc", "infections")}
    changes = {key: first - own for key, (first, own) in totals.items()}
    fewer, more = (
        [case.so_many(key, abs(gap)) for key, gap in changes.items() if round(gap) * sign > 0] for sign in (1, -1)
    )
    points = [
        say("By {year} it would prevent {what}.", what=say.listing(fewer), year=case.until) if fewer else "",
        say("By {year} it would add {what}.", what=say.listing(more), year=case.until) if more else "",
    ]
    if case.alone:
        toll = say.listing([case.so_many(key, first) for key, (first, _) in totals.items()])
        points = [say("By {year} there would also be {what}.", what=toll, year=case.until)]
    if not every:
        caveat = say("No target falls within the years of this study.")
        return Slide(say("What it achieves"), case.effect("liver_deaths"), None, points, [caveat])
    title = f"{case.effect('liver_deaths')} {score}"
    points.append(targets.late(case, verdict))
    return Slide(
        say("What it achieves"),
        title,
        targets.table(case, verdict),
        points,
        targets.caveats(case, verdict),
        targets.notes(case, verdict),
    )


def _total(case: Case, projection: Projection, what: str) -> float:
    keys = ("new_chronic", "reinfections") if what == "infections" else (what,)
    return sum(projection.total(key, case.start, case.until) for key in keys)
