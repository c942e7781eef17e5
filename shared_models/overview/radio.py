"""Sentences to read on the radio."""

from shared_models.access.jobs import HOSPITALS, SCENE
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import tick
from shared_models.overview.demand import demand
from shared_models.overview.notices import send_message
from shared_models.overview.totals import totals
from shared_models.patients.traits import Trait, trait_of
from shared_models.text import plural
from shared_models.trips.trip import Trip


def departure_sentence(trip: Trip) -> str:
    """Tags are left out: the hospital has them on its screen, and air time is short."""
    riders = [rider.patient for rider in trip.riders]
    children = sum(trait_of(patient, Trait.AGE_GROUP) == "child" for patient in riders)
    soiled = sum(trait_of(patient, Trait.CONTAMINATION) == "contaminated" for patient in riders)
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


def conditions_sentence(fold: Fold) -> str:
    figures, need = totals(fold), demand(fold)
    least, most = figures.total_range
    counted = max(figures.reported, figures.shown.accounted, key=lambda counts: counts.total)
    more = f" {need.shortage_in_words}." if need.more_needed else ""
    by_category = f": {counted.in_words()}" if counted.total == least == most > 0 else ""
    moved = f"{figures.transported} transported, {figures.still_on_scene_range} still on scene"
    return f"{figures.in_words}{by_category}. {moved}.{more}"


def message_with(
    fold: Fold, party: str, other: str, text: str, *, report: bool, relayed: bool
) -> Action:
    """`relayed` is what the other party said on the radio. The scene's report ticks its duty."""
    sender, to = (other, party) if relayed and other != HOSPITALS else (party, other)
    said = f"{conditions_sentence(fold)} {text}" if report else text
    sent = send_message(sender, to, said, report=report, radio=sender != party)
    return sent + tick(fold, "conditions_reported") if report and sender == SCENE else sent
