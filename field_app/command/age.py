"""How old the figures on a screen are."""

import flet as ft

from field_app.device.status import Reach, ago
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Signal, component, memo
from field_app.ui.widgets import named, row, text
from shared_models.incident.activation import is_over

_QUIET_AFTER_MS = 10 * 60_000


def is_stale(app: App) -> bool:
    return app.status.reach is not Reach.LIVE


@component
def Age(ticker: Signal, app: App, size: float = 15) -> ft.Control:
    """A live link does not make figures fresh: the scene itself may have lost its signal."""
    status, now_ms = app.status, app.identity.now_ms()
    news_ms = app.station.last_news_ms(app.log)
    news = "No report from another device yet."
    if news_ms:
        news = f"Last report {ago(now_ms - news_ms)}, at {app.clock(news_ms)}."
    if is_stale(app):
        since = f" since {app.clock(status.in_step_ms)}" if status.in_step_ms else ""
        return _Line(f"NOT LIVE{since}: these figures may be out of date. {news}", True, size)
    if news_ms and now_ms - news_ms > _QUIET_AFTER_MS and not is_over(app.fold):
        return _Line(f"NOTHING NEW: the scene may be out of reach. {news}", True, size)
    return _Line(f"Live. {news}", False, size)


@memo
def _Line(words: str, warns: bool, size: float) -> ft.Control:
    ink = theme.ON_ALARM if warns else theme.INK
    icon = ft.Icons.WARNING_AMBER if warns else ft.Icons.SENSORS
    return named(
        words,
        ft.Container(
            row(ft.Icon(icon, ink, size + 5), text(words, size, 600, ink, expand=1)),
            bgcolor=theme.ALARM if warns else None,
            border_radius=8,
            padding=ft.Padding.symmetric(horizontal=8, vertical=2),
        ),
    )
