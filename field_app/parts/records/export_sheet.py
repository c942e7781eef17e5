"""The sheet of any export. It shows the text that people typed before it makes the file."""

import logging
from collections.abc import Awaitable, Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import cast

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component, keyed, use_choice, use_task
from field_app.ui.inputs import Tick
from field_app.ui.layout import Part, column
from field_app.ui.lists import InfoRow, Rows, TickTile
from field_app.ui.printer import Printer, Printing
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, notice, quiet
from paperwork.exports.archive import ARCHIVE_HOLDS
from paperwork.reports.model import Source
from paperwork.reports.typed_text import Carried, Omission, Printed, Typed, carried
from shared_models.errors import FirstwaveError

_logger = logging.getLogger("firstwave")


@dataclass(frozen=True)
class Choices:
    omission: Omission
    with_identities: bool
    with_archive: bool


@dataclass(frozen=True)
class Snapshot:
    """The records at one moment, since more keep coming and the documents must agree."""

    documents: Callable[[Omission], Iterable[Printed]]
    write: Callable[[Choices, Printing], Awaitable[tuple[str, bytes]]]
    archived: Source | None = None

    def typed_text(self) -> Carried:
        return carried(self.documents, self.archived)


@dataclass(frozen=True, kw_only=True)
class Export:
    title: str
    take: Callable[[], Awaitable[Snapshot]]
    details: str
    """The words of the tick that adds personal details. Blank for no tick."""
    starts_with_details: bool = False
    has_archive: bool = False
    advice: str = ""
    verb: str = "Make the PDF"


@component
def ExportSheet(app: App, export: Export) -> ft.Control:
    found, is_read = use_choice(cast(Carried | None, None)), use_choice(False)
    left_out, has_failed = use_choice(frozenset[Typed]()), use_choice(False)
    with_identities = use_choice(export.starts_with_details)
    with_archive = use_choice(export.has_archive)

    async def look() -> None:
        try:
            now = (await export.take()).typed_text()
        except Exception:
            _logger.exception("Could not gather the typed text")
            has_failed.set(True)
        else:
            is_read.set(not (now.texts or now.others))
            found.set(now)

    async def make(run: Printing) -> tuple[str, bytes]:
        snapshot = await export.take()
        now, shown = snapshot.typed_text(), found.value.texts if found.value else []
        found.set(now)
        if not set(now.texts) <= set(shown):
            is_read.set(False)
            raise FirstwaveError("No file was made: more typed text has come. Read it first.")
        omission = Omission(left_out.value.__contains__)
        choices = Choices(omission, with_identities.value, with_archive.value)
        return await snapshot.write(choices, run)

    use_task(look)
    if has_failed.value:
        fault = "These documents cannot be made, through a fault in the app. Your records are safe."
        return sheet(app, export.title, notice(fault))
    if found.value is None:
        return sheet(app, export.title, quiet("Reading the records."))
    if not is_read.value:
        onward = button("Continue", call(is_read.set, True), Look.PRIMARY)
        return sheet(app, export.title, *_review(found.value, left_out), foot=onward)
    out = len(left_out.value.intersection(found.value.texts))
    summary = f"Typed text: {len(found.value.texts) - out} kept, {out} left out"
    archive = notice(ARCHIVE_HOLDS) if with_archive.value else None
    ticks = column(
        button(summary, call(is_read.set, False), Look.TINTED),
        Tick(with_identities, export.details) if export.details else None,
        Tick(with_archive, "With the archive, for another server") if export.has_archive else None,
        archive,
    )
    return Printer(app, export.title, ticks, export.advice, make, export.verb)


def _review(found: Carried, left_out: Draft[frozenset[Typed]]) -> Iterator[Part]:
    def line(typed: Typed) -> ft.Control:
        is_kept = typed not in left_out.value
        note = typed.what if is_kept else f"{typed.what}, left out"
        toggle = call(left_out.set, left_out.value ^ {typed})
        name = f"{typed.text}, {typed.what}, {'kept' if is_kept else 'left out'}"
        return keyed(f"{typed.what} {typed.key}", TickTile(name, typed.text, note, is_kept, toggle))

    yield heading(f"Typed text in the documents ({len(found.texts)})")
    if found.texts:
        yield quiet("Any of them may name a patient. Untick what must not leave.")
        is_all_out = left_out.value.issuperset(found.texts)
        wanted = frozenset(() if is_all_out else found.texts)
        yield button("Keep all" if is_all_out else "Leave all out", call(left_out.set, wanted))
        yield Rows(found.texts, line, "")
    if found.names:
        yield heading("Typed names that always stay")
        yield from (InfoRow(what, ", ".join(names), None) for what, names in found.names.items())
    if found.others:
        yield heading("In no document, but the archive can hold it")
        yield Rows(found.others, lambda typed: InfoRow(typed.text, typed.what, None), "")
