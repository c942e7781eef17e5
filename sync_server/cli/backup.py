"""`firstwave backup`, `restore` and `move`."""

from contextlib import closing
from pathlib import Path

import click

from shared_models.errors import FirstwaveError
from shared_models.text import plural
from sync_server.cli.options import FOLDER, data_options, out_option, setting
from sync_server.storage import backups
from sync_server.storage.copying import copy_rows, is_unused
from sync_server.storage.sqlite import Sqlite
from sync_server.storage.store import DataLocation, open_store
from sync_server.system import new_id


@click.command()
@data_options
@out_option("FILE")
def backup(location: DataLocation, out: Path) -> None:
    """Copy the database to one file, also while the server runs.

    The file holds patients' details, unencrypted. A later erasure reaches it only through
    `firstwave erase-in-backups`.
    """
    backups.back_up(location, out)
    click.echo(f"Wrote and checked {out}. It holds patients' details: keep it as you would those.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_options
def restore(file: Path, location: DataLocation) -> None:
    """Put a backup in place, also while the server runs.

    Devices then send again whatever they hold that is newer. The database that is replaced is
    kept in the data folder.
    """
    kept = backups.restore(file, location)
    click.echo(f"Restored {file} into {location}. Devices will send again what is newer.")
    if kept:
        click.echo(f"What was there is in {kept}. Delete it once you are sure.")


@click.command("erase-in-backups")
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_options
def erase_in_backups(files: tuple[Path, ...], location: DataLocation) -> None:
    """Remove from backups the personal details that have been erased here, for good.

    With no FILES, it takes the backups in the data folder. All else in each backup stays.
    """
    chosen = files or backups.backups_beside(location)
    if not chosen:
        raise FirstwaveError(f"There is no backup in {location.folder}. Name the files.")
    has_failed = False
    for file in chosen:
        try:
            erased, unknown = backups.erase_from_backup(file, location)
        except FirstwaveError as error:
            has_failed = True
            click.echo(f"{file} is unchanged. {error.message}", err=True)
            continue
        done = f"erased {plural(erased, 'detail')}" if erased else "nothing to erase"
        click.echo(f"{file}: {done}.")
        if unknown:
            click.echo(f"  It keeps {plural(unknown, 'detail')} of logs that this server lacks.")
    if has_failed:
        raise FirstwaveError("Erased details may remain in the files that are unchanged.")


@click.command()
@setting("--data", type=FOLDER, required=True, metavar="DIR", help="The SQLite installation.")
@setting("--database", required=True, metavar="URL", help="An unused PostgreSQL database.")
def move(data: Path, database: str) -> None:
    """Copy an SQLite installation into PostgreSQL, whole or not at all.

    Stop the server first. Devices keep their credentials, and the folder is left as it was.
    """
    if not database.strip():
        raise FirstwaveError("Give the PostgreSQL database's URL.")
    with (
        closing(open_store(data, create=False)) as source,
        closing(DataLocation(data, database.strip()).open()) as target,
        target.transaction(),
    ):
        assert isinstance(source.database, Sqlite)
        source.database.keep_to_itself()
        if not is_unused(target):
            raise FirstwaveError(
                "That database already has records or enrolled devices. Nothing was moved."
            )
        counts = copy_rows(source.database, target.database)
        # A server that is already running on it must read it afresh.
        target.remember("restored", new_id())
    moved = {
        "logs": "incident",
        "events": "event",
        "details": "detail",
        "credentials": "credential",
    }
    click.echo(f"Moved {', '.join(plural(counts[table], word) for table, word in moved.items())}.")
    click.echo(f"Now serve with --database. The .db files in {data} still hold patients' details.")
    click.echo("Delete those once you are sure, and keep the rest of the folder.")
