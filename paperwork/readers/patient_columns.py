"""The columns of a patient list, a roster or a transport log, and when a guess at one is safe."""

import re
from collections.abc import Callable, Collection, Sequence

from paperwork.tables.cells import known_word
from paperwork.tables.columns import Column, Layout, Meaning, heading_key
from shared_models.patients.traits import TRAIT_VALUES, Trait
from shared_models.triage.categories import TRANSPORTED, Category
from shared_models.triage.spellings import category_written

NAME_PARTS = ("first_name", "middle_name", "name", "last_name")
IDENTIFYING = ("tag", "category", "name", "first_name", "last_name", "vehicle", "hospital")

_ANY_ID = "patient_id patient_number patient_no casualty_number id"
_ANY_CATEGORY = "priority acuity color colour status condition"
_ANY_TRAVEL = "transport travel mode"
_LOOSE = {
    heading_key(heading)
    for heading in f"{_ANY_ID} {_ANY_CATEGORY} {_ANY_TRAVEL} unit medic facility".split()
}
"""Headings that other kinds of list use for something else."""
_MAY_BE_A_PLAN = ("hospital", "destination", "dest", "evacuationdestination")
_OF_A_JOURNEY = ("origin", "from", "seat", "flight", "cabin", "boardingpoint")
_SEXES = {
    **dict.fromkeys(("female", "f", "woman", "girl"), "Female"),
    **dict.fromkeys(("male", "m", "man", "boy"), "Male"),
}
_TRAVELS = {
    "als": r"als|acls|cct|sct|advanced|critical care|vent(ilator|ilated)?",
    "stretcher": r"stretcher|gurney|litter|cot|bls|bed ?(bound|ridden|fast)?",
    "wheelchair": r"(wheel ?)?chair|w/?c",
    "walks": r"walk(s|ing|er)?|amb|ambulatory|ambulates|independent|cane|bus",
}


def sex_written(cell: str) -> str | None:
    return _SEXES.get(known_word(cell))


def travel_written(cell: str) -> str | None:
    """Of several, the one that needs most. "Non-ambulatory" may be a wheelchair or a stretcher."""
    word = re.sub(r"\b(non|not|no|cannot)[\s-]*(amb|walk)\w*", "", known_word(cell)[:200])
    if re.search(r"\b(non|not|no)\b", word):
        return None
    return next((key for key, said in _TRAVELS.items() if re.search(rf"\b({said})\b", word)), None)


def _category_in_words(cell: str) -> str | None:
    return category.word if (category := category_written(cell)) else None


def _doubt(column: Column, columns: Sequence[Column]) -> str | None:
    others = [other for other in columns if other is not column]

    def has(*meanings: str) -> bool:
        sure = (other for other in others if other.key not in _LOOSE)
        return any(other.meaning in meanings for other in sure)

    is_triage = any(
        other.meaning == "category" and _category_doubt(other, has("tag", "vehicle")) is None
        for other in others
    )
    match column.meaning:
        case "tag" if column.key in _LOOSE:
            is_a_roster = has(*NAME_PARTS) and not (is_triage or has("vehicle", "hospital", "time"))
            if has("tag"):
                return ""
            if is_a_roster or (has(*NAME_PARTS) and _numbers_rows(column)):
                return "a list's own ID or row number is no triage tag"
        case "name" if column.said and not any(map(_could_be_a_name, column.said)):
            return "it holds numbers, and not names"
        case "category":
            return (
                ""
                if column.key in _LOOSE and has("category")
                else _category_doubt(
                    column, not has(*NAME_PARTS) or has("tag", "vehicle", "hospital")
                )
            )
        case "immediate" | "delayed" | "minor":
            return _count_doubt(column, others)
        case "vehicle" | "hospital" if column.key in _LOOSE and has(*NAME_PARTS):
            if not (has("tag", "vehicle", "hospital", "time") or (is_triage and not has("travel"))):
                return "on a roster it may be where they live, and would mark them as gone"
        case "hospital" if has(*NAME_PARTS) and not (is_triage or has("tag", "vehicle", "time")):
            is_a_roster = has("travel") or any(other.key in _OF_A_JOURNEY for other in others)
            if is_a_roster and column.key in _MAY_BE_A_PLAN:
                return "on a roster it may be where they are to go, and would mark them as gone"
        case "travel" if column.key in _LOOSE and _share(column, travel_written) < 0.5:
            return ""
    return None


def _category_doubt(column: Column, is_of_patients: bool) -> str | None:
    if any(re.fullmatch(r"\D*5\D*", value) for value in column.values):
        return "a scale of five levels is not the triage categories"
    if column.key in _LOOSE and _share(column, category_written) < (0.5 if is_of_patients else 1):
        return "its values are not triage categories"
    if not is_of_patients and "triage" not in column.key:
        words = set(map(known_word, column.said))
        if words & {"adult", "child", "student", "staff"} or all(map(str.isdigit, words or ["x"])):
            return "on a roster its values may mean something other than triage"
    return None


def _count_doubt(column: Column, others: Sequence[Column]) -> str | None:
    """Alone, M may be male, D a day, and Minor under age."""
    beside = {other.meaning for other in others}
    if beside.isdisjoint(NAME_PARTS) and "sex_female" not in beside:
        return None
    if column.meaning == "immediate":
        return None if len(column.key) > 3 or beside & {*TRANSPORTED} else ""
    if "immediate" in beside or (len(column.key) > 1 and beside & {*TRANSPORTED}):
        return None
    if column.key == "minor":
        return "with no other category beside it, Minor may mean under age"
    return None if column.key == "delayed" else ""


def _share(column: Column, understand: Callable[[str], object]) -> float:
    said = column.said
    understood = sum(column.values[value] for value in said if understand(value))
    return understood / (sum(column.values[value] for value in said) or 1)


def _numbers_rows(column: Column) -> bool:
    numbers = [value.strip("#. ") for value in column.values]
    return set(numbers) == {str(number + 1) for number in range(len(numbers))}


def _could_be_a_name(value: str) -> bool:
    return sum(map(str.isalpha, value)) > sum(map(str.isdigit, value))


def _suffices(keys: Collection[str]) -> bool:
    return any(key in keys for key in IDENTIFYING)


PATIENTS = Layout(
    (
        Meaning(
            "tag",
            "Triage tag",
            "tag_number tag_no tag_id triage_tag triage_tag_number triage_tag_no triage_tag_id "
            f"field_tag field_tag_number triage_number barcode wristband {_ANY_ID}",
        ),
        Meaning(
            "category",
            "Category",
            "triage_category triage triage_priority triage_level triage_color triage_colour "
            "current_triage initial_triage retriage "
            f"triage_status evacuation_triage_category tag_color tag_colour {_ANY_CATEGORY}",
            is_shared=True,
            words={category.value: category.word for category in Category},
            understand=_category_in_words,
        ),
        Meaning(
            "name",
            "Name",
            " ".join(
                f"{who}{name}"
                for name in ("_name", "_full_name", "s_name", "")
                for who in ("patient", "resident", "passenger", "student", "casualty", "victim")
            )
            + " full_name employee_name guest_name client_name child_name"
            + " employee guest client pupil",
        ),
        Meaning(
            "first_name",
            "First name",
            "given_name given_names forename first fname patient_first_name student_first_name",
        ),
        Meaning("middle_name", "Middle name", "middle_names"),
        Meaning(
            "last_name",
            "Last name",
            "surname family_name family last lname patient_last_name student_last_name",
            is_shared=True,
        ),
        Meaning("age", "Age", "age_group age_years dob_age age_dob"),
        Meaning(
            "sex",
            "Sex",
            "gender m_f",
            words={"female": "Female", "male": "Male"},
            understand=sex_written,
        ),
        Meaning("sex_female", "Ticked if female", "female f"),
        Meaning(
            "notes",
            "Notes",
            "note injuries injury complaint chief_complaint clinical_notes diagnosis needs "
            "special_needs equipment comment comments remarks",
            repeats=True,
        ),
        Meaning("sector", "Where found", "found_in location wing floor ward", is_shared=True),
        Meaning("room", "Room", "room_number room_no room_bed", is_shared=True),
        Meaning(
            "travel",
            "How they must travel",
            "travels mobility mobility_status mobility_level ambulation ambulation_status "
            "ambulatory ambulatory_status transport_need transport_needs transport_type "
            "transport_level transport_mode mode_of_transport transportation transportation_needs "
            f"transportation_type evacuation_type {_ANY_TRAVEL}",
            is_shared=True,
            words=TRAIT_VALUES[Trait.TRAVEL],
            understand=lambda cell: TRAIT_VALUES[Trait.TRAVEL].get(travel_written(cell) or ""),
        ),
        Meaning(
            "vehicle",
            "Left in vehicle",
            "ambulance transport_unit transporting_unit unit_id call_sign unit medic",
            is_shared=True,
        ),
        Meaning(
            "hospital",
            "Left for hospital",
            "destination dest receiving_hospital receiving_facility destination_hospital "
            "destination_facility evacuation_destination accepting_hospital accepting_facility "
            "accepting_hospital_or_location transported_to sent_to taken_to facility",
            is_shared=True,
        ),
        Meaning(
            "time",
            "Time of leaving",
            "left departed departure departure_time time_left time_departed time_out off_scene",
            is_shared=True,
        ),
        Meaning("immediate", "Immediates, counted or ticked", "red i"),
        Meaning("delayed", "Delayeds, counted or ticked", "yellow d"),
        Meaning("minor", "Minors, counted or ticked", "green m"),
    ),
    suffices=_suffices,
    wanted='a column called "Tag", "Name", "Category", "Vehicle" or "Hospital"',
    doubt=_doubt,
)
