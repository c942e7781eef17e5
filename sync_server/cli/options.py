"""Options that several commands share."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click
from click.core import ParameterSource as Source

from sync_server.address import checked_public_url
from sync_server.storage.store import DataLocation
from sync_server.web.tiles import TileFile

F = TypeVar("F", bound=Callable[..., Any])

FOLDER = click.Path(file_okay=False, path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


class _Setting(click.Option):
    def __init__(self, declarations: Sequence[str], **attributes: Any) -> None:
        name = declarations[0].lstrip("-").replace("-", "_").upper()
        super().__init__(declarations, envvar=f"FIRSTWAVE_{name}", show_envvar=True, **attributes)


setting = functools.partial(click.option, cls=_Setting)
"""An option that may also come from the environment: `--public-url` from FIRSTWAVE_PUBLIC_URL."""

DATABASE_HELP = "A PostgreSQL database, as postgresql://USER@HOST/NAME, in place of the folder's."


def data_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command `location`, from --data and --database."""

    @setting(
        "--data",
        type=FOLDER,
        default="firstwave-data",
        show_default=True,
        metavar="DIR",
        help="The folder that holds the server's database.",
    )
    @setting("--database", default="", metavar="URL", help=DATABASE_HELP)
    @functools.wraps(command)
    def with_location(data: Path, database: str, **others: Any) -> None:
        source = click.get_current_context().get_parameter_source
        # A folder that is named outright must not lead to the database in the environment.
        if (source("data"), source("database")) == (Source.COMMANDLINE, Source.ENVIRONMENT):
            database = ""
        command(location=DataLocation(data, database.strip()), **others)

    return with_location


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def out_option(metavar: str) -> Callable[[F], F]:
    file = click.Path(dir_okay=False, path_type=Path)
    return click.option(
        "--out", type=file, required=True, metavar=metavar, help="The file to write."
    )


public_url_option = setting(
    "--public-url",
    default="",
    metavar="URL",
    callback=lambda context, parameter, value: checked_public_url(value),
    help="The address at which phones reach the server. Every link and QR code uses it.",
)


def listening_options(command: F) -> F:
    options = (
        setting(
            "--host",
            default="127.0.0.1",
            show_default=True,
            metavar="H",
            help="The address to listen on. 0.0.0.0 lets other devices connect.",
        ),
        setting(
            "--port",
            type=click.IntRange(0, 65535),
            default=8550,
            show_default=True,
            metavar="N",
            help="The port to listen on. 0 takes any free one.",
        ),
        setting("--cert", type=_FILE, help="Serve HTTPS with this PEM certificate chain."),
        setting("--key", type=_FILE, help="The certificate's private key, if kept apart."),
        public_url_option,
    )
    for option in reversed(options):
        command = option(command)
    return command


tiles_option = setting(
    "--tiles",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=lambda context, option, path: path and TileFile(path),
    metavar="FILE",
    help="A raster MBTiles file, for the maps' background. Without one they have a plain ground.",
)
