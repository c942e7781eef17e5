"""A sheet that makes a file on the device, with no server, and shows its progress."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Iterable

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, use_choice
from field_app.ui.files import download
from field_app.ui.sheets import sheet
from field_app.ui.widgets import Look, Part, button, grid, option, quiet
from paperwork.pdf.paper import Fonts, Paper
from shared_models.errors import FirstwaveError

Make = Callable[[Paper, Fonts, Draft[str]], Awaitable[tuple[str, bytes]]]
"""Gives a file's name and content, and may show its progress."""

_SHOW_EVERY_S = 0.2

_logger = logging.getLogger("firstwave")


async def work_through(steps: Iterable[str], progress: Draft[str]) -> None:
    shown_s = 0.0
    for step in steps:
        if time.monotonic() - shown_s > _SHOW_EVERY_S:
            progress.set(step)
            await asyncio.sleep(0.01)
            shown_s = time.monotonic()


@component
def Printer(
    app: App, title: str, field: Part, advice: str, make: Make, verb: str = "Make the PDF"
) -> ft.Control:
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
            download(app, name, f"application/{name.rpartition('.')[2]}", content)
        progress.set("")

    papers = [
        option(choice.capitalize(), choice is paper.value, call(paper.set, choice))
        for choice in Paper
    ]
    foot = button(progress.value or verb, save, Look.PRIMARY, ft.Icons.PRINT)
    return sheet(app, title, field, grid(papers, 2), quiet(advice), foot=foot)
