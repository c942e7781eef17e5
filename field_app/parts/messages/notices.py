"""What this screen's party has been told and has not acknowledged. It covers nothing."""

from collections.abc import Mapping, Sequence

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, keyed
from field_app.ui.double_taps import OnTap
from field_app.ui.job import Calls
from field_app.ui.layout import Part, beside, row
from field_app.ui.metrics import metrics
from field_app.ui.text import announced, text
from shared_models.overview.notices import Notice, acknowledge, news_for

_ROOMY_FROM = 600
_SHORT_MAX = 40
"""The characters that still fit beside one button on a phone."""
_LONG_FROM = 100


def notices_for(app: App) -> list[Notice]:
    return news_for(app.fold, app.party, app.author.writer)


def urgent_notices(app: App) -> Calls:
    """An urgent notice sounds until it is acknowledged, and any other once."""
    notices = notices_for(app)
    return Calls(
        {notice.id for notice in notices if notice.urgent}, {notice.id for notice in notices}
    )


def notice_banner(app: App, told: Sequence[Notice]) -> Part:
    if not told:
        return None
    first, party = told[0], app.party
    on_tap = call(app.record, lambda fold: acknowledge(fold, first.id, party), "acknowledged")
    message = f"{app.clock(first.event.time_ms)} {first.words}{how_many_more(len(told) - 1)}"
    return keyed("notice", call_banner(message, {"Acknowledge": on_tap}))


def how_many_more(count: int) -> str:
    return f" ({count} more)" if count else ""


def call_banner(message: str, answers: Mapping[str, OnTap], lines: int | None = 6) -> ft.Control:
    """Something that waits for an answer. The first answer is the likeliest."""
    size = 15 if len(message) > _LONG_FROM else 17
    words = text(message, size, 700, theme.ON_DRILL, lines=lines, dense=metrics.is_narrow)
    said = row(
        ft.Icon(ft.Icons.NOTIFICATIONS_ACTIVE, theme.ON_DRILL, 24), announced(words, expand=1)
    )
    buttons = [
        button(label, on_tap, Look.PLAIN if at else Look.PRIMARY, height=48)
        for at, (label, on_tap) in enumerate(answers.items())
    ]
    is_crowded = metrics.span < _ROOMY_FROM and (len(buttons) > 1 or len(message) > _SHORT_MAX)
    return ft.Container(
        beside(said, *buttons, under=is_crowded),
        bgcolor=theme.DRILL,
        padding=ft.Padding.symmetric(horizontal=12, vertical=4),
    )
