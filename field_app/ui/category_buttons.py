"""Buttons in the categories' colours."""

from collections.abc import Awaitable, Callable, Sequence

import flet as ft

from field_app.ui import theme
from field_app.ui.buttons import tile
from field_app.ui.components import Draft, call, component, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import column, grid
from field_app.ui.text import text
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category


def category_button(
    category: Category, name: str, on_tap: OnTap, *, top: str = "", height: float = theme.TARGET
) -> ft.Control:
    fill, ink = CATEGORY_COLOURS[category]
    size = (14 if len(category.word) < 10 else 12) if height <= theme.TARGET else 26
    content = column(
        text(top or CATEGORY_LETTERS[category], 16, 700, ink, centred=True),
        text(category.word, size, 700, ink, centred=True),
        gap=0,
    )
    edge = theme.category_edge(category)
    return tile(name, content, on_tap, colour=fill, edge=edge, padding=(4, 0), height=height)


@component
def CategoryChoices(
    verb: str,
    categories: Sequence[Category],
    choose: Callable[[Category], Awaitable[object]],
    asks_again: bool,
    one_row: bool = False,
) -> ft.Control:
    last: Draft[Category | None] = use_choice(None)

    async def tapped(category: Category) -> None:
        last.set(category)
        await choose(category)

    def choice(category: Category) -> ft.Control:
        if asks_again and last.value is category:
            name = f"{category.word}: tap again to confirm"
            return category_button(category, name, call(tapped, category), top="Tap again")
        return category_button(category, f"{verb} {category.word}", call(tapped, category))

    across = len(categories) if one_row else 2 if len(categories) == 4 else 3
    return grid([choice(category) for category in categories], across)
