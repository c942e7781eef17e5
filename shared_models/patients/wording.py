"""A patient's whereabouts in a few words."""

from shared_models.organisation.places import PlaceKind, unless_first, with_its_kind
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient
from shared_models.triage.categories import Category, category_word


def where_is(patient: Patient) -> str:
    area = patient.whereabouts.area
    if patient.is_removed:
        return "Removed from the scene"
    if area is Area.FOUND:
        return patient.sectors[0] if patient.sectors else "On scene"
    if area is Area.RELEASED and patient.whereabouts.refused:
        return "Refused care"
    if area is Area.MORGUE:
        return with_its_kind(area.label, unless_first(PlaceKind.MORGUE, patient.whereabouts.morgue))
    if area is not None:
        site = unless_first(PlaceKind.TREATMENT_SITE, patient.whereabouts.site)
        return f"{area.label}, {site}" if site else area.label
    leg = patient.legs[-1]
    if leg.arrived:
        return f"At {leg.hospital}"
    vehicle = (leg.load.vehicle if leg.load else None) or "a vehicle"
    if leg.begun:
        return f"On {vehicle} to {leg.hospital or 'an unknown hospital'}"
    return f"Loaded on {vehicle}"


def state_of(patient: Patient) -> str:
    category = patient.category.word if patient.category else "not triaged"
    return f"{patient.label} is {category}: {where_is(patient)}."


def category_outcome(now: Patient, asked: Category, was: Category | None) -> str:
    """For a receipt. Another account may stand against the category that was asked for."""
    if now.category is not asked:
        why = f"It was found in {' and '.join(now.sectors)}. " if now.sectors[1:] else ""
        return f"{now.label} stays {category_word(now.category)}. {why}{asked.word} is to settle"
    change = f" (was {was.word})" if was and was is not asked else ""
    doubt = ". Another account is to settle" if now.conflicts else ""
    return f"{now.label} is {asked.word}{change}{doubt}"


def place_outcome(now: Patient) -> str:
    area = now.whereabouts.area
    is_in_area = area and area.is_treatment
    where = f"is in the {where_is(now)}" if is_in_area else f"is now: {where_is(now)}"
    return f"{now.label} {where} ({category_word(now.category)})"


def reception_outcome(now: Patient, before: Patient | None) -> str:
    """An area gives its category to someone who has none, which the receipt must say."""
    if now.category is None or (before and before.category):
        return place_outcome(now)
    was = "Was not triaged" if before else "New tag"
    return f"{place_outcome(now)}. {was}, so recorded as {now.category.word}"
