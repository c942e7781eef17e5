"""A sheet that makes a file on the device, with no server, and shows its progress."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, component, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.files import at_work_on_a_file, download
from field_app.ui.layout import Part
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet
from paperwork.pdf.paper import Fonts, Paper
from shared_models.errors import FirstwaveError

_SHOW_EVERY_S = 0.2

_logger = logging.getLogger("firstwave")


@dataclass(frozen=True)
class Printing:
    """One file being made."""

    paper: Paper
    fonts: Fonts
    progress: Draft[str]

    async def work_through(self, steps: Iterable[str]) -> None:
        shown_s = 0.0
        for step in steps:
            if time.monotonic() - shown_s > _SHOW_EVERY_S:
                self.progress.set(step)
                await asyncio.sleep(0.01)
                shown_s = time.monotonic()


Make = Callable[[Printing], Awaitable[tuple[str, bytes]]]
"""Gives a file's name and content."""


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
            with at_work_on_a_file(app):
                fonts = await app.host.load_paperwork()
                name, content = await make(Printing(paper.value, fonts, progress))
        except FirstwaveError as error:
            app.say(error.message, failed=True)
        except Exception:
            _logger.exception("Could not print")
            app.say("Printing has not loaded yet. Try again with a signal.", failed=True)
        else:
            download(app, name, f"application/{name.rpartition('.')[2]}", content)
        progress.set("")

    papers = option_grid({size: size.capitalize() for size in Paper}, paper.value, paper.set)
    foot = button(progress.value or verb, save, Look.PRIMARY, ft.Icons.PRINT)
    return sheet(app, title, field, papers, quiet(advice), foot=foot)


def print_button(label: str, on_tap: OnTap) -> ft.Control:
    return button(label, on_tap, Look.TINTED, ft.Icons.PRINT)
