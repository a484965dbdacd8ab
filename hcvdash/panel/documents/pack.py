"""What panellists read before a meeting: the agenda's inputs, their values and sources, and why each matters."""

from itertools import islice

from hcvdash.analysis.results import Results, evaluate
from hcvdash.analysis.uncertainty.ranges import factors
from hcvdash.analysis.uncertainty.runs import attempt
from hcvdash.charts import words
from hcvdash.charts.description import DataTable
from hcvdash.charts.view import View
from hcvdash.errors import InputError
from hcvdash.export.stamp import Stamp
from hcvdash.panel.documents.report import Report
from hcvdash.panel.documents.word import Writer
from hcvdash.panel.rules import agenda, effects
from hcvdash.panel.rules.questions import place_of
from hcvdash.study.declare import values
from hcvdash.study.declare.entries import STATUSES
from hcvdash.study.study import Study

MOST_ROWS = 60


def pack(report: Report, invitation: str = "") -> bytes:
    """A `.docx`. It holds the panellist link, `invitation`, while answers are being collected ahead."""
    room, study = report.room, report.saved.study
    items = [agenda.item(study, key) for key in room.agenda if study[key] is not None]
    if not items:
        raise InputError("The agenda is empty. Add an input to it first.")
    view, probed = View.of(evaluate(study, report.memo), room.scenario), agenda.probed(study)
    page = Writer(f"Pre-reading: {room.title}", Stamp.of(study, report.saved.version.origin).line)
    page.text(f"The panel will review these inputs of the study {study.name}. {study.description}")
    page.text(
        "For each, you will be asked for a low, a best and a high value, and you may abstain. Be 95% sure that the "
        "truth lies between your low and your high. Answers are shown without names. Please bring your data."
    )
    if room.ahead and invitation:
        page.text(
            f"Give your first answers with this link, and keep it within the panel.\n{invitation}", "Before the meeting"
        )
    page.heading("Agenda")
    rows = [
        (
            f"{number}. {one.label}",
            "A table: see below" if isinstance(study[one.key], dict) else one.value,
            one.unit,
            STATUSES[one.status],
        )
        for number, one in enumerate(items, 1)
    ]
    page.table(DataTable("Agenda", ("Input", "Value", "Unit", "Status"), rows), (4, 2.2, 3.4, 1.4))
    page.note(
        f"Effects below are for the scenario {view.scenario}. Their size is given and not their direction, so that "
        "answers rest on the evidence and are not chosen for their results."
    )
    for number, item in enumerate(items, 1):
        table, asked = _table(study, item.key), room.ahead.get(item.key)
        page.heading(f"{number}. {item.label}", 2)
        facts = {
            "About it": item.help,
            "Value": "" if table.rows else item.value,
            "Range": "" if table.rows else item.range or "None is given.",
            "Unit": item.unit,
            "Source": item.source or "None: it is assumed.",
            "Note": item.note,
            "Why it matters": _why(view, probed, item),
            "Answer ahead for": asked.wording if asked else "",
        }
        page.facts({label: text for label, text in facts.items() if text})
        if table.rows:
            page.table(table, (4, 2, 3))
    return page.content()


def _table(study: Study, key: str) -> DataTable:
    declared, entry = study.declared(key), study.entry(key)
    cells, show = [one for one in values.cells(entry.value, declared.axes) if one[0]], declared.field.show
    rows = []
    for path, cell in islice(cells, MOST_ROWS):
        low, high = values.at(entry.low, path), values.at(entry.high, path)
        rows.append((place_of(path), show(cell), f"{show(low)} to {show(high)}" if low != high else "–"))
    note = f"The first {MOST_ROWS} of {len(cells):,} values." if len(cells) > MOST_ROWS else ""
    return DataTable(declared.label, ("For", "Value", "Range"), rows, note=note)


def _why(view: View, probed: Study, item: agenda.Item) -> str:
    """The three results that it moves most, at either end of its range."""
    moved = [one.at(end) for one in factors(probed) if one.key == item.key for end in (-1.0, 1.0)]
    runs = [one for changes in moved if isinstance(one := attempt(view.study, changes), Results)]
    if not runs:
        return "It is a choice that the results rest on, and has no range to try."
    ends, shares, sizes = [effects.figures(View.of(one, view.scenario, view.until)) for one in runs], {}, {}
    for label, (text, plain) in effects.figures(view).items():
        if plain:
            gap = max(abs(number - plain) if (number := end[label][1]) is not None else 0 for end in ends)
            shares[label] = gap / abs(plain)
            size = words.percent(shares[label]) if shares[label] < 1 else f"{words.people(gap)}, from {text}"
            sizes[label] = words.money(gap, view.currency) if view.currency in text else size
    most = [label for label in sorted(shares, key=lambda label: -shares[label])[:3] if shares[label] >= 0.001]
    span = f"Moved {'across its range, and at least ' if item.range else ''}{words.percent(agenda.PROBE)} each way"
    if not most:
        return f"{span}, it barely changes this scenario’s results, but it may change those of another."
    return "\n".join([f"{span}, it changes these by up to:", *(f"{label}: {sizes[label]}" for label in most)])
