"""Fields and the other ways of entering something."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import flet as ft

from field_app.ui import theme
from field_app.ui.buttons import Look, button, option, option_grid, tile
from field_app.ui.components import Draft, call, handler, memo, use_kept, use_watched, values_of
from field_app.ui.double_taps import OnTap, Repeatable
from field_app.ui.fallback_fonts import fallback_for
from field_app.ui.layout import beside, grid, row
from field_app.ui.metrics import metrics
from field_app.ui.text import badge, text
from shared_models.text import typed_number
from shared_models.triage.categories import COUNT_MAX, Category, Counts, category_word, count_typed

_SECOND_TAP_S = 6


@dataclass
class _Typing:
    """Keys reach a field before they are heard, and drawing what was heard would wipe them out."""

    field: ft.TextField | None = None
    heard: str | None = None

    def to_show(self, draft: Draft[str]) -> str:
        if self.field and draft.value == self.heard:
            return self.field.value
        self.heard = draft.value
        return draft.value


@memo
def Field(
    draft: Draft[str],
    label: str,
    on_submit: OnTap | None = None,
    *,
    expand: int | None = None,
    is_tag: bool = False,
    is_number: bool = False,
    width: float | None = None,
    lines: int = 1,
    takes_breaks: bool = False,
) -> ft.Control:
    def outline(colour: str, thickness: int) -> ft.OutlineInputBorder:
        return ft.OutlineInputBorder(
            side=ft.BorderSide(thickness, colour), border_radius=theme.RADIUS
        )

    def changed(event: ft.Event[ft.TextField]) -> None:
        typing.heard = event.control.value
        draft.set(typing.heard)

    typing = use_kept(_Typing)
    letters = ft.KeyboardType.MULTILINE if takes_breaks else ft.KeyboardType.TEXT
    typing.field = ft.TextField(
        value=typing.to_show(draft),
        label=label,
        min_lines=1,
        max_lines=lines,
        multiline=takes_breaks,
        on_change=changed,
        on_submit=handler(on_submit) if on_submit else None,
        keyboard_type=ft.KeyboardType.NUMBER if is_number else letters,
        capitalization=ft.TextCapitalization.CHARACTERS if is_tag else None,
        # A keyboard that learns words would keep patients' names, and "correct" tags.
        autocorrect=False,
        enable_suggestions=False,
        enable_ime_personalized_learning=False,
        text_style=ft.TextStyle(
            size=metrics.font_size(18), font_family_fallback=fallback_for(draft.value)
        ),
        label_style=ft.TextStyle(size=metrics.font_size(16, dense=True)),
        filled=True,
        fill_color=theme.PAPER,
        hover_color=ft.Colors.TRANSPARENT,
        border={
            ft.ControlState.FOCUSED: outline(theme.ACCENT, 2),
            ft.ControlState.DEFAULT: outline(ft.Colors.OUTLINE, 1),
        },
        content_padding=ft.Padding.symmetric(horizontal=14, vertical=15),
        expand=expand,
        width=width,
    )
    return typing.field


def _step(draft: Draft[str], by: int) -> None:
    number = typed_number(draft.value, COUNT_MAX) or 0
    draft.set(str(min(max(number + by, 0), COUNT_MAX)))


def stepper(draft: Draft[str], word: str, category: Category | None) -> ft.Control:
    fewer, more = (Repeatable(call(_step, draft, by)) for by in (-1, 1))
    return beside(
        row(badge(category), Field(draft, word, expand=1, is_number=True)),
        button("", fewer, Look.TINTED, ft.Icons.REMOVE, name=f"One fewer {word}"),
        button("", more, Look.TINTED, ft.Icons.ADD, name=f"One more {word}"),
    )


@dataclass(frozen=True)
class CountsDraft:
    drafts: dict[Category | None, Draft[str]]

    def steppers(self) -> list[ft.Control]:
        return [
            stepper(draft, category_word(category), category)
            for category, draft in self.drafts.items()
        ]

    def numbers(self) -> dict[Category | None, int]:
        """Those that are not blank."""
        typed = values_of(self.drafts).items()
        read = {category: count_typed(text, category_word(category)) for category, text in typed}
        return {category: number for category, number in read.items() if number is not None}

    def counts(self) -> Counts:
        return Counts.by_category(self.numbers())


def use_counts(categories: Sequence[Category | None], start: Counts | None = None) -> CountsDraft:
    def make() -> CountsDraft:
        known = start or Counts()
        shown = [
            category for category in (*Category, None) if category in categories or known[category]
        ]
        return CountsDraft({category: Draft(str(known[category] or "")) for category in shown})

    return use_kept(make)


def one_of(
    labels: Mapping[str, str], draft: Draft[str], across: int | None = None, of: str = ""
) -> ft.Control:
    """A second tap on the choice clears it. `of` is spoken after each, to tell it from others."""
    choices = [
        option(label, draft.value == key, call(draft.set, "" if draft.value == key else key), of=of)
        for key, label in labels.items()
    ]
    return grid(choices, across)


@memo
def Suggestions(draft: Draft[str], offered: tuple[str, ...], across: int) -> ft.Control:
    """Each fills in a text field."""
    return option_grid({words: words for words in offered}, draft.value, draft.set, across)


@memo
def Tick(draft: Draft[bool], label: str) -> ft.Control:
    box = ft.Icons.CHECK_BOX if draft.value else ft.Icons.CHECK_BOX_OUTLINE_BLANK
    return tile(
        f"{label}, {'ticked' if draft.value else 'not ticked'}",
        row(ft.Icon(box, theme.ACCENT, 28), text(label, expand=1), gap=12),
        lambda: draft.set(not draft.value),
        edge=None,
        padding=(4, 0),
        height=theme.TARGET,
    )


class SecondTap(Draft[object]):
    """For what asks twice and is not a command's own caution, such as an erasure."""

    def confirms(self, subject: object) -> bool:
        """True if the last tap, a moment ago, was about the same subject."""
        if self.value == subject:
            self._expiry.cancel()
            self.set(None)
            return True
        if self.value is not None:
            self._expiry.cancel()
        self.set(subject)
        self._expiry: asyncio.Task[None] = asyncio.create_task(self._expire())
        return False

    def button(
        self, label: str, again: str, on_tap: OnTap, look: Look = Look.PRIMARY
    ) -> ft.Control:
        """It says `again` after the first tap, and only the second reaches `on_tap`."""
        label, look = (again, Look.ALARM) if self.value == again else (label, look)
        return button(label, lambda: self.confirms(again) and on_tap(), look)

    async def _expire(self) -> None:
        await asyncio.sleep(_SECOND_TAP_S)
        self.set(None)


def use_second_tap() -> SecondTap:
    return use_watched(lambda: SecondTap(None))
