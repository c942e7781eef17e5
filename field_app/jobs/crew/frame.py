"""The crew's screens keep their next step in one place, under the thumb."""

from collections.abc import Sequence

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import (
    keyed,
)
from field_app.ui.layout import Part, column, scroller
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, halves

_WIDTH_MAX = 640


def frame(app: App, body: Sequence[Part], step: ft.Control) -> ft.Control:
    receipt, step = keyed("receipt", ReceiptBar(app, app.receipt)), keyed("step", step)
    if metrics.is_narrow:
        return column(scroller(*body, step), receipt, expand=1)
    if app.is_sideways:
        return column(scroller(*body), halves(receipt, step), expand=1)
    margin = max(app.width - _WIDTH_MAX * metrics.scale, 0) / 2
    page = column(scroller(*body), receipt, step, expand=1)
    return ft.Container(page, padding=ft.Padding.symmetric(horizontal=margin), expand=1)
