"""Each hospital's available, sent and remaining, by category."""

from collections.abc import Sequence

import flet as ft

from field_app.parts.alerts.hospitals import alerts_of
from field_app.parts.hospitals.field_site import FieldSiteFormSheet
from field_app.parts.hospitals.polls import silence_of
from field_app.parts.hospitals.room import remaining_in_words, status_in_words
from field_app.parts.hospitals.sheet import HospitalSheet
from field_app.parts.hospitals.traits import traits
from field_app.parts.incident.other_incidents import others_sent_words
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import tile
from field_app.ui.components import call, keyed, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import beside, column, grid, row
from field_app.ui.metrics import metrics
from field_app.ui.text import badge, centred, joined, named, quiet, text
from shared_models.hospitals.loads import HospitalLoad, Room, destination_loads
from shared_models.incident.activation import announcement
from shared_models.overview.notices import acknowledgement
from shared_models.triage.categories import TRANSPORTED

KEY = (
    "I Immediate, D Delayed, M Minor. ? is unknown. \N{EN DASH} takes none. A minus is an overload."
)

_GROUPS = ("Available", "Sent", "Remaining")


def remaining_text(room: Room) -> str:
    if room.remaining is None:
        return "?"
    is_none = room.stated == "-" and not room.burden
    return "\N{EN DASH}" if is_none else str(room.remaining).replace("-", "\N{MINUS SIGN}")


def hospital_table(app: App, width: float, *, scrolls: bool = True) -> ft.Control:
    """`width` is the room that it has. Where that is little, the figures go under the name."""
    stacked = width < 520 * metrics.scale
    cell = (width - 44) / 9 if stacked else min((width - 240) / 9, 56)
    is_wide = width > 1000 * metrics.scale
    rows: list[ft.Control] = []
    for load in destination_loads(app.fold):
        on_tap = None if app.only_watches else _opening(app, load)
        line = _Row(load, _note(app, load), _warning(app, load), on_tap, cell, stacked, is_wide)
        rows.append(keyed(load.name, line))
    if not rows:
        return quiet("The hospitals appear once this device has reached the server.")
    body = column(*rows, gap=0, expand=1 if scrolls else None)
    body.scroll = ft.ScrollMode.ALWAYS if scrolls else None
    return column(_Head(cell, stacked), body, quiet(KEY, 12), gap=4, expand=1 if scrolls else None)


def hospital_list(app: App, across: int = 1) -> ft.Control:
    """Only the room remaining, for a column beside the queue. The order never changes."""
    has_notes = across == 1 or app.is_desktop

    def brief(load: HospitalLoad) -> ft.Control:
        note = joined(*_traits(load)) if has_notes or load.field_site else ""
        on_tap, is_stale = _opening(app, load), not app.status.is_current
        return keyed(
            load.name, _Brief(load, note, _warning(app, load), on_tap, across > 1, is_stale)
        )

    cells = map(brief, destination_loads(app.fold))
    return column(grid(cells, across, gap=2, even=True), quiet(KEY, 12), gap=4)


@memo
def _Brief(
    load: HospitalLoad, note: str, warning: str, on_tap: OnTap, stacked: bool, stale: bool
) -> ft.Control:
    words = column(
        text(load.name, 13 if stacked else 14, 700),
        quiet(note, 11) if note else None,
        _alarm(warning),
        gap=0,
    )
    said = f"{load.name}. Remaining {remaining_in_words(load)}. {warning}"
    figures = remaining_figures(load, stale=stale)
    if stacked:
        return tile(
            said, column(words, row(*figures, gap=0), gap=1), on_tap, padding=(7, 4), radius=8
        )
    spaced = ft.Container(words, padding=ft.Padding.only(right=5))
    return tile(said, beside(spaced, *figures, gap=0), on_tap, padding=(8, 8))


def remaining_figures(load: HospitalLoad, *, stale: bool = False) -> list[ft.Control]:
    """Stale ones are pale, and lose their weight."""

    def figure(room: Room) -> ft.Control:
        ink = theme.ALARM if room.over_by else theme.QUIET if stale else theme.INK
        weight, width = 700 if room.remaining and not stale else 400, 24 * min(metrics.scale, 1.25)
        return text(remaining_text(room), 15, weight, ink, width=width, dense=True)

    return [row(badge(category, 16), figure(room), gap=2) for category, room in load.room.items()]


def _alarm(warning: str) -> ft.Control | None:
    return text(warning, 12, 700, theme.ALARM) if warning else None


def _opening(app: App, load: HospitalLoad) -> OnTap:
    return call(app.open, FieldSiteFormSheet if load.field_site else HospitalSheet, load.name)


def _traits(load: HospitalLoad) -> list[str]:
    return [load.field_site.kind.label] if load.field_site else traits(load.hospital)


def _warning(app: App, load: HospitalLoad) -> str:
    return joined(status_in_words(app, load.name), others_sent_words(app, load.name))


def _note(app: App, load: HospitalLoad) -> str:
    notes, declared = _traits(load), announcement(app.fold)
    if declared and acknowledgement(app.fold, declared.id, load.name):
        notes.append("Acknowledged")
    if latest := load.latest_answer:
        notes.append(
            f"Answered {app.clock(latest.time_ms)}{', relayed' if latest.fact.radio else ''}"
        )
    notes.append(silence_of(app, load.name))
    if unsent := load.burden.total - load.sent.total:
        notes.append(f"{unsent} more came on no trip")
    if others := load.sent.total - sum(load.sent[category] for category in TRANSPORTED):
        notes.append(f"also sent {others} in no column")
    return joined(*notes, "" if load.field_site else alerts_of(app, load.name))


def _three_groups(cells: Sequence[ft.Control]) -> ft.Row:
    return row(*(row(*cells[at : at + 3], gap=0) for at in (0, 3, 6)), gap=12)


@memo
def _Head(cell: float, stacked: bool) -> ft.Control:
    titles = row(
        *(centred(group, 13, 700, width=cell * 3) for group in _GROUPS),
        gap=12,
    )
    letters = [
        ft.Container(badge(category, 22), width=cell, alignment=ft.Alignment.CENTER)
        for _ in _GROUPS
        for category in TRANSPORTED
    ]
    figures = ft.Column([titles, _three_groups(letters)], spacing=4, tight=True)
    content = figures if stacked else row(text("Hospital", 15, 700, expand=1), figures)
    return named("Hospitals", ft.Container(content, padding=ft.Padding.symmetric(horizontal=8)))


@memo
def _Row(
    load: HospitalLoad,
    note: str,
    warning: str,
    on_tap: OnTap | None,
    cell: float,
    stacked: bool,
    wide: bool,
) -> ft.Control:
    size = 18 if wide else 16

    def figure(value: object, strong: int | None = 0, over: int = 0) -> ft.Control:
        ink = theme.ON_ALARM if over else theme.INK if strong else theme.QUIET
        shown = centred(value, size, 700 if strong else 400, ink, width=cell)
        return ft.Container(shown, bgcolor=theme.ALARM, border_radius=6) if over else shown

    rooms = [load.room[category] for category in TRANSPORTED]
    stated = ("?" if room.stated is None else str(room.stated) for room in rooms)
    cells = [figure(value.replace("-", "\N{EN DASH}")) for value in stated]
    cells += [figure(load.sent[category], load.sent[category]) for category in TRANSPORTED]
    cells += [figure(remaining_text(room), room.remaining, room.over_by) for room in rooms]
    figures = _three_groups(cells)
    name = text(load.name, size - 1, 600, width=210 if wide else None)
    if wide:
        words = column(quiet(note, 13), _alarm(warning), gap=0)
        content = row(name, ft.Container(words, expand=1), figures)
    else:
        words = column(name, quiet(note, 12) if note else None, _alarm(warning), gap=0)
        content = row(ft.Container(words, expand=1), figures)
        content = row(ft.Container(column(words, figures, gap=2), expand=1)) if stacked else content
    available = ", ".join(
        f"{'unknown' if room.available is None else room.available} {category.word}"
        for category, room in load.room.items()
    )
    said = (
        f"{load.name}. Available {available}. Sent {load.sent.in_words()}. "
        "Remaining "
        f"{remaining_in_words(load)}.{' Overloaded.' if load.overloaded else ''} "
        f"{joined(warning, note)}"
    )
    line = ft.Container(
        content, padding=ft.Padding.symmetric(horizontal=8, vertical=4 if wide else 6)
    )
    body = tile(said, line, on_tap, edge=None, padding=(0, 0), radius=0)
    return ft.Container(body, border=ft.Border(top=ft.BorderSide(1, theme.RULE)))
