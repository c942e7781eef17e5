"""One hospital, from a row of a table or from the form that is typed in the app."""

import re

from paperwork.readers import hospital_columns as columns
from paperwork.readers.hospital_columns import LEVEL_IN_NAME, NO_HELIPAD, Designation, Pediatric
from paperwork.tables.cells import DASHES, Row, WrongCell, yes_or_no
from shared_models.incident.location import Position
from shared_models.plans.plan import FirstWave, Hospital, Weight
from shared_models.text import NAME_LENGTH_MAX, clean_line
from shared_models.triage.categories import TRANSPORTED, Category

_PHONE = re.compile(r"(?:\+?1[\s.-]?)?\(?[0-9]{3}\)?[\s.-]?[0-9]{3}[\s.-][0-9]{4}")
_YES_NO = {"yes": True, "no": False}


def hospital_in(row: Row, group: str) -> Hospital:
    """The paper form writes the level, the phone and "No Helipad" into the name's own cell."""
    written = row.required("hospital")[:1000]
    remarks = f"{written} {row.text('notes')[:1000]}"
    phone = _PHONE.search(written)
    name = _PHONE.sub("", NO_HELIPAD.sub("", LEVEL_IN_NAME.sub("", written)))
    name = clean_line(re.sub(r"\(\s*\)", "", name), "The name").strip(f" ,;*{DASHES}")
    if not name:
        raise row.wrong("hospital", "a name")
    designation, (helipad, weight) = _designation(row, remarks), _helipad(row, remarks)
    waves = {category: _first_wave(row, category) for category in TRANSPORTED}
    former = (clean_line(part, "A former name") for part in row.text("former_names").split(";"))
    position = position_in(row)
    return Hospital(
        name=name,
        group=group,
        trauma_level=designation.level,
        pediatric_trauma=_pediatric(row, designation),
        burn_center=bool(row.optional("burn_center", _YES_NO)),
        helipad=helipad,
        helipad_weight=weight,
        phone=_phone(row) or (phone[0] if phone else ""),
        first_wave={category: wave for category, wave in waves.items() if wave is not None},
        latitude=position.latitude if position else None,
        longitude=position.longitude if position else None,
        travel_minutes=_minutes(row),
        former_names=tuple(part for part in former if part.strip(DASHES)),
    ).once_called()


def position_in(row: Row) -> Position | None:
    if row.word("position") and not (row.word("latitude") or row.word("longitude")):
        pair = re.findall(r"-?[0-9]+\.[0-9]+", row.text("position")[:200])
        if len(pair) != 2:
            raise row.wrong("position", "a latitude and a longitude, as 38.44, -122.71")
        # A map's own way of writing a point has the longitude first.
        pair = pair[::-1] if row.word("position").startswith("point") else pair
        row = row.holding("latitude", pair[0]).holding("longitude", pair[1])
    latitude, longitude = _degrees(row, "latitude", 90, "ns"), _degrees(row, "longitude", 180, "ew")
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        given = "longitude" if latitude is None else "latitude"
        raise WrongCell("It has only one of latitude and longitude. Give both or neither.", given)
    return Position(latitude, longitude)


def _degrees(row: Row, column: str, limit: int, hemispheres: str) -> float | None:
    read = re.fullmatch(rf"(.*?)\s*°?\s*([{hemispheres}])?", row.word(column)[:100])
    assert read
    number = row.holding(column, read[1].strip(DASHES) and read[1]).number(column, limit)
    return -abs(number) if number is not None and read[2] == hemispheres[1] else number


def _minutes(row: Row) -> int | None:
    bare = re.sub(r"\s*min\w*\.?$", "", row.word("travel_minutes")[:100])
    minutes = row.holding("travel_minutes", bare).number("travel_minutes", 1440)
    if minutes is not None and minutes < 0:
        raise row.wrong("travel_minutes", "0 or more")
    return None if minutes is None else round(minutes)


def _phone(row: Row) -> str:
    if len(row.text("phone")) > NAME_LENGTH_MAX:
        raise row.wrong("phone", f"at most {NAME_LENGTH_MAX} characters")
    return clean_line(row.text("phone"), "The phone number") if row.word("phone") else ""


def _first_wave(row: Row, category: Category) -> FirstWave | None:
    word = row.word(category)
    return "-" if word == "none" or (word and not word.strip(DASHES)) else row.count(category)


def _designation(row: Row, remarks: str) -> Designation:
    written = columns.designation_written(row.text("trauma_level"))
    if written is None:
        raise row.wrong("trauma_level", 'a level such as 2, II or "Level 2 TC", or blank')
    in_name = list(LEVEL_IN_NAME.finditer(remarks))
    designation = written if written.level else columns.designation_of(in_name)
    childrens = columns.designation_written(row.text("pediatric_trauma")) or Designation()
    is_childrens = childrens.level and not (
        designation.level or yes_or_no(row.text("pediatric_trauma"))
    )
    return Designation(childrens.level, "only") if is_childrens else designation


def _pediatric(row: Row, designation: Designation) -> Pediatric:
    said = columns.pediatric_written(row.text("pediatric_trauma"))
    if said is None and row.word("pediatric_trauma"):
        raise row.wrong("pediatric_trauma", "one of yes, no, only")
    is_childrens = columns.kind_written(row.text("kind")) == "children"
    is_overruled = yes_or_no(row.text("pediatric_trauma")) is not None
    if is_childrens or (designation.pediatric == "only" and not is_overruled):
        return "only"
    return said or designation.pediatric


def _helipad(row: Row, remarks: str) -> tuple[bool, Weight | None]:
    elsewhere = f"{remarks} {row.text('trauma_level')} {row.text('no_helipad')}"
    if NO_HELIPAD.search(elsewhere) or row.optional("no_helipad", _YES_NO):
        return False, None
    said = columns.helipad_written(row.text("helipad"))
    if said is None:
        raise row.wrong("helipad", f"one of yes, no, {', '.join(Weight)}")
    weights = {weight.value: weight for weight in Weight}
    weight = said if isinstance(said, Weight) else row.optional("helipad_weight", weights)
    return said is not False, weight
