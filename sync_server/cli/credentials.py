"""`firstwave credentials`: enrol, list and revoke. All three work while the server runs."""

from contextlib import closing

import click

from shared_models.access.roles import CredentialKind
from shared_models.administration import LinkRequest, ListedCredential
from sync_server.access import credentials as standing
from sync_server.administration.enrolling import (
    DEVICES_MAX,
    HOURS_MAX,
    issue_link,
    listed_credentials,
)
from sync_server.cli.options import data_options, json_option, public_url_option
from sync_server.cli.printing import own_time, print_link, print_listing
from sync_server.storage.credentials import Enrolled
from sync_server.storage.store import DataLocation

_KINDS = click.Choice([kind.value for kind in CredentialKind], case_sensitive=False)


@click.group()
def credentials() -> None:
    """Enrol, list and revoke standing credentials.

    A device that holds one learns of each new incident unasked, and can bring one to the server.
    """


@credentials.command()
@click.argument("kind", type=_KINDS)
@click.argument("name")
@data_options
@public_url_option
@click.option(
    "--devices",
    type=click.IntRange(1, DEVICES_MAX),
    default=1,
    show_default=True,
    help="How many devices may use the link.",
)
@click.option(
    "--hours",
    type=click.IntRange(1, HOURS_MAX),
    default=24,
    show_default=True,
    help="How long the link works. The credential itself does not expire.",
)
def enrol(
    kind: str, name: str, location: DataLocation, public_url: str, devices: int, hours: int
) -> None:
    """Print a link that enrols the device that opens it.

    \b
    agency         one of the agency's own tablets or phones; it has command
    coordinating   the coordinating facility
    hospital       a receiving hospital and its command; NAME is its name in the plan
    operations     the agency's duty officers and operations center
    peer           another Firstwave server
    administrator  whoever looks after this server
    """
    with closing(location.open(create=bool(public_url))) as store:
        request = LinkRequest(kind=CredentialKind(kind), name=name, devices=devices, hours=hours)
        link = issue_link(store, request, public_url)
    if link.warning:
        click.echo(f"Warning: {link.warning}", err=True)
    print_link("Open", link.url)


@credentials.command("list")
@data_options
@json_option
def list_(location: DataLocation, as_json: bool) -> None:
    """List enrolled devices, and the links that can still enrol one."""
    with closing(location.open(create=False)) as store:
        listed = listed_credentials(store)
    rows = ((entry.id, entry.kind, entry.name, _state(entry)) for entry in listed)
    if_none = "No device is enrolled. Use `firstwave credentials enrol`."
    print_listing(listed, ("Id", "Kind", "Name", "State"), rows, if_none, as_json)


@credentials.command()
@click.argument("short_id", metavar="ID")
@data_options
def revoke(short_id: str, location: DataLocation) -> None:
    """Revoke a credential, or cancel a link, by its id in the list.

    The device is cut off at once, and the link that enrolled it stops working. What it recorded
    stays.
    """
    with closing(location.open(create=False)) as store, store.transaction():
        revoked = standing.revoke(store, short_id)
    done = "Revoked" if isinstance(revoked, Enrolled) else "Cancelled the link for"
    click.echo(f"{done} {revoked.name} ({revoked.kind}).")


def _state(entry: ListedCredential) -> str:
    word = "until" if entry.state == "link open" else "on"
    return f"{entry.state} {word} {own_time(entry.time_ms)}"
