"""Polls: who was asked, and who has not answered."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_models.hospitals.answers import (
    PollOpened,
    last_poll_answered,
    poll_openings,
)
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.activation import is_over
from shared_models.log.event import Event
from shared_models.log.fold import Fold, derived
from shared_models.text import name_key
from shared_models.triage.categories import TRANSPORTED


@dataclass(frozen=True)
class Poll:
    number: int
    opened_ms: int
    asked: tuple[str, ...]
    unanswered: tuple[str, ...]
    """Those that have answered neither this poll nor a later one."""


@derived
def polls(fold: Fold) -> tuple[Poll, ...]:
    openings, names = poll_openings(fold), [each.name for each in hospital_loads(fold)]
    numbers = sorted({each.fact.poll for each in openings})
    found = []
    for number in numbers:
        said = [each for each in openings if each.fact.poll == number]
        named = {name_key(name) for each in said for name in each.fact.hospitals or names}
        asked = tuple(each for each in names if name_key(each) in named)
        silent = tuple(each for each in asked if _last_answered(fold, each) < number)
        found.append(Poll(number, min(each.time_ms for each in said), asked, silent))
    return tuple(found)


def open_polls(fold: Fold) -> Sequence[Poll]:
    """None waits for an answer once the incident is over."""
    return () if is_over(fold) else polls(fold)


def awaited_poll(fold: Fold, hospital: str) -> Poll | None:
    """The earliest that a hospital has left unanswered, which says how long it has been silent."""
    key = name_key(hospital)
    return next((each for each in open_polls(fold) if key in map(name_key, each.unanswered)), None)


def last_asking(fold: Fold, hospital: str) -> Event[PollOpened] | None:
    """What opened the latest poll of a hospital."""
    asking = (
        each
        for each in poll_openings(fold)
        if name_key(hospital) in map(name_key, each.fact.hospitals or [hospital])
    )
    return max(asking, key=lambda each: each.fact.poll, default=None)


@derived
def _last_answered(fold: Fold, hospital: str) -> int:
    return max(last_poll_answered(fold, hospital, each) for each in TRANSPORTED)
