"""Importing a patient list or a paper transport log, with a preview."""

import flet as ft

from field_app.parts.tables.choosing import TableChoices, remarks
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.files import read_again, read_chosen
from field_app.ui.lists import ListRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, notice, quiet, text
from paperwork.readers.patient_table import PatientTable, read_patients
from paperwork.tables.cells import short
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models.clock import time_on_paper
from shared_models.importing.patients import Import, ImportedLine, prepare_import
from shared_models.patients.traits import TRAIT_VALUES, Trait
from shared_models.text import plural
from shared_models.triage.categories import category_word

_HINT = (
    "A patient list, a roster, a facility's residents or a paper transport log, as CSV or XLSX. "
    "Nothing is recorded until you have seen how it was read."
)

_Preview = tuple[PatientTable, Import]


@component
def ImportSheet(app: App) -> ft.Control:
    shown: Draft[_Preview | None] = use_choice(None)

    def prepare(read: PatientTable) -> Import:
        return prepare_import(app.fold, app.author, read.lines, app.details)

    def previewed(file: TableFile, choices: Choices) -> _Preview:
        now_ms = app.now_ms()
        read = read_patients(file, choices, lambda at: time_on_paper(at, now_ms, app.clock(now_ms)))
        return read, prepare(read)

    async def choose() -> None:
        chosen = await read_chosen(
            app, lambda name, data: previewed(TableFile(name, data), Choices())
        )
        shown.set(chosen or shown.value)

    if shown.value is None:
        foot = button("Choose a file", choose, Look.PRIMARY)
        return sheet(app, "Import patients", quiet(_HINT, 16), foot=foot)
    read, preview = shown.value

    def change(choices: Choices) -> None:
        read_again(app, shown, lambda: previewed(read.table.file, choices))

    new, added_to = preview.patients_changed(new=True), preview.patients_changed(new=False)
    summary = f"{plural(new, 'new patient')} and {plural(preview.new_trips, 'new trip')}"
    gone = sum(one.line.has_left and not one.line.counts for one in preview.lines)
    effects = {
        f"It adds to the records of {plural(added_to, 'known patient')}.": added_to,
        f"{plural(gone, 'row has', 'rows have')} a vehicle or a hospital, which means gone.": gone,
        "Nothing that is recorded is changed.": not read.refusal,
    }
    take = button("Import", call(app.act, lambda fold: prepare(read).action, summary), Look.PRIMARY)
    done = None if read.refusal else notice("All of this is recorded already.")
    lines = sorted(preview.lines, key=lambda line: not line.remarks)
    return sheet(
        app,
        "Import patients",
        keyed("count", text(read.refusal.message if read.refusal else f"{summary}.", 18, 700)),
        quiet(joined(short(read.table.file.name), " ".join(applicable(effects)))),
        remarks(read.table),
        keyed("columns", TableChoices(app, read.table, read.table.rows, change)),
        heading("Rows") if lines else None,
        keyed("rows", Rows(lines, _row, "")),
        button("Choose another file", choose, Look.BARE),
        foot=take if preview.action.facts else done,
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
    travel = TRAIT_VALUES[Trait.TRAVEL].get(line.travel or "", "")
    name = line.name if line.tag else ""
    note = joined(f"Line {line.number}", state, category, name, travel, trip, line.time)
    return keyed(
        str(line.number), ListRow(title, line.category, note, None, (), False, imported.remarks)
    )
