"""The `firstwave` command, and the one place where its errors become plain sentences."""

import io
import logging
import sys
from typing import Any

import click

from shared_models.errors import FirstwaveError
from sync_server.cli.administration import readings, retention, setup
from sync_server.cli.backup import backup, erase_in_backups, move, restore
from sync_server.cli.center_archives import archive_centers
from sync_server.cli.checks import have, patients, scan
from sync_server.cli.credentials import credentials
from sync_server.cli.demo import demo
from sync_server.cli.drill import drill
from sync_server.cli.notify import notify
from sync_server.cli.paper import poster, tags
from sync_server.cli.plan import plan
from sync_server.cli.records import export, forms, import_
from sync_server.cli.replay import replay
from sync_server.cli.serve import serve
from sync_server.cli.worksheet import worksheet
from sync_server.storage.database import DATABASE_ERRORS
from sync_server.system import VERSION, logger

_WAYS_OUT = {
    "no_header": ' With `plan` and `patients`, --column "HEADING=MEANING" says what a column is.',
    "too_many_hospitals": " Give `plan check` or `plan use` --county, or --near and --within.",
}


class _PlainErrors(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FirstwaveError as error:
            raise click.ClickException(error.message + _WAYS_OUT.get(error.code, "")) from None
        except DATABASE_ERRORS as error:
            raise click.ClickException(f"The database failed: {error}.") from None


@click.group(
    "firstwave",
    cls=_PlainErrors,
    commands=[
        *(serve, demo, setup, credentials, plan, notify, readings, retention),
        *(backup, restore, erase_in_backups, move, replay, worksheet),
        *(export, archive_centers, import_, forms, drill, tags, poster),
        *(patients, have, scan),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="Firstwave")
def main() -> None:
    """A field app and sync server for mass-casualty incidents.

    New here? Run `firstwave demo`.
    """
    # A command that serves sets up its own log. The others say all that matters in their output.
    logger.addHandler(logging.NullHandler())
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
