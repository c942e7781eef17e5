"""The untagged places of trips that left with a head count, and the arrivals who may fill them."""

from shared_models.log.action import Action
from shared_models.log.event import of_kind, standing
from shared_models.log.facts import fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient
from shared_models.runs.progress import progress
from shared_models.text import same_name
from shared_models.trips.trip import Trip, every_departed


@listed(every_departed)
def _with_places(fold: Fold, trip: Trip) -> Ranked[Trip]:
    """By whether it is an onward transfer."""
    if trip.untagged:
        yield bool(trip.origin), trip.time_ms, trip


@derived
def trips_with_places(fold: Fold) -> tuple[Trip, ...]:
    return _with_places(fold, False)


@fact("patient.came_alone")
class CameAlone(AboutRecord):
    """Settles that an arrival was on none of the trips that are known only by head count."""

    alone: bool = True

    def words(self) -> str:
        return "Came on no recorded trip" if self.alone else ""


@derived
def transfers_with_places(fold: Fold) -> tuple[Trip, ...]:
    return _with_places(fold, True)


def unfilled_trips(fold: Fold, patient: Patient) -> list[Trip]:
    """For an arrival on no trip: the head-count trips from the scene in which they may be counted.

    With those to a place that has sent some on to this hospital by head count.
    """
    leg = patient.legs[0] if patient.legs else None
    if not leg or leg.loads or not leg.from_scene or _is_settled(patient):
        return []
    transfers = () if patient.legs[1:] else unfilled_transfers(fold, patient)
    return [
        trip
        for trip in trips_with_places(fold)
        if goes_to(trip, leg.hospital)
        or any(same_name(trip.hospital, transfer.origin) for transfer in transfers)
    ]


def goes_to(trip: Trip, hospital: str | None) -> bool:
    """For all anyone knows."""
    return trip.hospital is None or same_name(trip.hospital, hospital)


def unfilled_transfers(fold: Fold, patient: Patient) -> list[Trip]:
    """For an arrival whom no trip is known to have brought: the onward trips that may have."""
    last = patient.legs[-1] if patient.legs else None
    if not (last and last.arrivals and transfers_with_places(fold)) or _is_settled(patient):
        return []
    before = patient.legs[-2].hospital if patient.legs[1:] else None
    if last.load:
        before = progress(fold, last.load.trip).hospital
        if before is None or same_name(before, last.hospital):
            return []
    return [
        trip
        for trip in transfers_with_places(fold)
        if same_name(trip.hospital, last.hospital)
        and (before is None or same_name(trip.origin, before))
    ]


def may_be_counted_twice(fold: Fold, patient: Patient) -> bool:
    return bool(unfilled_trips(fold, patient) or unfilled_transfers(fold, patient))


def _is_settled(patient: Patient) -> bool:
    return any(event.fact.alone for event in standing(of_kind(patient.events, CameAlone)))


def came_alone(patient: Patient) -> Action:
    return Action([CameAlone(record=patient.id)])
