"""Sentences to read on the radio."""

from shared_models.log.fold import Fold
from shared_models.overview.demand import demand
from shared_models.overview.totals import totals
from shared_models.patients.traits import Trait, is_contaminated, trait_of
from shared_models.text import plural
from shared_models.transport.vehicles import is_any_listed
from shared_models.triage.categories import LIVING, category_word
from shared_models.trips.trip import Trip


def departure_sentence(trip: Trip) -> str:
    """Tags are left out: the hospital has them on its screen, and air time is short."""
    riders = [rider.patient for rider in trip.riders]
    children = sum(trait_of(patient, Trait.AGE_GROUP) == "child" for patient in riders)
    soiled = sum(map(is_contaminated, riders))
    remarks = [plural(children, "child", "children")] if children else []
    remarks += [f"{soiled} contaminated"] if soiled else []
    load = trip.load.in_words() + (f" ({', '.join(remarks)})" if remarks else "")
    if not (trip.vehicle or trip.hospital):
        return f"{load} left by other means."
    who, where = trip.vehicle or "A vehicle", trip.hospital or "an unknown hospital"
    if trip.progress.arrivals:
        return f"{who} has arrived at {where} with {load}."
    worse = f" {trip.worsened}." if trip.worsened else ""
    eta = f" ETA {plural(trip.minutes, 'minute')}." if trip.minutes else ""
    return f"{who} is en route {'by air ' if trip.air else ''}to {where} with {load}.{worse}{eta}"


def patients_sentence(fold: Fold) -> str:
    figures = totals(fold)
    least, most = figures.total_range
    if not most:
        return "None counted yet."
    counted = max(figures.reported, figures.shown.accounted, key=lambda counts: counts.total)
    by_category = f": {counted.in_words()}" if counted.total == least == most else ""
    moved = f"{figures.transported} transported, {figures.still_on_scene_range} still on scene"
    here = ((category, figures.waiting_range(category)) for category in (*LIVING, None))
    waiting = ", ".join(f"{count} {category_word(kind)}" for kind, count in here if count.most)
    are_all_here = all(counted[kind] == figures.waiting_range(kind).least for kind in LIVING)
    is_said = not waiting or (by_category and are_all_here)
    return f"{figures.in_words}{by_category}. {moved}{'' if is_said else f': {waiting}'}."


def units_sentence(fold: Fold) -> str:
    """Until a unit is listed, nothing is known of how many there are."""
    need = demand(fold)
    if not (is_any_listed(fold) or need.coming):
        return f"{plural(need.needed, 'ambulance')} needed in all." if need.needed else ""
    here = f"{plural(len(need.here), 'unit')} on scene"
    if need.more_needed:
        return f"{here}. {need.shortage_in_words}."
    return f"{here}, {len(need.coming) or 'none'} coming."
