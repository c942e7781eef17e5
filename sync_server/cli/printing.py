"""Links and tables on a terminal."""

import dataclasses
import io
import json
import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

import click
import qrcode
from tabulate import tabulate

from shared_models.text import printable


def print_link(label: str, url: str) -> None:
    """The link on a line of its own, then its QR code."""
    code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_L, border=2)
    code.add_data(url)
    drawn = io.StringIO()
    code.print_ascii(drawn, invert=True)
    blocks = drawn.getvalue().replace("\N{NO-BREAK SPACE}", " ")
    try:
        blocks.encode(sys.stdout.encoding or "ascii")
    except UnicodeEncodeError:
        rows = ("".join("  " if dark else "##" for dark in row) for row in code.get_matrix())
        blocks = "\n".join(rows)
    click.echo(f"{label}: {url}")
    # Light on dark whatever the terminal's own colours, since not every camera reads the inverse.
    for line in blocks.splitlines():
        click.secho(line, fg="bright_white", bg="black")


def table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    cells = [[printable(str(value)) for value in row] for row in rows]
    numeric = [all(isinstance(row[at], int) for row in rows) for at in range(len(headers))]
    alignment = ["right" if is_number else "left" for is_number in numeric] if rows else None
    return str(tabulate(cells, headers, disable_numparse=True, colalign=alignment))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)


def print_json(records: Sequence[Any]) -> None:
    click.echo(json.dumps([dataclasses.asdict(record) for record in records], indent=2))


def print_listing(
    records: Sequence[Any],
    headers: Sequence[str],
    rows: Iterable[Sequence[object]],
    if_none: str,
    as_json: bool,
) -> None:
    """The records as JSON, or their `rows` as a table."""
    if as_json:
        print_json(records)
    else:
        click.echo(table(headers, list(rows)) if records else if_none)


def own_time(time_ms: int) -> str:
    """In this computer's zone."""
    return f"{datetime.fromtimestamp(time_ms / 1000):%Y-%m-%d %H:%M}"
