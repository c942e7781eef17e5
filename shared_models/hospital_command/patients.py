"""What the door has recorded, as the Patient Tracking Sheet and the Liaison Officer's figures."""

from shared_models.centers.forms import Cell, Center, Figures
from shared_models.centers.state import counted_incidents
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.hospitals.door import arrived_at, disposition_of, was_transferred
from shared_models.hospitals.loads import (
    gravest_status,
    loads_across,
    name_in,
    shared_room,
)
from shared_models.hospitals.status import Status
from shared_models.overview.census import ADMISSIONS, Census, census_across
from shared_models.overview.totals import Range
from shared_models.patients.patient import Patient
from shared_models.patients.traits import Trait, trait_of
from shared_models.patients.wording import where_is
from shared_models.triage.categories import Category, category_word


def casualties(center: Center) -> Census:
    return census_across(counted_incidents(center), center.own_hospital)


def room_for(center: Center, category: Category) -> int | None:
    if gravest_status(counted_incidents(center), center.own_hospital) is Status.CLOSED:
        return 0
    room = shared_room(loads_across(counted_incidents(center), center.own_hospital), category)
    return None if room is None else max(room, 0)


def tracking_sheet(center: Center) -> Figures:
    def row(patient: Patient, hospital: str) -> tuple[Cell, ...]:
        def said(slot: slots.Slot, key: str) -> str:
            entries = readable_values(patient, slot, center.held)
            return " / ".join(values.get(key, "") for values in entries)

        return (
            ", ".join(filter(None, (patient.label, said(slots.HOSPITAL_NUMBER, "number")))),
            said(slots.NAME, "name"),
            (trait_of(patient, Trait.AGE_GROUP) or "").capitalize(),
            category_word(patient.category),
            *_location_and_outcome(patient, hospital),
        )

    rows = [row(*arrival) for arrival in _arrivals(center)]
    uncounted = Range.of(received - len(rows) for received in casualties(center).received)
    note = f"Also {uncounted} known only by head count." if uncounted.most else ""
    columns = {"Patient #": 2.2, "Patient Name": 3, "Age": 1, "Status": 1.6, "Location": 2.4}
    return Figures("Patients", columns | {"Disposition": 2}, rows, note, 20)


def _arrivals(center: Center) -> list[tuple[Patient, str]]:
    """Each with what its incident calls the hospital."""
    doors = ((fold, name_in(fold, center.own_hospital)) for fold in counted_incidents(center))
    return [(patient, name) for fold, name in doors for patient in arrived_at(fold, name)]


def _location_and_outcome(patient: Patient, hospital: str) -> tuple[str, str]:
    disposition = disposition_of(patient, hospital)
    if was_transferred(patient, hospital):
        outcome = "Admitted, then transferred" if disposition in ADMISSIONS else "Transferred"
        return where_is(patient), outcome
    if disposition is None:
        return "Arrived", ""
    if disposition.ends_stay:
        return "", disposition.label
    return disposition.label, "Admitted" if disposition in ADMISSIONS else ""
