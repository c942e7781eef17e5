"""What the door has recorded, as the Patient Tracking Sheet and the Liaison Officer's figures."""

from collections import Counter
from dataclasses import dataclass

from shared_models.centers.forms import Cell, Center, Figures
from shared_models.centers.state import counted_incidents
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.hospitals.door import (
    Disposition,
    arrived_at,
    disposition_of,
    inbound,
    received_at,
)
from shared_models.hospitals.loads import gravest_status, load_at
from shared_models.hospitals.status import Status
from shared_models.patients.patient import Patient
from shared_models.patients.traits import Trait, trait_of
from shared_models.patients.wording import where_is
from shared_models.text import same_name
from shared_models.triage.categories import Category, category_word

_ADMITTED = (Disposition.ADMITTED, Disposition.SURGERY, Disposition.INTENSIVE_CARE)


@dataclass(frozen=True)
class Casualties:
    inbound: int
    received: int
    """With those known only by a head count."""
    admitted: int
    discharged: int
    dead: int


def casualties(center: Center) -> Casualties:
    hospital, folds = center.hospital, counted_incidents(center)
    here = _arrivals(center)
    states = Counter(disposition_of(patient, hospital) for patient in here if not patient.dead)
    coming = sum(trip.still_aboard.total for fold in folds for trip in inbound(fold, hospital))
    return Casualties(
        inbound=coming,
        received=sum(received_at(fold, hospital) for fold in folds),
        admitted=sum(states[disposition] for disposition in _ADMITTED),
        discharged=states[Disposition.DISCHARGED],
        dead=sum(1 for patient in here if patient.dead),
    )


def room_for(center: Center, category: Category) -> int | None:
    """The least that any incident shows, since they draw on the same beds."""
    if gravest_status(counted_incidents(center), center.hospital) is Status.CLOSED:
        return 0
    loads = (load_at(fold, center.hospital) for fold in counted_incidents(center))
    left = (load.room[category].remaining for load in loads if load)
    known = [room for room in left if room is not None]
    return max(min(known), 0) if known else None


def tracking_sheet(center: Center) -> Figures:
    def row(patient: Patient) -> tuple[Cell, ...]:
        def said(slot: slots.Slot, key: str) -> str:
            entries = readable_values(patient, slot, center.held)
            return " / ".join(values.get(key, "") for values in entries)

        return (
            ", ".join(filter(None, (patient.label, said(slots.HOSPITAL_NUMBER, "number")))),
            said(slots.NAME, "name"),
            (trait_of(patient, Trait.AGE_GROUP) or "").capitalize(),
            category_word(patient.category),
            *_location_and_outcome(patient, center.hospital),
        )

    rows = [row(arrival) for arrival in _arrivals(center)]
    uncounted = casualties(center).received - len(rows)
    note = f"Also {uncounted} known only by head count." if uncounted else ""
    columns = {"Patient #": 2.2, "Patient Name": 3, "Age": 1, "Status": 1.6, "Location": 2.4}
    return Figures("Patients", columns | {"Disposition": 2}, rows, note, 20)


def _arrivals(center: Center) -> list[Patient]:
    folds = counted_incidents(center)
    return [patient for fold in folds for patient in arrived_at(fold, center.hospital)]


def _location_and_outcome(patient: Patient, hospital: str) -> tuple[str, str]:
    disposition = disposition_of(patient, hospital)
    if not same_name(patient.hospital, hospital):
        return where_is(patient), "Transferred"
    if disposition is None:
        return "Arrived", ""
    if disposition in (Disposition.DISCHARGED, Disposition.DIED):
        return "", disposition.label
    return disposition.label, "Admitted" if disposition in _ADMITTED else ""
