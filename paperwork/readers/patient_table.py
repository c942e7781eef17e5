"""A patient list or a paper transport log. docs/importing.md says what is understood."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from paperwork.tables.cells import DASHES, Row, meanings_of
from paperwork.tables.reading import read_table
from shared_models.errors import FirstwaveError
from shared_models.importing.patients import ListLine
from shared_models.patients.tags import clean_tag
from shared_models.text import NOTE_LENGTH_MAX, clean_line
from shared_models.triage.categories import Category, Counts

LINES_MAX = 6000

_MEANINGS = meanings_of(
    {
        "tag": "tag_number tag_no tag_id triage_tag triage_tag_number "
        "patient_id patient_number id barcode",
        "category": "triage triage_category priority triage_priority status condition color colour",
        "name": "patient patient_name full_name",
        "first_name": "given_name first",
        "last_name": "surname family_name last",
        "age": "age_group",
        "sex": "gender",
        "notes": "note injuries injury complaint chief_complaint comment comments remarks",
        "sector": "found_in location",
        "vehicle": "unit ambulance transport_unit transporting_unit unit_id medic",
        "hospital": (
            "destination receiving_hospital receiving_facility facility destination_hospital"
        ),
        "time": "left departed departure departure_time time_left time_departed time_out off_scene",
        "immediate": "i red",
        "delayed": "d yellow",
        "minor": "m green",
    }
)
_IDENTIFYING = ("tag", "category", "name", "last_name", "vehicle", "hospital")
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ,]*")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")
_SEXES = {"female": "Female", "f": "Female", "male": "Male", "m": "Male"}
_CHILD_UP_TO = 8


@dataclass(frozen=True)
class PatientTable:
    lines: list[ListLine]
    warnings: list[str]


def read_patients(name: str, data: bytes, time_of: Callable[[str], int]) -> PatientTable:
    """`time_of` gives the moment at which the incident's clock read as written."""
    table = read_table(
        name,
        data,
        _MEANINGS,
        suffices=lambda columns: any(key in columns for key in _IDENTIFYING),
        wanted='a column called "Tag", "Name", "Category", "Vehicle" or "Hospital"',
    )
    if len(table.rows) > LINES_MAX:
        raise FirstwaveError(f"A list may have at most {LINES_MAX:,} rows.")
    warnings = table.warnings
    lines, above = [], dict[str, str]()
    for number, cells in table.rows:
        named = {
            key: above.get(key, "") if _is_ditto(cell) else cell
            for key, cell in table.named(cells).items()
        }
        row, above = Row(number, named, table.labels), named
        if any(row.word(key).removesuffix(":") in ("total", "totals") for key in named):
            warnings.append(f"Line {number} is taken for a total, and is left out.")
        elif any(row.word(key) for key in (*_IDENTIFYING, "first_name", *Category)):
            with row.naming_line():
                lines.append(_line(row, time_of))
            if row.word("age").strip(DASHES) and lines[-1].age_group is None:
                warnings.append(f"The age on line {number} is not understood, and is left out.")
        else:
            warnings.append(f"Line {number} names no patient or trip, and is left out.")
    if not lines:
        raise FirstwaveError(f"{name} has a header, and no patient or trip under it.")
    return PatientTable(lines, warnings)


def _is_ditto(cell: str) -> bool:
    return cell.lower() in ("''", '"', "\N{DITTO MARK}", "ditto", "same")


def _line(row: Row, time_of: Callable[[str], int]) -> ListLine:
    def given(column: str, length_max: int = 80) -> str:
        is_known = row.word(column).strip(DASHES)
        return clean_line(row.text(column), f'"{column}"', length_max) if is_known else ""

    tag = clean_tag(given("tag", 200))
    if _ROUNDED.fullmatch(tag):
        raise row.wrong("tag", "whole. A spreadsheet has rounded it: format the column as text")
    name = given("name") or f"{given('first_name')} {given('last_name')}".strip()
    time, counts, category = _DATE.sub("", given("time")), _ticks_as_counts(row), row.category()
    if counts.total == 1 and (tag or name or category):
        # A tick under I, D or M is this patient's category.
        category = category or next(counts.one_by_one())
    elif counts.total and (tag or name or category):
        raise FirstwaveError(
            "A row is one patient, or a head count with no tag or name. This is both."
        )
    is_head_count = counts.total and not (tag or name or category)
    if is_head_count and not (given("vehicle") or given("hospital")):
        raise FirstwaveError("A head count needs the vehicle or the hospital to which it left.")
    if not (is_head_count or tag or name or category):
        raise FirstwaveError(
            "This row has a vehicle or a hospital, and no tag, name, category or count."
        )
    return ListLine(
        number=row.line,
        tag=tag,
        category=category,
        name=name,
        notes=given("notes", NOTE_LENGTH_MAX),
        sex=_SEXES.get(row.word("sex"), ""),
        age_group=_age_group(row),
        sector=given("sector"),
        vehicle=given("vehicle"),
        hospital=given("hospital"),
        time=time,
        left_ms=time_of(time) if time else None,
        counts=counts if is_head_count else None,
    )


def _ticks_as_counts(row: Row) -> Counts:
    ticks = {
        category.value: "1"
        for category in Category
        if row.word(category) in ("x", "y", "yes", "\N{CHECK MARK}")
    }
    return Row(row.line, {**row.cells, **ticks}, row.labels).counts()


def _age_group(row: Row) -> str | None:
    """Only the group is kept: an exact age helps to identify someone."""
    word = row.word("age")
    years = re.fullmatch(r"~?\s*([0-9]{1,3})(?:[.,][0-9]+)?\s*(s|y|yo|y/o|yrs?|years?)?", word)
    if years:
        return "child" if int(years[1]) <= _CHILD_UP_TO else "adult"
    if re.fullmatch(r"child|infant|ped\w*|[0-9]{1,2}\s*(mo|months?|weeks?|days?)", word):
        return "child"
    return "adult" if word == "adult" else None
