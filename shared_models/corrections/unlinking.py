"""Parting two linked incidents.

While they were one, each device wrote in its own log of the other's patients and trips. Left
there, that would invent patients in one incident and be missing from the other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from shared_models.corrections.undo import founds_record, undo_events
from shared_models.details.notes import Held, NamesDetail, new_detail
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.morgue.chain import CustodyStep
from shared_models.patients.facts import AboutRecord, Loaded, Tagged
from shared_models.runs.progress import AboutTrip, TripDeparted


def hand_back(own: Fold, other: Fold, author: Author, held: Held) -> tuple[Action, Action]:
    """What to record in `other`, and then in `own`. Each is the fold of one log alone."""
    moving, shared = _strays(own, other)
    by_id = {event.id: event for event in (*moving, *shared)}

    def replaced_there(event: Event[Fact]) -> Iterator[str]:
        for earlier in event.fact.replaces:
            yield from replaced_there(by_id[earlier]) if earlier in by_id else [earlier]

    def again(event: Event[Fact]) -> Action:
        said = replace(event.fact, replaces=tuple(sorted(set(replaced_there(event)))))
        if isinstance(said, TripDeparted):
            counts = None if event in shared else said.head_count
            said = replace(said, head_count=counts, left_ms=said.left_ms or event.time_ms)
        if isinstance(said, NamesDetail) and said.detail in held:
            values = held[said.detail].contents.values
            detail = new_detail(other, author, said.record, said.sort, values)
            return Action([replace(said, detail=detail.id)], [detail])
        return Action([said])

    undone = (
        other.events[named]
        for undoing in of_kind(own.events.values(), Undone)
        if own.holds(undoing)
        for named in undoing.fact.events
        if named in other.events and other.holds(other.events[named])
    )
    there = Action.of(map(again, standing(by_id.values()))) + undo_events(other, list(undone))
    return there, undo_events(own, moving)


def _strays(own: Fold, other: Fold) -> tuple[list[Event[Fact]], list[Event[Fact]]]:
    """The events in `own` that belong in `other`, and those of trips that both need."""
    holding = [event for event in own.events.values() if own.holds(event)]
    records = {
        event: event.fact.record
        for event in holding
        if isinstance(event.fact, (AboutRecord, CustodyStep))
    }
    theirs = {
        record for record in set(records.values()) if _claim(other, record) > _claim(own, record)
    }
    moving = [event for event, record in records.items() if record in theirs]
    shared: list[Event[Fact]] = []
    for trip in own.keys_of("trip_progress"):
        told = of_kind(own.about(("trip_progress", trip)), AboutTrip)
        riders = {load.fact.record for load in of_kind(own.about(("trip", trip)), Loaded)}
        if riders & theirs or _follows(told, other):
            (shared if riders - theirs else moving).extend(told)
    return moving, shared


def _claim(fold: Fold, record: str) -> tuple[bool, bool]:
    """A record belongs to the log in which it was made."""
    about = fold.about(("record", record))
    return any(founds_record(event.fact) for event in about), bool(of_kind(about, Tagged))


def _follows(told: Sequence[Event[AboutTrip]], other: Fold) -> bool:
    return any(
        earlier in other.events
        for event in told
        for field in ("replaces", "continues", "departures")
        for earlier in getattr(event.fact, field, ())
    )
