"""`firstwave backup` and `firstwave restore`."""

from pathlib import Path

import click

from sync_server.cli.options import data_option
from sync_server.storage import backups


@click.command()
@data_option
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="The file to write.",
)
def backup(data: Path, out: Path) -> None:
    """Copy the database to one file, also while the server runs.

    The file holds patients' details, unencrypted. Erasure does not reach it.
    """
    backups.back_up(data, out)
    click.echo(f"Wrote and checked {out}. It holds patients' details: keep it as you would those.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_option
def restore(file: Path, data: Path) -> None:
    """Put a backup in place, also while the server runs.

    Devices then send again whatever they hold that is newer. The database that is replaced is
    kept in the data folder.
    """
    kept = backups.restore(file, data)
    click.echo(f"Restored {file} into {data}. Devices will send again what is newer.")
    if kept:
        click.echo(f"What was there is in {kept}. Delete it once you are sure.")
