"""Choosing a file on the device, and saving one to it."""

import base64
import contextlib
import json
import logging
from collections.abc import Callable, Iterator
from typing import TypeVar

from field_app.ui.app import App
from field_app.ui.components import Draft
from shared_models.errors import FirstwaveError

T = TypeVar("T")

_logger = logging.getLogger("firstwave")


@contextlib.contextmanager
def at_work_on_a_file(app: App) -> Iterator[None]:
    """Python may be silent for long, and the page must not take it for dead."""
    app.host.tell("busy", "on")
    try:
        yield
    finally:
        app.beat()
        app.host.tell("busy")


async def read_chosen(app: App, read: Callable[[str, bytes], T]) -> T | None:
    """`read` is given a file's name and content. None if none was chosen, or it was refused."""
    chosen = await app.host.ask("file")
    if not chosen:
        return None
    file = json.loads(chosen)
    content = base64.b64decode(file["base64"])
    try:
        if content.startswith(b"PK"):
            app.say(f"Reading {file['name']}.")
            await app.host.load_paperwork()
        app.receipt = None
        with at_work_on_a_file(app):
            return read(file["name"], content)
    except FirstwaveError as error:
        app.say(error.message, failed=True)
    except Exception:
        _logger.exception("Could not read a file")
        app.say(
            "That could not be read. Try again with a signal, or save a table as CSV.", failed=True
        )
    return None


def read_again(app: App, read: Draft[T], again: Callable[[], T]) -> None:
    """After a person has changed how a file is to be read."""
    try:
        with at_work_on_a_file(app):
            read.set(again())
    except FirstwaveError as error:
        app.say(error.message, failed=True)


def download(app: App, name: str, media_type: str, content: bytes) -> None:
    file = {"name": name, "type": media_type, "base64": base64.b64encode(content).decode()}
    app.host.tell("download", json.dumps(file))
    app.say(f"{name} is in your downloads.")
