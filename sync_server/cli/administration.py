"""`firstwave setup`, `readings` and `retention`."""

from contextlib import closing

import click

from shared_models.text import printable
from sync_server.administration.overview import setup_steps
from sync_server.administration.readings import readings as readings_in
from sync_server.cli.incidents import chosen_incident, incident_option
from sync_server.cli.options import data_options, json_option
from sync_server.cli.printing import own_time, print_json, print_listing
from sync_server.relay.upstream import remember_upstream
from sync_server.storage.store import DataLocation
from sync_server.sync.retention import RETAIN_DAYS_MAX, retention_in_words, set_retention

_COMMANDS = {
    "plan": ("plan check hospitals.xlsx", "plan use hospitals.xlsx"),
    "https": (
        "serve --host 0.0.0.0 --port 443 --cert CHAIN.pem --key KEY.pem --public-url https://HOST",
        "serve --public-url https://HOST    # instead, behind an HTTPS proxy",
    ),
    "hospitals": ("credentials enrol hospital NAME", "credentials enrol coordinating NAME"),
    "tablets": ("credentials enrol agency NAME --devices 5", "credentials enrol operations NAME"),
    "alert": ("notify add NAME", "notify test"),
    "backup": ("backup --out FILE",),
}
_SHOWN_MAX = 6


@click.command()
@data_options
@json_option
def setup(location: DataLocation, as_json: bool) -> None:
    """Show the six steps of putting a server into service, and the commands for those left.

    The administrator's screen in the app walks through the same.
    """
    with closing(location.open()) as store:
        steps = setup_steps(store)
    if as_json:
        print_json(steps)
        return
    for number, step in enumerate(steps, 1):
        progress = "done" if step.done else "TO DO"
        click.echo(printable(f"{number}. {step.title}: {progress}. {step.state}"))
        for line in () if step.done else _COMMANDS[step.key]:
            click.echo(f"     firstwave {line}")
    if all(step.done for step in steps):
        click.echo("All six are done. Run a drill before you rely on it.")


@click.command()
@data_options
@incident_option
@json_option
def readings(location: DataLocation, incident: str | None, as_json: bool) -> None:
    """List who was given personal details, latest first: of every log, or of one incident."""
    with closing(location.open(create=False)) as store, store.database.snapshot():
        log = chosen_incident(store.logs.listings(), incident) if incident else None
        found = readings_in(store, log)
    rows = (
        (
            own_time(reading.time_ms),
            reading.where,
            reading.reader,
            reading.device[:8],
            reading.in_words(_SHOWN_MAX),
        )
        for reading in found
    )
    headers = ("When", "Where", "Who", "Device", "What")
    print_listing(found, headers, rows, "Nobody has been given a personal detail.", as_json)


@click.command()
@click.argument("days", type=click.IntRange(0, RETAIN_DAYS_MAX), required=False)
@data_options
def retention(days: int | None, location: DataLocation) -> None:
    """Show or set after how many quiet days personal details are erased. 0 keeps them.

    A running server erases what is already past the period within a minute, for good.
    """
    with closing(location.open(create=False)) as store:
        if days is not None:
            set_retention(store, days, relays=remember_upstream(location.folder, None) is not None)
        click.echo(retention_in_words(store.retain_days))
