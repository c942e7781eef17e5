"""Loads the PDF library and its fonts, the first time that something is printed."""

import sys
import types
from pathlib import Path

import js

from paperwork.paper import FONT_FILES, Fonts

_ARCHIVE = "/printing.zip"


async def load_printing(runtime: str) -> Fonts:
    if _ARCHIVE not in sys.path:
        Path(_ARCHIVE).write_bytes(await _fetch(f"{runtime}printing.zip"))  # noqa: ASYNC240
        sys.path.append(_ARCHIVE)
        # ReportLab imports Pillow, which is not here, and uses it only for pictures.
        sys.modules["PIL"] = pillow = types.ModuleType("PIL")
        vars(pillow)["Image"] = None
    return Fonts(*[await _fetch(runtime + each) for each in FONT_FILES])


async def _fetch(url: str) -> bytes:
    reply = await js.fetch(url)
    if not reply.ok:
        raise OSError(f"{url} answered {reply.status}")
    return bytes((await reply.arrayBuffer()).to_bytes())
