"""The facilitator's decisions. One that changes the study adds its version and its event in one transaction."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from hcvdash.errors import InputError
from hcvdash.panel.actions.registry import (
    check_begun,
    check_no_round,
    check_unlocked,
    facilitators,
    numbered,
    prose,
    question_of,
    view_of,
)
from hcvdash.panel.phrases import answers_used, between, day, outliers_choice
from hcvdash.panel.record.replay import Room
from hcvdash.panel.record.rooms import Visit
from hcvdash.panel.record.rounds import Round
from hcvdash.panel.rules import agenda, conflicts, effects, reading
from hcvdash.panel.rules.questions import Ends, Question
from hcvdash.study.declare.entries import Entry
from hcvdash.study.declare.values import Table
from hcvdash.study.digests import digest
from hcvdash.study.editing.provenance import keeps_some
from hcvdash.study.study import Study


def medians(asked: Round, trimmed: bool = False) -> tuple[list[float | None], list[Ends | None]]:
    """Each line's median, and its pooled range."""
    spreads = asked.spreads(trimmed)
    return [one.median if one else None for one in spreads], [one.pooled if one else None for one in spreads]


def partners(room: Room, study: Study, paired: Mapping[str, float]) -> list[tuple[Question, Entry]]:
    """The inputs that are settled together with a round's. One that has been voted on gets its pooled range."""
    found = []
    for key, value in paired.items():
        question, voted = Question(study, key), room.undecided(key, "")
        pooled = medians(voted[-1])[1][0] if voted else None
        ends = [(min(pooled[0], value), max(pooled[1], value))] if pooled else None
        found.append((question, question.answered([value], ends)))
    return found


@facilitators
def accept_median(visit: Visit, round: str, reason: str = "", outliers: str = "") -> None:
    asked, question = _awaiting(visit, round)
    if not asked.has_median:
        raise InputError("Everyone abstained, so there is no median. Open another round, or record a data gap.")
    trimmed = _leaves_out(asked, outliers)
    numbers, ends = medians(asked, trimmed)
    how = answers_used(asked, trimmed)
    _accept(visit, asked, question, numbers, ends, how, prose(reason, "a reason", needed=False), trimmed)


@facilitators
def accept_other(visit: Visit, round: str, reason: str, outliers: str = "", **typed: str) -> None:
    """An end of the range that is not given is the pooled one, stretched to hold the value."""
    asked, question = _awaiting(visit, round)
    rows = reading.read(question, typed, ("low", "value", "high"), ["value"])
    reading.refuse_fractions(question, rows, typed)
    trimmed = _leaves_out(asked, outliers) if any(0 < len(row) < 3 for row in rows) else None
    ends: list[Ends | None] = []
    for row, line, spread in zip(rows, asked.lines, asked.spreads(bool(trimmed)), strict=True):
        if row and spread is None and len(row) < 3:
            raise InputError("Everyone abstained, so there is no pooled range. Give a low and a high.")
        if row:
            pooled = (*(spread.pooled if spread else ()), row["value"])
            low, high = row.get("low", min(pooled)), row.get("high", max(pooled))
            reading.check_order(asked.show, low, row["value"], high, "value", line.head)
        ends.append((low, high) if row else None)
    numbers, how = [row.get("value") for row in rows], f"chosen after round {asked.turn}"
    _accept(visit, asked, question, numbers, ends, how, prose(reason, "a reason"), trimmed)


@facilitators
def pair(visit: Visit, round: str, **others: str) -> None:
    """Show a round's median with new values of other inputs, or multipliers for their tables. Accepting takes all.

    With no others, it stands alone again.
    """
    (asked, question), paired = _awaiting(visit, round), {}
    for key, text in others.items():
        check_unlocked(visit, agenda.checked(visit.study, key))
        if key == asked.key or not asked.has_median:
            raise InputError("Choose another input, to go with the median of this round.")
        other, typed = Question(visit.study, key), {"value": text}
        rows = reading.read(other, typed, ["value"], ["value"])
        reading.refuse_fractions(other, rows, typed)
        paired[key] = rows[0]["value"]
    if paired:
        entries = {other.key: entry for other, entry in partners(visit.room, visit.study, paired)}
        view_of(visit, conflicts.changed(visit.study, entries | {asked.key: question.answered(medians(asked)[0])}))
    visit.record("paired", round=asked.id, values=paired)


@facilitators
def agree(visit: Visit, key: str, reason: str = "") -> None:
    """Agree an input as it stands, with its range and source. To set a vote aside in this way needs a reason."""
    _check_free(visit, key)
    entry, stands, voted = visit.study.entry(key), agenda.described(visit.study, key), visit.room.undecided(key)
    if entry.status == "agreed" and not voted:
        raise InputError("It is already agreed as it stands.")
    told = {"how": "as it stood", "place": "", "before": stands, "after": stands, "rounds": [one.id for one in voted]}
    _save(visit, "agreed", prose(reason, "a reason", needed=bool(voted)), {key: (entry, told)})


@facilitators
def set_value(visit: Visit, key: str, value: str, reason: str, part: str = "") -> None:
    """Agree a new value with no vote: one from a registry, say, or one that is not an amount."""
    _check_free(visit, key)
    if visit.room.undecided(key):
        raise InputError("The panel has voted on this input. Accept a value for that round, or keep the study's.")
    question, typed = Question(visit.study, key, part), {"value": value}
    if len(question.cells) > 1 or question.multiplies:
        raise InputError("Choose the cell that the new value is for.")
    if question.declared.can_have_range:
        rows = reading.read(question, typed, ["value"], ["value"])
        reading.refuse_fractions(question, rows, typed)
        chosen = rows[0]["value"]
    else:
        chosen = question.declared.field.read(value)
    change = _change(visit, question, question.answered([chosen]), "set without a vote", [])
    _save(visit, "agreed", prose(reason, "a reason"), {key: change})


@facilitators
def record_gap(visit: Visit, key: str, missing: str, owner: str, due: str = "") -> None:
    """The input stays as it is, and someone is to find the data."""
    check_no_round(visit, key)
    visit.record(
        "gap",
        rounds=[one.id for one in visit.room.undecided(key)],
        key=agenda.checked(visit.study, key),
        label=visit.study.declared(key).label,
        before=agenda.described(visit.study, key),
        reason=prose(missing, "a description of what is missing"),
        owner=prose(owner, "an owner", longest=100),
        due=prose(due, "a date", needed=False, longest=60),
    )


@facilitators
def close_gap(visit: Visit, gap: str, outcome: str) -> None:
    found = numbered(visit.room.gaps, gap, "open action")
    about = {name: found.data[name] for name in ("key", "label", "owner")}
    visit.record("gap_closed", gap=found.number, reason=prose(outcome, "an outcome"), **about)


@facilitators
def lock(visit: Visit, key: str) -> None:
    check_no_round(visit, key)
    check_unlocked(visit, agenda.checked(visit.study, key))
    label, status = visit.study.declared(key).label, visit.study.entry(key).status
    version = visit.save(_with_status(visit.study, key, "locked"), f"Locked {label}")
    visit.record("locked", key=key, label=label, status=status, version=version)


@facilitators
def unlock(visit: Visit, key: str, reason: str) -> None:
    """The input gets back the status that it had."""
    check_unlocked(visit)
    label, reason = visit.study.declared(key).label, prose(reason, "a reason for unlocking")
    if visit.study.entry(key).status != "locked":
        raise InputError(f"{label} is not locked.")
    version = visit.save(_with_status(visit.study, key, visit.room.before_lock[key]), f"Unlocked {label}: {reason}")
    visit.record("unlocked", key=key, label=label, reason=reason, version=version)


@facilitators
def lock_study(visit: Visit) -> None:
    """Statuses stay as they are, so that an input which was only assumed goes on saying so."""
    check_no_round(visit)
    if visit.saved.version.locked:
        raise InputError("The study is already locked.")
    visit.record("study_locked", version=visit.save(visit.study, "Locked the whole study", locked=True))


@facilitators
def unlock_study(visit: Visit, reason: str) -> None:
    reason = prose(reason, "a reason for unlocking")
    if not visit.saved.version.locked:
        raise InputError("The study is not locked.")
    version = visit.save(visit.study, f"Unlocked the study: {reason}", locked=False)
    visit.record("study_unlocked", reason=reason, version=version)


def fingerprint(entry: Entry) -> str:
    """Shows whether an input is still what the panel decided."""
    return digest(entry.value, entry.low, entry.high)


def _check_free(visit: Visit, key: str) -> None:
    check_begun(visit)
    check_no_round(visit, key)
    check_unlocked(visit, agenda.checked(visit.study, key))


def _awaiting(visit: Visit, number: str) -> tuple[Round, Question]:
    asked = numbered(visit.room.rounds, number, "round")
    _check_free(visit, asked.key)
    if [asked] != visit.room.undecided(asked.key)[-1:]:
        raise InputError("That round has already been decided, or a later one has replaced it.")
    return asked, question_of(visit.study, asked)


def _leaves_out(asked: Round, outliers: str) -> bool:
    if asked.outliers and outliers not in ("in", "out"):
        raise InputError("Some answers lie far from the others. Choose whether to keep them in or leave them out.")
    return outliers == "out"


def _accept(
    visit: Visit,
    asked: Round,
    question: Question,
    numbers: Sequence[float | None],
    ends: Sequence[Ends | None],
    how: str,
    reason: str,
    trimmed: bool | None,
) -> None:
    """`trimmed` is None if no pooled range is used."""
    if asked.multiplies and numbers[0] is not None and ends[0]:
        how += f" ({asked.show(numbers[0])}, range {between(asked, ends[0])})"
    entry, told = _change(visit, question, question.answered(numbers, ends), how, visit.room.undecided(asked.key))
    told |= {
        "values": numbers,
        "ends": ends,
        "places": [at for at, one in zip(question.places, numbers, strict=True) if one is not None],
    }
    if asked.outliers and trimmed is not None:
        told["outliers"] = outliers_choice(asked, trimmed)
    others, changes = partners(visit.room, visit.study, asked.paired), {}
    for other, own in others:
        check_unlocked(visit, other.key)
        together = f"settled together with {question.declared.label}"
        changes[other.key] = _change(visit, other, own, together, visit.room.undecided(other.key, ""))
    if others:
        told["together"] = "; ".join(other.told(own) for other, own in others)
    changes[asked.key] = entry, told  # last, so that the latest decision is on the input that the screens show
    _save(visit, "accepted", reason, changes)


def _change(
    visit: Visit, question: Question, entry: Entry, how: str, rounds: list[Round]
) -> tuple[Entry, dict[str, Any]]:
    """The entry with its new source, and what the record tells of it."""
    told = {"how": how, "place": question.place, "places": question.places, "rounds": [one.id for one in rounds]}
    return _sourced(visit, question, entry, how), told | {
        "before": question.described(),
        "after": question.described(entry),
    }


def _sourced(visit: Visit, question: Question, entry: Entry, how: str) -> Entry:
    """The panel becomes the source of what it changed. Nothing here says "agreed": only the status may."""
    before, today = visit.study.entry(question.key), day(datetime.now(visit.zone))
    source = f"Panel “{visit.room.title}”, {today}: {how}."
    if question.multiplies:
        source = f"{question.wording}: {source} Applied to: {before.source or 'assumed values'}"
    elif question.place:
        source = f"{question.place}: {source} Other values: {before.source or 'assumed'}"
    origin = "" if question.wording else f", {f'from {before.source}' if before.source else 'assumed'}"
    note = (
        f"Until {today}: {f'{question.place}: ' if question.place else ''}{question.described()}{origin.rstrip('.')}."
    )
    holds = question.multiplies or keeps_some(visit.study.declared(question.key), before.value, entry.value)
    earlier = before.note if holds or not before.note else f"The note on that value: {before.note}"
    return replace(entry, source=source[:4000], note=f"{note} {earlier}".strip()[:4000])


def _save(visit: Visit, kind: str, reason: str, changes: dict[str, tuple[Entry, dict[str, Any]]]) -> None:
    """One version for all the changes, and an event for each."""
    study = visit.study
    changed = conflicts.changed(study, {key: replace(entry, status="agreed") for key, (entry, _) in changes.items()})
    before, after = view_of(visit, study), view_of(visit, changed)
    notes = [f"{study.declared(key).label}: {told['after']}, {told['how']}." for key, (_, told) in changes.items()]
    version = visit.save(changed, " ".join([*notes, reason]).strip())
    for key, (entry, told) in changes.items():
        visit.record(
            kind,
            key=key,
            label=study.declared(key).label,
            unit=agenda.item(study, key).unit,
            reason=reason,
            version=version,
            fingerprint=fingerprint(entry),
            effects=effects.compared(before, after) if changed.digest != study.digest else [],
            basis=effects.basis(after)
            + (" This is the effect of all that was settled together." if len(changes) > 1 else ""),
            warning=conflicts.range_warning(study, changed, key, visit.memo),
            **told,
        )


def _with_status(study: Study, key: str, status: str) -> Study:
    return replace(study, entries=Table({**study.entries, key: replace(study.entry(key), status=status)}))
