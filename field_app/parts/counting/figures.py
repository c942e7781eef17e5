"""The board's large figures."""

import flet as ft

from field_app.ui import theme
from field_app.ui.components import memo
from field_app.ui.layout import card, column, grid, row
from field_app.ui.text import named, quiet, text
from shared_models.overview.totals import Range, Totals
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category


def expectation(figures: Totals, expected: int | None) -> str:
    if expected is None:
        return ""
    missing = figures.short_of(expected)
    return f"{expected} expected" + (f", {missing} not yet found" if missing.most else "")


def category_tiles(
    figures: Totals, expected: int | None, scale: float, across: int | None
) -> ft.Control:
    """With no `across`, they stand in one row."""
    notes = [f"{figures.tracked.total} tracked", f"{figures.not_yet_tagged_range} not yet tagged"]
    title = "Total" if expected is None else f"Total, of {expected} expected"
    total = _Tile(title, str(figures.total_range), ", ".join(notes), None, scale)
    tiles = [
        _Tile(
            category.word,
            str(figures.category_range(category)),
            _sources(figures, category),
            category,
            scale,
        )
        for category in figures.columns
    ]
    if across:
        return column(total, grid(tiles, across, even=True))
    slots = (ft.Container(control, expand=4) for control in tiles)
    level = row(ft.Container(total, expand=5), *slots, gap=12, fill=True)
    level.intrinsic_height = True
    return level


def _sources(figures: Totals, category: Category) -> str:
    """Untagged people beside the records can make a figure larger than either row."""
    reported, tracked = figures.reported[category], figures.tracked[category]
    figure = figures.category_range(category)
    if figure.most <= max(reported, tracked):
        return f"{reported} reported, {tracked} tracked"
    return f"{tracked} tracked, {Range.of(max(end - tracked, 0) for end in figure)} untagged"


@memo
def _Tile(word: str, figure: str, note: str, category: Category | None, scale: float) -> ft.Control:
    fill, ink = CATEGORY_COLOURS[category] if category else (theme.NAVY, theme.ON_NAVY)
    title = f"{CATEGORY_LETTERS[category]} \N{MIDDLE DOT} {word}" if category else word
    title = word if category is Category.NOT_BREATHING else title
    content = column(
        text(title, 16 * scale, 700, ink, lines=1),
        fitted(figure, 44 * scale, 5.2, ink),
        text(note, 12.5 * scale, 400, ink, lines=2),
        gap=0,
    )
    return named(
        f"{word}: {figure}. {note}.",
        ft.Container(
            content,
            bgcolor=fill,
            border=ft.Border.all(1, theme.category_edge(category or Category.DECEASED)),
            border_radius=theme.RADIUS,
            padding=ft.Padding.symmetric(horizontal=11 * scale, vertical=8 * scale),
        ),
    )


@memo
def Places(figures: Totals, scale: float, across: int) -> ft.Control:
    counts = {**figures.parts, "Plus walk-ins": figures.walk_ins.total}

    def place(label: str, count: object) -> ft.Control:
        figure = fitted(str(count), 24 * scale, 6.5, theme.INK)
        return named(f"{label}: {count}", column(quiet(label, 13 * scale, lines=1), figure, gap=0))

    return card(grid([place(*pair) for pair in counts.items()], across), padding=10)


def fitted(figure: str, size: float, characters: float, ink: str) -> ft.Control:
    """A range is longer than a number. It is set smaller, on a line of the same height."""
    words = text(figure, size * min(characters / len(figure), 1), 700, ink, lines=1)
    return row(words, text(" ", size, 700, ink), gap=0)
