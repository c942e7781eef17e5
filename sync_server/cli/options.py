"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from sync_server.web.address import checked_public_url

F = TypeVar("F", bound=Callable[..., Any])

FOLDER = click.Path(file_okay=False, path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

data_option = click.option(
    "--data",
    type=FOLDER,
    default="firstwave-data",
    show_default=True,
    metavar="DIR",
    help="The folder that holds the server's database.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
public_url_option = click.option(
    "--public-url",
    default="",
    metavar="URL",
    callback=lambda context, parameter, value: checked_public_url(value),
    help="The address at which phones reach the server. Every link and QR code uses it.",
)


def listening_options(command: F) -> F:
    options = (
        click.option(
            "--host",
            default="127.0.0.1",
            show_default=True,
            metavar="H",
            help="The address to listen on. 0.0.0.0 lets other devices connect.",
        ),
        click.option(
            "--port",
            type=click.IntRange(0, 65535),
            default=8550,
            show_default=True,
            metavar="N",
            help="The port to listen on. 0 takes any free one.",
        ),
        click.option("--cert", type=_FILE, help="Serve HTTPS with this PEM certificate chain."),
        click.option("--key", type=_FILE, help="The certificate's private key, if kept apart."),
        public_url_option,
    )
    for option in reversed(options):
        command = option(command)
    return command
