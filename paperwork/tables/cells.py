"""One row of a table. Each reading of a cell checks it, and names the column when it is wrong."""

import contextlib
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from shared_models.errors import FirstwaveError
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import COUNT_MAX, Category, Counts
from shared_models.triage.spellings import category_written

T = TypeVar("T")

DASHES = "-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}\N{HYPHEN}\N{NON-BREAKING HYPHEN}"

_NOT_KNOWN = frozenset(
    ("n/a", "na", "?", "unknown", "tbd", "null", "#n/a", "not available", "-999", "-999.0")
)
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_OTHER_WORDS = {
    **dict.fromkeys(("y", "true", "1", "x", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}"), "yes"),
    **dict.fromkeys(("n", "false", "0", "none", *DASHES), "no"),
    "alert": "a",
    "voice": "v",
    "verbal": "v",
    "unresponsive": "u",
    "pediatric": "child",
    "p appropriate": "p-appropriate",
    "p inappropriate": "p-inappropriate",
}


class WrongCell(FirstwaveError):
    """The rest of its row may still be read."""

    def __init__(self, message: str, column: str) -> None:
        super().__init__(message)
        self.column = column


def known_word(text: str) -> str:
    """In lower case, and blank where the cell says that it is not known."""
    word = name_key(unicodedata.normalize("NFKC", text))
    return "" if word in _NOT_KNOWN else word


def says_something(text: str) -> bool:
    """It is not blank, a dash, or a way of saying that it is not known."""
    return bool(known_word(text).strip(DASHES))


def yes_or_no(text: str) -> bool | None:
    word = known_word(text).removesuffix(".")
    return {"yes": True, "no": False}.get(_OTHER_WORDS.get(word, word))


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]
    labels: Mapping[str, str] = field(default_factory=dict)
    """What the person who wrote it calls each column."""

    def __repr__(self) -> str:
        # A traceback must never carry a patient's name into a log.
        return f"Row({self.line})"

    @contextlib.contextmanager
    def naming_line(self) -> Iterator[None]:
        try:
            yield
        except FirstwaveError as error:
            raise FirstwaveError(f"Line {self.line}: {error.message}", code=error.code) from None

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def word(self, column: str) -> str:
        return known_word(self.text(column))

    def holding(self, column: str, text: str) -> "Row":
        return replace(self, cells={**self.cells, column: text})

    def required(self, column: str) -> str:
        if not self.text(column):
            raise FirstwaveError(
                f'"{self.labels.get(column, column)}" is blank, and this row needs it.'
            )
        return self.text(column)

    def choice(self, column: str, choices: Mapping[str, T]) -> T:
        self.required(column)
        word = self.word(column).removesuffix(".")
        word = word if word in choices else _OTHER_WORDS.get(word, word)
        if word not in choices:
            raise self.wrong(column, f"one of {', '.join(choices)}")
        return choices[word]

    def optional(self, column: str, choices: Mapping[str, T]) -> T | None:
        return self.choice(column, choices) if self.word(column) else None

    def category(self) -> Category | None:
        if not says_something(self.text("category")):
            return None
        if category := category_written(self.word("category")):
            return category
        raise self.wrong("category", f"one of {', '.join(Category)}")

    def number(self, column: str, limit: float) -> float | None:
        """With a decimal point or a decimal comma."""
        text = re.sub(f"^[{DASHES}]", "-", self.word(column))
        if not text:
            return None
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.inf
        if abs(number) > limit:
            raise self.wrong(column, f"a number from -{limit:.0f} to {limit:.0f}")
        return number

    def count(self, column: str) -> int | None:
        text = self.word(column)
        if not text:
            return None
        if _GROUPED.fullmatch(text):
            raise self.wrong(column, "written without a separator, which could mark thousands")
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else -1.0
        if not (0 <= number <= COUNT_MAX and number.is_integer()):
            raise self.wrong(column, f"a whole number from 0 to {COUNT_MAX}")
        return int(number)

    def counts(self) -> Counts:
        given = (category for category in Category if says_something(self.text(category)))
        return Counts.by_category({category: self.count(category) or 0 for category in given})

    def wrong(self, column: str, expected: str) -> WrongCell:
        label, text = self.labels.get(column, column), short(self.text(column))
        return WrongCell(f'"{label}" is "{text}". It must be {expected}.', column)


def short(text: str) -> str:
    return clean_line(text[:60], "Text", 200)
