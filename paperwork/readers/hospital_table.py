"""An agency's table of hospitals, as it is really kept. docs/plans.md says what is understood."""

import re
from dataclasses import dataclass, field, replace
from typing import Literal

from paperwork.tables.cells import DASHES, Row, meanings_of
from paperwork.tables.reading import Cells, ReadTable, heading_key, read_table
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import HOSPITALS_MAX, TRAUMA_NUMERALS, FirstWave, Hospital, Weight
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import TRANSPORTED, Category

_WAVES = {
    "immediate": "immediate i imm red",
    "delayed": "delayed d del yellow",
    "minor": "minor m min green",
}
_WAVE_HEADINGS = {
    category: " ".join(
        layout.format(word=word, wave=wave)
        for word in words.split()
        for wave in ("first_wave", "1st_wave", "1_st_wave", "wave_1", "fw")
        for layout in ("{word}", "{wave}_{word}", "{word}_{wave}")
    )
    for category, words in _WAVES.items()
}
_MEANINGS = meanings_of(
    {
        "hospital": "name hospital_name hospitals facility facility_name receiving_hospital "
        "receiving_facility destination",
        "former_names": "former_name formerly previous_name previous_names old_name",
        "plan": "",
        "group": "county region area",
        "trauma_level": "trauma level trauma_center trauma_centre trauma_center_level tc "
        "designation trauma_designation",
        "pediatric_trauma": "pediatric pediatrics paediatric peds ped peds_trauma children",
        "burn_center": "burn burns burn_centre burn_unit",
        "helipad": "helistop heliport helo_pad pad has_helipad",
        "no_helipad": "",
        "helipad_weight": "helipad_class helipad_weight_class weight_class",
        "phone": "telephone tel phone_number ed_phone er_phone",
        "latitude": "lat",
        "longitude": "lon lng long",
        "travel_minutes": "minutes travel travel_time drive_time travel_min eta",
        "notes": "note comment comments remarks",
        **_WAVE_HEADINGS,
    }
)

_LEVELS = {numeral: level for level, numeral in TRAUMA_NUMERALS.items()} | {"V": 5}
_NUMERAL = r"([1-5]|iv|v|i{1,3})"
_CENTER = r"(?:\s*(?:tc|trauma(?:\s+cent(?:er|re))?)\b)?"
_AGES = (
    r"(?:\s*\(?\s*(?P<ages>adults?\s*(?:&|and|/|\+)\s*pa?ed\w*"
    r"|pa?ed(?:s|iatrics?)?\b(?:\s+only)?|adults?\b)\.?\s*\)?)?"
)
_LEVEL_IN_NAME = re.compile(rf"\b(?:level|lvl)[\s.-]*{_NUMERAL}\b{_CENTER}{_AGES}{_CENTER}", re.I)
_LEVEL_ALONE = re.compile(
    rf"(?:tc|trauma)?\s*(?:level|lvl|l)?[\s.-]*{_NUMERAL}(?:[.,]0+)?\b{_CENTER}{_AGES}{_CENTER}",
    re.I,
)
_NO_HELIPAD = re.compile(r"\(?\bno[\s-]+heli(?:pad|port|stop)\b\)?", re.I)
_PHONE = re.compile(r"(?:\+?1[\s.-]?)?\(?[0-9]{3}\)?[\s.-]?[0-9]{3}[\s.-][0-9]{4}")
_HEADING = re.compile(
    r"(.*?)\s*(?:\b(?:hospitals|facilities|centers)\b:?|:)"
    r"|(.*\b(?:county|counties|region)|other|out of area)",
    re.I,
)
_TOTALS = ("total", "totals", "grand total", "sum")
_NONE = ("no", "none", "0", "non-trauma", "not designated", "false", *DASHES)

_Pediatric = Literal["no", "yes", "only"]


@dataclass
class HospitalTable:
    plans: dict[str, list[Hospital]] = field(default_factory=dict)
    """By the `plan` column. Without one, there is a single entry with a blank name."""
    warnings: list[str] = field(default_factory=list)


def read_hospitals(name: str, data: bytes) -> HospitalTable:
    wanted = 'a column called "Hospital" or "Name"'
    table = read_table(
        name, data, _MEANINGS, suffices=lambda keys: "hospital" in keys, wanted=wanted
    )
    table = _with_lettered_columns(table)
    read = HospitalTable(warnings=table.warnings)
    rows = [Row(line, table.named(cells), table.labels) for line, cells in table.rows]
    first_lines: dict[tuple[str, str], tuple[int, Hospital]] = {}
    group = plan = ""
    for row in rows:
        with row.naming_line():
            # A merged cell, or a value written once above those that share it, reads as a blank.
            plan = name_key(row.text("plan")) or plan
            if (heading := _heading_in(row, rows)) is not None:
                group = heading
            elif (
                set(row.cells) - {"plan"} and row.word("hospital").removesuffix(":") not in _TOTALS
            ):
                hospital = hospital_in(row, clean_line(row.text("group"), "The group") or group)
                line, first = first_lines.setdefault(
                    (plan, name_key(hospital.name)), (row.line, hospital)
                )
                if replace(first, name=hospital.name) != hospital:
                    raise FirstwaveError(
                        f"{hospital.name} is also on line {line}, with other values. Keep one."
                    )
                if line != row.line:
                    read.warnings.append(f"Line {row.line} repeats line {line}, and is left out.")
                    continue
                read.plans.setdefault(plan, []).append(hospital)
                if len(read.plans[plan]) > HOSPITALS_MAX:
                    raise FirstwaveError(f"A plan may have at most {HOSPITALS_MAX} hospitals.")
    if not read.plans:
        raise FirstwaveError(f"{name} has a header, and no hospital under it.")
    return read


def _with_lettered_columns(table: ReadTable) -> ReadTable:
    """On the paper form, "I D M" stand some lines below the header, under "1st Wave" and others."""
    at = table.columns.index("hospital")
    if any(wave in table.columns for wave in _WAVES):
        return table
    for skipped, (_, cells) in enumerate(table.rows[:8], 1):
        lettered = [_MEANINGS.get(heading_key(cell), "") for cell in cells]
        if all(category in lettered for category in ("immediate", "delayed")):
            columns: Cells = [*table.columns, *[""] * len(cells)]
            for category in (wave for wave in _WAVES if wave in lettered):
                columns[lettered.index(category)] = category
            return ReadTable([""] * len(columns), columns, table.rows[skipped:])
        if any(cells[at : at + 1]):
            break
    return table


def _heading_in(row: Row, rows: list[Row]) -> str | None:
    """The group that a row begins, if it is a heading such as "Sonoma County"."""
    said = {column: cell for column, cell in row.cells.items() if column != "plan"}
    if _HEADING.fullmatch(said.get("hospital", "")):
        said.pop("notes", None)
    if len(said) != 1:
        return None
    ((column, text),) = said.items()
    if column not in ("hospital", "group") and not _HEADING.fullmatch(text):
        return None
    text = clean_line(text, "A heading or a name", 200).strip(f"{DASHES}*= ")
    if heading := _HEADING.fullmatch(text):
        return heading[1] or heading[2] or ""
    is_shouted = text.isupper() and " " not in text and len(text) > 5
    names = (other.text("hospital") for other in rows[:50] if len(other.cells) > 1)
    if is_shouted and not all(map(str.isupper, names)):
        return text.title()
    return text if column == "group" else None


def hospital_in(row: Row, group: str) -> Hospital:
    """The paper form writes the level, the phone and "No Helipad" into the name's own cell."""
    written = row.required("hospital")
    remarks = f"{written} {row.text('notes')}"
    in_name, phone = _LEVEL_IN_NAME.search(remarks), _PHONE.search(written)
    name = _PHONE.sub("", _NO_HELIPAD.sub("", _LEVEL_IN_NAME.sub("", written)))
    name = clean_line(re.sub(r"\(\s*\)", "", name), "The name").strip(f" ,;*{DASHES}")
    if not name:
        raise row.wrong("hospital", "a name")
    level = _level_in(row) or in_name
    helipad, weight = _helipad(row, remarks)
    minutes = re.sub(r"\s*min\w*\.?$", "", row.word("travel_minutes"))
    latitude, longitude = _degrees(row, "latitude", 90, "ns"), _degrees(row, "longitude", 180, "ew")
    if (latitude is None) != (longitude is None):
        raise FirstwaveError(
            f"{name} has only one of latitude and longitude. Give both or neither."
        )
    travel = Row(row.line, {"travel_minutes": minutes}).number("travel_minutes", 1440)
    if travel is not None and travel < 0:
        raise row.wrong("travel_minutes", "0 or more")
    waves = {category: first_wave_in(row, category) for category in TRANSPORTED}
    former = (clean_line(part, "A former name") for part in row.text("former_names").split(";"))
    return Hospital(
        name=name,
        group=group,
        trauma_level=int(_LEVELS.get(level[1].upper(), level[1])) if level else None,
        pediatric_trauma=_pediatric(row, level["ages"] or "" if level else ""),
        burn_center=bool(row.optional("burn_center", {"yes": True, "no": False})),
        helipad=helipad,
        helipad_weight=weight,
        phone=clean_line(row.text("phone"), "The phone number") or (phone[0] if phone else ""),
        first_wave={category: wave for category, wave in waves.items() if wave is not None},
        latitude=latitude,
        longitude=longitude,
        travel_minutes=None if travel is None else round(travel),
        former_names=tuple(part for part in former if part.strip(DASHES)),
    ).once_called()


def first_wave_in(row: Row, category: Category) -> FirstWave | None:
    word = row.word(category)
    return "-" if word == "none" or (word and not word.strip(DASHES)) else row.count(category)


def _level_in(row: Row) -> re.Match[str] | None:
    word = _NO_HELIPAD.sub("", row.word("trauma_level")).strip(" ,;")
    if not word or word in _NONE:
        return None
    if found := _LEVEL_ALONE.fullmatch(word):
        return found
    raise row.wrong("trauma_level", 'a level such as 2, II or "Level 2 TC", or blank')


def _pediatric(row: Row, ages: str) -> _Pediatric:
    choices: dict[str, _Pediatric] = {"yes": "yes", "no": "no", "only": "only"}
    choices |= dict.fromkeys(("pediatric only", "peds only", "children only"), "only")
    choices |= dict.fromkeys(("adult & ped", "adult and pediatric", "both"), "yes")
    said, ages = row.optional("pediatric_trauma", choices), ages.lower()
    return said or ("no" if "ed" not in ages else "yes" if "adult" in ages else "only")


def _helipad(row: Row, remarks: str) -> tuple[bool, Weight | None]:
    """Only missing helipads are marked on the forms, so a blank has one."""
    weights = {weight.value: weight for weight in Weight}
    words = {"yes": True, "no": False, "helipad": True, "no helipad": False}
    is_missing = _NO_HELIPAD.search(
        f"{remarks} {row.text('trauma_level')} {row.text('no_helipad')}"
    )
    if is_missing or row.optional("no_helipad", {"yes": True, "no": False}):
        return False, None
    said = row.optional("helipad", {**words, **weights})
    weight = said if isinstance(said, Weight) else row.optional("helipad_weight", weights)
    return said is not False, weight


def _degrees(row: Row, column: str, limit: int, hemispheres: str) -> float | None:
    read = re.fullmatch(rf"(.*?)\s*°?\s*([{hemispheres}])?", row.word(column))
    assert read
    number = Row(row.line, {column: read[1]}).number(column, limit)
    return -abs(number) if number is not None and read[2] == hemispheres[1] else number
