"""Printing tags and posters on the device, with no server."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, use_choice, use_draft
from field_app.ui.files import download
from field_app.ui.inputs import Field, number_in
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, Part, button, grid, option, quiet
from paperwork.paper import Fonts, Paper
from shared_models.access.links import Link
from shared_models.errors import FirstwaveError

_TAGS_MAX = 600

_Make = Callable[[Paper, Fonts, Draft[str]], Awaitable[tuple[str, bytes]]]
"""Gives a file's name and content, and may show its progress."""

_logger = logging.getLogger("firstwave")


@component
def TagsSheet(app: App) -> ft.Control:
    count = use_draft("30")

    async def make(paper: Paper, fonts: Fonts, progress: Draft[str]) -> tuple[str, bytes]:
        from paperwork.tags import TagPages

        wanted = number_in(count, "How many") or 0
        if not 1 <= wanted <= _TAGS_MAX:
            raise FirstwaveError(f"Make from 1 to {_TAGS_MAX} tags at a time.")
        pages = TagPages(wanted, paper, fonts, app.author.new_id)
        for done in pages.draw():
            progress.set(f"{done} of {wanted}")
            await asyncio.sleep(0)
        return f"tags-{pages.ids[0]}.pdf", pages.finished()

    advice = "Three to a page, each with a new id. Print each file only once, or ids will repeat."
    field = Field(count, "How many tags", is_number=True)
    return _Printer(app, "Print triage tags", field, advice, make)


@component
def PosterSheet(app: App, link: Link, base: str) -> ft.Control:
    async def make(paper: Paper, fonts: Fonts, progress: Draft[str]) -> tuple[str, bytes]:
        from paperwork.poster import poster

        return f"poster-{link.job}.pdf", poster(link, base, paper, fonts)

    advice = "One page with this code. Anyone who can see it can join."
    return _Printer(app, "Print a poster", None, advice, make)


@component
def _Printer(app: App, title: str, field: Part, advice: str, make: _Make) -> ft.Control:
    paper, progress = use_choice(Paper.LETTER), use_choice("")

    async def save() -> None:
        if progress.value:
            return
        progress.set("Starting")
        try:
            name, content = await make(paper.value, await app.host.load_paperwork(), progress)
        except FirstwaveError as error:
            app.say(error.message, failed=True)
        except Exception:
            _logger.exception("Could not print")
            app.say("Printing has not loaded yet. Try again with a signal.", failed=True)
        else:
            download(app, name, "application/pdf", content)
        progress.set("")

    papers = [
        option(each.capitalize(), each is paper.value, call(paper.set, each)) for each in Paper
    ]
    foot = button(progress.value or "Make the PDF", save, Look.PRIMARY, ft.Icons.PRINT)
    return sheet(app, title, field, grid(papers, 2), quiet(advice), foot=foot)
