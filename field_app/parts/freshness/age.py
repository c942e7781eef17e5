"""How old the figures on a screen are, by where they come from."""

import flet as ft

from field_app.device.status import Reach, ago, duration
from field_app.parts.freshness.contacts import use_heard
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Signal, component, keyed, memo
from field_app.ui.layout import Part, row
from field_app.ui.text import alarm, named, text
from shared_models.access.jobs import Where
from shared_models.incident.activation import is_over
from shared_models.log.fold import Fold
from shared_models.overview.sources import is_from_scene, is_silent


def staleness(app: App) -> str:
    """As "NOT LIVE since 12:04 (6 min)". Blank while the news of others comes as it is made."""
    status = app.status
    if status.is_current:
        return ""
    # After a restart with no signal, the last record that came says how long it has been at most.
    since_ms = status.current_ms or app.device.last_news_ms(app.log)
    if since_ms is None:
        return "NOT LIVE"
    return f"NOT LIVE since {app.clock(since_ms)} ({duration(app.now_ms() - since_ms)})"


def stale_note(app: App, consequence: str = "these figures may be out of date") -> Part:
    stale = staleness(app)
    return keyed("stale", alarm(f"{stale}: {consequence}.")) if stale else None


def room_age(app: App) -> Part:
    """Over the hospitals' room. Away from the scene, that also hangs on the scene's departures."""
    if app.job.where is not Where.SCENE:
        return keyed("age", Age(app.ticker, app, 14))
    return stale_note(app, "a hospital may have filled or closed. Confirm by radio")


def scene_report(app: App, fold: Fold) -> str:
    report_ms = app.device.last_scene_report_ms(fold.log)
    if report_ms is None:
        return "No report from the scene yet"
    return f"Last report from the scene {ago(app.now_ms() - report_ms)}"


def use_age(app: App) -> tuple[str, bool]:
    """The words, and whether they warn. A live link here says nothing of the scene's own."""
    now_ms, heard = app.now_ms(), use_heard(app)
    report, report_ms = scene_report(app, app.fold), app.device.last_scene_report_ms(app.log)
    report += f", at {app.clock(report_ms)}." if report_ms else "."
    if stale := staleness(app):
        is_relay = app.status.reach is Reach.LIVE and app.status.relay_trouble
        doubt = "the county is out of reach" if is_relay else "these figures may be out of date"
        return f"{stale}: {doubt}. {report}", True
    if report_ms is None or is_over(app.fold):
        return report, False
    records = app.device.last_records(app.log)
    contacts = (
        heard.get(writer, 0) for writer, last in records.items() if is_from_scene(app.fold, last)
    )
    if is_silent(heard_ms := max((report_ms, *contacts)), now_ms):
        silence = duration(now_ms - heard_ms)
        return f"SCENE SILENT for {silence}: it may be out of reach. {report}", True
    return f"Live. {report}", False


@component
def Age(ticker: Signal, app: App, size: float = 15) -> ft.Control:
    return AgeLine(*use_age(app), size)


@memo
def AgeLine(words: str, warns: bool, size: float) -> ft.Control:
    if warns:
        return alarm(words, size)
    line = row(ft.Icon(ft.Icons.SENSORS, theme.INK, size + 5), text(words, size, 600, expand=1))
    return named(words, ft.Container(line, padding=ft.Padding.symmetric(horizontal=8, vertical=2)))
