"""An Undo in the words of the first release, which knows no `Undone`.

A phone that has not yet updated would otherwise go on counting a slip, such as a departure that
never happened. Only that release's kinds need an echo, so nothing is ever added here.
"""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from shared_models.centers.activations import Ended
from shared_models.centers.circumstances import CircumstanceSet
from shared_models.centers.duty_calls import Confirmed
from shared_models.centers.entries import WITHDRAWN, YES, Filled
from shared_models.counting.head_counts import HeadCounted
from shared_models.counting.search import Expected, Searched
from shared_models.counting.sectors import OverlapAnswered, Tallied, TallyWithdrawn
from shared_models.details.notes import Detailed, DetailWithdrawn
from shared_models.history.activity import Noted, NoteWithdrawn
from shared_models.hospitals.answers import Answered
from shared_models.hospitals.door import Disposed
from shared_models.hospitals.status import Added, Commented, Status, StatusSet
from shared_models.incident.activation import Declared
from shared_models.incident.closing import Closed
from shared_models.incident.location import Located
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.morgue.chain import CustodyStep, StepWithdrawn
from shared_models.organisation.chart import Grouped
from shared_models.organisation.checklist import Ticked
from shared_models.organisation.positions import PositionAssigned
from shared_models.organisation.site import Placed
from shared_models.overview.notices import Acknowledged
from shared_models.patients.facts import (
    Area,
    Merged,
    Moved,
    OnLeg,
    Restored,
    SectorSet,
    Tagged,
    Triaged,
    Unloaded,
    Untagged,
    Withdrawn,
)
from shared_models.patients.traits import Characterised
from shared_models.reunification.inquiries import Matched
from shared_models.runs.progress import TripArrived, TripDeparted, TripWithdrawn
from shared_models.transport.assignments import Assigned
from shared_models.transport.listings import VehicleListed
from shared_models.treatment.dispatch import Ordered, Readied
from shared_models.treatment.supplies import SupplyLogged, SupplyWithdrawn
from shared_models.treatment.tourniquets import Tourniquet
from shared_models.trips.unfilled import CameAlone

_UNSET: dict[type[Fact], dict[str, Any]] = {
    Acknowledged: {"acknowledged": False},
    Added: {"added": False},
    Assigned: {"hospital": None},
    CameAlone: {"alone": False},
    Characterised: {"value": None},
    CircumstanceSet: {"holds": False},
    Closed: {"closed": False, "seen": {}},
    Commented: {"text": ""},
    Confirmed: {"officer": ""},
    Declared: {"stage": None, "level": ""},
    Disposed: {"disposition": None},
    Ended: {"seen": {}},
    Expected: {"total": None},
    Grouped: {"groups": 1},
    HeadCounted: {"counts": None},
    Located: {"latitude": None, "longitude": None},
    Matched: {"patient": None},
    Merged: {"same": False},
    Moved: {"area": Area.FOUND, "refused": False},
    Ordered: {"turns": ()},
    OverlapAnswered: {"same_people": None},
    Placed: {"where": ""},
    PositionAssigned: {"holder": "", "device": ""},
    Readied: {"ready": False},
    Searched: {"searched": False},
    SectorSet: {"sector": None},
    StatusSet: {"status": Status.OPEN, "reason": ""},
    Ticked: {"done": False},
    Tourniquet: {"applied_ms": None},
    Triaged: {"category": None, "guided": None},
    VehicleListed: {"attached": False},
}
"""The fields with which each kind says that nothing is set."""


def echoes(fold: Fold, going: Sequence[Event[Fact]]) -> Iterator[Fact]:
    """For the events that an Undo names."""
    leaving, replacers = {event.id for event in going}, functools.cache(fold.replacers)
    for event in going:
        if isinstance(event.fact, Undone):
            yield from _again(fold, event.fact)
            continue
        returning = _returning(fold, event, leaving, replacers)
        said = [_echo(earlier.fact, earlier.id, event) for earlier in returning]
        same = (earlier.fact.values_set() for earlier in of_kind(returning, type(event.fact)))
        unset = set(event.fact.values_set()).difference(*same)
        if unset and (blank := _blank(event.fact, unset)):
            said.append(_echo(blank, "", event))
        yield from said


def _returning(
    fold: Fold, event: Event[Fact], leaving: set[str], replacers: Callable[[str], list[Event[Fact]]]
) -> list[Event[Fact]]:
    """What stands again once `event` is gone."""
    if isinstance(event.fact, Withdrawn):
        return []
    values = set(event.fact.values_set())

    def is_free(earlier: Event[Fact]) -> bool:
        others = (replacer for replacer in replacers(earlier.id) if replacer.id not in leaving)
        return not any(values.intersection(other.fact.values_set()) for other in others)

    replaced = filter(None, map(fold.events.get, fold.as_filed(event).fact.replaces))
    return [
        earlier
        for earlier in replaced
        if fold.holds(earlier) and earlier.id not in leaving and is_free(earlier)
    ]


def _again(fold: Fold, undoing: Undone) -> Iterator[Fact]:
    """What an Undo took back is said afresh, in place of that Undo's echoes."""
    for event in filter(None, map(fold.events.get, undoing.events)):
        topics = event.fact.topics(event.writer)
        silenced = {
            other.id
            for topic in topics
            for other in fold.history(topic)
            if other.fact.echo is not None and event.id in other.fact.replaces
        }
        if silenced:
            yield said_again(event, silenced)


def said_again(event: Event[Fact], silencing: Iterable[str]) -> Fact:
    """In place of the echoes that took it back."""
    replaces = tuple(sorted({*silencing, *event.fact.replaces}))
    return replace(event.fact, echo=event.id, keeps=None, replaces=replaces)


def _echo(said: Fact, stands_for: str, undone: Event[Fact]) -> Fact:
    values = undone.fact.values_set()
    match said:
        case Triaged():
            said = replace(said, undoes=undone.id)
        case Answered():
            offers = {
                category: offer for category, offer in said.offers.items() if category in values
            }
            said = replace(said, offers=offers)
        case Filled() if WITHDRAWN not in said.values and WITHDRAWN not in values:
            kept = {key: value for key, value in said.values.items() if key in values}
            said = replace(said, values=kept)
    return replace(said, echo=stands_for, keeps=None, replaces=(undone.id,))


def _blank(said: Fact, values: set[str]) -> Fact | None:
    """What says that there is no such value."""
    match said:
        case Answered():
            return replace(said, offers={key: None for key in said.offers if key in values})
        case Filled():
            unset = dict.fromkeys(sorted(values), "") if said.begun else {WITHDRAWN: YES}
            return replace(said, values=unset)
        case Tallied():
            return TallyWithdrawn(sector=said.sector)
        case Tagged():
            return Untagged(record=said.record, tag=said.tag)
        case OnLeg():
            return Unloaded(record=said.record)
        case Withdrawn():
            return Restored(record=said.record)
        case Detailed():
            return DetailWithdrawn(record=said.record)
        case CustodyStep():
            return StepWithdrawn(record=said.record)
        case TripDeparted() | TripArrived():
            return TripWithdrawn(trip=said.trip)
        case SupplyLogged():
            return SupplyWithdrawn()
        case Noted():
            return NoteWithdrawn(detail=said.detail)
    return replace(said, **_UNSET[type(said)]) if type(said) in _UNSET else None
