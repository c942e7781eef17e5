"""Importing a patient list or a paper transport log, with a preview."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.files import read_chosen
from field_app.ui.lists import ListRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, notice, quiet, text
from paperwork.readers.patient_table import PatientTable, read_patients
from shared_models.clock import time_on_paper
from shared_models.importing.patients import Import, ImportedLine, prepare_import
from shared_models.text import plural
from shared_models.triage.categories import category_word

_COLUMNS = (
    "CSV or XLSX, with a row for each patient or each departure by head count. Any of these "
    "columns will do: Tag, Category, Name, Age, Sex, Injuries, Sector, Vehicle, Hospital, Time."
)


@component
def ImportSheet(app: App) -> ft.Control:
    read: Draft[tuple[PatientTable, Import] | None] = use_choice(None)

    def prepare(table: PatientTable) -> Import:
        return prepare_import(app.fold, app.author, table.lines, app.details)

    def previewed(name: str, data: bytes) -> tuple[PatientTable, Import]:
        now_ms, doubts = app.now_ms(), dict[str, None]()

        def time_of(written: str) -> int:
            read = time_on_paper(written, now_ms, app.clock(now_ms))
            doubts[read.doubt] = None
            return read.time_ms

        table = read_patients(name, data, time_of)
        table.warnings.extend(filter(None, doubts))
        return table, prepare(table)

    async def choose() -> None:
        read.set(None)
        read.set(await read_chosen(app, previewed))

    if read.value is None:
        foot = button("Choose a file", choose, Look.PRIMARY)
        return sheet(app, "Import patients", quiet(_COLUMNS, 16), foot=foot)
    table, preview = read.value
    new, added_to = preview.patients_changed(new=True), preview.patients_changed(new=False)
    summary = f"{plural(new, 'new patient')} and {plural(preview.new_trips, 'new trip')}"
    known = f"It adds to the records of {plural(added_to, 'known patient')}. " if added_to else ""
    known += "Nothing that is recorded is changed."
    take = call(app.act, lambda fold: prepare(table).action, summary)
    return sheet(
        app,
        "Import patients",
        text(f"{summary}.", 18, 700),
        quiet(known),
        *map(notice, table.warnings[:10]),
        Rows(sorted(preview.lines, key=lambda line: not line.remarks), _row, ""),
        button("Choose another file", choose, Look.BARE),
        foot=button("Import", take, Look.PRIMARY)
        if preview.action.facts
        else notice("All of this is recorded already."),
        tall=True,
    )


def _row(imported: ImportedLine) -> ft.Control:
    line = imported.line
    title = line.counts.in_words() if line.counts else line.tag or line.name or "No tag"
    state = (
        "new" if imported.is_new else "adds to the record" if imported.adds else "recorded already"
    )
    trip = " to ".join(filter(None, (line.vehicle, line.hospital)))
    category = "" if line.counts else category_word(line.category)
    note = joined(f"Line {line.number}", state, category, trip, line.time)
    return keyed(
        str(line.number), ListRow(title, line.category, note, None, (), False, imported.remarks)
    )
