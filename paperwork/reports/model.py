"""What a document holds, and the incident from which it is made."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from shared_models.details.notes import Held, readable_values
from shared_models.details.slots import VITALS, Slot, in_words
from shared_models.incident.opening import incident_name, is_drill, opening, plan_of
from shared_models.log.detail import Sort
from shared_models.log.fold import Fold
from shared_models.maps.spots import Arrow, Spot
from shared_models.patients.patient import Patient
from shared_models.plans.lengths import LengthUnit
from shared_models.plans.plan import Plan

Cell = str | int | None
Heading = str | tuple[str, ...]
"""A tuple has a word for each level. Neighbours share the levels in which they agree."""

Columns = dict[Heading, float]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Mapping[Heading, float]
    """Each one's share of the width."""
    rows: Sequence[Sequence[Cell]]
    blank_rows: int = 0
    """How many to rule on a blank form."""
    starts_page: bool = False
    note: str = ""
    has_headings: bool = True
    bands: Mapping[int, str] = field(default_factory=dict)
    """Words to print across the page, before the row of each number."""
    is_halved: bool = False
    """Under a heading with levels, a cell's two lines are printed above and below a rule."""
    on_paper: "Table | None" = None
    """Printed in its place, where a form's layout would not suit a spreadsheet."""


@dataclass(frozen=True)
class Bars:
    title: str
    bars: Sequence[tuple[str, int, int | None]]
    """Each has a label, a value, and any limit to mark."""
    note: str = ""


@dataclass(frozen=True)
class Curves:
    title: str
    minutes: Sequence[float]
    series: Mapping[str, Sequence[int]]


@dataclass(frozen=True)
class Sketch:
    title: str
    spots: Sequence[Spot]
    arrows: Sequence[Arrow]
    unit: LengthUnit
    note: str = ""


Part = Table | Bars | Curves | Sketch


@dataclass(frozen=True)
class Report:
    title: str
    parts: Sequence[Part]
    landscape: bool = False
    credit: str = ""


@dataclass(frozen=True)
class Letterhead:
    line: str
    drill: bool
    plan: Plan | None


@dataclass(frozen=True, kw_only=True)
class Source:
    fold: Fold
    local_time: Callable[[int], str]
    """As "2026-12-25 14:05", in the incident's zone."""
    now_ms: int
    held: Held = field(default_factory=dict)
    """The details that the asker may read."""
    with_identities: bool = False
    is_blank: bool = False
    letterhead: Letterhead | None = None
    """For a center's forms, whose log no event opens."""

    @property
    def name(self) -> str:
        return incident_name(self.fold)

    @functools.cached_property
    def opened(self) -> str:
        opened = opening(self.fold)
        return self.local_time(opened.time_ms if opened else self.now_ms)

    @property
    def heading(self) -> Letterhead:
        line = f"{self.name}, opened {self.opened}"
        return self.letterhead or Letterhead(line, is_drill(self.fold), plan_of(self.fold))

    def clock(self, time_ms: int | None) -> str:
        """With the date, if that is not the day on which the incident opened."""
        if time_ms is None or self.is_blank:
            return ""
        return self.local_time(time_ms).removeprefix(self.opened[:-5])

    def number(self, value: Cell) -> Cell:
        return None if self.is_blank else value

    def summary(self, title: str, figures: Mapping[str, Cell], note: str = "") -> Table:
        """One row, under the figures' names."""
        row = [self.number(figure) for figure in figures.values()]
        return Table(title, dict.fromkeys(figures, 1), [row], note=note)

    def said(self, patient: Patient, *slots: Slot) -> str:
        """Any free text might hold a name, so without identities only vital signs are given."""
        shown = (slot for slot in slots if self.with_identities or slot == VITALS)
        entries = (values for slot in shown for values in readable_values(patient, slot, self.held))
        return "; ".join(map(in_words, entries))

    def values(self, detail: str) -> Mapping[str, str]:
        found = self.held.get(detail) if self.with_identities else None
        return found.contents.values if found else {}

    @functools.cached_property
    def shown(self) -> Held:
        """Activity notes are typed text like any other. Every other detail needs identities."""
        return {
            key: detail
            for key, detail in self.held.items()
            if self.with_identities or detail.contents.sort == Sort.ACTIVITY
        }


Builders = Mapping[str, Callable[[Source], Report]]
"""Documents, by the names of their files."""
