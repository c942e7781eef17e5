"""Each leg that a patient has begun, with what the trips say of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_models.hospitals.door import Disposition, disposition_of, ward_of
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, by_tag, patients
from shared_models.patients.whereabouts import Leg
from shared_models.text import name_key, same_name
from shared_models.transport.listings import VehicleKind
from shared_models.transport.vehicles import vehicles
from shared_models.trips.trip import Trip, trips


@dataclass(frozen=True)
class Ride:
    patient: Patient
    leg: Leg
    trip: Trip | None
    kind: VehicleKind | None
    origin: str | None
    """The hospital that a transfer leaves."""
    later: tuple[Leg, ...]

    @property
    def is_transfer(self) -> bool:
        return not self.leg.from_scene

    @property
    def is_walk_in(self) -> bool:
        return self.patient.walk_in and not self.is_transfer

    @property
    def vehicle(self) -> str | None:
        return self.trip.vehicle if self.trip else None

    @property
    def left_ms(self) -> int | None:
        return self.trip.time_ms if self.trip and self.trip.departure else None

    @property
    def arrived_ms(self) -> int | None:
        """The vehicle's or the patient's, unless the vehicle went somewhere else."""
        with_vehicle = self.trip.progress.arrivals if self.trip else ()
        here = name_key(self.leg.hospital or "")
        times = [event.time_ms for event in with_vehicle if name_key(event.fact.hospital) == here]
        return min(times + [arrival.time_ms for arrival in self.leg.arrivals], default=None)

    @property
    def disposition(self) -> Disposition | None:
        return disposition_of(self.patient, self.leg.hospital or "") if self._is_last_stay else None

    @property
    def is_admitted(self) -> bool:
        """Whatever has become of them since."""
        ward = ward_of(self.patient, self.leg.hospital or "") if self._is_last_stay else None
        return ward in (Disposition.ADMITTED, Disposition.INTENSIVE_CARE)

    @property
    def _is_last_stay(self) -> bool:
        """A hospital holds one disposition for each patient, so it is of the last stay there."""
        return not any(same_name(leg.hospital, self.leg.hospital or "") for leg in self.later)


def journeys(fold: Fold) -> Iterator[tuple[Patient, list[Ride]]]:
    """Every patient, by tag."""
    made, kinds = trips(fold), {name_key(vehicle.name): vehicle.kind for vehicle in vehicles(fold)}
    for patient in by_tag(patients(fold)):
        legs, rides = tuple(leg for leg in patient.legs if leg.begun), []
        for at, leg in enumerate(legs):
            trip = made.get(leg.load.trip) if leg.load else None
            kind = kinds.get(name_key(trip.vehicle or "")) if trip else None
            kind = VehicleKind.AIR if trip and trip.air else kind
            origin = legs[at - 1].hospital if at else trip.origin if trip else None
            rides.append(Ride(patient, leg, trip, kind, origin, legs[at + 1 :]))
        yield patient, rides
