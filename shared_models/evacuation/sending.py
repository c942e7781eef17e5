"""Loading some residents and sending them off, as one step."""

from collections.abc import Sequence

from shared_models.errors import FirstwaveError
from shared_models.hospitals.field_sites import field_site_named
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.status import FieldSiteKind, Status
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, awaiting_among
from shared_models.patients.traits import Trait, trait_of
from shared_models.runs.progress import TripDeparted
from shared_models.text import clean_line, plural
from shared_models.transport.commands import (
    contamination_caution,
    depart,
    put_aboard,
    travel_caution,
)
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import Counts


def send_residents(
    fold: Fold, author: Author, records: Sequence[str], vehicle: str, destination: str
) -> Action:
    """Whoever is loaded on that vehicle already goes with them."""
    residents, name = awaiting_among(fold, tuple(records)), clean_line(vehicle, "The vehicle")
    if not (destination := clean_line(destination, "The destination")):
        raise FirstwaveError("Type the facility's name, or tap a destination.")
    destination = there.name if (there := load_at(fold, destination)) else destination
    if not name:
        raise FirstwaveError("Name the vehicle, so that its arrival can be confirmed.")
    if len(residents) < len(records) or not records:
        raise FirstwaveError(
            "Someone who was chosen has just been loaded, or has left. Look again."
        )
    known = vehicle_named(fold, name)
    riders = known.loading.riders if known and known.loading else ()
    loaded_before = [rider.patient for rider in riders]
    load = Counts.of(resident.category for resident in (*loaded_before, *residents))
    # It is told the load only so that it does not take the vehicle for empty, or for a repeat.
    doubts = depart(fold, author, name, destination, load).cautions
    departure = depart(fold, author, name, destination).facts
    departed = next(fact for fact in departure if isinstance(fact, TripDeparted))
    aboard = (
        put_aboard(resident, departed.trip, departed.vehicle) + contamination_caution(resident)
        for resident in residents
    )
    return Action.of(
        (
            Action(departure, cautions=doubts),
            *aboard,
            travel_caution(fold, residents, name),
            caution(f"{name} has {len(riders)} more aboard, who go too.", when=riders),
            _destination_caution(fold, [*loaded_before, *residents], destination),
        )
    )


def _destination_caution(fold: Fold, residents: Sequence[Patient], destination: str) -> Action:
    site, there = field_site_named(fold, destination), load_at(fold, destination)
    needing = sum(trait_of(resident, Trait.TRAVEL) == "als" for resident in residents)
    is_shelter = site is not None and site.kind is FieldSiteKind.SHELTER
    shelter = f"{plural(needing, 'needs', 'need')} ALS, and {destination} is a shelter."
    places = places_in(fold, destination)
    after = (there.burden.total if there else 0) + len(residents)
    is_refusing = there is not None and there.status in (Status.CLOSED, Status.DIVERSION)
    return (
        caution(shelter, when=is_shelter and needing)
        + caution(
            f"This makes {after} for {places} places.", when=places is not None and after > places
        )
        + caution(f"{destination} is not taking patients.", when=is_refusing)
    )


def places_in(fold: Fold, destination: str) -> int | None:
    """Of a field site or a shelter, whatever the categories. Residents seldom have one."""
    site = field_site_named(fold, destination)
    known = [room for room in site.room.values() if room is not None] if site else []
    return sum(known) if site and len(known) == len(site.room) else None
