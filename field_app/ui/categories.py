"""Buttons in the categories' colours."""

from collections.abc import Awaitable, Callable, Sequence

import flet as ft

from field_app.ui import theme
from field_app.ui.components import call, component
from field_app.ui.inputs import use_second_tap
from field_app.ui.taps import OnTap
from field_app.ui.widgets import column, grid, text, tile
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category


def category_button(
    category: Category, name: str, on_tap: OnTap, *, top: str = "", height: float = theme.TARGET
) -> ft.Control:
    fill, ink = CATEGORY_COLOURS[category]
    size = 14 if height <= theme.TARGET else 26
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
    is_dead: bool = False,
) -> ft.Control:
    """Marking a death asks twice."""
    second_tap = use_second_tap()

    async def tapped(category: Category) -> None:
        if category is not Category.DECEASED or is_dead or second_tap.confirms(category):
            await choose(category)

    def choice(category: Category) -> ft.Control:
        asks = second_tap.value is category
        name = f"{category.word}: tap again to confirm" if asks else f"{verb} {category.word}"
        return category_button(category, name, call(tapped, category), top="Tap again" * asks)

    return grid([choice(each) for each in categories], 2 if len(categories) == 4 else 3)
