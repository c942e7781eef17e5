"""Things that need someone, each a tap away from the screen that deals with it."""

import flet as ft

from field_app.parts.conflicts.questions import QuestionsSheet
from field_app.parts.transport.log import TransportLogSheet
from field_app.ui import navigation, theme
from field_app.ui.app import App
from field_app.ui.buttons import tile
from field_app.ui.components import call, keyed, memo
from field_app.ui.layout import column, row
from field_app.ui.text import quiet, text
from shared_models.overview.concerns import NAMES_SHOWN, Concern


def concern_rows(app: App, concerns: list[Concern], empty: str) -> ft.Control:
    rows = [keyed(concern.key, _ConcernRow(app, concern)) for concern in concerns]
    return column(*rows, gap=6) if rows else quiet(empty, 16)


@memo
def _ConcernRow(app: App, concern: Concern) -> ft.Control:
    names = list(concern.names[:NAMES_SHOWN])
    if names and concern.count > len(names):
        names.append(f"{concern.count - len(names)} more")
    words = column(
        text(concern.title, 17, 700, theme.ON_NOTICE),
        text(", ".join(names), 13, colour=theme.ON_NOTICE) if names else None,
        gap=1,
    )
    words.expand = 1
    on_tap = call(app.open, QuestionsSheet)
    if concern.key in ("trips", "refused"):
        on_tap = call(app.open, TransportLogSheet)
    elif concern.job:
        on_tap = call(navigation.go, app, app.log, concern.job)
    chevron = ft.Icon(ft.Icons.CHEVRON_RIGHT, theme.ON_NOTICE, 24)
    content = row(ft.Container(height=40), words, chevron, gap=4)
    name = f"{concern.title}. {', '.join(names)}"
    return tile(name, content, on_tap, colour=theme.NOTICE, edge=None, padding=(8, 14))
