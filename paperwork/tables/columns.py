"""Which column of a table is taken for what: our guess, and a person's choices over it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from paperwork.tables.cells import says_something, short
from paperwork.tables.files import Cells, Rows
from shared_models.errors import FirstwaveError

NOTHING = "none"
"""Chosen for a column that is not to be read, or a value that is to count as blank."""

_SAMPLES = 3
_GROUPED = re.compile(r"(\S+)[-/.:](\w+)")


@dataclass(frozen=True)
class Meaning:
    key: str
    label: str
    headings: str = ""
    """Others that it goes by, parted by spaces. Of two columns, the earlier heading is taken."""
    is_shared: bool = False
    """A cell that is merged over several rows is true of each."""
    repeats: bool = False
    """Several columns of it read as one."""
    words: Mapping[str, str] = field(default_factory=dict)
    """What a person may take one of its values for: a cell that says so, and its label."""
    understand: Callable[[str], str | None] | None = None
    """What a cell is taken for, in words. None if it is not understood."""


@dataclass(frozen=True)
class Choices:
    columns: Mapping[str, str] = field(default_factory=dict)
    """By a column's heading or letter, the key of its meaning."""
    values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By a meaning's key (blank for any) and a cell, which of the meaning's words it is."""
    header_line: int | None = None
    """0 where there is no header."""
    sheet: str = ""
    encoding: str = ""


@dataclass(frozen=True)
class Column:
    at: int
    heading: str
    values: Counter[str]
    """How many rows hold each, in the order of the file."""
    meaning: str = ""
    doubt: str = ""
    """Why it was not taken for what its heading suggests."""

    @property
    def letter(self) -> str:
        tens, ones = divmod(self.at, 26)
        return (chr(ord("A") + tens - 1) if tens else "") + chr(ord("A") + ones)

    @property
    def title(self) -> str:
        return short(self.heading) or f"Column {self.letter}"

    @property
    def key(self) -> str:
        return heading_key(self.heading)

    @property
    def said(self) -> list[str]:
        """Its values, but for those that say nothing."""
        return [value for value in self.values if says_something(value)]

    def samples(self, rows: Rows) -> str:
        """From those rows, or from any where there are none."""
        found: dict[str, None] = {}
        held = (cell_at(cells, self.at) for _, cells in rows) if rows else self.values
        for value in filter(None, held):
            found[value] = None
            if len(found) == _SAMPLES:
                break
        return "; ".join(map(short, found))


@dataclass(frozen=True)
class Layout:
    """One kind of table."""

    meanings: Sequence[Meaning]
    suffices: Callable[[Collection[str]], bool]
    wanted: str
    """Such a header, in words."""
    doubt: Callable[[Column, Sequence[Column]], str | None] = lambda column, columns: None
    """Why a guess is not safe beside the others, or None if it is. Blank gives no reason."""

    def __getitem__(self, key: str) -> Meaning:
        return next(meaning for meaning in self.meanings if meaning.key == key)

    def guess(self, heading: str) -> tuple[int, str]:
        """How far down its meaning's headings this stands, and that meaning's key. Or blank."""
        # A unit or a remark in brackets is no part of the name.
        keys = (heading_key(text) for text in (heading, re.sub(r"\(.*\)", "", heading[:200])))
        return next(filter(None, map(self._by_heading.get, keys)), (0, ""))

    def guesses(self, header: Cells) -> list[tuple[int, str]]:
        """A form's export puts a group's name before each heading, as in "casualty-tag"."""
        plain = list(map(self.guess, header))
        parts = [_GROUPED.fullmatch(heading[:200]) for heading in header]
        named = Counter(part[1] for part in parts if part and self.guess(part[2])[1])
        group = max(named, key=named.__getitem__, default="")
        if named[group] <= max(sum(bool(key) for _, key in plain), 1):
            return plain
        return [
            self.guess(part[2]) if part and part[1] == group else guess
            for part, guess in zip(parts, plain, strict=True)
        ]

    @cached_property
    def _by_heading(self) -> dict[str, tuple[int, str]]:
        return {
            heading_key(heading): (rank, meaning.key)
            for meaning in self.meanings
            for rank, heading in enumerate((meaning.key, *meaning.headings.split()))
        }


def heading_key(text: str) -> str:
    """What "Tag #", "TagNumber" and "TAG_NUMBER" share."""
    plain = unicodedata.normalize("NFKC", text[:200]).casefold().replace("#", "number")
    return "".join(filter(str.isalnum, plain))


def columns_of(header: Cells, rows: Rows, layout: Layout, choices: Choices) -> list[Column]:
    width = max(len(header), *(len(cells) for _, cells in rows[:100]), 0)
    header = [*header, *[""] * (width - len(header))]
    guesses = layout.guesses(header)
    guessed = [
        Column(at, heading, Counter(filter(None, (cell_at(cells, at) for _, cells in rows))), key)
        for at, (heading, (_, key)) in enumerate(zip(header, guesses, strict=True))
    ]
    chosen = {_named(name, guessed).at: _key(key, layout) for name, key in choices.columns.items()}
    guessed = [replace(column, meaning=chosen.get(column.at, column.meaning)) for column in guessed]
    taken: dict[str, Column] = {}

    def settled(column: Column) -> Column:
        if not column.meaning:
            return column
        doubt = None if column.at in chosen else layout.doubt(column, guessed)
        if doubt is not None:
            return replace(column, meaning="", doubt=doubt)
        first = taken.setdefault(column.meaning, column)
        if first is column or layout[column.meaning].repeats:
            return column
        rivals = {
            "there are two columns called so": first.key == column.key,
            f'"{first.title}" is taken for the same': layout[column.meaning].words
            and column.values,
        }
        why = next((why for why, holds in rivals.items() if holds and first.at not in chosen), "")
        return replace(column, meaning="", doubt=why)

    def turn(column: Column) -> tuple[bool, bool, int]:
        return column.at not in chosen, not column.values, guesses[column.at][0]

    columns = sorted(map(settled, sorted(guessed, key=turn)), key=lambda column: column.at)
    return [column for column in columns if column.heading or column.values]


def cell_at(cells: Cells, at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _named(name: str, columns: Sequence[Column]) -> Column:
    """A letter in brackets is always the letter, even where a column is headed so."""
    by_letter = {column.letter: column for column in columns}
    headed = (column for column in columns if column.key and column.key == heading_key(name))
    found = by_letter.get(name[1:-1]) if name.startswith("[") else next(headed, None)
    if found := found or by_letter.get(name.strip().upper()):
        return found
    titles = ", ".join(column.title for column in columns[:40])
    raise FirstwaveError(f'There is no column "{short(name)}". The table has: {titles}.')


def _key(name: str, layout: Layout) -> str:
    _, key = layout.guess(name)
    if not key and heading_key(name) not in (NOTHING, ""):
        keys = ", ".join(meaning.key for meaning in layout.meanings)
        raise FirstwaveError(f'A column cannot be "{short(name)}". Choose from: {keys}, {NOTHING}.')
    return key
