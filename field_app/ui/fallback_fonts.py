"""Fonts for Arabic and Chinese. Reading them stalls the screen, so it waits until one is needed."""

import re

import flet as ft

from field_app.ui.components import Draft

_FILES = {"Arabic": "noto-arabic", "Simplified": "noto-sc", "Traditional": "noto-tc"}
_BEYOND_INTER = re.compile(r"[^\0-\u052f\u1e00-\u206f]")

are_needed = Draft(False)


def fallback_for(words: str) -> list[str] | None:
    if words.isascii() or not _BEYOND_INTER.search(words):
        return None
    are_needed.set(True)
    return list(_FILES)


def load_if_needed(page: ft.Page, runtime: str) -> None:
    if are_needed.value:
        page.fonts = {
            family: f"{runtime}assets/fonts/{file}.ttf" for family, file in _FILES.items()
        }
        page.update()
