"""Who is still on scene: by sector and category, tagged or not, with the longest wait."""

from collections.abc import Mapping, Sequence

import flet as ft

from field_app.device.status import duration
from field_app.parts.places.own import own_group
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import keyed, memo
from field_app.ui.layout import Part, column, row
from field_app.ui.lists import SECTORS_SHOWN, Rows
from field_app.ui.text import alarm, badge, centred, named, quiet, text
from shared_models.overview.groups import MedicalGroup, medical_groups
from shared_models.overview.totals import Range, totals
from shared_models.overview.waiting import (
    Waiting,
    left_unknown_sector,
    uncounted_in_treatment,
    waiting_by_sector,
)
from shared_models.treatment.areas import sites_in_use
from shared_models.triage.categories import LIVING, TRANSPORTED, Category, category_word

NO_SECTOR = "No known sector"

_Kind = Category | None
_LABEL, _ALL, _WAIT = 8, 6, 8
"""The columns' shares of the width."""
_SHARES = {
    Category.IMMEDIATE: 7,
    Category.DELAYED: 6,
    Category.MINOR: 6,
    Category.EXPECTANT: 7,
    Category.NOT_BREATHING: 7,
    None: 7,
}
_SHORT: dict[_Kind, str] = {
    Category.IMMEDIATE: "Immed.",
    Category.EXPECTANT: "Expect.",
    Category.NOT_BREATHING: "Not br.",
}
"""For when there are more columns than usual."""


def still_on_scene(app: App, *, in_brief: bool = False) -> ft.Control:
    """`in_brief` leaves out the sectors, where they would crowd out a list."""
    figures, rows = totals(app.fold), waiting_by_sector(app.fold)
    ranges = {kind: figures.waiting_range(kind) for kind in (*LIVING, None)}
    shown = tuple(kind for kind, figure in ranges.items() if kind in TRANSPORTED or figure.most)

    def line(
        label: str, by_kind: Mapping[_Kind, Range], total: Range, of: tuple[Waiting, ...], size: int
    ) -> ft.Control:
        cells = tuple((kind, str(by_kind[kind])) for kind in shown)
        return _Line(label, cells, str(total), _longest_waits(app, of), size)

    def part_line(part: Waiting | MedicalGroup) -> ft.Control:
        if isinstance(part, Waiting):
            return line(part.sector or NO_SECTOR, part.ranges, part.total, (part,), 16)
        alone = () if part.waiting[1:] else (sector.sector for sector in part.waiting)
        return line(": ".join((part.name, *alone)), part.ranges, part.total, part.waiting, 18)

    parts = () if in_brief else _parts(app)
    return column(
        _Heads(shown),
        line("Still on scene", ranges, figures.still_on_scene_range, rows, 24),
        keyed("parts", Rows(parts, part_line, "", SECTORS_SHOWN, 2)) if parts else None,
        *_remarks(app, in_brief),
        gap=2,
    )


def _parts(app: App) -> Sequence[Waiting | MedicalGroup]:
    """One line does for a group, or for a scene, that has one sector."""
    rows, groups, own = waiting_by_sector(app.fold), medical_groups(app.fold), own_group(app)
    if not groups[1:]:
        return rows if rows[1:] else ()
    parts: list[Waiting | MedicalGroup] = []
    for group in sorted(groups, key=lambda group: group.number != own):
        parts += (group, *(group.waiting if group.waiting[1:] else ()))
    return [*parts, *(sector for sector in rows if not sector.sector)]


def _longest_waits(app: App, rows: tuple[Waiting, ...]) -> tuple[tuple[_Kind, str], ...]:
    """Of each category, the most urgent first."""
    since = {
        kind: [sector.since_ms[kind] for sector in rows if kind in sector.since_ms]
        for kind in (*LIVING, None)
    }
    return tuple(
        (kind, duration(app.now_ms() - min(times))) for kind, times in since.items() if times
    )


def _remarks(app: App, in_brief: bool) -> list[Part]:
    gone, more = left_unknown_sector(app.fold), uncounted_in_treatment(app.fold)
    unplaced = f"Less {gone} who left or died in no known sector."
    sites = sites_in_use(app.fold)
    in_treatment = "; ".join(
        f"{site}, {counts.in_words()}" if len(sites) > 1 else counts.in_words()
        for site, counts in sites.items()
    )
    return [
        text(unplaced, 13, 700, theme.ON_NOTICE) if gone and not in_brief else None,
        alarm(f"Treatment has {more.in_words()} more. Count again.", 13) if more.total else None,
        quiet(f"In treatment: {in_treatment}.", 13) if sites and not in_brief else None,
    ]


@memo
def _Heads(kinds: tuple[_Kind, ...]) -> ft.Control:
    def head(kind: _Kind) -> ft.Control:
        word = _SHORT.get(kind) if len(kinds) > len(TRANSPORTED) else None
        parts = [badge(kind, 20), centred(word or category_word(kind), 9, 600)]
        middle = ft.CrossAxisAlignment.CENTER
        return ft.Column(parts, spacing=0, horizontal_alignment=middle, expand=_SHARES[kind])

    heads = row(
        ft.Container(expand=_LABEL),
        *map(head, kinds),
        centred("All", 12, 600, expand=_ALL),
        centred("Longest wait", 11, 600, expand=_WAIT),
        gap=0,
    )
    return ft.Semantics(content=heads, exclude_semantics=True)


@memo
def _Line(
    label: str,
    cells: tuple[tuple[_Kind, str], ...],
    total: str,
    waits: tuple[tuple[_Kind, str], ...],
    size: int,
) -> ft.Control:
    def figure(value: str, share: int, ink: str = theme.INK) -> ft.Control:
        """A range is set smaller."""
        fitting = 12 if " " in value else size if len(value) < 3 else min(size, 16)
        return centred(value.replace(" to ", "\N{EN DASH}"), fitting, 700, ink, expand=share)

    said = ", ".join(f"{value} {category_word(kind)}" for kind, value in cells)
    wait, longest = row(expand=_WAIT, gap=3), ""
    for kind, waited in waits[:1]:
        wait.controls = [
            badge(kind, 14),
            text(waited.replace("under ", "<"), 11, 600, expand=1, dense=True),
        ]
        longest = f" Longest {category_word(kind)} wait: {waited}."
    return named(
        f"{label}: {total}. {said}.{longest}",
        row(
            text(label, 13, 700 if size > 16 else 600, expand=_LABEL, lines=3, dense=True),
            *(figure(value, _SHARES[kind]) for kind, value in cells),
            figure(total, _ALL, theme.ACCENT),
            wait,
            gap=0,
        ),
    )
