"""Correcting and diverting a trip that has left, and saying who was on it."""

from dataclasses import replace
from typing import Any

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids
from shared_models.log.fold import Fold
from shared_models.runs.progress import AboutTrip, TripDeparted, TripWithdrawn
from shared_models.text import name_key
from shared_models.transport.aboard import head_count_caution
from shared_models.transport.commands import another_run, put_aboard, unload
from shared_models.transport.vehicles import (
    next_transfer,
    next_trip,
    spelled_vehicle,
    vehicle_named,
)
from shared_models.triage.categories import Counts
from shared_models.trips.trip import Trip, trips


def redirect(trip: Trip, hospital: str, minutes: int | None = None) -> Action:
    """Say afresh where a trip arrived or, if it has not, where it is going."""
    for arrival in trip.progress.arrivals[:1]:
        seen = ids(trip.progress.arrivals)
        return Action([replace(arrival.fact, hospital=hospital, replaces=seen)])
    return amend(trip, hospital=hospital, minutes=minutes)


def correct(trip: Trip, head_count: Counts, left_ms: int, minutes: int | None) -> Action:
    """Only what differs from the trip as it is shown."""
    given = {"left_ms": (left_ms, trip.time_ms), "minutes": (minutes, trip.minutes)}
    changes: dict[str, Any] = {name: now for name, (now, was) in given.items() if now != was}
    if head_count not in (trip.load, next(iter(trip.head_counts), Counts())):
        changes["head_count"] = head_count if head_count.total else None
    doubt = head_count_caution(changes.get("head_count"), trip.records)
    return amend(trip, **changes) + doubt if changes else Action()


def say_where_from(trip: Trip, sector: str, site: str) -> Action:
    """A blank is not known."""
    given = {"sector": (sector, trip.sector), "site": (site, trip.site)}
    changes = {name: now for name, (now, was) in given.items() if now != was}
    return amend(trip, **changes) if changes else Action()


def amend(trip: Trip, **changes: Any) -> Action:
    """Say its departure afresh. Two accounts that conflict in another field go on doing so."""
    accounts: dict[object, TripDeparted] = {}
    for said, seen in _accounts(trip):
        said = replace(said, **changes)
        key = (name_key(said.hospital or ""), said.head_count)
        earlier = accounts.get(key, said)
        accounts[key] = replace(earlier, replaces=(*earlier.replaces, *seen))
    return Action(list(accounts.values()))


def change_vehicle(fold: Fold, trip: Trip, vehicle: str) -> Action:
    """The run becomes the other vehicle's next, and the first vehicle has not made it."""
    name = spelled_vehicle(fold, vehicle)
    if name == trip.vehicle:
        return Action()
    run = next_transfer(fold, name, trip.origin) if trip.origin else next_trip(fold, name)
    if run in trips(fold):
        raise FirstwaveError(f"{name} is being loaded. Send it off or unload it first.")
    departures = (
        replace(said, trip=run, vehicle=name, formerly=trip.id, continues=seen)
        for said, seen in _accounts(trip)
    )
    arrivals = (
        replace(arrival.fact, trip=run, vehicle=name, replaces=())
        for arrival in trip.progress.arrivals
    )
    return Action.of(
        (
            _withdraw(trip.id, (*trip.progress.departures, *trip.progress.arrivals)),
            Action([*departures, *arrivals]),
            *(
                put_aboard(rider.patient, run, name, leg=rider.leg.number, category=rider.category)
                for rider in trip.riders
            ),
            Action() if trip.origin else another_run(fold, name),
        )
    )


def withdraw_trip(fold: Fold, trip: Trip) -> Action:
    """The trip never left. Its patients stay aboard if the vehicle is there to hold them."""
    if trip.progress.arrivals or any(rider.leg.arrived for rider in trip.riders):
        raise FirstwaveError("This trip has been recorded as arrived, so it did leave.")
    vehicle = vehicle_named(fold, trip.vehicle or "")
    is_there = vehicle and vehicle.last_trip == trip and not (vehicle.loading or trip.origin)
    riders = () if is_there else trip.riders
    off = [
        said for rider in riders if not rider.left_onward for said in unload(rider.patient).facts
    ]
    warning = f"This puts {trip.load.in_words()} back at {trip.origin or 'the scene'}."
    withdrawn = _withdraw(trip.id, trip.progress.departures)
    return withdrawn + Action(off) + caution(warning, when=trip.load.total)


def withdraw_arrival(trip: Trip) -> Action:
    return _withdraw(trip.id, trip.progress.arrivals)


def _accounts(trip: Trip) -> list[tuple[TripDeparted, tuple[str, ...]]]:
    """Each departure and its id, with its time and what only another account knows written in."""
    told = [(departure.fact, ids([departure])) for departure in trip.progress.departures]
    unrecorded = TripDeparted(trip=trip.id, vehicle=trip.vehicle, hospital=trip.hospital)
    sent_to = next((said.hospital for said, _ in told if said.hospital), None)
    known: dict[str, Any] = {"left_ms": trip.time_ms, "formerly": None, "continues": ()}
    return [
        (
            replace(
                said,
                hospital=said.hospital or sent_to,
                head_count=said.head_count or next(iter(trip.head_counts), None),
                replaces=(),
                **known,
            ),
            seen,
        )
        for said, seen in told or [(unrecorded, ())]
    ]


def _withdraw(trip_id: str, told: tuple[Event[AboutTrip], ...]) -> Action:
    return Action([TripWithdrawn(trip=trip_id, replaces=ids(told))])
