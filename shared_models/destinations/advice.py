"""Where to send a load: what the five rules need to know, gathered from an incident."""

from collections.abc import Sequence
from dataclasses import replace

from shared_models.destinations.options import Advice, Load, Situation
from shared_models.destinations.ranking import rank
from shared_models.hospitals.loads import HospitalLoad, destination_loads, load_at, trauma_centers
from shared_models.hospitals.polls import awaited_poll
from shared_models.incident.activation import level_of
from shared_models.incident.location import position_of, scene_position
from shared_models.incident.opening import length_unit_of, plan_of
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.overview.demand import can_carry_the_urgent, demand
from shared_models.patients.patient import Patient
from shared_models.patients.traits import Trait, is_contaminated, trait_of
from shared_models.plans.plan import NO_PLAN
from shared_models.transport.listings import VehicleKind
from shared_models.transport.vehicles import Vehicle, is_any_listed, vehicles_here
from shared_models.triage.categories import Counts
from shared_models.trips.trip import Trip, every_departed

OLD_ANSWER_MS = 15 * 60_000
"""From this age, advice says how old a hospital's answer is."""


def load_of(
    riders: Sequence[Patient], counts: Counts, vehicle: Vehicle | None, *, air: bool = False
) -> Load:
    """Everyone aboard as they are now, not as loaded. One adult, or one trauma patient, decides."""

    def of_all(trait: Trait, value: str) -> bool | None:
        known = [trait_of(patient, trait) for patient in riders]
        known += [None] if counts.total > len(riders) else []
        if any(given not in (value, None) for given in known):
            return False
        return True if known and None not in known else None

    medical = of_all(Trait.CAUSE, "medical")
    return Load(
        counts=counts.covering(Counts.of(patient.category_alive for patient in riders)),
        air=air or bool(vehicle and vehicle.flies),
        weight=vehicle.weight if vehicle else None,
        child=of_all(Trait.AGE_GROUP, "child"),
        trauma=None if medical is None else not medical,
        burns=any(trait_of(patient, Trait.BURNS) for patient in riders),
        contaminated=any(map(is_contaminated, riders)),
        is_bls=bool(vehicle and vehicle.likely_kind is VehicleKind.BLS),
    )


def load_on(vehicle: Vehicle | None, counted: Counts, named: Sequence[Patient] = ()) -> Load:
    """`named` are aboard too, by the radio's account."""
    trip = vehicle.loading if vehicle else None
    records = (trip.records if trip else Counts()) + Counts.of(one.category for one in named)
    return load_of([*loaded_on(vehicle), *named], counted.covering(records), vehicle)


def loaded_on(vehicle: Vehicle | None) -> list[Patient]:
    return (
        [rider.patient for rider in vehicle.loading.riders] if vehicle and vehicle.loading else []
    )


def advise(fold: Fold, load: Load, *, leaving: HospitalLoad | None = None) -> Advice:
    """From the scene, or for a transfer, from the hospital that it is `leaving`."""
    others = [other for other in destination_loads(fold) if other != leaving]
    if leaving is None:
        return rank(others, load, situation_at_scene(fold, load))
    # The plan's travel minutes are from the scene, and its rounds are of units leaving it.
    nearest = Situation(
        plan=replace(NO_PLAN, length_unit=length_unit_of(fold)),
        origin=position_of(leaving.hospital),
        diversion_cancelled=level_of(fold).cancels_diversion,
        is_transfer=True,
    )
    untimed = [
        replace(other, hospital=replace(other.hospital, travel_minutes=None)) for other in others
    ]
    return rank(untimed, load, nearest)


def situation_at_scene(fold: Fold, load: Load | None) -> Situation:
    als = (
        vehicle.name
        for vehicle in (vehicles_here(fold) if load and load.is_bls else ())
        if vehicle.likely_kind is VehicleKind.ALS and not vehicle.loading
    )
    return Situation(
        plan=plan_of(fold) or NO_PLAN,
        origin=scene_position(fold),
        ground_units_gone=sum(_ground_units_gone(fold).values()),
        has_units_to_spare=load is not None and _has_units_to_spare(fold, load),
        diversion_cancelled=level_of(fold).cancels_diversion,
        als_waiting=next(als, ""),
    )


@summed(every_departed)
def _ground_units_gone(fold: Fold, trip: Trip) -> Counted[None]:
    yield None, None, bool(trip.from_scene and not trip.air and (trip.vehicle or trip.hospital))


def advise_again(fold: Fold, trip: Trip, load: Load) -> Advice:
    """For a trip that has left: anywhere but where it is going."""
    advice = advise(fold, load, leaving=load_at(fold, trip.origin) if trip.origin else None)
    others = tuple(option for option in advice.options if option.name != trip.hospital)
    return replace(advice, options=others)


@derived
def trauma_centers_to_poll(fold: Fold) -> tuple[str, ...]:
    """Every trauma center, once those in reach by road are full and Immediates still wait.

    Those that owe an answer have been asked already.
    """
    full = advise(fold, Load(counts=Counts(immediate=1))).to_poll
    if not demand(fold).waiting.immediate or all(awaited_poll(fold, hospital) for hospital in full):
        return ()
    return trauma_centers(fold)


def _has_units_to_spare(fold: Fold, load: Load) -> bool:
    """The other units here can carry every Immediate and Delayed patient who stays."""
    if not is_any_listed(fold):
        return True
    need = demand(fold)
    return can_carry_the_urgent(max(need.ambulances - 1, 0), need.waiting.less(load.counts))
