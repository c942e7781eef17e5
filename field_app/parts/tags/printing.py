"""Printing tags and posters on the device, with no server."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import component, use_draft
from field_app.ui.inputs import Field
from field_app.ui.printer import Printer, Printing
from shared_models.access.links import Link
from shared_models.errors import FirstwaveError
from shared_models.triage.categories import count_typed

_TAGS_MAX = 600


@component
def TagsSheet(app: App) -> ft.Control:
    count = use_draft("30")

    async def make(run: Printing) -> tuple[str, bytes]:
        from paperwork.handouts.tags import TagPages

        wanted = count_typed(count.value, "How many") or 0
        if not 1 <= wanted <= _TAGS_MAX:
            raise FirstwaveError(f"Make from 1 to {_TAGS_MAX} tags at a time.")
        pages = TagPages(wanted, run.paper, run.fonts, app.author.new_id)
        await run.work_through(f"{done} of {wanted}" for done in pages.draw())
        return f"tags-{pages.ids[0]}.pdf", pages.finished()

    advice = "Three to a page, each with a new id. Print each file only once, or ids will repeat."
    field = Field(count, "How many tags", is_number=True)
    return Printer(app, "Print triage tags", field, advice, make)


@component
def PosterSheet(app: App, link: Link, base: str) -> ft.Control:
    async def make(run: Printing) -> tuple[str, bytes]:
        from paperwork.handouts.poster import poster

        return f"poster-{link.job}.pdf", poster(link, base, run.paper, run.fonts)

    advice = "One page with this code. Anyone who can see it can join."
    return Printer(app, "Print a poster", None, advice, make)
