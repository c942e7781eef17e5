"""How a bed poll's answer is said in EDXL-HAVE 1.0, for both the writer and the reader."""

from collections.abc import Sequence

from shared_models.hospitals.status import Status

NAMESPACE = "urn:oasis:names:tc:emergency:EDXL:HAVE:1.0"

TRAFFIC = {Status.OPEN: "Normal", Status.DIVERSION: "Closed", Status.CLOSED: "Closed"}
"""Closed only asks that ambulances go elsewhere. FacilityStatus says if there is no service."""

CHOICES = {
    "emergency_plan": ("HospitalFacilityStatus", "HospitalEOCPlan"),
    "decontamination": ("HospitalFacilityStatus", "DeconCapacity", "DeconCapacityStatus"),
    "staffing": ("HospitalResourcesStatus", "Staffing"),
    "utilities": ("HospitalResourcesStatus", "FacilityOperations"),
    "supplies": ("HospitalResourcesStatus", "ClinicalOperations"),
}
"""Where each field goes. HAVE spells their choices as the poll does."""

POLL_STATUS = "Status in the bed poll: "
"""Begins a comment on a status that an incident set, so that it is not read back as an answer."""
NOT_GIVEN = "not given"

_BED_TYPES = (
    *("AdultICU", "PediatricICU", "NeonatalICU", "EmergencyDepartment", "NurseryBeds"),
    *("MedicalSurgical", "RehabLongTermCare", "Burn", "Pediatrics", "AdultPsychiatric"),
    *("PediatricPsychiatric", "NegativeFlowIsolation", "OtherIsolation", "OperatingRooms"),
)


def letters(name: str) -> str:
    """What "Medical/surgical" shares with "MedicalSurgical"."""
    return "".join(filter(str.isalnum, name.casefold()))


def standard_types(bed_types: Sequence[str]) -> dict[str, str]:
    """HAVE's name for each of a plan's bed types that has one. No two get the same."""
    unused = {letters(bed_type): bed_type for bed_type in _BED_TYPES}
    return {bed_type: name for bed_type in bed_types if (name := unused.pop(letters(bed_type), ""))}
