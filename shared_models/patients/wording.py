"""A patient's whereabouts in a few words."""

from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient


def where_is(patient: Patient) -> str:
    area = patient.whereabouts.area
    if area is Area.FOUND:
        return patient.sectors[0] if patient.sectors else "On scene"
    if area is Area.RELEASED and patient.whereabouts.refused:
        return "Refused care"
    if area is not None:
        return area.label
    leg = patient.legs[-1]
    if leg.arrived:
        return f"At {leg.hospital}"
    vehicle = (leg.load.vehicle if leg.load else None) or "a vehicle"
    if leg.begun:
        return f"On {vehicle} to {leg.hospital or 'an unknown hospital'}"
    return f"Loaded on {vehicle}"


def state_of(patient: Patient) -> str:
    category = patient.category.word if patient.category else "not triaged"
    return f"{patient.label} is recorded as {category}: {where_is(patient)}."
