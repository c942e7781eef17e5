"""What a map is made of."""

import enum
from dataclasses import dataclass
from typing import NamedTuple

from shared_models.incident.location import Position
from shared_models.triage.categories import CATEGORY_LETTERS, Category, Counts


class Mark(enum.StrEnum):
    """Besides these, a spot may be of a `PlaceKind`, or of another part of the site plan."""

    SCENE = "scene"
    PATIENT = "patient"
    HOSPITAL = "hospital"
    TRIP = "trip"
    DEVICE = "device"


@dataclass(frozen=True, kw_only=True)
class Thing:
    """What could be put on the map."""

    kind: str
    name: str
    """With its kind, this says which it is. For a patient it is the record."""
    title: str

    @property
    def key(self) -> str:
        return f"{self.kind} {self.name}"


@dataclass(frozen=True, kw_only=True)
class Spot(Thing):
    position: Position
    figures: str = ""
    """Short enough to stand on the map."""
    note: str = ""
    counts: Counts | None = None
    category: Category | None = None
    accuracy_m: float | None = None
    is_alarming: bool = False


class Arrow(NamedTuple):
    start: Position
    end: Position


def in_letters(counts: Counts) -> str:
    """As "I:2 D:5"."""
    letters = CATEGORY_LETTERS.items()
    return " ".join(f"{letter}:{counts[kind]}" for kind, letter in letters if counts[kind])
