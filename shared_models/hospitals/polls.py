"""Polls: who was asked, and who has not answered."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_models.hospitals.answers import PollOpened, last_poll_answered, poll_openings
from shared_models.hospitals.loads import HospitalLoad, hospital_loads, hospital_names
from shared_models.incident.activation import is_over
from shared_models.log.event import Event
from shared_models.log.fold import Fold, derived
from shared_models.text import name_key
from shared_models.triage.categories import TRANSPORTED

POLLS_MAX = 60
"""Only the latest are listed, since each is a column for every hospital."""


@dataclass(frozen=True)
class Poll:
    number: int
    opened_ms: int
    asked: tuple[str, ...]
    unanswered: tuple[str, ...]
    """Those that have answered neither this poll nor a later one."""


@derived
def polls(fold: Fold) -> tuple[Poll, ...]:
    by_number: dict[int, list[Event[PollOpened]]] = {}
    for event in poll_openings(fold):
        by_number.setdefault(event.fact.poll, []).append(event)
    found, names = [], hospital_names(fold)
    for number in sorted(by_number)[-POLLS_MAX:]:
        said = by_number[number]
        asks_all = not all(event.fact.hospitals for event in said)
        named = {name_key(name) for event in said for name in event.fact.hospitals}
        asked = tuple(name for name in names if asks_all or name_key(name) in named)
        silent = tuple(hospital for hospital in asked if _last_answered(fold, hospital) < number)
        found.append(Poll(number, min(event.time_ms for event in said), asked, silent))
    return tuple(found)


def open_polls(fold: Fold) -> Sequence[Poll]:
    """None waits for an answer once the incident is over."""
    return () if is_over(fold) else polls(fold)


def awaited_poll(fold: Fold, hospital: str) -> Poll | None:
    """The earliest that a hospital has left unanswered, which says how long it has been silent."""
    key = name_key(hospital)
    return next((poll for poll in open_polls(fold) if key in map(name_key, poll.unanswered)), None)


def silent_hospitals(fold: Fold) -> list[HospitalLoad]:
    return [load for load in hospital_loads(fold) if awaited_poll(fold, load.name)]


def last_asking(fold: Fold, hospital: str) -> Event[PollOpened] | None:
    """What opened the latest poll of a hospital."""
    asking = (
        event
        for event in poll_openings(fold)
        if name_key(hospital) in map(name_key, event.fact.hospitals or [hospital])
    )
    return max(asking, key=lambda event: event.fact.poll, default=None)


@derived
def _last_answered(fold: Fold, hospital: str) -> int:
    return max(last_poll_answered(fold, hospital, category) for category in TRANSPORTED)
