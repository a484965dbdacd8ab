"""Inputs on risk groups and prevention that do not go together."""

from collections.abc import Iterator

from hcvdash.study.declare import values
from hcvdash.study.declare.declaration import EntryError
from hcvdash.study.hcv.groups import GROUPS, MEASURES, has_migrants, has_pwid, has_safety
from hcvdash.study.study import Study

NEEDED = {
    "pwid": ("groups.pwid.people", "groups.pwid.prevalence"),
    "migrants": ("groups.migrants.people", "groups.migrants.share"),
}


def check_groups(study: Study) -> None:
    if not any(_given(study, "groups.", "prevention.")):
        return
    for group, needed in NEEDED.items():
        for key, scenario in _given(study, f"groups.{group}."):
            for missing in (one for one in needed if one not in study.entries):
                if scenario:
                    problem = f"a scenario cannot add a group. Add {GROUPS[group].lower()} to the study first."
                    raise EntryError(study.declared(key), problem, scenario)
                raise EntryError(study.declared(missing), "it is missing, and the group needs it.")
        if study[needed[0]] == 0:
            raise EntryError(study.declared(needed[0]), "a group of nobody is not allowed. Remove the group instead.")
    if has_pwid(study):
        _check_pwid(study)
    else:
        for key, scenario in _given(study, "prevention.oat.", "prevention.nsp."):
            problem = "it acts on people who inject, and the study has no such group (groups.pwid). Add it first."
            raise EntryError(study.declared(key), problem, scenario)
    if has_migrants(study):
        _check_migrants(study)
    if not has_safety(study) and any(_given(study, "prevention.safety.")):
        problem = "it is missing, and has no default. Without it, the coverage has no known effect."
        raise EntryError(study.declared("prevention.safety.risk"), problem)
    for key in (f"prevention.{measure}.risk" for measure in MEASURES):
        if study[key] == 0:
            problem = "0% would mean that nobody covered is ever infected. Allowed: above 0%, up to 100%."
            raise EntryError(study.declared(key), problem)


def _given(study: Study, *sections: str) -> Iterator[tuple[str, str | None]]:
    """Each key that is given in those sections, with its scenario. The study's own come first."""
    for scenario, entries in ((None, study.entries), *((one.name, one.entries) for one in study.scenarios)):
        yield from ((key, scenario) for key in entries if key.startswith(sections))


def _check_pwid(study: Study) -> None:
    if (prevalence := study["groups.pwid.prevalence"]) in (0, 1):
        raise EntryError(
            study.declared("groups.pwid.prevalence"),
            f"at {prevalence:.0%} the virus cannot spread among them. Allowed: above 0% and below 100%.",
        )


def _check_migrants(study: Study) -> None:
    share, people = study["groups.migrants.share"], study["groups.migrants.people"]
    if (infected := share * study["epidemic.known.viraemic"]) > people:
        raise EntryError(
            study.declared("groups.migrants.share"),
            f"{share:.1%} of the infected is {infected:,.0f} people, but only {people:,.0f} were born abroad "
            "(groups.migrants.people).",
        )
    arrivals = study.declared("groups.migrants.arrivals")
    entries = [study.entries.get(arrivals.key), *(one.entries.get(arrivals.key) for one in study.scenarios)]
    for key in ("groups.migrants.arrival_ages", "groups.migrants.arrival_stages"):
        if study[key] is None and any(
            cell for one in entries if one for _, cell in values.cells(one.value, arrivals.axes)
        ):
            raise EntryError(
                study.declared(key), "it is missing, and arrivals need it. Give shares that add up to 100%."
            )
