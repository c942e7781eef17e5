"""Who is still on scene: by sector and category, tagged or not, with the longest wait."""

from collections.abc import Iterable, Mapping
from itertools import chain

import flet as ft

from field_app.device.status import duration
from field_app.parts.places.own import own_group
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import memo
from field_app.ui.layout import Part, column, row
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
    None: 7,
}
_SHORT: dict[_Kind, str] = {Category.IMMEDIATE: "Immed.", Category.EXPECTANT: "Expect."}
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

    def by_sector(some: Iterable[Waiting]) -> list[ft.Control]:
        return [
            line(sector.sector or NO_SECTOR, sector.ranges, sector.total, (sector,), 16)
            for sector in some
        ]

    def by_group(group: MedicalGroup) -> list[ft.Control]:
        """One line does for a group that has one sector."""
        has_several = len(group.waiting) > 1
        alone = () if has_several else (sector.sector for sector in group.waiting)
        own_line = line(
            ": ".join((group.name, *alone)), group.ranges, group.total, group.waiting, 18
        )
        return [own_line, *by_sector(group.waiting if has_several else ())]

    groups, own = medical_groups(app.fold), own_group(app)
    lines = by_sector(rows if rows[1:] else ())
    if groups[1:]:
        in_order = sorted(groups, key=lambda group: group.number != own)
        lines = [*chain.from_iterable(map(by_group, in_order))]
        lines += by_sector(sector for sector in rows if not sector.sector)
    return column(
        _Heads(shown),
        line("Still on scene", ranges, figures.still_on_scene_range, rows, 24),
        *(() if in_brief else lines),
        *_remarks(app, in_brief),
        gap=2,
    )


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
