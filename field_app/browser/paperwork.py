"""Loads the libraries for PDFs and workbooks, the first time that one is needed."""

import sys
import types
from pathlib import Path

import js

from paperwork.pdf.paper import FONT_FILES, Fonts

_ARCHIVE = "/paperwork.zip"


def leave_out_terminal_widths() -> None:
    """ftfy, which decodes text files, insists on 1.7 MB of tables that only a terminal needs."""
    sys.modules["wcwidth"] = widths = types.ModuleType("wcwidth")
    vars(widths).update(wcwidth=None, wcswidth=None)


async def load_paperwork(runtime: str) -> Fonts:
    if _ARCHIVE not in sys.path:
        Path(_ARCHIVE).write_bytes(await _fetch(f"{runtime}paperwork.zip"))  # noqa: ASYNC240
        sys.path.append(_ARCHIVE)
        # ReportLab insists on Pillow, which is not here, and uses it only for pictures.
        sys.modules["PIL"] = pillow = types.ModuleType("PIL")
        vars(pillow)["Image"] = None
    return Fonts(*[await _fetch(f"{runtime}assets/{file}") for file in FONT_FILES])


async def _fetch(url: str) -> bytes:
    reply = await js.fetch(url)
    if not reply.ok:
        raise OSError(f"{url} answered {reply.status}")
    return bytes((await reply.arrayBuffer()).to_bytes())
