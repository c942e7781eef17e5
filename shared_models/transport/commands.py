"""Loading, departing and arriving."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from shared_models.incident.crews import crew_of
from shared_models.log.action import Action, Author, caution
from shared_models.log.event import Event, ids, keeping, nearest, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.patients.commands import (
    move,
    moves_of,
    off_trip_caution,
    set_category,
    taking_back,
)
from shared_models.patients.facts import Area, Arrived, Departed, Loaded, Moved
from shared_models.patients.patient import Patient
from shared_models.patients.traits import Trait, is_contaminated, trait_of
from shared_models.patients.whereabouts import Leg, Place
from shared_models.patients.wording import state_of
from shared_models.runs.progress import TripArrived, TripDeparted, TripWithdrawn, progress
from shared_models.text import plural, same_name
from shared_models.transport.call_signs import kind_guessed
from shared_models.transport.listings import VehicleKind, VehicleState, is_ambulance
from shared_models.transport.vehicles import (
    Vehicle,
    next_trip,
    spelled_vehicle,
    trips_by,
    vehicle_named,
)
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import Rider, Trip, transport_log, trips


def load(fold: Fold, patient: Patient, vehicle: str, category: Category | None = None) -> Action:
    """Onto a vehicle's next trip. For a patient at a hospital, that is an onward transfer."""
    vehicle = spelled_vehicle(fold, vehicle)
    last = patient.legs[-1] if patient.legs else None
    leg = last.number + last.arrived if last else 0
    loaded = _loaded(patient, next_trip(fold, vehicle), vehicle, leg, category)
    if last and last.begun and not last.arrived:
        return Action([replace(loaded, off_trip=True)]) + off_trip_caution(patient, [last])
    is_unlikely = patient.dead or patient.place is not Place.ON_SCENE
    warning = f"{state_of(patient)} This loads them on {vehicle}."
    doubts = caution(warning, when=is_unlikely) + another_run(fold, vehicle)
    return (
        Action([loaded])
        + doubts
        + contamination_caution(patient)
        + travel_caution(fold, [patient], vehicle)
    )


def contamination_caution(patient: Patient) -> Action:
    return caution(f"{patient.label} is contaminated.", when=is_contaminated(patient))


def travel_caution(fold: Fold, riders: Sequence[Patient], vehicle: str) -> Action:
    """A vehicle of no known type is not questioned, nor a wheelchair: many buses have a lift."""
    known = vehicle_named(fold, vehicle)
    kind = known.likely_kind if known else kind_guessed(vehicle)
    unmet = {
        "als": kind not in (VehicleKind.ALS, VehicleKind.AIR),
        "stretcher": not is_ambulance(kind),
    }
    needs = Counter(trait_of(rider, Trait.TRAVEL) for rider in riders)
    wanted = " and ".join(
        f"{plural(needs[need], 'needs', 'need')} {words}"
        for need, words in (("als", "ALS"), ("stretcher", "a stretcher"))
        if needs[need] and unmet[need]
    )
    return caution(
        f"{wanted}, and {vehicle} is of the type {kind and kind.label}.", when=kind and wanted
    )


def load_as(fold: Fold, patient: Patient, vehicle: str, category: Category | None) -> Action:
    """The category is for a patient who has none yet."""
    if patient.category or category is None:
        return load(fold, patient, vehicle)
    return set_category(patient, category) + load(fold, patient, vehicle, category)


def another_run(fold: Fold, vehicle: str) -> Action:
    """Questions a new run by a vehicle that is, for all anyone knows, still on the last one."""
    known = vehicle_named(fold, vehicle)
    if known and known.under_way:
        return _already_left(known.name, known.under_way)
    return Action()


def _already_left(vehicle: str, trip: Trip) -> Action:
    return caution(
        f"{vehicle} has already left for {trip.hospital or 'an unknown hospital'} "
        f"with {trip.load.in_words()}. This makes it another run."
    )


def unload(patient: Patient) -> Action:
    """Off a vehicle, and back to where the loading took the patient from."""
    if not patient.legs:
        return Action()
    last, warning = patient.legs[-1], off_trip_caution(patient, patient.legs[-1:])
    for mistaken in nearest(last.loads, patient.events, Loaded, lambda said: said.off_trip):
        others = [event for event in patient.events if event.id in mistaken.fact.replaces]
        for earlier in of_kind(others, Loaded)[: not last.begun]:
            if earlier.fact.trip != last.loads[0].fact.trip:
                return Action([keeping(earlier, last.loads)])
    off = taking_back(patient, [last])
    if last.number:
        return Action(off) + warning
    for earlier_move in nearest(last.loads, patient.events, Moved)[:1]:
        return Action([*off, keeping(earlier_move, patient.whereabouts.steps)]) + warning
    return move(patient, Area.FOUND)


def depart(
    fold: Fold,
    author: Author,
    vehicle: str | None,
    hospital: str | None,
    head_count: Counts | None = None,
    *,
    air: bool = False,
    radio: bool = False,
    minutes: int | None = None,
    advised: str | None = None,
    sector: str | None = None,
    site: str | None = None,
) -> Action:
    """Send off a vehicle's next trip. The vehicle and the hospital may each be unknown."""
    vehicle = spelled_vehicle(fold, vehicle) if vehicle else None
    known = vehicle_named(fold, vehicle) if vehicle else None
    again = _same_run(fold, author, known, hospital, head_count) if known else None
    trip_id = again.id if again else next_trip(fold, vehicle) if vehicle else author.new_id()
    riders = trip.riders if (trip := trips(fold).get(trip_id)) and not again else ()
    onward = bool(riders) and all(rider.leg.number for rider in riders)
    departed = TripDeparted(
        trip=trip_id,
        vehicle=vehicle,
        hospital=hospital,
        air=air or bool(known and known.kind is VehicleKind.AIR),
        head_count=head_count if head_count and head_count.total else None,
        origin=riders[0].patient.hospital if onward else None,
        radio=radio,
        minutes=minutes,
        advised=advised,
        sector=sector,
        site=site,
    )
    if again:
        return Action([departed])
    empty = (
        f"Nobody is recorded aboard. This sends it to {hospital or 'an unknown hospital'} empty."
    )
    return (
        Action([departed, *(_departed(rider, trip_id, trip_id) for rider in riders)])
        + _if_heard_before(fold, known, departed)
        + caution(empty, when=not (riders or departed.head_count))
    )


def _same_run(
    fold: Fold, author: Author, vehicle: Vehicle, hospital: str | None, head_count: Counts | None
) -> Trip | None:
    """The run that a unit is on, if this is the crew's account of it, or the first beside theirs.

    It then counts as it would have, had the two been recorded out of each other's reach.
    """
    trip, crew = vehicle.under_way, crew_of(fold, vehicle.name)
    if trip is None or trip.origin or not crew:
        return None
    if author.writer in crew:
        return trip
    is_crews = all(account.writer in crew for account in trip.progress.departures)
    is_same_place = not (hospital and trip.hospital) or same_name(hospital, trip.hospital)
    is_same_load = (
        not (head_count and head_count.total and trip.load.total) or head_count == trip.load
    )
    return trip if is_crews and is_same_place and is_same_load else None


def _if_heard_before(fold: Fold, vehicle: Vehicle | None, said: TripDeparted) -> Action:
    """A radio call may be entered by two people, and even after the vehicle has arrived."""
    if said.vehicle is None:
        unnamed = (trip for trip in transport_log(fold) if not trip.vehicle)
        is_twin = any(
            trip.hospital == said.hospital and trip.load == said.head_count for trip in unnamed
        )
        counted = (said.head_count or Counts()).in_words()
        return caution(f"{counted} have already left that way. This adds as many.", when=is_twin)
    if vehicle is None or (last := vehicle.last_trip) is None:
        return Action()
    is_same_place = same_name(last.hospital, said.hospital)
    is_same_load = last.departure is None or said.head_count == last.load
    is_done = vehicle.state in (VehicleState.ARRIVED, VehicleState.RETURNING, VehicleState.RELEASED)
    if is_done and is_same_place and is_same_load:
        return _already_left(vehicle.name, last)
    return another_run(fold, vehicle.name)


def put_aboard(
    patient: Patient,
    trip_id: str,
    vehicle: str | None,
    *,
    leg: int = 0,
    category: Category | None = None,
    departures: tuple[str, ...] = (),
) -> Action:
    """Onto a given trip, which may have left already. It fills a place in any head count."""
    loaded, known = _loaded(patient, trip_id, vehicle, leg, category), _leg_numbered(patient, leg)
    if known and (known.arrivals or (known.begun and patient.has_ended)):
        # This is news of the past, so a discharge or a death since then stands.
        loaded = replace(loaded, replaces=ids(known.loads), past=True)
    return Action([replace(loaded, departures=departures)])


def join_trip(patient: Patient, trip: Trip, *, leg: int = 0) -> Action:
    """Onto a trip that is known to have left."""
    seen = ids(trip.progress.departures)
    return put_aboard(patient, trip.id, trip.vehicle, leg=leg, departures=seen)


def trip_arrives(
    fold: Fold, trip_id: str, vehicle: str | None, hospital: str, *, radio: bool = False
) -> Action:
    so_far = progress(fold, trip_id)
    arrived = TripArrived(
        trip=trip_id,
        vehicle=vehicle,
        hospital=hospital,
        departures=ids(so_far.departures),
        radio=radio,
        replaces=ids(so_far.arrivals),
    )
    return Action([arrived])


def arriving_trip(fold: Fold, vehicle: str) -> str:
    """A vehicle's latest departed trip; if none is known here, the one whose news is on its way."""
    known = vehicle_named(fold, vehicle)
    runs = [known.last_trip] if known and known.last_trip else []
    runs += [trip for trip in reversed(trips_by(fold, vehicle)) if trip.origin]
    under_way = [trip for trip in runs if not trip.progress.arrivals]
    return next((trip.id for trip in under_way or runs), next_trip(fold, vehicle))


def patient_arrives(
    patient: Patient,
    hospital: str,
    *,
    trip_id: str | None = None,
    vehicle: str | None = None,
    category: Category | None = None,
) -> Action:
    """A patient comes through a hospital's door, on a known trip or on none."""
    leg = _arriving_leg(patient, hospital, trip_id)
    known = _leg_numbered(patient, leg)
    facts: list[Fact] = []
    if trip_id and not (known and {load.fact.trip for load in known.loads} == {trip_id}):
        facts.append(_loaded(patient, trip_id, vehicle, leg, category))
    seen = moves_of(patient) + ids(known.arrivals if known else ())
    first = not patient.events
    facts.append(Arrived(record=patient.id, hospital=hospital, leg=leg, first=first, replaces=seen))
    return Action(facts)


def keep_load(patient: Patient, kept: Event[Loaded]) -> Action:
    """Settle which of two trips a patient is on."""
    leg = _leg_numbered(patient, kept.fact.leg)
    return Action([keeping(kept, leg.loads if leg else ())])


def keep_arrival(patient: Patient, kept: Event[Arrived]) -> Action:
    """Settle at which of two hospitals a patient arrived."""
    rivals = [arrival for leg in patient.legs if kept in leg.arrivals for arrival in leg.arrivals]
    return Action([keeping(kept, rivals)])


def separate_departures(fold: Fold, author: Author, trip: Trip) -> Action:
    """Two accounts were of two runs: the last becomes a trip of its own, with its patients."""
    others = trip.progress.separable
    # The vehicle's next run may be loading already.
    run = next_trip(fold, trip.vehicle) if trip.vehicle and not trip.origin else None
    new_id = run if run and run not in trips(fold) else author.new_id()
    writers = {event.writer for event in others}
    theirs = [
        rider for rider in trip.riders if all(load.writer in writers for load in rider.leg.loads)
    ]
    return Action(
        [
            TripWithdrawn(trip=trip.id, replaces=ids(others)),
            *(
                replace(keeping(event, ()), trip=new_id, formerly=None, continues=())
                for event in others
            ),
            *(_departed(rider, trip.id, new_id) for rider in theirs),
        ]
    )


def _leg_numbered(patient: Patient, number: int) -> Leg | None:
    return next((leg for leg in patient.legs if leg.number == number), None)


def _loaded(
    patient: Patient, trip_id: str, vehicle: str | None, leg: int, category: Category | None
) -> Loaded:
    known = _leg_numbered(patient, leg)
    is_past = patient.has_left and (known is not None or not leg)
    return Loaded(
        record=patient.id,
        trip=trip_id,
        vehicle=vehicle,
        leg=leg,
        category=category or (patient.category_alive if is_past else patient.category),
        replaces=moves_of(patient) + ids(known.loads if known else ()),
    )


def _departed(rider: Rider, from_trip: str, on_trip: str) -> Departed:
    return Departed(
        record=rider.patient.id,
        trip=on_trip,
        vehicle=rider.leg.loads[0].fact.vehicle,
        leg=rider.leg.number,
        category=rider.category,
        replaces=ids(load for load in rider.leg.loads if load.fact.trip == from_trip),
    )


def _arriving_leg(patient: Patient, hospital: str, trip_id: str | None) -> int:
    for leg in patient.legs:
        if any(load.fact.trip == trip_id for load in leg.loads):
            return leg.number
    if not patient.legs:
        return 0
    last = patient.legs[-1]
    already_here = same_name(patient.hospital, hospital)
    if already_here:
        return max(leg.number for leg in patient.legs if leg.begun)
    # Seen at one door and now at another, the patient was transferred, recorded or not.
    transferred = bool(last.arrivals or (last.arrived and trip_id))
    return last.number + transferred
