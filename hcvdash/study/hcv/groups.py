"""Inputs on people who inject and on people born abroad, and on the prevention that can be bought."""

from collections.abc import Callable
from dataclasses import replace

from hcvdash.study.declare.axes import SCHEDULE, SEX, Ages
from hcvdash.study.declare.declaration import Input, Topic
from hcvdash.study.declare.fields import COUNT, MONEY, PROBABILITY, AgeRange, Number
from hcvdash.study.hcv.terms import STAGE
from hcvdash.study.study import Study

GROUPS = {"pwid": "People who inject", "migrants": "People born abroad"}
MEASURES = {"oat": "Opioid agonist therapy", "nsp": "Needles and syringes", "safety": "Safe injections and blood"}
ESTIMATE_YEAR = "the year of the estimate"
FIBROSIS = replace(STAGE, labels=dict(list(STAGE.labels.items())[:5]), groups={}, required=True)


def has_pwid(study: Study) -> bool:
    return "groups.pwid.people" in study.entries


def has_migrants(study: Study) -> bool:
    return "groups.migrants.people" in study.entries


def has_safety(study: Study) -> bool:
    return "prevention.safety.risk" in study.entries


def groups_of(study: Study) -> list[str]:
    return [group for group in GROUPS if f"groups.{group}.people" in study.entries]


def measures_of(study: Study) -> list[str]:
    """The measures whose coverage the study may vary."""
    return [measure for measure in MEASURES if (has_safety if measure == "safety" else has_pwid)(study)]


def _yearly(key: str, label: str, field: Number, unit: str, help: str = "") -> Input:
    return Input(key, label, field, SCHEDULE, unit, help, default=0, scenario=True)


def _aimed(group: str, who: str) -> tuple[Input, ...]:
    return (
        _yearly(
            f"groups.{group}.tested_share",
            f"{who}: tested per year",
            PROBABILITY,
            "share of the group",
            "Testing aimed at the group, on top of general screening. It finds that share of those within reach.",
        ),
        _yearly(
            f"groups.{group}.treated",
            f"{who}: treated per year",
            COUNT,
            "people",
            "Courses kept for the group, on top of general treatment. Any that are left over go unused.",
        ),
        _yearly(
            f"economics.{group}_test_cost",
            f"{who}: cost of a test",
            MONEY,
            "{currency} per person tested",
            "With outreach and RNA tests.",
        ),
    )


_PWID = (
    Input(
        "groups.pwid.people",
        "People who inject: number",
        COUNT,
        unit="people who inject now, infected or not",
        help="The model holds it steady: people who are not infected replace all who die or stop. If the group's new "
        "infections are given, change them with it, or each person's risk changes.",
    ),
    Input(
        "groups.pwid.prevalence",
        "People who inject: share infected",
        PROBABILITY,
        unit=f"share with chronic infection in {ESTIMATE_YEAR}",
        help="Viraemic, not just with antibodies. The virus could not spread at 0% or 100%.",
    ),
    Input(
        "groups.pwid.new_infections",
        "People who inject: new chronic infections",
        COUNT,
        unit=f"a year, in {ESTIMATE_YEAR}",
        help="They set how fast the virus spreads, and are part of all new infections. If not given, "
        "they are as many as keep the share infected steady.",
    ),
    Input(
        "groups.pwid.ages",
        "People who inject: ages",
        AgeRange(),
        help="Of those infected at the outset, and at each later infection.",
        default="15-64",
    ),
    Input(
        "groups.pwid.stopping",
        "People who inject: stop injecting",
        PROBABILITY,
        unit="a year",
        default={
            "value": 0.084,
            "low": 0.052,
            "high": 0.118,
            "source": "From the rate of 0.088 a year in PMC6883400, table 2",
        },
    ),
    *_aimed("pwid", GROUPS["pwid"]),
)

_MIGRANTS = (
    Input(
        "groups.migrants.people",
        "People born abroad: number",
        COUNT,
        unit="residents, infected or not",
        help="Required, with their share of the infected. It gives the number of aimed tests.",
    ),
    Input(
        "groups.migrants.share",
        "People born abroad: share of the infected",
        PROBABILITY,
        unit=f"in {ESTIMATE_YEAR}",
        help="Leave out those who inject, if they are a group too.",
    ),
    _yearly(
        "groups.migrants.arrivals",
        "Infected people who arrive",
        COUNT,
        "people a year",
        "With chronic infection, and undiagnosed. They do not count as new infections.",
    ),
    Input(
        "groups.migrants.arrival_ages",
        "Age on arrival",
        PROBABILITY,
        (SEX, Ages(complete=False, required=True)),
        "share of the infected who arrive",
        "Spread evenly within a band. If given by sex, the shares of each sex add up to 100%.",
        shares=True,
    ),
    Input(
        "groups.migrants.arrival_stages",
        "Stage on arrival",
        PROBABILITY,
        (FIBROSIS,),
        "share of the infected who arrive",
        shares=True,
    ),
    Input("groups.migrants.male_share", "Men among the infected who arrive", PROBABILITY, default=0.5),
    Input(
        "groups.migrants.leaving",
        "People born abroad: emigrate",
        PROBABILITY,
        unit="a year",
        help="They leave the model, the cured too. Their later health is not counted.",
        default=0,
    ),
    *_aimed("migrants", GROUPS["migrants"]),
)

_PLATT = "Platt et al. 2017, doi:10.1002/14651858.CD012021.pub2"
_RISK = "of the risk without it"
_HARM_REDUCTION = (
    _yearly("prevention.oat.coverage", "Opioid agonist therapy: coverage", PROBABILITY, "of people who inject"),
    Input(
        "prevention.oat.risk",
        "Opioid agonist therapy: risk of infection",
        PROBABILITY,
        unit=_RISK,
        default={"value": 0.5, "low": 0.4, "high": 0.63, "source": _PLATT},
    ),
    _yearly(
        "economics.oat_cost",
        "Opioid agonist therapy: cost",
        MONEY,
        "{currency} a year per person covered",
        "Its other benefits, such as fewer overdoses, are not counted.",
    ),
    _yearly(
        "prevention.nsp.coverage",
        "Needles and syringes: coverage",
        PROBABILITY,
        "of people who inject",
        "Those who get a clean syringe for every injection.",
    ),
    Input(
        "prevention.nsp.risk",
        "Needles and syringes: risk of infection",
        PROBABILITY,
        unit=_RISK,
        default={
            "value": 0.52,
            "low": 0.24,
            "high": 1,
            "status": "assumed",
            "note": f"Set so that with opioid agonist therapy it gives the 0.26 of {_PLATT}. "
            "Alone it was 0.79, and 0.44 in Europe (PMC5836947).",
        },
    ),
    Input(
        "prevention.nsp.syringes",
        "Needles and syringes: syringes given out",
        COUNT,
        SCHEDULE,
        "a year per person covered",
        "For WHO's target of 300 for each person who injects. It changes neither infections nor costs.",
        scenario=True,
    ),
    _yearly("economics.nsp_cost", "Needles and syringes: cost", MONEY, "{currency} a year per person covered"),
)

_SAFETY = (
    _yearly(
        "prevention.safety.coverage",
        "Safe injections and blood: coverage",
        PROBABILITY,
        "of health care",
        "It acts on all infections but those among people who inject.",
    ),
    Input(
        "prevention.safety.risk",
        "Safe injections and blood: risk of infection",
        PROBABILITY,
        unit=_RISK,
        help="What is left at full coverage, from other routes.",
    ),
    _yearly("economics.safety_cost", "Safe injections and blood: cost", MONEY, "{currency} a year at full coverage"),
)


def _only_if(has: Callable[[Study], bool], inputs: tuple[Input, ...]) -> tuple[Input, ...]:
    return tuple(replace(one, used=has, offered=has) for one in inputs)


PWID_INPUTS = _only_if(has_pwid, (*_PWID, *_HARM_REDUCTION))
MIGRANT_INPUTS = _only_if(has_migrants, _MIGRANTS)
SAFETY_INPUTS = _only_if(has_safety, _SAFETY)

RISK_GROUPS = Topic(
    "Risk groups",
    (*PWID_INPUTS[: len(_PWID)], *MIGRANT_INPUTS),
    "Groups are split off at the end of the year of the estimate, so they do not change the past.",
)
PREVENTION = Topic(
    "Prevention",
    (*PWID_INPUTS[len(_PWID) :], *SAFETY_INPUTS),
    "Infections change with coverage against that in the year of the estimate, so coverage that begins "
    "later counts as a scale-up.",
)
