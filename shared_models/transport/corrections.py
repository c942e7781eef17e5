"""Correcting and diverting a trip that has left, and saying who was on it."""

from dataclasses import replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.fold import Fold
from shared_models.transport.commands import put_aboard
from shared_models.transport.facts import AboutTrip, TripDeparted, TripWithdrawn
from shared_models.transport.trips import Trip, trips
from shared_models.transport.vehicles import next_trip, spelled_vehicle
from shared_models.triage.categories import Counts


def redirect(trip: Trip, hospital: str, minutes: int | None = None) -> Action:
    """Say afresh where a trip arrived or, if it has not, where it is going."""
    for arrival in trip.progress.arrivals[:1]:
        return _afresh(trip.progress.arrivals, replace(arrival.fact, hospital=hospital))
    return _afresh(
        trip.progress.departures, replace(_departure(trip), hospital=hospital, minutes=minutes)
    )


def correct(trip: Trip, head_count: Counts, left_ms: int, minutes: int | None) -> Action:
    counted = head_count if head_count.total else None
    said = replace(_departure(trip), head_count=counted, left_ms=left_ms, minutes=minutes)
    return _afresh(trip.progress.departures, said) if trip.departure else Action([said])


def change_vehicle(fold: Fold, trip: Trip, vehicle: str) -> Action:
    """The run becomes the other vehicle's next, and the first vehicle has not left."""
    name = spelled_vehicle(fold, vehicle)
    run = next_trip(fold, name)
    if name == trip.vehicle:
        return Action()
    if run in trips(fold):
        raise FirstwaveError(f"{name} is being loaded. Send it off or unload it first.")
    told: tuple[Event[AboutTrip], ...] = (*trip.progress.departures, *trip.progress.arrivals)
    moved = [replace(_departure(trip), trip=run, vehicle=name, replaces=())]
    action = _withdraw(trip.id, told) + Action(
        [
            *moved,
            *(replace(e.fact, trip=run, vehicle=name, replaces=()) for e in trip.progress.arrivals),
        ]
    )
    return sum((put_aboard(e.patient, run, name, leg=e.leg.number) for e in trip.riders), action)


def withdraw_trip(trip: Trip) -> Action:
    """The trip never left. Its patients are aboard again, on the scene."""
    if trip.progress.arrivals:
        raise FirstwaveError("This trip has been recorded as arrived, so it did leave.")
    return _withdraw(trip.id, trip.progress.departures)


def withdraw_arrival(trip: Trip) -> Action:
    return _withdraw(trip.id, trip.progress.arrivals)


def _departure(trip: Trip) -> TripDeparted:
    """With its time written in, so that a correction does not move it."""
    known = TripDeparted(trip=trip.id, vehicle=trip.vehicle, hospital=trip.hospital)
    return replace(trip.departure.fact if trip.departure else known, left_ms=trip.time_ms)


def _afresh(told: tuple[Event[AboutTrip], ...], said: AboutTrip) -> Action:
    return Action([replace(said, replaces=ids(told))])


def _withdraw(trip_id: str, told: tuple[Event[AboutTrip], ...]) -> Action:
    return Action([TripWithdrawn(trip=trip_id, replaces=ids(told))])
