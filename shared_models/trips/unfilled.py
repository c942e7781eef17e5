"""The untagged places of trips that left with a head count, and the arrivals who may fill them."""

from shared_models.log.action import Action
from shared_models.log.event import of_kind, standing
from shared_models.log.facts import fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient
from shared_models.text import same_name
from shared_models.trips.trip import Trip, transport_log


@derived
def trips_with_places(fold: Fold) -> tuple[Trip, ...]:
    return tuple(trip for trip in transport_log(fold) if trip.untagged and not trip.origin)


@fact("patient.came_alone")
class CameAlone(AboutRecord):
    """Settles that an arrival was on none of the trips that are known only by head count."""

    alone: bool = True

    def words(self) -> str:
        return "Came on no recorded trip" if self.alone else ""


def unfilled_trips(fold: Fold, patient: Patient) -> list[Trip]:
    """For an arrival on no trip: the head-count trips in which they may be counted already."""
    leg = patient.legs[0] if patient.legs else None
    is_settled = any(event.fact.alone for event in standing(of_kind(patient.events, CameAlone)))
    if not leg or leg.loads or not leg.from_scene or is_settled:
        return []
    return [
        trip
        for trip in trips_with_places(fold)
        if trip.hospital is None or same_name(trip.hospital, leg.hospital)
    ]


def came_alone(patient: Patient) -> Action:
    return Action([CameAlone(record=patient.id)])
