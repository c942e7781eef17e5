"""An agency's table of hospitals, as it is really kept. docs/plans.md says what is understood."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from statistics import median

from paperwork.readers import hospital_columns as columns
from paperwork.readers.hospital_area import Area, Listed, middle_of
from paperwork.readers.hospital_columns import HOSPITALS, WAVES
from paperwork.readers.hospital_row import hospital_in
from paperwork.tables.cells import DASHES, Row, short, yes_or_no
from paperwork.tables.columns import Choices, cell_at
from paperwork.tables.files import Rows, TableFile
from paperwork.tables.reading import ReadTable, read_table
from shared_models.errors import FirstwaveError
from shared_models.incident.location import Position, position_of
from shared_models.plans.plan import HOSPITALS_MAX, Hospital
from shared_models.text import NAME_LENGTH_MAX, clean_line, name_key, plural

_HEADING = re.compile(
    r"(.*?)\s*(?:\b(?:hospitals|facilities|centers)\b:?|:)"
    r"|(.*\b(?:county|counties|region)|other|out of area)",
    re.I,
)
_OF_ONE_HOSPITAL = re.compile(
    r"\b(hospital|medical|center|centre|clinic|health\w*|infirmary|memorial|general)\b", re.I
)
_TOTAL = re.compile(r"(grand |sub-? ?)?totals?\b.*|.*\b(sub)?totals?:?|sum:?")
_FAR_OFF_KM = 1500


@dataclass
class HospitalTable:
    table: ReadTable
    area: Area
    rows: Rows = field(default_factory=list)
    """Those of the area that was asked for."""
    counties: Counter[str] = field(default_factory=Counter)
    """With the number of rows in each, whatever the area."""
    plans: dict[str, list[Hospital]] = field(default_factory=dict)
    """By the `plan` column. Without one, there is a single entry with a blank name."""
    refusal: FirstwaveError | None = None
    """Why nothing can be taken, until a person chooses otherwise."""


def read_hospitals(file: TableFile, choices: Choices, area: Area) -> HospitalTable:
    table = _with_lettered_columns(read_table(file, HOSPITALS, choices))
    read = HospitalTable(table, area)
    try:
        table.require_header()
        listed = list(_listed(table))
        read.counties = Counter(filter(None, (one.county for one in listed)))
        wanted = area.narrowed(listed)
        lines = {one.row.line for one in wanted}
        read.rows = [row for row in table.rows if row[0] in lines]
        if listed and not wanted:
            raise FirstwaveError("No hospital in the table has a position within that distance.")
        read.plans = _plans(table, wanted)
        _tell_what_is_unseen(read, (one.row for one in listed if one.row.line not in lines))
    except FirstwaveError as error:
        read.refusal = error
    return read


def _plans(table: ReadTable, wanted: Sequence[Listed]) -> dict[str, list[Hospital]]:
    receiving = [one for one in wanted if not _is_no_destination(table, one.row)]
    sizes = Counter(plan for plan, _ in {(one.plan, one.row.word("hospital")) for one in receiving})
    if (most := max(sizes.values(), default=0)) > HOSPITALS_MAX:
        raise FirstwaveError(
            f"That is {most:,} hospitals, and a plan may have at most {HOSPITALS_MAX} hospitals. "
            "Narrow the list by county or distance.",
            code="too_many_hospitals",
        )
    plans: dict[str, dict[str, tuple[Row, Hospital]]] = {}
    for row, plan, group in _told_apart(table, receiving):
        if columns.helipad_written(row.text("helipad")) is None:
            # A blank would mean that it has one.
            table.say(row.line, f"{row.wrong('helipad', 'yes or no')} It is taken to have none.")
            row = row.holding("helipad", "no")
        if hospital := table.lenient(row, partial(hospital_in, group=group), needs=["hospital"]):
            _add(table, plans.setdefault(plan, {}), row, hospital)
    if not plans:
        why = " ".join(table.remarks[:3])
        raise FirstwaveError(
            f"{table.file.name} has a header, and no hospital under it. {why}".strip()
        )
    return {plan: _placed(table, list(found.values())) for plan, found in plans.items()}


def _add(
    table: ReadTable, found: dict[str, tuple[Row, Hospital]], row: Row, hospital: Hospital
) -> None:
    first_row, first = found.setdefault(name_key(hospital.name), (row, hospital))
    if first_row is not row:
        how = "" if replace(first, name=hospital.name) == hospital else ", with other values"
        table.say(
            row.line, f"{hospital.name} is also on line {first_row.line}{how}. The row is left out."
        )


def _told_apart(table: ReadTable, listed: Sequence[Listed]) -> Iterator[Listed]:
    """A chain's hospitals may share a name, and then each is given its town's."""
    places = {(one.row.word("hospital"), one.row.word("town")) for one in listed}
    towns = Counter(name for name, _ in places)
    for row, plan, group in listed:
        if row.word("hospital") and row.word("town") and towns[row.word("hospital")] > 1:
            name, town = short(row.text("hospital")), row.text("town")[:17]
            table.say(row.line, f"several are called {name}, so each is given its town's name.")
            row = row.holding("hospital", f"{name} ({town})")
        yield Listed(row, plan, group)


def _is_no_destination(table: ReadTable, row: Row) -> bool:
    reasons = {
        "is closed": columns.open_written(row.text("open")) is False
        or (row.word("closed") and yes_or_no(row.text("closed")) is not False)
        or re.search(r"\bclosed\b", row.word("hospital")),
        "has no emergency service": columns.emergency_written(row.text("emergency")) is False,
        f'is of the kind "{short(row.text("kind"))}", which takes no emergencies': (
            columns.kind_written(row.text("kind")) == "other"
        ),
    }
    reason = next((reason for reason, holds in reasons.items() if holds), "")
    if reason:
        table.say(row.line, f"{short(row.text('hospital'))} {reason}. The row is left out.")
    elif row.word("open") and columns.open_written(row.text("open")) is None:
        table.say(row.line, f"{row.wrong('open', 'open or closed')} It is taken for open.")
    return bool(reason)


def _tell_what_is_unseen(read: HospitalTable, outside: Iterable[Row]) -> None:
    table = read.table
    for column in table.unread:
        for line, cells in read.rows:
            if cell_at(cells, column.at).casefold() == "closed":
                table.say(line, f'"{column.title}" says closed, but that column is not read.')
    measured = outside if read.area.within_km else ()
    if unplaced := sum(not (row.word("latitude") or row.word("position")) for row in measured):
        table.asides.append(f"Not measured, for want of a position: {plural(unplaced, 'row')}.")


def _placed(table: ReadTable, found: Sequence[tuple[Row, Hospital]]) -> list[Hospital]:
    """Advice goes by distance, so a position that cannot be right is worse than none."""
    known = [at for _, hospital in found if (at := position_of(hospital)) and any(at)]
    middle = middle_of(known) or Position(0, 0)
    usual_km = median(map(middle.km_to, known)) if known[2:] else 0
    hospitals = []
    for row, hospital in found:
        at = position_of(hospital)
        if at and (not any(at) or middle.km_to(at) > max(_FAR_OFF_KM, 10 * usual_km)):
            why = "is far from the others: a sign may be lost" if any(at) else "is no place"
            # Of two, either may be the wrong one.
            is_known_wrong = len(known) != 2 or not any(at)
            done = "It is left out." if is_known_wrong else "Check it."
            table.say(row.line, f"the position of {hospital.name}, {at}, {why}. {done}")
            if is_known_wrong:
                hospital = replace(hospital, latitude=None, longitude=None)
        hospitals.append(hospital)
    return hospitals


def _listed(table: ReadTable) -> Iterator[Listed]:
    """Without the headings and totals that stand among them."""
    rows = list(table.sound_rows(["hospital"]))
    group = plan = ""
    for row in rows:
        # A value written once above those that share it reads as a blank.
        plan = name_key(row.text("plan")) or plan
        name = row.word("hospital")[:200]
        if (heading := _heading_in(row, rows)) is not None:
            group = heading
            if len(table.columns) == 1:
                table.say(row.line, f'"{short(row.text("hospital"))}" is taken for a heading.')
        elif set(row.cells) - {"plan"} and (
            _OF_ONE_HOSPITAL.search(name) or not _TOTAL.fullmatch(name or row.word("group")[:200])
        ):
            own = clean_line(row.text("group")[:NAME_LENGTH_MAX], "The group")
            yield Listed(row, plan, own if row.word("group") else group)


def _with_lettered_columns(table: ReadTable) -> ReadTable:
    """On the paper form, "I D M" stand some lines below the header, under "1st Wave" and others."""
    names = table.column("hospital")
    if names is None or any(map(table.column, WAVES)):
        return table
    for skipped, (_, cells) in enumerate(table.rows[:8], 1):
        lettered = [key for _, key in map(HOSPITALS.guess, cells)]
        if all(category in lettered for category in ("immediate", "delayed")):
            waves = {lettered.index(wave): wave for wave in WAVES if wave in lettered}
            named = [
                replace(column, meaning=waves.get(column.at, column.meaning))
                for column in table.columns
            ]
            return replace(table, columns=named, rows=table.rows[skipped:])
        if cell_at(cells, names.at):
            break
    return table


def _heading_in(row: Row, rows: list[Row]) -> str | None:
    """The group that a row begins, if it is a heading such as "Sonoma County"."""
    said = {column: cell[:200] for column, cell in row.cells.items() if column != "plan"}
    if len(said) == 2 and _HEADING.fullmatch(said.get("hospital", "")):
        said.pop("notes", None)
    if len(said) != 1:
        return None
    ((column, text),) = said.items()
    if column not in ("hospital", "group") and not _HEADING.fullmatch(text):
        return None
    text = clean_line(text, "A heading or a name", 200).strip(f"{DASHES}*= ")
    if heading := _HEADING.fullmatch(text):
        is_a_name = column == "hospital" and _OF_ONE_HOSPITAL.search(heading[2] or "")
        return None if is_a_name else heading[1] or heading[2] or ""
    is_shouted = text.isupper() and " " not in text and len(text) > 5
    names = (other.text("hospital") for other in rows[:50] if len(other.cells) > 1)
    if is_shouted and not all(map(str.isupper, names)):
        return text.title()
    return text if column == "group" else None
