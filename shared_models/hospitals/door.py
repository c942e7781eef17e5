"""A receiving hospital: who is inbound, who has come, and what became of them."""

import enum

from shared_models.hospitals.loads import load_at
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.commands import move, return_to_journey, set_category
from shared_models.patients.facts import AboutRecord, Area
from shared_models.patients.patient import Patient, by_urgency, patients
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key
from shared_models.transport import commands as transport
from shared_models.transport.aboard import trips_with_places
from shared_models.transport.facts import TripDeparted
from shared_models.transport.trips import Trip, transport_log, trips
from shared_models.transport.vehicles import next_trip, spelled_vehicle, vehicle_named
from shared_models.triage.categories import Category


class Disposition(enum.StrEnum):
    """Of concurrent accounts the earlier here is shown."""

    SURGERY = "surgery"
    INTENSIVE_CARE = "intensive_care"
    ADMITTED = "admitted"
    EMERGENCY = "emergency"
    DISCHARGED = "discharged"
    DIED = "died"

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()


@fact("patient.disposition")
class Disposed(AboutRecord):
    hospital: str
    disposition: Disposition | None

    def words(self) -> str:
        return (
            f"{self.hospital}: {self.disposition.label if self.disposition else 'no disposition'}"
        )


@fact("patient.came_alone")
class CameAlone(AboutRecord):
    """Settles that an arrival was on none of the trips that are known only by head count."""

    alone: bool = True

    def words(self) -> str:
        return "Came on no recorded trip" if self.alone else ""


def _alone(patient: Patient) -> list[Event[CameAlone]]:
    return [each for each in standing(of_kind(patient.events, CameAlone)) if each.fact.alone]


def _is_at(hospital: str, other: str | None) -> bool:
    return name_key(other or "") == name_key(hospital)


@derived
def inbound(fold: Fold, hospital: str) -> tuple[Trip, ...]:
    """Soonest first. A trip is here once it has arrived, or everyone aboard has."""
    coming = (
        each
        for each in transport_log(fold)
        if _is_at(hospital, each.hospital)
        and not each.progress.arrivals
        and (each.untagged or not all(rider.leg.arrived for rider in each.riders))
    )
    return tuple(sorted(coming, key=lambda each: each.expected_ms or each.time_ms))


@derived
def arrived_at(fold: Fold, hospital: str) -> tuple[Patient, ...]:
    """Everyone who has come through its door, with those who have since left."""
    return tuple(by_urgency(each for each in patients(fold) if has_come(each, hospital)))


def received_at(fold: Fold, hospital: str) -> int:
    """All who have come through its door, with those known only by a head count."""
    here, load = arrived_at(fold, hospital), load_at(fold, hospital)
    coming = sum(each.still_aboard.total for each in inbound(fold, hospital))
    moved_on = sum(1 for each in here if not _is_at(hospital, each.hospital))
    return max(len(here), (load.burden.total if load else 0) - coming + moved_on)


def has_come(patient: Patient, hospital: str) -> bool:
    return any(leg.arrived and _is_at(hospital, leg.hospital) for leg in patient.legs)


def come_in(fold: Fold, patient: Patient, hospital: str) -> Action:
    """One patient at the door shows that the vehicle on which they were sent here has come.

    Of a vehicle that was sent elsewhere, or is not known to have left, only the last aboard does.
    """
    action = transport.patient_arrives(patient, hospital)
    load = patient.legs[-1].load if patient.legs else None
    trip = trips(fold).get(load.trip) if load else None
    if trip is None or trip.progress.arrivals:
        return action
    others = (each.leg for each in trip.riders if each.patient.id != patient.id)
    all_here = all(each.arrived and _is_at(hospital, each.hospital) for each in others)
    if trip in inbound(fold, hospital) or (all_here and not trip.untagged):
        action += transport.trip_arrives(fold, trip.id, trip.vehicle, hospital)
    return action


def unfilled_trips(fold: Fold, patient: Patient) -> list[Trip]:
    """For an arrival on no trip: the head-count trips in which they may be counted already."""
    leg = patient.legs[0] if patient.legs else None
    if not leg or leg.loads or leg.number or _alone(patient):
        return []
    return [
        each
        for each in trips_with_places(fold)
        if each.hospital is None or _is_at(each.hospital, leg.hospital)
    ]


def came_alone(patient: Patient) -> Action:
    return Action([CameAlone(record=patient.id)])


def disposition_of(patient: Patient, hospital: str) -> Disposition | None:
    given = {each.fact.disposition for each in _dispositions(patient, hospital)}
    if not patient.dead:
        given.discard(Disposition.DIED)
    return next((each for each in Disposition if each in given), None)


def dispose(patient: Patient, hospital: str, disposition: Disposition) -> Action:
    action = _say(patient, hospital, disposition)
    if disposition is Disposition.DIED:
        return action + set_category(patient, Category.DECEASED)
    if disposition_of(patient, hospital) is Disposition.DIED:
        # With none on record, the most urgent, until someone looks again.
        action += set_category(patient, patient.last_living_category or Category.IMMEDIATE)
    if disposition is Disposition.DISCHARGED:
        return action + move(patient, Area.RELEASED)
    return action + return_to_journey(patient) if patient.place is Place.RELEASED else action


def transfer(
    fold: Fold,
    author: Author,
    patient: Patient,
    vehicle: str,
    hospital: str,
    *,
    air: bool,
    minutes: int | None = None,
) -> Action:
    """Load and send in one step. The patient then counts at the second hospital."""
    name = spelled_vehicle(fold, vehicle) if vehicle.strip() else None
    last = patient.legs[-1]
    leg = last.number + last.arrived
    if going := _same_transfer(fold, name, patient.hospital, hospital):
        return transport.put_aboard(patient, going.id, name, leg=leg)
    trip = next_trip(fold, name) if name else author.new_id()
    if trip in trips(fold):
        # That vehicle is being loaded elsewhere, and those patients have not left.
        trip = author.new_id()
    departed = TripDeparted(
        trip=trip,
        vehicle=name,
        hospital=hospital,
        air=air,
        origin=patient.hospital,
        minutes=minutes,
    )
    aboard = transport.put_aboard(patient, trip, name, leg=leg)
    return Action([departed]) + aboard


def _same_transfer(fold: Fold, name: str | None, origin: str | None, to: str) -> Trip | None:
    vehicle = vehicle_named(fold, name) if name else None
    trip = vehicle.last_trip if vehicle else None
    if trip is None or trip.progress.arrivals or not origin:
        return None
    return trip if _is_at(origin, trip.origin) and _is_at(to, trip.hospital) else None


def _say(patient: Patient, hospital: str, disposition: Disposition) -> Action:
    seen = ids(_dispositions(patient, hospital))
    return Action(
        [Disposed(record=patient.id, hospital=hospital, disposition=disposition, replaces=seen)]
    )


def _dispositions(patient: Patient, hospital: str) -> list[Event[Disposed]]:
    return standing(
        e for e in of_kind(patient.events, Disposed) if _is_at(hospital, e.fact.hospital)
    )
