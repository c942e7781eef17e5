"""The columns of a table of hospitals, and the words that they hold."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from paperwork.tables.cells import DASHES, known_word, yes_or_no
from paperwork.tables.columns import Column, Layout, Meaning
from shared_models.plans.plan import TRAUMA_NUMERALS, Weight

Pediatric = Literal["no", "yes", "only"]

NO_HELIPAD = re.compile(r"\(?\bno[\s-]+heli(?:pad|port|stop)\b\)?", re.I)
WAVES = {
    "immediate": "immediate i imm red",
    "delayed": "delayed d del yellow",
    "minor": "minor m min green",
}

_LEVELS = {numeral: level for level, numeral in TRAUMA_NUMERALS.items()} | {"V": 5}
_NUMERAL = r"(?P<level>[1-5]|iv|v|i{1,3})"
_CENTER = r"(?:\s*(?:tc|trauma(?:\s+cent(?:er|re))?)\b)?"
_FOR = r"adults?\s*(?:&|and|/|\+)\s*pa?ed\w*|pa?ed(?:s|iatrics?)?\b(?:\s+only)?|adults?\b"
_AGES = rf"(?:\s*[(-]?\s*(?P<ages>{_FOR})\.?\s*\)?)?"
LEVEL_IN_NAME = re.compile(rf"\b(?:level|lvl)[\s.-]*{_NUMERAL}\b{_CENTER}{_AGES}{_CENTER}", re.I)
_LEVEL_ALONE = re.compile(
    rf"(?:(?P<first>{_FOR})[\s:-]*)?(?:tc|trauma)?\s*(?:level|lvl|l)?[\s.-]*"
    rf"{_NUMERAL}(?:[.,]0+)?\b{_CENTER}(?(first)|{_AGES}){_CENTER}",
    re.I,
)
_NO_LEVEL = ("no", "n", "none", "0", "non-trauma", "not designated", "undesignated", "false")
_NO_EMERGENCIES = re.compile(
    r"psych|behavio|rehab|long.?term|chronic|nursing|hospice|home health|clinic\b|dialysis"
    r"|^(snf|aph|phf|hha|icf\w*|ltach?|cdrh)$"
)
_YES_NO = {"yes": "Yes", "no": "No"}
_OPEN = {
    **dict.fromkeys(
        ("open", "active", "operational", "operating", "licensed", "y", "yes", "true"), True
    ),
    **dict.fromkeys(
        ("closed", "inactive", "suspense", "suspended", "terminated", "n", "no", "false"), False
    ),
}


class Designation(NamedTuple):
    level: int | None = None
    pediatric: Pediatric = "no"


def designation_of(found: Sequence[re.Match[str]]) -> Designation:
    """Where adults and children have a level each, the adults' is the hospital's."""
    adults, children = list[int](), list[int]()
    for match in found:
        level = int(_LEVELS.get(match["level"].upper(), match["level"]))
        ages = (match.groupdict().get("first") or match["ages"] or "adult").lower()
        adults += [level] * ("adult" in ages)
        children += [level] * ("ed" in ages)
    pediatric: Pediatric = "no" if not children else "yes" if adults else "only"
    return Designation(min(adults or children, default=None), pediatric)


def designation_written(cell: str) -> Designation | None:
    """None for what is no level, such as a state's own code."""
    word = NO_HELIPAD.sub("", known_word(cell)[:200]).strip(f" ,;{DASHES}")
    if word in _NO_LEVEL:
        return Designation()
    rest = re.sub(r"[\s,;/&+]|\band\b", "", _LEVEL_ALONE.sub(" ", word))
    return None if rest else designation_of(list(_LEVEL_ALONE.finditer(word)))


def pediatric_written(cell: str) -> Pediatric | None:
    word = known_word(cell)
    if re.fullmatch(r"((pa?ed\w*|children) )?only", word):
        return "only"
    said = yes_or_no(word)
    has_level = (designation_written(word) or Designation()).level is not None
    is_both = said or has_level or re.fullmatch(r"both|adult (&|and) pa?ed\w*", word)
    return "yes" if is_both else "no" if said is False else None


def helipad_written(cell: str) -> bool | Weight | None:
    """Only missing helipads are marked on the forms, so a blank has one. A national list's
    "not available" is no blank."""
    word = " ".join(cell.casefold().split())
    words = {"": True, "helipad": True, "no helipad": False, "not available": False}
    weights = {weight.value: weight for weight in Weight}
    return (words | weights).get(word, yes_or_no(word) if known_word(word) else True)


def kind_written(cell: str) -> Literal["general", "children", "other"]:
    word = known_word(cell)
    if word == "other" or _NO_EMERGENCIES.search(word):
        return "other"
    return "children" if re.search("child|pa?ediatric", word) else "general"


def open_written(cell: str) -> bool | None:
    first, *_ = (*re.findall(r"\w+", known_word(cell)), "")
    return False if re.search(r"\bclosed\b", known_word(cell)) else _OPEN.get(first)


def emergency_written(cell: str) -> bool | None:
    """A level of service, as "Basic", is a yes."""
    word = known_word(cell)
    return yes_or_no(word) is not False and not re.match(r"no\b|not\b", word) if word else None


def _level_in_words(cell: str) -> str | None:
    if (read := designation_written(cell)) is None or read.level is None:
        return read and "No level"
    ages = {"yes": ", children too", "only": ", children only", "no": ""}[read.pediatric]
    return f"Level {TRAUMA_NUMERALS.get(read.level, 'V')}{ages}"


def _helipad_in_words(cell: str) -> str | None:
    said = helipad_written(cell)
    return f"Up to {said}" if isinstance(said, Weight) else _in_words(said, "Yes", "No")


def _in_words(said: bool | None, yes: str, no: str) -> str | None:
    return None if said is None else yes if said else no


def _doubt(column: Column, columns: Sequence[Column]) -> str | None:
    if column.key in ("x", "y"):
        others = [other for other in columns if other.meaning in ("latitude", "longitude")]
        if sorted(other.key for other in others if other.values) != ["x", "y"]:
            return ""
        beyond = sum(bool(re.match(r"\W?[0-9]{4}", value)) for value in column.said)
        return "it is not in degrees" if 2 * beyond > len(column.said) else None
    if column.meaning == "hospital":
        is_numbers = column.values and not any(
            re.search(r"[^\W\d]", name) for name in column.values
        )
        return "it holds numbers, and not names" if is_numbers else None
    if column.key == "location":
        return None if any(re.search(r"[0-9]\.[0-9]{2}", value) for value in column.values) else ""
    if column.meaning == "open":
        return None if any(open_written(value) is not None for value in column.values) else ""
    return None


_KINDS = {"general": "Takes emergencies", "children": "Children only", "other": "Left out"}
_PEDIATRIC = {"no": "No", "yes": "Children too", "only": "Children only"}

HOSPITALS = Layout(
    (
        Meaning(
            "hospital",
            "Hospital's name",
            "hospital_name facility_name facname fac_name provider_name receiving_hospital "
            "receiving_facility name facility hospitals provider destination site_name "
            "organization_name organisation_name",
        ),
        Meaning(
            "former_names",
            "Former names",
            "former_name formerly previous_name previous_names old_name",
        ),
        Meaning("plan", "Plan", is_shared=True),
        Meaning(
            "group",
            "County or group",
            "county county_name county_parish parish region area",
            is_shared=True,
        ),
        Meaning("state", "State", "state_code state_name st province", is_shared=True),
        Meaning("town", "Town", "city city_town", is_shared=True),
        Meaning(
            "trauma_level",
            "Trauma level",
            "trauma trauma_center_level trauma_designation trauma_center trauma_centre trauma_ctr "
            "adult_trauma_level tc designation level",
            words={str(level): f"Level {numeral}" for numeral, level in _LEVELS.items()},
            understand=_level_in_words,
        ),
        Meaning(
            "pediatric_trauma",
            "Pediatric trauma",
            "pediatric_trauma_level trauma_ped_ctr peds_trauma pediatric pediatrics paediatric "
            "peds ped children",
            words=_PEDIATRIC,
            understand=lambda cell: _PEDIATRIC.get(pediatric_written(cell) or ""),
        ),
        Meaning(
            "burn_center",
            "Burn center",
            "burn_centre burn_unit burn burns",
            words=_YES_NO,
            understand=lambda cell: _in_words(yes_or_no(cell), "Yes", "No"),
        ),
        Meaning(
            "helipad",
            "Helipad",
            "has_helipad helistop heliport helo_pad pad",
            words=_YES_NO | {weight.value: f"Up to {weight}" for weight in Weight},
            understand=_helipad_in_words,
        ),
        Meaning("no_helipad", "No helipad"),
        Meaning(
            "helipad_weight", "Helipad's class", "helipad_class helipad_weight_class weight_class"
        ),
        Meaning(
            "phone",
            "Phone",
            "ed_phone er_phone phone_number telephone telephone_number tel contact_phone_number",
        ),
        Meaning("latitude", "Latitude", "lat y point_y"),
        Meaning("longitude", "Longitude", "lon lng long x point_x"),
        Meaning(
            "position",
            "Latitude and longitude",
            "coordinates lat_long lat_lon gps geometry wkt location",
        ),
        Meaning(
            "travel_minutes",
            "Minutes away",
            "travel_time drive_time travel_min minutes travel eta",
        ),
        *(
            Meaning(
                category,
                f"First wave, {category.capitalize()}",
                " ".join(
                    layout.format(word=word, wave=wave)
                    for layout in ("{wave}_{word}", "{word}_{wave}", "{word}")
                    for word in words.split()
                    for wave in ("first_wave", "1st_wave", "wave_1", "fw")
                ),
            )
            for category, words in WAVES.items()
        ),
        Meaning(
            "open",
            "Open or closed",
            "status facility_status facility_status_desc fac_status_type_code operating_status "
            "license_status license_status_description active",
            words={"open": "Open", "closed": "Closed, and left out"},
            understand=lambda cell: _in_words(open_written(cell), "Open", "Closed, and left out"),
        ),
        Meaning("closed", "Closed, or when", "close_date closed_date closure_date date_closed"),
        Meaning(
            "emergency",
            "Has emergency care",
            "emergency_services emergency_service emergency_department emergency_room has_ed "
            "has_er ed er 24_7_emergency_department emergency_care er_service_level_desc",
            words=_YES_NO,
            understand=lambda cell: _in_words(emergency_written(cell), "Yes", "No, and left out"),
        ),
        Meaning(
            "kind",
            "Kind of hospital",
            "hospital_type facility_type fac_type_code type",
            words=_KINDS,
            understand=lambda cell: _KINDS[kind_written(cell)],
        ),
        Meaning("notes", "Notes", "note comment comments remarks", repeats=True),
    ),
    suffices=lambda keys: "hospital" in keys,
    wanted='a column called "Hospital" or "Name"',
    doubt=_doubt,
)
