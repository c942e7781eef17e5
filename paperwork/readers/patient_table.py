"""A patient list, a roster or a paper transport log. docs/importing.md says what is understood."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from paperwork.readers import patient_columns as columns
from paperwork.readers.patient_columns import IDENTIFYING, NAME_PARTS, PATIENTS
from paperwork.tables.cells import DASHES, Row, WrongCell, says_something, short, yes_or_no
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from paperwork.tables.reading import ReadTable, read_table
from shared_models.clock import TimeWritten
from shared_models.errors import FirstwaveError
from shared_models.importing.lines import ListLine
from shared_models.importing.names import in_spoken_order
from shared_models.patients.tags import clean_tag
from shared_models.text import NAME_LENGTH_MAX, NOTE_LENGTH_MAX, clean_line, name_key
from shared_models.triage.categories import TRANSPORTED, Counts

LINES_MAX = 6000

_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ,]*")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")
_NO_TAG = re.compile(r"no(ne|t?[ -]?tag(ged)?)?|untagged|nil|missing|lost|pending|tbc")
_NOT_GONE = re.compile(
    r"((still |remain\w* )?(on|at) )?scene|no(ne|t? transport\w*)?|pending|(a)?waiting( \w+)?"
    r"|refus\w+( \w+)?|rma|ama|shelter\w* in place|(treated (and|&) )?released|morgue"
)
_CHILD_UP_TO = 8

TimeOf = Callable[[str], TimeWritten]
"""The moment at which the incident's clock read as written."""


@dataclass
class PatientTable:
    table: ReadTable
    lines: list[ListLine] = field(default_factory=list)
    refusal: FirstwaveError | None = None
    """Why nothing can be taken, until a person chooses otherwise."""


def read_patients(file: TableFile, choices: Choices, time_of: TimeOf) -> PatientTable:
    table = read_table(file, PATIENTS, choices)
    if len(table.rows) > LINES_MAX:
        raise FirstwaveError(f"A list may have at most {LINES_MAX:,} rows.")
    read = PatientTable(table)
    try:
        table.require_header()
        read.lines = _Reader(table, time_of).lines()
    except FirstwaveError as error:
        read.refusal = error
    return read


class _Reader:
    def __init__(self, table: ReadTable, time_of: TimeOf) -> None:
        self._table, self._time_of = table, time_of

    def lines(self) -> list[ListLine]:
        table, lines, above = self._table, [], Row(0, {})
        for row in table.sound_rows(("tag", *NAME_PARTS, *TRANSPORTED)):
            for key in [key for key, cell in row.cells.items() if _is_ditto(cell)]:
                row = row.holding(key, above.text(key))
            above = row
            if why := self._why_no_line(row):
                table.say(row.line, f"{why}. The row is left out.")
            # Without its tag or its count, the row would be someone else at the next import.
            elif line := table.lenient(self._tidied(row), self._line, ("tag", *TRANSPORTED)):
                lines.append(line)
        if not lines:
            nothing = f"{table.file.name} has a header, and no patient or trip under it."
            raise FirstwaveError(" ".join((nothing, *table.remarks[:3])))
        return lines

    def _why_no_line(self, row: Row) -> str:
        def is_merged(key: str) -> bool:
            return self._table.is_merged(row.line, key)

        if any(re.fullmatch("(grand |sub)?totals?:?", row.word(key)) for key in row.cells):
            return "it is taken for a total"
        if is_merged("tag") or (is_merged("name") and not row.text("tag")):
            return "its tag or name is merged with the row above, so it is no one new"
        if any(row.word(key) for key in (*IDENTIFYING, *TRANSPORTED)):
            is_shared = any(map(is_merged, TRANSPORTED)) and not _says_who(row)
            is_counted = is_shared and not any(map(row.word, TRANSPORTED))
            return "its count is merged with the row above, and counts once" if is_counted else ""
        return "it names no patient or trip"

    def _tidied(self, row: Row) -> Row:
        """With its name in one cell, and no text that is too long or that stands for nothing."""
        parts = {key: _given(row, key) for key in NAME_PARTS}
        whole = set(name_key(parts["name"].replace(",", " ")).split())
        halves = [key for key in ("first_name", "last_name") if parts[key]]
        if len(halves) == 2:
            parts["name"] = ""
        elif not halves or whole > set(name_key(parts[halves[0]]).split()):
            parts = {"name": in_spoken_order(parts["name"])}
        elif halves == ["last_name"]:
            parts |= {"first_name": parts["name"], "name": ""}
        room = _given(row, "room") and f"Room {re.sub('(?i)^room ', '', _given(row, 'room'))}"
        row = row.holding("name", " ".join(filter(None, parts.values())))
        row = row.holding("notes", "; ".join(filter(None, (room, _given(row, "notes")))))
        for key in ("hospital", "vehicle"):
            if _NOT_GONE.fullmatch(row.word(key)[:100]):
                said = f'"{row.labels[key]}" is "{short(row.text(key))}"'
                self._table.say(row.line, f"{said}, which is no {key}.")
                row = row.holding(key, "")
        for key in ("name", "notes", "sector", "vehicle", "hospital"):
            most, text = NOTE_LENGTH_MAX if key == "notes" else NAME_LENGTH_MAX, _given(row, key)
            if len(text) > most:
                label = row.labels.get(key, "Name")
                self._table.say(row.line, f'"{label}" is cut to {most:,} characters.')
                text = f"{text[: most - 1]}\N{HORIZONTAL ELLIPSIS}"
            row = row.holding(key, text)
        return row

    def _line(self, row: Row) -> ListLine:
        tag, name, counts, category = _tag(row), row.text("name"), _counts(row), row.category()
        vehicle, hospital, is_one = row.text("vehicle"), row.text("hospital"), _says_who(row)
        if counts.total == 1 and is_one:
            # A tick under I, D or M is this patient's category.
            category = category or next(counts.one_by_one())
        elif counts.total and is_one and all(counts[kind] < 2 for kind in TRANSPORTED):
            self._table.say(row.line, "more than one category is ticked, so no tick is taken.")
        elif counts.total and is_one:
            raise FirstwaveError(
                "A row is one patient, or a head count with no tag or name. This is both."
            )
        if not (is_one or counts.total):
            raise FirstwaveError("It has no tag, name, category or count.")
        if not (is_one or vehicle or hospital):
            raise FirstwaveError("A head count needs the vehicle or the hospital to which it left.")
        travel = columns.travel_written(row.text("travel"))
        if travel is None and _given(row, "travel"):
            raise row.wrong("travel", "one of walks, wheelchair, stretcher, ALS")
        age_group, time = _age_group(row), _DATE.sub("", _given(row, "time"))
        ticked = "Female" if yes_or_no(row.text("sex_female")) else ""
        return ListLine(
            number=row.line,
            tag=tag,
            category=category,
            name=name,
            notes=row.text("notes"),
            sex=columns.sex_written(row.text("sex")) or ticked,
            age_group=age_group,
            travel=travel,
            sector=row.text("sector"),
            vehicle=vehicle,
            hospital=hospital,
            time=time if vehicle or hospital else "",
            left_ms=self._left_ms(row, time) if time and (vehicle or hospital) else None,
            counts=None if is_one else counts,
        )

    def _left_ms(self, row: Row, time: str) -> int:
        try:
            read = self._time_of(time)
        except FirstwaveError:
            raise row.wrong("time", "a time on the 24-hour clock, as 14:05 or 1405") from None
        if read.doubt:
            self._table.say(row.line, read.doubt)
        return read.time_ms


def _is_ditto(cell: str) -> bool:
    return cell.lower() in ("''", '"', "\N{DITTO MARK}", "ditto", "same")


def _given(row: Row, column: str) -> str:
    is_known = says_something(row.text(column))
    return clean_line(row.text(column)[: 2 * NOTE_LENGTH_MAX], "", 10**6) if is_known else ""


def _says_who(row: Row) -> bool:
    """A category that could not be read, and was left out, still stood for someone."""
    return any(_given(row, key) for key in ("tag", *NAME_PARTS)) or (
        "category" in row.cells and (not row.text("category") or bool(_given(row, "category")))
    )


def _tag(row: Row) -> str:
    try:
        # A program that took the column for numbers writes 101 as 101.0.
        written = re.sub(r"^#|^([0-9]+)\.0$", r"\1", _given(row, "tag"))
        tag = "" if _NO_TAG.fullmatch(written.lower()) else clean_tag(written)
    except FirstwaveError as error:
        raise WrongCell(error.message, "tag") from None
    if _ROUNDED.fullmatch(tag):
        raise row.wrong("tag", "whole. A spreadsheet has rounded it: format the column as text")
    return tag


def _counts(row: Row) -> Counts:
    for category in TRANSPORTED:
        if (ticked := yes_or_no(row.text(category))) is not None:
            row = row.holding(category, str(int(ticked)))
    return row.counts()


def _age_group(row: Row) -> str | None:
    """Only the group is kept: an exact age helps to identify someone."""
    word = _DATE.sub("", row.word("age")[:100]).strip(f" /(){DASHES}")
    years = re.fullmatch(r"~?\s*([0-9]{1,3})(?:[.,][0-9]+)?\s*(s|y|yo|y/o|yrs?|years?)?", word)
    if years:
        return "child" if int(years[1]) <= _CHILD_UP_TO else "adult"
    if re.fullmatch(r"child|infant|ped\w*|[0-9]{1,2}\s*(mo|months?|weeks?|days?)", word):
        return "child"
    if word == "adult" or not _given(row, "age"):
        return word or None
    raise WrongCell("The age is not understood.", "age")
