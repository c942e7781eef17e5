"""The choices that the app offers when it shows a table, as options."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from paperwork.readers.hospital_area import Area
from paperwork.tables.cells import short
from paperwork.tables.columns import Choices
from paperwork.tables.files import ENCODINGS, Rows
from paperwork.tables.reading import ReadTable
from shared_models.errors import FirstwaveError
from shared_models.incident.location import position_typed
from shared_models.plans.lengths import LengthUnit
from shared_models.plans.plan import check_position
from shared_models.text import printable
from sync_server.cli.printing import table
from sync_server.plans import Reading

Command = Callable[..., None]

_VALUES_SHOWN = 20


def table_options(command: Command) -> Command:
    """Gives a command `choices`."""

    @click.option(
        "--column",
        multiple=True,
        metavar="HEADING=MEANING",
        help='What a column is, by its heading or letter, as "C=notes". "none" leaves it out.',
    )
    @click.option(
        "--value",
        multiple=True,
        metavar="WRITTEN=MEANING",
        help='What a category or level is, as "Orange=delayed" or "TRF=4". "none" is blank.',
    )
    @click.option(
        "--header-line", type=click.IntRange(0), metavar="N", help="The header's line. 0 is none."
    )
    @click.option("--sheet", default="", metavar="NAME", help="The workbook's sheet.")
    @click.option(
        "--encoding", type=click.Choice(list(ENCODINGS)), help="Of text that is not in Unicode."
    )
    @functools.wraps(command)
    def with_choices(
        column: Sequence[str],
        value: Sequence[str],
        header_line: int | None,
        sheet: str,
        encoding: str | None,
        **others: Any,
    ) -> None:
        values = {("", written): word.lower() for written, word in _pairs("--value", value).items()}
        choices = Choices(_pairs("--column", column), values, header_line, sheet, encoding or "")
        command(choices=choices, **others)

    return with_choices


def hospital_table_options(command: Command) -> Command:
    """Gives a command `how`."""

    @table_options
    @click.option(
        "--county", multiple=True, metavar="NAME", help='Only this county, as "Lake" or "Lake, CA".'
    )
    @click.option("--near", default="", metavar="LAT,LON", help="Whence --within is measured.")
    @click.option(
        "--within",
        default="",
        metavar="DISTANCE",
        help="Also those this near, as 80km or 50mi. Without --near, to the county's middle.",
    )
    @functools.wraps(command)
    def with_area(
        choices: Choices, county: tuple[str, ...], near: str, within: str, **others: Any
    ) -> None:
        if near and not within:
            raise FirstwaveError("--near needs --within.")
        if position := position_typed(near):
            check_position(*position)
        command(how=Reading(choices, Area(county, position, _km(within))), **others)

    return with_area


def print_columns(read: ReadTable, rows: Rows) -> None:
    """Which column was taken for what, and how each of its words was understood."""
    where = f"on line {read.header_line}" if read.header_line else "absent"
    sheet = f' of the sheet "{short(read.sheet)}"' if read.sheet else ""
    letters = read.file.alphabet
    text = f" Its letters are read as {letters}; --encoding changes that." if letters else ""
    click.echo(printable(f"{read.file.name}: the header is {where}{sheet}.{text}"))
    columns = [
        (
            column.letter,
            short(column.heading),
            column.meaning or "not read",
            column.samples(rows),
        )
        for column in read.columns
    ]
    click.echo(f"\n{table(('', 'Column', 'Taken for', 'Such as'), columns)}\n")
    values = [
        (column.title, short(value.written), value.understood or "not understood", value.rows)
        for column in read.columns
        for value in read.values(column, rows)[:_VALUES_SHOWN]
    ]
    if values:
        click.echo(f"{table(('Column', 'Value', 'Taken for', 'Rows'), values)}\n")


def _pairs(option: str, given: Sequence[str]) -> dict[str, str]:
    if lone := next((pair for pair in given if "=" not in pair), None):
        raise FirstwaveError(f'{option} "{short(lone)}" needs an equals sign and a meaning.')
    return {pair.rpartition("=")[0].strip(): pair.rpartition("=")[2].strip() for pair in given}


def _km(within: str) -> float:
    read = re.fullmatch(r"([0-9]{1,5}(?:\.[0-9]+)?)\s*(km|mi|miles)", within.strip().lower())
    if within and read is None:
        raise FirstwaveError("Write --within with its unit, as 80km or 50mi.")
    unit = LengthUnit.KILOMETRES if read and read[2] == "km" else LengthUnit.MILES
    return float(read[1]) * unit.in_km if read else 0
