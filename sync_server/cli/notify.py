"""`firstwave notify`. All of it works while the server runs."""

import asyncio
from collections.abc import Sequence
from contextlib import closing

import click

from shared_models.administration import AddressRequest, Audience, Outcome
from shared_models.errors import FirstwaveError
from shared_models.text import printable
from sync_server.cli.options import data_options, json_option
from sync_server.cli.printing import own_time, print_listing
from sync_server.notifications import addresses
from sync_server.notifications.sending import attempt, claim
from sync_server.storage.store import DataLocation
from sync_server.system import now_ms

_LOG_LENGTH = 200


@click.group()
def notify() -> None:
    """Send alerts, polls and duty calls by mail, SMS, chat or webhook, through Apprise."""


@notify.command()
@click.argument("name")
@click.option(
    "--url",
    prompt="Apprise address (not shown)",
    hide_input=True,
    help="Leave it out to be asked, which keeps its password out of the shell's history.",
)
@click.option(
    "--hospital", default="", metavar="NAME", help="Only this hospital's alerts and polls."
)
@click.option(
    "--duty",
    type=click.Choice((Audience.PRIMARY.value, Audience.SECONDARY.value), case_sensitive=False),
    help="Only this duty officer's calls.",
)
@click.option("--drills", is_flag=True, help="Send those of drills too, marked as such.")
@data_options
def add(
    name: str, url: str, hospital: str, duty: str | None, drills: bool, location: DataLocation
) -> None:
    """Add an address. Without --hospital or --duty, it gets everything."""
    if hospital and duty:
        raise click.UsageError("Give --hospital or --duty, not both.")
    audience = Audience.HOSPITAL if hospital else Audience(duty or Audience.ALL)
    request = AddressRequest(
        name=name, url=url, audience=audience, hospital=hospital, drills=drills
    )
    service = asyncio.run(addresses.service_of(url.strip()))
    with closing(location.open(create=False)) as store:
        added = addresses.add_address(store, request, service)
    click.echo(f"Added {added.name} ({added.service}). Try it: firstwave notify test {added.id}")


@notify.command("list")
@data_options
@json_option
def list_(location: DataLocation, as_json: bool) -> None:
    """List the addresses, without their URLs."""
    with closing(location.open(create=False)) as store:
        listed = addresses.listed_addresses(store)
    rows = ((address.id, address.name, address.service, address.gets) for address in listed)
    if_none = "There is no address. Use `firstwave notify add`."
    print_listing(listed, ("Id", "Name", "Service", "Gets"), rows, if_none, as_json)


@notify.command()
@click.argument("short_id", metavar="ID")
@data_options
def remove(short_id: str, location: DataLocation) -> None:
    """Remove an address, by its id in the list."""
    with closing(location.open(create=False)) as store, store.transaction():
        removed = addresses.remove_address(store, short_id)
    click.echo(printable(f"Removed {removed.name}."))


@notify.command()
@click.argument("short_id", metavar="[ID]", default="")
@data_options
def test(short_id: str, location: DataLocation) -> None:
    """Send a test alert now to every address, or to one, and show how each went."""
    with closing(location.open(create=False)) as store:
        with store.transaction():
            claims = claim(store, addresses.queue_test(store, short_id), now_ms())

        async def send() -> list[Outcome]:
            tried = [notification async for notification in attempt(claims, retries=False)]
            for notification in tried:
                store.notifications.update(notification)
            return [addresses.outcome_of(notification) for notification in tried]

        results = asyncio.run(send())
    _print_outcomes(results)
    if failed := sum(1 for outcome in results if outcome.state != "sent"):
        raise FirstwaveError(f"{failed} of {len(results)} could not be sent.")


@notify.command()
@data_options
@json_option
def log(location: DataLocation, as_json: bool) -> None:
    """Show what became of the latest 200 notifications."""
    with closing(location.open(create=False)) as store:
        _print_outcomes(addresses.outcomes(store, _LOG_LENGTH), as_json)


def _print_outcomes(listed: Sequence[Outcome], as_json: bool = False) -> None:
    rows = [
        (own_time(outcome.made_ms), outcome.to, outcome.title, outcome.attempts, outcome.words)
        for outcome in listed
    ]
    print_listing(listed, ("When", "To", "What", "Tries", "Result"), rows, "None yet.", as_json)
