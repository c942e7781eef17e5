"""A link on the screen: as a QR code, and to copy."""

import functools
from urllib.parse import urlsplit

import flet as ft
import qrcode

from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.layout import Part
from field_app.ui.text import named, notice

_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_UPRIGHT_FRAME, _SIDEWAYS_FRAME = 128, 96
"""The height of a sheet's margins and title."""


def code_side(app: App, most: float, *, spare: float = 0) -> float:
    """The largest that a sheet shows whole, with `spare` height left for words."""
    frame = _SIDEWAYS_FRAME if app.is_sideways else _UPRIGHT_FRAME
    return min(most, app.width - 32, app.height - frame - spare)


def qr_code(text: str, side: float, name: str) -> ft.Control:
    image = ft.Image(
        _svg(text), width=side, height=side, border_radius=theme.RADIUS, gapless_playback=True
    )
    return named(name, ft.Container(image, alignment=ft.Alignment.CENTER))


def link_actions(app: App, url: str) -> list[Part]:
    async def copy() -> None:
        if await app.host.ask("copy", url):
            app.say("The link is copied.")
        else:
            app.say("The link was not copied. Select it, and copy it by hand.", failed=True)

    is_local = urlsplit(url).hostname in _THIS_COMPUTER
    return [
        notice("Only this computer can open this link: the server has no public address.")
        if is_local
        else None,
        button("Copy link", copy, Look.TINTED, ft.Icons.LINK) if app.host.start.can_copy else None,
        ft.Text(url, size=12, color=theme.QUIET, selectable=True, semantics_label=url),
    ]


@functools.lru_cache(maxsize=48)
def _svg(text: str) -> str:
    # Any mask scans. Trying all eight for the best takes a phone most of a second.
    code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_L, border=4, mask_pattern=2)
    code.add_data(text)
    matrix = code.get_matrix()
    dots = "".join(
        f"M{x} {y}h1v1h-1z" for y, line in enumerate(matrix) for x, dark in enumerate(line) if dark
    )
    side = len(matrix)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}">'
        f'<rect width="{side}" height="{side}" fill="#fff"/><path d="{dots}"/></svg>'
    )
