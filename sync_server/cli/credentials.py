"""`firstwave credentials`: enrol, list and revoke. All three work while the server runs."""

import json
from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from shared_models.access.links import Job, Link
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from sync_server.access import credentials as standing
from sync_server.cli.options import data_option, json_option, public_url_option
from sync_server.cli.printing import print_link, table
from sync_server.plans import kept_plan
from sync_server.storage.credentials import Enrolled
from sync_server.storage.store import Store, open_store
from sync_server.system import now_ms

_KINDS = click.Choice([each.value for each in CredentialKind], case_sensitive=False)


@click.group()
def credentials() -> None:
    """Enrol, list and revoke standing credentials.

    A device that holds one learns of each new incident unasked, and can bring one to the server.
    """


@credentials.command()
@click.argument("kind", type=_KINDS)
@click.argument("name")
@data_option
@public_url_option
@click.option(
    "--devices",
    type=click.IntRange(1, 1000),
    default=1,
    show_default=True,
    help="How many devices may use the link.",
)
@click.option(
    "--hours",
    type=click.IntRange(1, 24 * 30),
    default=24,
    show_default=True,
    help="How long the link works. The credential itself does not expire.",
)
def enrol(kind: str, name: str, data: Path, public_url: str, devices: int, hours: int) -> None:
    """Print a link that enrols the device that opens it.

    \b
    agency        one of the agency's own tablets or phones; it has command
    coordinating  the coordinating facility
    hospital      a receiving hospital and its command; NAME is its name in the plan
    operations    the agency's duty officers and operations center
    peer          another Firstwave server
    """
    with closing(open_store(data, create=bool(public_url))) as store:
        base_url = public_url or store.setting("base_url")
        if not base_url:
            raise FirstwaveError("The server has not run here yet, so give its --public-url.")
        if kind == CredentialKind.HOSPITAL:
            name = _hospital_name(store, name)
        code = standing.issue_code(store, CredentialKind(kind), name, hours=hours, uses=devices)
    job = Job.AGENCY if kind == CredentialKind.OPERATIONS else None
    print_link("Open", Link(enrolment=code, job=job).url(base_url))


@credentials.command("list")
@data_option
@json_option
def list_(data: Path, as_json: bool) -> None:
    """List enrolled devices, and the links that can still enrol one."""
    with closing(open_store(data, create=False)) as store:
        listed = [
            (each.id, each.kind, each.name, "revoked", each.revoked_ms)
            if each.revoked_ms
            else (each.id, each.kind, each.name, "enrolled", each.enrolled_ms)
            for each in store.credentials.every()
        ] + [
            (each.id, each.kind, each.name, "link open", each.expires_ms)
            for each in store.credentials.codes()
            if each.is_open(now_ms())
        ]
    if as_json:
        keys = ("id", "kind", "name", "state", "time_ms")
        click.echo(json.dumps([dict(zip(keys, each, strict=True)) for each in listed], indent=2))
    elif listed:
        rows = [(*each[:3], _state(each[3], each[4])) for each in listed]
        click.echo(table(("Id", "Kind", "Name", "State"), rows))
    else:
        click.echo("No device is enrolled. Use `firstwave credentials enrol`.")


@credentials.command()
@click.argument("short_id", metavar="ID")
@data_option
def revoke(short_id: str, data: Path) -> None:
    """Revoke a credential, or cancel a link, by its id in the list.

    The device is cut off at once, and the link that enrolled it stops working. What it recorded
    stays.
    """
    with closing(open_store(data, create=False)) as store, store.transaction():
        revoked = standing.revoke(store, short_id)
    done = "Revoked" if isinstance(revoked, Enrolled) else "Cancelled the link for"
    click.echo(f"{done} {revoked.name} ({revoked.kind}).")


def _hospital_name(store: Store, name: str) -> str:
    """A hospital reads the details of patients sent to it by name, so the spelling matters."""
    plan = kept_plan(store)
    if hospital := plan.hospital_named(name):
        return hospital.name
    names = ", ".join(each.name for each in plan.hospitals)
    click.echo(f'Warning: "{name}" is not in the {plan.name} plan, which has: {names}.', err=True)
    return name


def _state(state: str, time_ms: int) -> str:
    word = "until" if state == "link open" else "on"
    return f"{state} {word} {datetime.fromtimestamp(time_ms / 1000):%Y-%m-%d %H:%M}"
