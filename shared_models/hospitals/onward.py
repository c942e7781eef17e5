"""Sending a load on from a field site, by tag and by head count, so that each counts once."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.hospitals.door import (
    arrived_at,
    doors_of,
    every_arrived,
    head_counts_arrived_at,
    inbound,
)
from shared_models.hospitals.field_sites import field_site_named, field_sites
from shared_models.hospitals.loads import load_at
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.patients.facts import Arrived, Loaded
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of
from shared_models.runs.progress import TripDeparted
from shared_models.text import name_key, same_name
from shared_models.transport.aboard import head_count_caution
from shared_models.transport.commands import join_trip, put_aboard
from shared_models.transport.vehicles import next_transfer, spelled_vehicle, trips_by
from shared_models.triage.categories import NOBODY, Counts
from shared_models.trips.trip import Trip
from shared_models.trips.unfilled import (
    transfers_with_places,
    trips_with_places,
    unfilled_trips,
)


@dataclass(frozen=True, kw_only=True)
class Onward:
    origin: str
    to: str
    vehicle: str = ""
    """As typed. Blank is not known."""
    records: Collection[str] = ()
    counted: Counts = NOBODY
    """Everyone aboard, tagged or not."""
    minutes: int | None = None
    radio: bool = False


def tagged_at(fold: Fold, site: str) -> list[Patient]:
    return [patient for patient in arrived_at(fold, site) if _is_still_at(patient, site)]


def _is_still_at(patient: Patient, site: str) -> bool:
    is_there = patient.place is Place.AT_FACILITY and same_name(patient.hospital, site)
    return is_there and not patient.dead


@summed(every_arrived)
def _from_scene_at(fold: Fold, patient: Patient) -> Counted[bool]:
    """By whether they may be in the head count of a trip."""
    key = name_key(patient.hospital or "")
    if (
        not patient.walk_in
        and key in doors_of(patient)
        and _is_still_at(patient, patient.hospital or "")
    ):
        yield key, bool(unfilled_trips(fold, patient)), 1


def send_on(fold: Fold, author: Author, said: Onward) -> Action:
    here = tagged_at(fold, said.origin)
    riders = list(filter(None, (patient_of(fold, record) for record in sorted(said.records))))
    if gone := next((patient for patient in riders if patient not in here), None):
        raise FirstwaveError(f"{state_of(gone)} Take them off this load.")
    tags = Counts.of(patient.category for patient in riders)
    if not (aboard := said.counted.covering(tags)).total:
        raise FirstwaveError("Tap those who are aboard, or count them.")
    name = spelled_vehicle(fold, said.vehicle) if said.vehicle.strip() else None
    departed = TripDeparted(
        trip=next_transfer(fold, name, said.origin) if name else author.new_id(),
        vehicle=name,
        hospital=said.to,
        head_count=said.counted if said.counted.total else None,
        origin=said.origin,
        minutes=said.minutes,
        radio=said.radio,
    )
    loads = (
        put_aboard(
            patient, departed.trip, name, leg=patient.legs[-1].number + patient.legs[-1].arrived
        )
        for patient in riders
    )
    doubts = head_count_caution(said.counted, tags) + _doubts(fold, departed, aboard)
    return Action.of((Action([departed]), *loads, doubts))


def _doubts(fold: Fold, departed: TripDeparted, aboard: Counts) -> Action:
    origin = departed.origin or ""
    has = load.burden.total if (load := load_at(fold, origin)) else 0
    is_under_way = any(
        same_name(trip.origin, origin) and trip in inbound(fold, trip.hospital or "")
        for trip in trips_by(fold, departed.vehicle or "")
    )
    again = f"{departed.vehicle} has already left {origin}. This makes it another run."
    too_many = f"{origin} is known to have only {has}. This sends {aboard.total}."
    return caution(again, when=is_under_way) + caution(too_many, when=aboard.total > has)


def came_by_transfer(fold: Fold, patient: Patient, transfer: Trip) -> Action:
    """An arrival takes a place in its head count, and one in whatever took them to its origin."""
    last = patient.legs[-1]
    was_seen_before = bool(last.load or patient.legs[1:])
    leg = last.number + bool(last.load) if was_seen_before else 1
    earlier = Action() if was_seen_before else _came_to(fold, patient, transfer.origin or "")
    joined = join_trip(patient, transfer, leg=leg)
    if leg == last.number:
        return joined
    loads = (said for said in joined.facts if isinstance(said, Loaded))
    return earlier + Action([replace(said, past=True, replaces=()) for said in loads])


def _came_to(fold: Fold, patient: Patient, site: str) -> Action:
    """With no untagged place on any trip to it, they had come there on their own."""
    there = (trip for trip in trips_with_places(fold) if same_name(trip.hospital, site))
    likeliest = max(there, key=lambda trip: bool(trip.unfilled[patient.category]), default=None)
    if likeliest is None:
        return Action([Arrived(record=patient.id, hospital=site)])
    return join_trip(patient, likeliest)


@derived
def at_field_sites(fold: Fold) -> tuple[int, int]:
    """Of those from the scene: how many are there, and how many untagged have been sent on and
    have not arrived.

    A head count cannot say whether it took those or walk-ins, and is taken to have taken those
    first.
    """
    present = under_way = 0
    for site in field_sites(fold).values():
        known = _from_scene_at(fold, name_key(site.name))
        brought = head_counts_arrived_at(fold, site.name)
        places = sum(
            trip.untagged
            for trip in brought
            if not trip.origin or field_site_named(fold, trip.origin)
        )
        there = sum(known.values()) + places - min(known.get(True, 0), places)
        sent = [trip for trip in transfers_with_places(fold) if same_name(trip.origin, site.name)]
        gone = min(sum(trip.untagged for trip in sent), there)
        present += there - gone
        under_way += max(gone - sum(trip.untagged for trip in sent if trip.progress.arrivals), 0)
    return present, under_way
