"""A center's chart, which opens only as far as it is needed, and its job action sheets."""

from collections.abc import Sequence
from dataclasses import replace

import flet as ft

from field_app.parts.centers.editor import EntrySheet, open_entry
from field_app.parts.centers.form_parts import part_controls
from field_app.parts.centers.printing import open_printing
from field_app.parts.centers.view import center_of
from field_app.parts.organisation.chart import SeatRow
from field_app.parts.organisation.seat import ActivitySheet, HolderSheet
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.files import download, read_chosen
from field_app.ui.layout import column, row
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from paperwork.readers.job_sheet_table import as_table, read_job_sheets
from paperwork.reports.centers import forms_of
from shared_models.centers import chart
from shared_models.centers.editing import Edit
from shared_models.centers.forms import own
from shared_models.centers.job_sheet import TIERS, JobSheet
from shared_models.incident.devices import device_label
from shared_models.organisation.chart import Seat
from shared_models.organisation.positions import assign, holder_of
from shared_models.text import clean_line, plural

_INDENT = 10


@component
def Chart(app: App, drawn: int, sheets: Sequence[JobSheet], start: tuple[str, ...]) -> ft.Control:
    """`start` is shown even while unfilled. `drawn` changes whenever the log may have."""
    opened, fold = use_choice(frozenset[str]()), app.fold
    needed = chart.needed(fold, sheets, start)
    shown: set[str] = set()
    for job_sheet in sheets:
        if job_sheet.title in needed or (
            job_sheet.superior in opened.value and job_sheet.superior in shown
        ):
            shown.add(job_sheet.title)

    def line(seat: Seat) -> ft.Control:
        title, is_open = seat.title, seat.title in opened.value
        spare = sum(1 for sheet in sheets if sheet.superior == title and sheet.title not in needed)
        more = button(
            "",
            call(opened.set, opened.value ^ {title}),
            Look.BARE,
            ft.Icons.EXPAND_LESS if is_open else ft.Icons.EXPAND_MORE,
            name=f"{'Hide' if is_open else 'Show'} {spare} more under {title}",
            height=48,
        )
        on_tap = call(app.open, _JobSheet, sheets, title)
        body = SeatRow(seat, holder_of(fold, title), seat.depth * _INDENT, on_tap)
        return keyed(
            title,
            row(ft.Container(body, expand=1), more if spare else ft.Container(width=48), gap=0),
        )

    return column(*(line(seat) for seat in chart.seats_in(sheets) if seat.title in shown), gap=4)


@component
def _JobSheet(app: App, sheets: Sequence[JobSheet], title: str) -> ft.Control:
    center, writer, seats = center_of(app), app.author.writer, chart.seats_in(sheets)
    ours = next(sheet for sheet in sheets if sheet.title == title)
    seat = next(seat for seat in seats if seat.title == title)
    holder, is_mine = holder_of(center.own, title), title in chart.held_by(center, sheets)
    covering = chart.covered_by(center.own, sheets, title)
    device = center.entry(chart.STATION, seat.key)
    form = forms_of(center)["job-action-sheets"]
    alone = {
        "job-action-sheet": replace(form, parts=lambda center: chart.sheet_parts(center, [ours]))
    }
    in_use = chart.sheet_in_use(center.own, ours)
    tasks = {tier: "\n".join(in_use.tasks(tier)) for tier in TIERS}
    note = "They stay for later activations. The title and mission do not change."
    part, entry = own(center, chart.OWN_SHEET, note=note), center.entry(chart.OWN_SHEET, seat.key)
    editing = Edit(part, seat.key, entry, proposed=tasks)
    actions = {
        "Hand over" if is_mine else "Assign": call(app.open, HolderSheet, seat),
        "Activity": call(app.open, ActivitySheet, seat, seats),
        "Telephone": call(open_entry, app, own(center, chart.STATION), seat.key, device, title),
        "Edit tasks": call(app.open, EntrySheet, editing, title),
        "Print": call(open_printing, app, alone),
    }
    if editing.entry:
        actions["Standard tasks"] = call(
            app.record, lambda fold: chart.restore_sheet(fold, app.author, title), "standard tasks"
        )
    me = chart.me(center, sheets)["name"]

    async def take_as(typed: Typed) -> None:
        name = clean_line(typed["name"], "Your name")
        await navigation.rename_device(app, name)
        holder = name or device_label(app.fold, writer, app.job.position)
        await app.submit(lambda fold: assign(fold, title, holder, writer), f"you are {title}")

    take = call(app.record, lambda fold: assign(fold, title, me, writer), f"you are {title}")
    if not me:
        take = call(
            app.open, PromptSheet, Prompt(title=title, labels={"name": "Your name"}, keep=take_as)
        )
    unfilled = f"Not filled{f'. {covering} covers it' if covering else ''}"
    reach = (device["where"], device["phone"]) if device else ()
    lists = (
        part_controls(app, ticks, center.clock) for ticks in chart.task_lists(center.own, ours)
    )
    return sheet(
        app,
        title,
        text(f"{holder}{' (this device)' if is_mine else ''}" if holder else unfilled, 17, 700),
        quiet(joined(ours.superior and f"Reports to {ours.superior}", *reach))
        if ours.superior or reach
        else None,
        text(ours.mission, 15),
        button_grid(actions, 2 if app.is_phone else None, height=48),
        *(part for group in lists for part in group),
        quiet(form.credit, 12) if form.credit else None,
        foot=None if is_mine else button("Take this position", take, Look.PRIMARY),
        wide=True,
        tall=True,
    )


@component
def OwnSheetsSheet(app: App, sheets: Sequence[JobSheet]) -> ft.Control:
    async def save() -> None:
        await app.host.load_paperwork()
        from paperwork.reports.spreadsheets import as_csv

        table = as_table(chart.sheet_in_use(app.fold, sheet) for sheet in sheets)
        download(app, "job-action-sheets.csv", "text/csv", as_csv(table))

    async def load() -> None:
        if tasks := await read_chosen(app, lambda name, data: read_job_sheets(name, data, sheets)):
            said = f"{plural(len(tasks), 'sheet')} replaced"
            await app.record(lambda fold: chart.replace_sheets(fold, app.author, tasks), said)

    center = center_of(app)
    every = {"job-action-sheets": forms_of(center)["job-action-sheets"]}
    return sheet(
        app,
        "Job action sheets",
        text(f"{len(center.entries(chart.OWN_SHEET))} of {len(sheets)} are your own.", 16, 600),
        quiet(
            "Edit one from its position, or load a table (CSV or XLSX) with the columns Position, "
            "Tier and Task. Each position in the table gets just the tasks that it lists."
        ),
        button("Save the sheets in use, as a table", save, Look.TINTED),
        button("Print them all", call(open_printing, app, every), Look.TINTED),
        foot=button("Load our own", load, Look.PRIMARY),
    )
