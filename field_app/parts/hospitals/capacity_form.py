"""The MCI Hospital Capacity & Destination Form, laid out as on paper."""

from dataclasses import replace

import flet as ft

from field_app.parts.freshness.age import room_age
from field_app.parts.hospitals.sheet import HospitalSheet
from field_app.parts.hospitals.traits import traits
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import option_grid, tile
from field_app.ui.components import call, component, keyed, memo, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import column, row
from field_app.ui.sheets import sheet
from field_app.ui.text import centred, joined, named, quiet, text
from shared_models.hospitals.form import Cell, FormRow, capacity_form
from shared_models.hospitals.status import Status
from shared_models.triage.categories import CATEGORY_LETTERS, TRANSPORTED, Category

_NAME, _LABEL, _CELL, _COMMENT = 220, 72, 38, 170
_KEY = (
    "I Immediate, D Delayed, M Minor. A blank is unknown. \N{EN DASH} takes none. "
    "Tap a hospital to answer or comment."
)


@component
def CapacitySheet(app: App) -> ft.Control:
    form, picked = capacity_form(app.fold), use_choice(0)
    titles = tuple(column.title for column in form.columns)
    times = [app.clock(column.time_ms) if column.time_ms else "" for column in form.columns]
    times = [
        f"{'Time' if at else 'Declared'}: {time or '___'}" for at, time in enumerate(times[:-1])
    ]
    times, tabs = [*times, ""], None
    if app.is_phone:
        # One column at a time, since a row that scrolls sideways loses its hospital's name.
        tabs = option_grid(dict(enumerate(titles)), picked.value, picked.set, 4)
        only = slice(picked.value, picked.value + 1)
        lines = [replace(row, cells=row.cells[only]) for row in form.rows]
        titles, times = titles[only], times[only]
    else:
        lines = list(form.rows)
    rows: list[ft.Control] = []
    group = ""
    for line in lines:
        if line.load.hospital.group != group:
            group = line.load.hospital.group
            rows.append(
                ft.Container(text(group, 14, 700, dense=True), bgcolor=theme.SHADE, padding=4)
            )
        on_tap = None if app.only_watches else call(app.open, HospitalSheet, line.load.name)
        rows.append(keyed(line.load.name, _Row(line, titles, on_tap, app.is_phone)))
    width = max(
        _NAME + _LABEL + (3 * _CELL + 1) * len(titles) + _COMMENT, min(app.width - 84, 1400)
    )
    table = column(
        _head(titles, times, app.is_phone),
        column(*rows, gap=0, expand=1, scroll=True),
        gap=0,
        expand=1,
    )
    across = ft.Row(
        [ft.Container(table, width=width)],
        scroll=ft.ScrollMode.AUTO,
        expand=1,
        vertical_alignment=ft.CrossAxisAlignment.STRETCH,
    )
    title = "MCI Hospital Capacity & Destination Form"
    if app.is_phone and app.is_sideways:
        whole = column(_head(titles, times, True), *rows, gap=0)
        return sheet(app, title, room_age(app), tabs, whole, quiet(_KEY, 12), tall=True)
    return sheet(
        app,
        title,
        room_age(app),
        tabs,
        table if app.is_phone else across,
        quiet(_KEY, 12),
        width=width + 36,
        fills=True,
    )


def _group(*lines: ft.Control) -> ft.Control:
    edge = ft.Border(left=ft.BorderSide(1, ft.Colors.OUTLINE))
    return ft.Container(column(*lines, gap=2), border=edge, width=3 * _CELL + 1)


def _three(values: list[str], weight: int, over: tuple[bool, ...] = (False,) * 3) -> ft.Control:
    looks = ((700, theme.ALARM) if warns else (weight, theme.INK) for warns in over)
    pairs = zip(values, looks, strict=True)
    return row(*(centred(value, 15, *look, width=_CELL) for value, look in pairs), gap=0)


def _head(titles: tuple[str, ...], times: list[str], phone: bool) -> ft.Control:
    groups = (
        _group(
            centred(title, 14, 700),
            centred(time, 11),
            _three([CATEGORY_LETTERS[category] for category in TRANSPORTED], 700),
        )
        for title, time in zip(titles, times, strict=True)
    )
    comments = ft.Container(text("Comments", 14, 700, dense=True), padding=ft.Padding.only(left=8))
    width, expand = (None, 1) if phone else (_NAME + _LABEL, None)
    first = text("Hospital", 14, 700, width=width, expand=expand, dense=True)
    content = row(first, *groups, None if phone else comments, gap=0)
    return named(", ".join(map(joined, titles, times)), content)


def _printed(value: object) -> str:
    return "" if value is None else str(value).replace("-", "\N{EN DASH}")


@memo
def _Row(line: FormRow, titles: tuple[str, ...], on_tap: OnTap | None, phone: bool) -> ft.Control:
    load = line.load

    def group(cells: dict[Category, Cell]) -> ft.Control:
        available = _three([_printed(cell.available) for cell in cells.values()], 400)
        sent = [_printed(cell.sent or None) for cell in cells.values()]
        return _group(available, _three(sent, 700, tuple(cell.is_over for cell in cells.values())))

    def spoken(cells: dict[Category, Cell]) -> str:
        available = "/".join(_printed(cell.available) or "?" for cell in cells.values())
        sent = "/".join(str(cell.sent or 0) for cell in cells.values())
        return f"available {available}, sent {sent}"

    about = joined(*traits(load.hospital), load.hospital.phone)
    comment = joined(
        load.status.label if load.status is not Status.OPEN else "", line.update, line.comment
    )
    small = text(joined(about, comment) if phone else about, 11, colour=theme.QUIET, dense=True)
    name = column(text(load.name, 14, 700, dense=True), small, gap=0)
    labels = (text(label, 12, colour=theme.QUIET, dense=True) for label in ("Available", "Sent"))
    last = ft.Container(text(comment, 12, dense=True), padding=ft.Padding.only(left=8), expand=1)
    content = row(
        ft.Container(name, width=None if phone else _NAME, expand=phone),
        ft.Container(column(*labels, gap=5), width=_LABEL),
        *map(group, line.cells),
        None if phone else last,
        gap=0,
    )
    columns = (f"{title}: {spoken(cells)}" for title, cells in zip(titles, line.cells, strict=True))
    said = ". ".join((load.name, *columns, comment))
    body = tile(said, content, on_tap, edge=None, padding=(0, 4), radius=0)
    return ft.Container(body, border=ft.Border(top=ft.BorderSide(1, theme.RULE)))
