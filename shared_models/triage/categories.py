"""Triage categories, and figures by category."""

import enum
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from operator import add, attrgetter, sub
from typing import Any

from shared_models.errors import FirstwaveError
from shared_models.text import typed_number

COUNT_MAX = 99_999


class Category(enum.StrEnum):
    """Most urgent first: where devices disagree, the earlier one is shown."""

    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    EXPECTANT = "expectant"
    NOT_BREATHING = "not_breathing"
    """Ten Second Triage's, which never says dead. A clinician makes it Immediate or Deceased."""
    DECEASED = "deceased"

    @property
    def word(self) -> str:
        return self.value.replace("_", " ").capitalize()


def category_word(category: Category | None) -> str:
    return category.word if category else "Not triaged"


TRANSPORTED = (Category.IMMEDIATE, Category.DELAYED, Category.MINOR)
"""The categories that have a treatment area, and a column on the hospital form."""
RARE = (Category.EXPECTANT, Category.NOT_BREATHING)
"""Those that only some protocols give, and that are shown only when someone is in them."""
LIVING = (*TRANSPORTED, *RARE)

CATEGORY_COLOURS: dict[Category | None, tuple[str, str]] = {
    Category.IMMEDIATE: ("#C81E1E", "#FFFFFF"),
    Category.DELAYED: ("#FFD21F", "#1A1600"),
    Category.MINOR: ("#15793A", "#FFFFFF"),
    Category.EXPECTANT: ("#5B6672", "#FFFFFF"),
    Category.NOT_BREATHING: ("#B4B8BE", "#000000"),
    Category.DECEASED: ("#000000", "#FFFFFF"),
    None: ("#DDE3EA", "#111A24"),
}
"""A fill and its ink, on screen and on paper. A colour always comes with a letter and a word."""

CATEGORY_LETTERS: dict[Category | None, str] = {
    Category.IMMEDIATE: "I",
    Category.DELAYED: "D",
    Category.MINOR: "M",
    Category.EXPECTANT: "E",
    Category.NOT_BREATHING: "N",
    Category.DECEASED: "X",
    None: "?",
}

_URGENCY: dict[Category | None, int] = {
    category: rank for rank, category in enumerate((*Category, None))
}


def urgency(category: Category | None) -> int:
    """A sort key: Immediate first, an unknown category last."""
    return _URGENCY[category]


def is_newer_category(value: object) -> bool:
    return isinstance(value, str) and value not in _URGENCY


_AMONG_UNKNOWN = "of_unknown_not_breathing"
_FIELD_OF = {category: category.value if category else "unknown" for category in _URGENCY}
_FIELDS = tuple(_FIELD_OF.values())
_NUMBERS = attrgetter(*_FIELDS)
_NOUGHTS = (0,) * len(_FIELDS)


@dataclass(frozen=True, kw_only=True, order=True)
class Counts:
    immediate: int = 0
    delayed: int = 0
    minor: int = 0
    expectant: int = 0
    not_breathing: int = 0
    deceased: int = 0
    unknown: int = 0

    @classmethod
    def of(cls, categories: Iterable[Category | None]) -> "Counts":
        numbers = list(_NOUGHTS)
        for category in categories:
            numbers[_URGENCY[category]] += 1
        return _counts(*numbers)

    @classmethod
    def of_numbers(cls, numbers: Iterable[tuple[Category | None, int]]) -> "Counts":
        """A category may come more than once."""
        sums = list(_NOUGHTS)
        for category, number in numbers:
            sums[_URGENCY[category]] += number
        return _counts(*sums)

    @classmethod
    def by_category(cls, numbers: dict[Category | None, int]) -> "Counts":
        return cls.of_numbers(numbers.items())

    @classmethod
    def sum(cls, figures: Iterable["Counts"]) -> "Counts":
        return _counts(*map(sum, zip(_NOUGHTS, *map(_NUMBERS, figures), strict=True)))

    @staticmethod
    def as_known(body: dict[str, Any]) -> dict[str, Any]:
        """Those of a later release's category count as not triaged."""
        among, unknown = body.get(_AMONG_UNKNOWN), body.get("unknown")
        if type(among) is int and type(unknown) is int and 0 <= among <= unknown:
            body = body | {"not_breathing": among, "unknown": unknown - among, _AMONG_UNKNOWN: 0}
        newer = [count for key, count in body.items() if key not in _FIELDS and type(count) is int]
        unknown = body.get("unknown", 0)
        return body | {"unknown": unknown + sum(newer)} if type(unknown) is int else body

    @staticmethod
    def as_written(body: dict[str, Any]) -> dict[str, Any]:
        """So that the first release counts the Not breathing, as not triaged."""
        among = body.pop("not_breathing", 0)
        return (
            body | {"unknown": body.get("unknown", 0) + among, _AMONG_UNKNOWN: among}
            if among
            else body
        )

    @property
    def total(self) -> int:
        return sum(_NUMBERS(self))

    @property
    def living(self) -> "Counts":
        return replace(self, deceased=0) if self.deceased else self

    def __getitem__(self, category: Category | None) -> int:
        return int(getattr(self, _FIELD_OF[category]))

    def __add__(self, other: "Counts") -> "Counts":
        return _counts(*map(add, _NUMBERS(self), _NUMBERS(other)))

    def __mul__(self, times: int) -> "Counts":
        return _counts(*(number * times for number in _NUMBERS(self)))

    def less(self, others: "Counts") -> "Counts":
        """Each takes a place of their own category, and the odd ones out the least urgent left."""
        left = list(map(sub, _NUMBERS(self), _NUMBERS(others)))
        if min(left) < 0:
            odd = -sum(number for number in left if number < 0)
            for at in reversed(range(len(left))):
                taken = min(max(left[at], 0), odd)
                left[at], odd = max(left[at], 0) - taken, odd - taken
        return _counts(*left)

    def beyond(self, others: "Counts") -> "Counts":
        """In each category, how many more these are."""
        return _counts(*map(max, _NOUGHTS, map(sub, _NUMBERS(self), _NUMBERS(others))))

    def most_urgent(self, number: int) -> "Counts":
        """So many of them. Any more than there are have no category."""
        taken = []
        for there_are in _NUMBERS(self)[:-1]:
            taken.append(min(there_are, number))
            number -= taken[-1]
        return _counts(*taken, number)

    def covering(self, records: "Counts") -> "Counts":
        """This head count and the records of some of the same people, as one figure.

        It has the larger total. Each record counts in its own category, and the rest take the
        categories that the records leave unexplained, most urgent first.
        """
        triaged = replace(records, unknown=0)
        unexplained = {
            category: max(self[category] - triaged[category], 0) for category in _URGENCY
        }
        rest = max(self.total, records.total) - triaged.total
        return triaged + Counts.by_category(unexplained).most_urgent(rest)

    def one_by_one(self) -> Iterator[Category | None]:
        """Most urgent first, and only as many as are asked for."""
        return (category for category in _URGENCY for _ in range(self[category]))

    def in_words(self) -> str:
        """As read on the radio: "2 Immediate, 1 Delayed"."""
        parts = [
            f"{self[category]} {category.word if category else 'not triaged'}"
            for category in _URGENCY
            if self[category]
        ]
        return ", ".join(parts) or "nobody"

    def check(self) -> None:
        for category in _URGENCY:
            check_count(self[category])


NOBODY = Counts()


@lru_cache(maxsize=4096)
def _counts(*numbers: int) -> Counts:
    """Finding one that was made before is several times quicker than making it."""
    return Counts(**dict(zip(_FIELDS, numbers, strict=True)))


def check_count(number: int) -> None:
    if not 0 <= number <= COUNT_MAX:
        raise FirstwaveError(f"A count must be from 0 to {COUNT_MAX:,}.")


def largest(*figures: Counts) -> Counts:
    """The largest by total; on a tie, the first given."""
    return max(figures, key=lambda counts: counts.total)


def count_typed(typed: str, what: str) -> int | None:
    """None if it is blank."""
    if not typed.strip():
        return None
    if (number := typed_number(typed, COUNT_MAX)) is None:
        raise FirstwaveError(f"{what} must be a whole number from 0 to {COUNT_MAX:,}.")
    return number
