"""The scene's orders with their roll calls, and its reports as they were sent."""

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.incident.devices import source_of
from shared_models.log.event import Event
from shared_models.orders.audience import audience_name
from shared_models.orders.owed import public_orders
from shared_models.overview.notices import Message
from shared_models.overview.report_forms import REPORT_FORMS
from shared_models.overview.reports import sent_reports
from shared_models.overview.roll_call import Called, Roll, latest_records, roll_call

_ORDER_COLUMNS: Columns = {"Time": 1.2, "From": 2.2, "To": 2.2, "Order": 6, "Answers": 3}
_ROLL_COLUMNS: Columns = {"Withdrawal": 1.7, "Who": 3, "Position": 3, "Answer": 4, "Time": 1.2}
_LINE_COLUMNS: Columns = {"Line": 1, "As sent": 3.5}


def orders(source: Source) -> Report:
    fold, latest = source.fold, latest_records(source.fold)
    in_turn = sorted(public_orders(fold), key=lambda order: order.event.time_ms)
    rolls = [roll_call(fold, order, latest) for order in in_turn]
    given = [
        (
            source.clock(roll.order.event.time_ms),
            source_of(fold, roll.order.event),
            audience_name(fold, roll.order.audience),
            roll.order.words,
            roll.in_words,
        )
        for roll in rolls
    ]
    called = [
        _roll_row(source, roll, one)
        for roll in rolls
        if roll.order.is_withdrawal
        for one in roll.called
    ]
    note = "Lists the devices, holders and units that are in the records now."
    parts = (
        Table("Orders", _ORDER_COLUMNS, given, blank_rows=9),
        Table("Roll calls", _ROLL_COLUMNS, called, 13, note=note if called else ""),
    )
    return Report("Orders and roll calls", parts)


def _roll_row(source: Source, roll: Roll, called: Called) -> tuple[Cell, ...]:
    time = source.clock(called.answer.time_ms if called.answer else None)
    return source.clock(roll.order.event.time_ms), called.name, called.post, called.in_words, time


def scene_reports(source: Source, only: str = "") -> Report:
    """`only` is the id of one report."""
    sent = [event for event in reversed(sent_reports(source.fold)) if only in ("", event.id)]
    tables = [_as_sent(source, event) for event in sent]
    if source.is_blank:
        tables = [
            Table(form.title, _LINE_COLUMNS, [("Time, and from", ""), *form.labelled({})])
            for form in REPORT_FORMS.values()
        ]
    return Report("Reports from the scene", tables or [Table("Reports", _LINE_COLUMNS, [])])


def _as_sent(source: Source, report: Event[Message]) -> Table:
    form, said = REPORT_FORMS.get(report.fact.form), report.fact
    title = f"{form.title if form else 'Report on conditions'}, {source.clock(report.time_ms)}"
    lines = form.labelled(said.lines) if form else [("Conditions", said.text)]
    return Table(title, _LINE_COLUMNS, [("From", source_of(source.fold, report)), *lines])
