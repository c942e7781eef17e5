"""Triage categories, and figures by category."""

import enum
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import attrgetter

from shared_models.errors import FirstwaveError

COUNT_MAX = 99_999


class Category(enum.StrEnum):
    """Most urgent first: where devices disagree, the earlier one is shown."""

    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    EXPECTANT = "expectant"
    DECEASED = "deceased"

    @property
    def word(self) -> str:
        return self.value.capitalize()


def category_word(category: Category | None) -> str:
    return category.word if category else "Not triaged"


TRANSPORTED = (Category.IMMEDIATE, Category.DELAYED, Category.MINOR)
"""The categories that have a treatment area, and a column on the hospital form."""

CATEGORY_COLOURS: dict[Category | None, tuple[str, str]] = {
    Category.IMMEDIATE: ("#C81E1E", "#FFFFFF"),
    Category.DELAYED: ("#FFD21F", "#1A1600"),
    Category.MINOR: ("#15793A", "#FFFFFF"),
    Category.EXPECTANT: ("#5B6672", "#FFFFFF"),
    Category.DECEASED: ("#000000", "#FFFFFF"),
    None: ("#DDE3EA", "#111A24"),
}
"""A fill and its ink, on screen and on paper. A colour always comes with a letter and a word."""

CATEGORY_LETTERS: dict[Category | None, str] = {
    Category.IMMEDIATE: "I",
    Category.DELAYED: "D",
    Category.MINOR: "M",
    Category.EXPECTANT: "E",
    Category.DECEASED: "X",
    None: "?",
}

_URGENCY: dict[Category | None, int] = {each: rank for rank, each in enumerate((*Category, None))}


def urgency(category: Category | None) -> int:
    """A sort key: Immediate first, an unknown category last."""
    return _URGENCY[category]


_FIELD_OF = {each: each.value if each else "unknown" for each in _URGENCY}
_FIELDS = tuple(_FIELD_OF.values())
_NUMBERS = attrgetter(*_FIELDS)


@dataclass(frozen=True, kw_only=True, order=True)
class Counts:
    immediate: int = 0
    delayed: int = 0
    minor: int = 0
    expectant: int = 0
    deceased: int = 0
    unknown: int = 0

    @classmethod
    def of(cls, categories: Iterable[Category | None]) -> "Counts":
        return cls.by_category(Counter(categories))

    @classmethod
    def by_category(cls, numbers: dict[Category | None, int]) -> "Counts":
        return cls(**{_FIELD_OF[category]: number for category, number in numbers.items()})

    @classmethod
    def sum(cls, figures: Iterable["Counts"]) -> "Counts":
        columns = zip(*map(_NUMBERS, figures), strict=True)
        return cls(**dict(zip(_FIELDS, map(sum, columns), strict=False)))

    @property
    def total(self) -> int:
        return (
            self.immediate
            + self.delayed
            + self.minor
            + self.expectant
            + self.deceased
            + self.unknown
        )

    def __getitem__(self, category: Category | None) -> int:
        return int(getattr(self, _FIELD_OF[category]))

    def __add__(self, other: "Counts") -> "Counts":
        return Counts.sum((self, other))

    def without(self, category: Category | None) -> "Counts":
        """One person fewer. Where nobody has their category, the count was of someone like them."""
        for each in (category, *reversed(_URGENCY)):
            if self[each]:
                return replace(self, **{_FIELD_OF[each]: self[each] - 1})
        return self

    def one_by_one(self) -> list[Category | None]:
        return [each for each in _URGENCY for _ in range(self[each])]

    def in_words(self) -> str:
        """As read on the radio: "2 Immediate, 1 Delayed"."""
        parts = [
            f"{self[each]} {each.word if each else 'not triaged'}"
            for each in _URGENCY
            if self[each]
        ]
        return ", ".join(parts) or "nobody"

    def check(self) -> None:
        for each in _URGENCY:
            check_count(self[each])


def check_count(number: int) -> None:
    if not 0 <= number <= COUNT_MAX:
        raise FirstwaveError(f"A count must be from 0 to {COUNT_MAX:,}.")


def largest(*figures: Counts) -> Counts:
    """The largest by total; on a tie, the first given."""
    return max(figures, key=lambda each: each.total)
