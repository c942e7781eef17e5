"""A receiving hospital: who is inbound, who has come, and what became of them."""

import itertools

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author, caution
from shared_models.log.event import Event, ids, nearest, of_kind, standing
from shared_models.log.facts import fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, per_key
from shared_models.patients.commands import move, return_to_journey, set_category
from shared_models.patients.facts import AboutRecord, Area
from shared_models.patients.patient import Patient, every_patient, urgency_order
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import state_of
from shared_models.runs.progress import TripDeparted, TripWithdrawn
from shared_models.text import Labelled, name_key, same_name
from shared_models.transport import commands as transport
from shared_models.transport.vehicles import next_transfer, spelled_vehicle, trips_by
from shared_models.triage.categories import Category
from shared_models.trips.trip import Trip, every_departed, every_trip
from shared_models.trips.unfilled import transfers_with_places, trips_with_places


class Disposition(Labelled):
    """Of concurrent accounts the earlier here is shown."""

    SURGERY = "surgery"
    INTENSIVE_CARE = "intensive_care"
    ADMITTED = "admitted"
    EMERGENCY = "emergency"
    DISCHARGED = "discharged"
    DIED = "died"

    @property
    def ends_stay(self) -> bool:
        return self in (Disposition.DISCHARGED, Disposition.DIED)


@fact("patient.disposition")
class Disposed(AboutRecord):
    hospital: str
    disposition: Disposition | None

    def words(self) -> str:
        return (
            f"{self.hospital}: {self.disposition.label if self.disposition else 'no disposition'}"
        )


def inbound(fold: Fold, hospital: str) -> tuple[Trip, ...]:
    """Soonest first."""
    return _trips_to(fold, (name_key(hospital), False))


@derived
def inbound_ids(fold: Fold, hospital: str) -> frozenset[str]:
    return frozenset(trip.id for trip in inbound(fold, hospital))


@derived
def worsened_inbound(fold: Fold, hospital: str) -> tuple[Trip, ...]:
    return tuple(trip for trip in inbound(fold, hospital) if trip.worsened)


def trips_arrived_at(fold: Fold, hospital: str) -> tuple[Trip, ...]:
    return _trips_to(fold, (name_key(hospital), True))


@derived
def head_counts_arrived_at(fold: Fold, hospital: str) -> tuple[Trip, ...]:
    """Those of `trips_arrived_at` that have untagged places."""
    every = (*trips_with_places(fold), *transfers_with_places(fold))
    come = (trip for trip in every if trip.progress.arrivals and same_name(hospital, trip.hospital))
    return tuple(sorted(come, key=lambda trip: (trip.time_ms, trip.id)))


def is_inbound(trip: Trip) -> bool:
    """A trip is there once it has arrived, or everyone aboard has."""
    is_empty = not trip.untagged and all(rider.is_off for rider in trip.riders)
    return not (trip.progress.arrivals or is_empty)


@listed(every_departed)
def _trips_to(fold: Fold, trip: Trip) -> Ranked[Trip]:
    """By hospital, and by whether it has arrived."""
    key = name_key(trip.hospital or "")
    if trip.progress.arrivals:
        yield (key, True), trip.time_ms, trip
    elif is_inbound(trip):
        yield (key, False), (trip.expected_ms or trip.time_ms, trip.time_ms), trip


def arrived_at(fold: Fold, hospital: str) -> tuple[Patient, ...]:
    """Everyone who has come through its door, with those who have since left."""
    return _arrivals(fold, name_key(hospital))


@per_key(every_patient)
def every_arrived(fold: Fold, patient: Patient) -> Patient | None:
    return patient if any(leg.arrived for leg in patient.legs) else None


@listed(every_arrived)
def _arrivals(fold: Fold, patient: Patient) -> Ranked[Patient]:
    return ((key, urgency_order(patient), patient) for key in doors_of(patient))


def doors_of(patient: Patient) -> dict[str, str]:
    """The hospitals to which they have come, by key."""
    come = (leg.hospital or "" for leg in patient.legs if leg.arrived)
    return {name_key(hospital): hospital for hospital in come}


def has_come(patient: Patient, hospital: str) -> bool:
    return any(leg.arrived and same_name(hospital, leg.hospital) for leg in patient.legs)


def is_here(patient: Patient, hospital: str) -> bool:
    return same_name(hospital, patient.hospital) and patient.place is not Place.IN_TRANSIT


def is_registered(patient: Patient, hospital: str) -> bool:
    """Their tag at this door is no news: they were seen here, or have since gone from here."""
    if not has_come(patient, hospital):
        return False
    last = next(leg for leg in reversed(patient.legs) if leg.begun)
    return bool(last.arrivals) or patient.has_ended or not same_name(hospital, last.hospital)


def come_in(fold: Fold, patient: Patient, hospital: str) -> Action:
    """One patient at the door shows that the vehicle on which they were sent here has come.

    Of a vehicle that was sent elsewhere, or is not known to have left, only the last aboard does.
    """
    if sent_on := _only_transfer_with_a_place(fold, patient, hospital):
        trip_id, vehicle = sent_on.id, sent_on.vehicle
        came = transport.patient_arrives(patient, hospital, trip_id=trip_id, vehicle=vehicle)
        is_known = sent_on.progress.arrivals
        return came if is_known else came + transport.trip_arrives(fold, trip_id, vehicle, hospital)
    has_arrived = patient.has_left and patient.place is not Place.IN_TRANSIT
    is_elsewhere = has_arrived and not same_name(hospital, patient.hospital)
    is_unlikely = is_elsewhere or is_registered(patient, hospital)
    is_unlikely |= patient.dead and not patient.has_left
    warning = f"{state_of(patient)} This records them as having come to {hospital}."
    action = transport.patient_arrives(patient, hospital) + caution(warning, when=is_unlikely)
    load = patient.legs[-1].load if patient.legs else None
    trip = every_trip.get(fold, load.trip) if load else None
    if trip is None or trip.progress.arrivals:
        return action
    others = (rider.leg for rider in trip.riders if rider.patient.id != patient.id)
    all_here = all(leg.arrived and same_name(hospital, leg.hospital) for leg in others)
    if trip in inbound(fold, hospital) or (all_here and not trip.untagged):
        action += transport.trip_arrives(fold, trip.id, trip.vehicle, hospital)
    return action


def _only_transfer_with_a_place(fold: Fold, patient: Patient, hospital: str) -> Trip | None:
    """Someone who is listed where a head count was sent on from must be one of it."""
    possible = [
        trip
        for trip in transfers_with_places(fold)
        if same_name(trip.origin, patient.hospital) and same_name(trip.hospital, hospital)
    ]
    is_listed_there = patient.place is Place.AT_FACILITY and patient.legs[-1].arrived
    return possible[0] if len(possible) == 1 and is_listed_there else None


def disposition_of(patient: Patient, hospital: str) -> Disposition | None:
    """A death or a release there is one too, from whichever screen it was recorded."""
    if (died_at := place_of_death(patient)) and same_name(hospital, died_at):
        return Disposition.DIED
    given = _dispositions_given(patient, hospital) - {Disposition.DIED}
    was_seen = any(leg.arrivals for leg in patient.legs[-1:]) and is_here(patient, hospital)
    if was_seen and patient.place is Place.RELEASED and Disposition.DISCHARGED not in given:
        return Disposition.DISCHARGED
    return next((disposition for disposition in Disposition if disposition in given), None)


def ward_of(patient: Patient, hospital: str) -> Disposition | None:
    """The disposition before any discharge or death."""

    def is_ward(said: Disposed) -> bool:
        return not (said.disposition and said.disposition.ends_stay)

    wards = nearest(_dispositions(patient, hospital), patient.events, Disposed, is_ward)
    given = {event.fact.disposition for event in wards}
    return next((disposition for disposition in Disposition if disposition in given), None)


def place_of_death(patient: Patient) -> str | None:
    """The one hospital that counts it. None for the living, and for the dead at no hospital."""
    if not patient.dead:
        return None
    legs = [leg for leg in patient.legs if leg.begun]
    for leg in reversed(legs):
        if Disposition.DIED in _dispositions_given(patient, leg.hospital or ""):
            return leg.hospital
    for leg, onward in itertools.pairwise(legs):
        if onward.load and onward.load.category is Category.DECEASED:
            return leg.hospital
    return legs[-1].hospital if legs and legs[-1].arrived else None


def was_transferred(patient: Patient, hospital: str) -> bool:
    """Someone who was discharged, and then went to another hospital, was not."""
    disposition = disposition_of(patient, hospital)
    has_ended = disposition is not None and disposition.ends_stay
    return has_come(patient, hospital) and not is_here(patient, hospital) and not has_ended


def dispose(patient: Patient, hospital: str, disposition: Disposition) -> Action:
    seen = ids(_dispositions(patient, hospital))
    said = Disposed(record=patient.id, hospital=hospital, disposition=disposition, replaces=seen)
    action = Action([said])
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
    origin, last = patient.hospital, patient.legs[-1] if patient.legs else None
    if not (last and origin) or (last.begun and not last.arrived):
        raise FirstwaveError(f"{state_of(patient)} Only someone at a hospital is transferred.")
    leg = last.number + last.arrived
    is_unlikely = patient.dead or patient.place is not Place.AT_FACILITY
    doubt = caution(f"{state_of(patient)} This sends them to {hospital}.", when=is_unlikely)
    if going := _same_transfer(fold, name, origin, hospital):
        return transport.join_trip(patient, going, leg=leg) + doubt
    trip = next_transfer(fold, name, origin) if name else author.new_id()
    departed = TripDeparted(
        trip=trip, vehicle=name, hospital=hospital, air=air, origin=origin, minutes=minutes
    )
    return Action([departed]) + transport.put_aboard(patient, trip, name, leg=leg) + doubt


def cancel_transfer(fold: Fold, patient: Patient) -> Action:
    """They never left. With nobody else aboard, nor did the vehicle."""
    last = patient.legs[-1] if patient.legs else None
    if last is None or not last.number or last.arrived:
        raise FirstwaveError(f"{state_of(patient)} No transfer is under way.")
    trip = every_trip.get(fold, last.load.trip) if last.load else None
    off = transport.unload(patient)
    if trip and trip.load.total == 1:
        return off + Action([TripWithdrawn(trip=trip.id, replaces=ids(trip.progress.departures))])
    return off


def _same_transfer(fold: Fold, name: str | None, origin: str, to: str) -> Trip | None:
    under_way = (trip for trip in trips_by(fold, name or "") if trip in inbound(fold, to))
    return next((trip for trip in under_way if same_name(origin, trip.origin)), None)


def _dispositions(patient: Patient, hospital: str) -> list[Event[Disposed]]:
    given = of_kind(patient.events, Disposed)
    return standing(event for event in given if same_name(hospital, event.fact.hospital))


def _dispositions_given(patient: Patient, hospital: str) -> set[Disposition | None]:
    return {event.fact.disposition for event in _dispositions(patient, hospital)}
