"""The details that a patient can have, and how each reads."""

from collections.abc import Mapping
from typing import NamedTuple

from shared_models.errors import FirstwaveError
from shared_models.log.detail import Sort


class Slot(NamedTuple):
    sort: Sort
    subject: str = ""

    @property
    def label(self) -> str:
        return _LABELS.get(self, "A detail")


NAME = Slot(Sort.IDENTITY)
HOSPITAL_NUMBER = Slot(Sort.IDENTITY, "hospital_number")
DESCRIPTION = Slot(Sort.DESCRIPTION)
NOTE = Slot(Sort.CARE)
INJURIES = Slot(Sort.CARE, "injuries")
POSITION = Slot(Sort.CARE, "position")
VITALS = Slot(Sort.CARE, "vitals")
TREATMENT = Slot(Sort.CARE, "treatment")
PHOTO = Slot(Sort.PHOTO)
PARTICULARS = Slot(Sort.MORGUE)

_LABELS = {
    NAME: "Name",
    HOSPITAL_NUMBER: "Hospital's number",
    DESCRIPTION: "Description",
    NOTE: "Note",
    INJURIES: "Injuries or sex",
    POSITION: "Position",
    VITALS: "Vital signs",
    TREATMENT: "Treatment",
    PHOTO: "Photo",
    PARTICULARS: "Morgue particulars",
}

NAME_SOURCES = {
    "patient": "Said by the patient",
    "document": "A document",
    "belongings": "Belongings",
    "relative": "A relative",
    "list": "An imported list",
}
"""How a name was established. A handbag is weak evidence, so a name always says."""

_CAPTIONS = {
    "pulse": "Pulse ",
    "breaths": "Breaths ",
    "pressure": "BP ",
    "oxygen": "SpO2 ",
    "location": "Found at: ",
    "grid": "Grid: ",
    "position": "Position: ",
    "how": "How found: ",
    "found_by": "Found by: ",
    "effects": "Effects: ",
    "number": "Hospital's number: ",
    "by": "By: ",
    "time": "At: ",
    "injuries": "Injuries: ",
    "from": "From: ",
    "to": "To: ",
    "coroner": "Authorised by: ",
    "reference": "Reference: ",
}


def in_words(values: Mapping[str, str]) -> str:
    """Blank for a photo."""
    if "name" in values:
        source = NAME_SOURCES.get(values.get("source", ""), "Source not given").lower()
        certainty = "confirmed" if values.get("confirmed") == "yes" else "not confirmed"
        return f"{values['name']} ({source}, {certainty})"
    said = (_CAPTIONS.get(key, "") + value for key, value in values.items() if key != "jpeg")
    return " \N{MIDDLE DOT} ".join(said)


def name_values(name: str, source: str, *, confirmed: bool) -> dict[str, str]:
    if not name.strip():
        return {}
    if source not in NAME_SOURCES:
        raise FirstwaveError("Choose how the name is known.")
    return {"name": name, "source": source, "confirmed": "yes" if confirmed else "no"}
