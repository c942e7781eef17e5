"""A scenario file: one row for each thing that happened. docs/scenarios.md gives the format."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from shared_models.errors import FirstwaveError
from shared_models.patients.facts import Area
from shared_models.patients.traits import TRAIT_VALUES, Trait
from shared_models.plans.plan import Plan
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import COUNT_MAX, TRANSPORTED, Category, Counts
from shared_models.triage.charts import FINDINGS
from shared_models.triage.protocols import Findings
from sync_server.drills.table import read_table

T = TypeVar("T")

ROWS_MAX = 50_000

_COLUMNS = {
    *("minute", "device", "action", "tag", "category", "sector", "area"),
    *("vehicle", "kind", "hospital", "latitude", "longitude", "note", "notes", "comment"),
    *("age_group", "protocol", *FINDINGS),
    *Category,
    *(f"already_{each}" for each in TRANSPORTED),
}
_OTHER_WORDS = {
    "red": "immediate",
    "yellow": "delayed",
    "green": "minor",
    **dict.fromkeys(("y", "true", "1"), "yes"),
    **dict.fromkeys(("n", "false", "0"), "no"),
    "alert": "a",
    "voice": "v",
    "verbal": "v",
    "unresponsive": "u",
    "pediatric": "child",
    "p appropriate": "p-appropriate",
    "p inappropriate": "p-inappropriate",
}
_CATEGORIES = {each.value: each for each in Category}
_AREAS = {each.value: each for each in Area if each is not Area.FOUND}
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


@dataclass(frozen=True)
class Row:
    """Each reading of a cell checks it, and names the column when it is wrong."""

    line: int
    cells: Mapping[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def required(self, column: str) -> str:
        if not self.text(column):
            raise FirstwaveError(f'"{column}" is blank, and this row needs it.')
        return self.text(column)

    def choice(self, column: str, choices: Mapping[str, T]) -> T:
        word = name_key(self.required(column))
        word = _OTHER_WORDS.get(word, word)
        if word not in choices:
            raise self._wrong(column, f"one of {', '.join(choices)}")
        return choices[word]

    def category(self) -> Category | None:
        return self.choice("category", _CATEGORIES) if self.text("category") else None

    def age_group(self) -> str | None:
        return self._word("age_group", TRAIT_VALUES[Trait.AGE_GROUP])

    def findings(self) -> Findings:
        read = {
            name: self._word(name, values) if values else self._measure(name)
            for name, values in FINDINGS.items()
        }
        return {name: each for name, each in read.items() if each is not None}

    def _word(self, column: str, words: Iterable[str]) -> str | None:
        return self.choice(column, {each: each for each in words}) if self.text(column) else None

    def _measure(self, column: str) -> float | None:
        if self.text(column).startswith(("-", "\N{MINUS SIGN}")):
            raise self._wrong(column, "0 or more")
        return self.number(column, 999)

    def area(self) -> Area:
        return self.choice("area", _AREAS)

    def number(self, column: str, limit: float) -> float | None:
        """With a decimal point or a decimal comma."""
        text = self.text(column).replace("\N{MINUS SIGN}", "-")
        if not text:
            return None
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.inf
        if abs(number) > limit:
            raise self._wrong(column, f"a number from -{limit:.0f} to {limit:.0f}")
        return number

    def count(self, column: str) -> int | None:
        text = self.text(column)
        if not text:
            return None
        if _GROUPED.fullmatch(text):
            raise self._wrong(column, "written without a separator, which could mark thousands")
        number = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else -1.0
        if not (0 <= number <= COUNT_MAX and number.is_integer()):
            raise self._wrong(column, f"a whole number from 0 to {COUNT_MAX}")
        return int(number)

    def counts(self) -> Counts:
        return Counts.by_category({each: self.count(each) or 0 for each in Category})

    def hospital(self, plan: Plan) -> str:
        """As the plan spells it."""
        name = self.required("hospital")
        if hospital := plan.hospital_named(name):
            return hospital.name
        names = [each.name for each in plan.hospitals]
        close = difflib.get_close_matches(name[:80], names, 1)
        hint = f'Did you mean "{close[0]}"?' if close else f"It has: {', '.join(names)}."
        raise FirstwaveError(f'The {plan.name} plan has no hospital "{_short(name)}". {hint}')

    def _wrong(self, column: str, expected: str) -> FirstwaveError:
        return FirstwaveError(
            f'"{column}" is "{_short(self.text(column))}". It must be {expected}.'
        )


@dataclass(frozen=True)
class Scenario:
    name: str
    rows: list[Row]
    unread_columns: list[str]


def read_scenario(path: Path) -> Scenario:
    table = read_table(path, ("device", "action"))
    if len(table.rows) > ROWS_MAX:
        raise FirstwaveError(f"A scenario may have at most {ROWS_MAX:,} rows.")
    return Scenario(
        name=_short(path.stem) or "Scenario",
        rows=[Row(line, cells) for line, cells in table.rows],
        unread_columns=[each for each in table.columns if each not in _COLUMNS],
    )


def _short(text: str) -> str:
    return clean_line(text[:60], "Text", 200)
