"""`firstwave serve`."""

import socket
import sqlite3
from contextlib import closing
from pathlib import Path

import click

from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line, plural
from sync_server.access.credentials import issue_code
from sync_server.cli.listening import listen, run
from sync_server.cli.options import data_option, listening_options
from sync_server.cli.printing import print_link, printable
from sync_server.plans import DEFAULT_PLAN, choose_plan, keep_plan, kept_plan, plan_names
from sync_server.relay.relay import Relay
from sync_server.relay.upstream import HttpPost, remember_upstream
from sync_server.storage.store import Store, open_store
from sync_server.sync.desk import Chore
from sync_server.sync.duty import keep_watch
from sync_server.sync.hub import Hub
from sync_server.sync.retention import keep_to_retention
from sync_server.web.address import is_loopback
from sync_server.web.bundle import require_assets

_OPEN_LINK_HOURS = 1


@click.command()
@data_option
@listening_options
@click.option(
    "--plan",
    "plan_name",
    metavar="NAME",
    help=f"The plan for new incidents: {', '.join(plan_names())}, or a file. "
    f"The default is the last one used here, or {DEFAULT_PLAN}.",
)
@click.option("--name", default="", help="What devices call this server. Default: the host's name.")
@click.option("--service", is_flag=True, help="Make no enrolment link, since output is logged.")
@click.option(
    "--local-https",
    is_flag=True,
    help="Serve HTTPS from this laptop's own authority. A page on the next port helps phones to "
    "trust it.",
)
@click.option(
    "--upstream",
    metavar="LINK",
    help="Relay to and from the server that made this enrolment link. It is remembered; "
    '"none" forgets it.',
)
@click.option(
    "--retain-days",
    type=click.IntRange(0, 36500),
    metavar="N",
    help="Erase the personal details of an incident once it has been quiet for N days. It is "
    "remembered; 0, the default, keeps them.",
)
def serve(
    data: Path,
    host: str,
    port: int,
    cert: Path | None,
    key: Path | None,
    public_url: str,
    plan_name: str | None,
    name: str,
    service: bool,
    local_https: bool,
    upstream: str | None,
    retain_days: int | None,
) -> None:
    """Run the server.

    It prints a link and its QR code. Each device that opens the link within an hour is enrolled
    as an agency device: it can open incidents, and sees every incident on this server.
    """
    require_assets()
    name = clean_line(name, "--name") or socket.gethostname()
    if local_https and cert:
        raise FirstwaveError("Give either --local-https or --cert, not both.")
    with closing(open_store(data)) as store:
        plan = kept_plan(store) if plan_name is None else choose_plan(store, plan_name)
        above = remember_upstream(data, upstream)
        if above and (
            int(store.setting("retain_days") or 0) if retain_days is None else retain_days
        ):
            raise FirstwaveError(
                "A server that relays would erase the county's details too. Set the period "
                "there, and give --retain-days 0 here."
            )
        listening = listen(host, port, cert, key, public_url, data if local_https else None)
        keep_plan(store, plan)
        store.remember("base_url", listening.base_url)
        click.echo(
            f"Data: {data}, on SQLite {sqlite3.sqlite_version}. "
            f"Plan: {printable(plan.title)}{', a sample' if plan.sample else ''}."
        )
        chores = _retention(store, retain_days)
        if above:
            click.echo(f"Relaying to {above.address} whenever it can be reached.")
            # Phones cannot use an address that only this computer can reach.
            own = "" if is_loopback(host) and not public_url else listening.base_url
            relay = Relay(HttpPost(above), above.code, own, follows_plan=plan_name is None)
            chores.append(relay.run)
        else:
            chores.append(keep_watch)
        if not service:
            print_open_link(store, listening.base_url)
        run(listening, Hub(store, plan, name, above.address if above else ""), chores)


def _retention(store: Store, days: int | None) -> list[Chore]:
    if days is not None:
        store.remember("retain_days", str(days))
    if not (kept := int(store.setting("retain_days") or 0)):
        return []
    click.echo(f"Personal details are erased once an incident is quiet for {plural(kept, 'day')}.")
    return [lambda desk: keep_to_retention(desk, kept)]


def print_open_link(store: Store, base_url: str) -> None:
    code = issue_code(
        store, CredentialKind.AGENCY, "Agency device", hours=_OPEN_LINK_HOURS, uses=None
    )
    click.echo("\nFor one hour, this link enrols any device that opens it. Keep it to your agency.")
    print_link("Open", Link(enrolment=code).url(base_url))
