"""One position: who holds it, its checklist and its activity log."""

from collections.abc import Sequence

import flet as ft

from field_app.parts.organisation.briefing import BriefingSheet
from field_app.parts.organisation.checklist import checklist_rows
from field_app.parts.records.exporting import open_own_records
from field_app.parts.records.recorded_rows import tap_rows
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import beside
from field_app.ui.lists import ListRow, Rows
from field_app.ui.prompts import Prompt, PromptSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet, text
from shared_models.access.jobs import Where, position_label
from shared_models.history.activity import activity_of, add_note
from shared_models.incident.devices import device_label
from shared_models.organisation.chart import Seat, checklist_of, every_seat, seat_named, seats_of
from shared_models.organisation.positions import assign, holder_of, holders


@component
def SeatSheet(app: App, key: str) -> ft.Control:
    fold, writer, seat = app.fold, app.author.writer, seat_named(app.fold, key)
    if seat is None:
        return sheet(app, key, quiet("This medical group has been removed."))
    holder, is_mine = holder_of(fold, key), seat in seats_of(fold, writer)
    me, job = device_label(fold, writer, app.job.position), seat.post.job

    async def take() -> None:
        here = app.top_sheet
        taken = await app.record(lambda now: assign(now, key, me, writer), f"you are {seat.title}")
        if taken and app.top_sheet is here and app.job.where is Where.SCENE:
            app.open(BriefingSheet, key)
            app.keep_receipt()

    its_screen = call(navigation.go, app, app.log, job)
    actions = {
        "Hand over" if is_mine else "Assign": call(app.open, HolderSheet, seat),
        "Briefing": call(app.open, BriefingSheet, key),
        "Activity log": call(app.open, ActivitySheet, seat, every_seat(fold)),
        "Forward records": call(open_own_records, app, seat),
        "Its screen": None if job in (None, app.job) else its_screen,
    }
    superior = seat.superior and f"Reports to {seat.superior}"
    return sheet(
        app,
        seat.title,
        text(f"{holder}{' (this device)' if is_mine else ''}" if holder else "Not filled", 17, 700),
        quiet(joined(superior, seat.radio and f"Radio: {seat.radio}")),
        button_grid(actions, 2),
        heading("Checklist"),
        *checklist_rows(app, checklist_of(fold, seat)),
        foot=None if is_mine else button("Take this position", take, Look.PRIMARY),
        tall=True,
    )


@component
def HolderSheet(app: App, seat: Seat) -> ft.Control:
    name, last = use_draft(""), app.device.last_records(app.log)
    labels = {writer: device_label(app.fold, writer, by.position) for writer, by in last.items()}

    def said() -> str:
        now = holders(app.fold, seat.key)
        if not now:
            return f"{seat.title} is unfilled"
        return f"{' and '.join(now)} {'are' if now[1:] else 'is'} {seat.title}"

    async def give(holder: str, device: str = "") -> None:
        await app.submit(lambda fold: assign(fold, seat.key, holder, device), said)

    async def give_typed() -> None:
        if name.value.strip():
            await give(name.value.strip())
        else:
            app.say("Type a name or unit, or tap a device.", failed=True)

    def line(device: str) -> ft.Control:
        note = f"{position_label(last[device].position)}, {app.clock(last[device].time_ms)}"
        on_tap = call(give, labels[device], device)
        return keyed(device, ListRow(labels[device], ft.Icons.SMARTPHONE, note, on_tap))

    others = sorted(labels.keys() - {app.author.writer}, key=labels.__getitem__)
    return sheet(
        app,
        f"Who is {seat.title}?",
        beside(Field(name, "Name or unit", give_typed), button("Assign", give_typed, Look.PRIMARY)),
        heading("Or a device, whose records then fill the log"),
        Rows(others, line, "No other device has recorded anything."),
        button("Leave it unfilled", call(give, "")) if holders(app.fold, seat.key) else None,
    )


@component
def ActivitySheet(app: App, seat: Seat, chart: Sequence[Seat]) -> ft.Control:
    form = Prompt(
        title="Add a note",
        labels={"note": "What happened"},
        advice="Other crews can read this. Give patients' tags, and not their names.",
        decide=lambda fold, typed: add_note(fold, app.author, seat.key, typed["note"]),
        said="note",
    )
    return sheet(
        app,
        "Activity log (ICS 214)",
        text(seat.title, 16, 700),
        tap_rows(app, activity_of(app.fold, chart).get(seat.key, []), "Nothing yet."),
        foot=button("Add a note", call(app.open, PromptSheet, form), Look.PRIMARY),
        tall=True,
    )
