"""A room's record as tables and charts, for the minutes and the deck."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo

from hcvdash.analysis.results import evaluate
from hcvdash.charts import words
from hcvdash.charts.description import PALETTE, Chart, DataTable, Rule, Scale, Series
from hcvdash.charts.view import View
from hcvdash.errors import InputError
from hcvdash.panel import phrases
from hcvdash.panel.actions.deciding import fingerprint
from hcvdash.panel.record.replay import ON_VALUES, Decision, Event, Meeting, Room
from hcvdash.panel.record.rooms import Visit
from hcvdash.panel.record.rounds import Round
from hcvdash.panel.rules import agenda, effects
from hcvdash.store import studies
from hcvdash.store.studies import Saved, Version
from hcvdash.study.digests import Memo


@dataclass(frozen=True)
class Report:
    room: Room
    saved: Saved
    first: Saved
    """The study when the panel started."""
    outside: Sequence[Version]
    """Versions saved since then, but not from the room."""
    zone: tzinfo
    memo: Memo

    @staticmethod
    def of(visit: Visit) -> "Report":
        first = studies.load(visit.connection, visit.who.study, visit.room.events[0].data["version"])
        own = {event.data.get("version") for event in visit.room.events}
        versions = studies.list_versions(visit.connection, visit.who.study)[::-1]
        outside = [one for one in versions if one.number > first.version.number and one.number not in own]
        return Report(visit.room, visit.saved, first, outside, visit.zone, visit.memo)

    def day(self, moment: datetime) -> str:
        return phrases.day(moment.astimezone(self.zone))

    def time(self, moment: datetime) -> str:
        return f"{moment.astimezone(self.zone):%H:%M}"

    def moment(self, moment: datetime) -> str:
        return f"{self.day(moment)}, {self.time(moment)}"

    def held(self, meeting: Meeting) -> str:
        began = f"{self.day(meeting.began)}, from {self.time(meeting.began)}"
        if not meeting.ended:
            return f"{began} ({self.zone})"
        same_day = self.day(meeting.ended) == self.day(meeting.began)
        return (
            f"{began} to {'' if same_day else f'{self.day(meeting.ended)}, '}{self.time(meeting.ended)} ({self.zone})"
        )

    def present(self, meeting: Meeting) -> list[str]:
        """Alphabetically. Someone who changed device has two seats and one name."""
        names = [self.room.names[seat] for seat in meeting.present]
        staying = {self.room.names[seat] for seat in meeting.present if self._stayed(seat, meeting)}
        return [name if name in staying else f"{name} (place removed)" for name in sorted(set(names), key=str.casefold)]

    def standing(self) -> str:
        study, version = self.saved.study, self.saved.version
        locked = "The whole study is locked." if version.locked else "The study as a whole is not locked."
        return f"{study.name} is at version {version.number}. {agenda.tally(study, self.room.agenda)}. {locked}"

    def on_values(self) -> list[Decision]:
        return [one for one in self.room.decisions if one.event.kind in ON_VALUES]

    def since(self, decision: Decision) -> str:
        """What has become of a decision on a value, if it no longer stands."""
        key, study = decision.event.data["key"], self.saved.study
        if superseded := self._superseded(decision):
            return superseded
        last = [one for one in self.room.decisions_on(key) if "fingerprint" in one.event.data][-1:]
        if last == [decision] and decision.event.data["fingerprint"] != fingerprint(study.entry(key)):
            return f"Changed outside the panel since. It is now: {agenda.described(study, key)}."
        return ""

    def decisions(self) -> DataTable:
        rows = []
        for number, one in enumerate(self.on_values(), 1):
            data = one.event.data
            changed = data.get("after", data["before"]) != data["before"]
            after = f"{data['after'] if changed else 'Unchanged'}\n{self.since(one)}".strip()
            unit = f"\n{data['unit']}" if data.get("unit") else ""
            rows.append(
                (
                    f"{number}. {subject(one.event)}{unit}",
                    phrases.decided(one.event),
                    *map(by_line, (data["before"], after)),
                )
            )
        return DataTable("Decisions", ("Input", "Decision", "Before (range)", "After (range)"), rows)

    def actions(self) -> DataTable:
        rows = [
            (gap.data["label"], gap.data["reason"], gap.data["owner"], gap.data["due"] or "–", self.day(gap.at))
            for gap in self.room.gaps.values()
        ]
        return DataTable("Open actions", ("Input", "What is missing", "Owner", "Due", "Raised"), rows)

    def overall(self) -> DataTable:
        """The same scenarios on the inputs as they were and as they are, even if the panel added the scenario."""
        study, note = self.saved.study, " This includes changes made outside the panel." if self.outside else ""
        after = View.of(evaluate(study, self.memo), self.room.scenario)
        try:
            earlier = evaluate(replace(self.first.study, scenarios=study.scenarios), self.memo)
        except InputError:
            problem = "Today’s scenarios cannot be run on the inputs from before the panel, so nothing is compared."
            return effects.effect_table([], "", "", problem)
        rows = effects.compared(View.of(earlier, after.scenario, after.until), after)
        return effects.effect_table(rows, "Before the panel", "Now", effects.basis(after) + note)

    def log(self) -> DataTable:
        """Every event that bears on the outcome. Single answers are left out: their times could show whose they are."""
        rows = [(one.at, text) for one in self.room.events if (text := self._logged(one))]
        rows += [
            (one.saved_at, f"Outside the panel, {one.author or 'someone'} saved version {one.number}. {one.note}")
            for one in self.outside
        ]
        timed = [(self.moment(at), text) for at, text in sorted(rows, key=lambda row: row[0])]
        return DataTable("Record", (f"Time ({self.zone})", "Event"), timed)

    def _superseded(self, decision: Decision) -> str:
        """By later decisions that gave the same cells other values."""
        event = decision.event
        if event.kind == "gap":
            return ""
        own, later = _places(event), {}
        for number, other in enumerate((one.event for one in self.on_values()), 1):
            data = other.data
            follows = other.number > event.number and data["key"] == event.data["key"]
            changes = follows and data.get("after", data["before"]) != data["before"]
            if changes and any(_within(a, b) or _within(b, a) for a in own for b in _places(other)):
                later[str(number)] = _places(other)
        if not later:
            return ""
        whole = all(any(_within(place, other) for places in later.values() for other in places) for place in own)
        by = f"decision{'s' * (len(later) > 1)} {words.listing(list(later))}"
        return f"{'Superseded' if whole else 'Partly superseded'} by {by}."

    def _stayed(self, seat: int, meeting: Meeting) -> bool:
        """Removing a seat between meetings, to tidy up, says nothing about the one before."""
        following = self.room.meetings[meeting.number :]
        end = meeting.ended or (following[0].began if following else datetime.now(UTC))
        return not any(one.kind == "removed" and one.data["seat"] == seat and one.at < end for one in self.room.events)

    def _logged(self, event: Event) -> str:
        data, room = event.data, self.room
        if any(one.event is event for one in room.decisions):
            version = f" Version {data['version']}." if "version" in data else ""
            return f"{f'{subject(event)}. ' if 'label' in data else ''}{phrases.decided(event)}.{version}"
        if event.kind in ("opened", "asked", "closed", "cancelled", "discarded", "tries_set"):
            asked = room.rounds[data.get("round", event.number)]
            tries = f"private tries {'on' if data.get('tries') else 'off'}"
            opened = f"opened{' ahead of the meeting' if asked.was_ahead else ''}, {tries}"
            told = {
                "opened": opened,
                "asked": opened,
                "tries_set": f"had {tries} from now",
                "cancelled": "discarded unseen",
            }
            what = told.get(event.kind, event.kind)
            return f"{self.saved.study.declared(asked.key).label}. Round {asked.turn} {what}."
        if event.kind == "focused":
            return f"Results are reported for {data['scenario']}."
        if event.kind == "link_changed":
            return f"The {phrases.LINK_NAMES[data['role']]} was {'replaced' if data['replaced'] else 'revoked'}."
        if event.kind == "removed":
            return f"The place of {room.names[data['seat']]} was removed."
        plain = {"meeting_began": "A meeting began.", "meeting_ended": "The meeting ended."}
        return (
            f"The panel started on version {data['version']}." if event.kind == "started" else plain.get(event.kind, "")
        )


def subject(event: Event) -> str:
    return ": ".join(filter(None, [event.data["label"], event.data.get("place")]))


def _places(event: Event) -> list[str]:
    return list(event.data.get("places") or [event.data["place"]])


def _within(place: str, other: str) -> bool:
    return not other or f"{place}, ".startswith(f"{other}, ")


def by_line(cells: str) -> str:
    return cells.replace("; ", "\n")


def rounds_table(rounds: Sequence[Round]) -> DataTable:
    rows = []
    for asked, line in [(one, line) for one in rounds for line in one.lines]:
        spread, figures = line.summary.spread, ["–"] * 4
        if spread:
            ranges = phrases.roughly(asked, spread.quartiles), phrases.between(asked, spread.pooled)
            figures = [asked.show(spread.median), *ranges, f"{phrases.verdict(line)}: {phrases.agreement(asked, line)}"]
        how = "; private tries allowed" * asked.had_tries + "; opened before the meeting" * asked.was_ahead
        turnout = phrases.turnout(asked) + how if line is asked.lines[0] else ""
        rows.append((f"{asked.turn}\n{line.head}" if line.head else str(asked.turn), turnout, *figures))
    heads = ("Round", "Turnout", "Median", "Middle half", "Pooled range", "Consensus")
    return DataTable("Rounds", heads, rows)


def dot_plot(asked: Round, unit: str) -> Chart:
    """Each answer to a single value, or the pooled answers to each of several."""
    scale = Scale("Multiplier" if asked.multiplies else unit, "percent" if asked.field.percent else "number")
    line, *more = lines = [line for line in asked.lines if line.summary.spread]
    spreads = [one for one in asked.spreads() if one]
    heads, middles = [one.head if more else "Pooled" for one in lines], [one.median for one in spreads]
    ends = [one.pooled for one in spreads]
    pooled = Series("Pooled", heads, middles, PALETTE[7], "point", [one[0] for one in ends], [one[1] for one in ends])
    if more:
        own = Series("Study’s value", heads, [one.current for one in lines], PALETTE[0], "point", dashed=True)
        return Chart(
            "answers", f"Round {asked.turn}: medians and pooled ranges", Scale("", "text"), scale, [pooled, own]
        )
    bests, lows, highs = zip(*((one.best, one.low, one.high) for one in line.summary.estimates), strict=True)
    places = [str(number) for number in range(1, len(bests) + 1)]
    return Chart(
        "answers",
        f"Answers in round {asked.turn}: low, best and high",
        Scale("Answers, in order of size", "text"),
        scale,
        [Series("One panellist", places, bests, PALETTE[2], "point", lows, highs), pooled],
        rules=[Rule("y", line.current, "Study’s value")],
    )
