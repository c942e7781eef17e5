"""`firstwave serve`."""

import socket
from contextlib import closing
from pathlib import Path

import click

from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from shared_models.text import clean_line
from sync_server.access.credentials import issue_code
from sync_server.cli.listening import listen, run
from sync_server.cli.options import data_option, listening_options
from sync_server.cli.printing import print_link, printable
from sync_server.plans import DEFAULT_PLAN, choose_plan, keep_plan, kept_plan, plan_names
from sync_server.storage.store import Store, open_store
from sync_server.sync.hub import Hub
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
) -> None:
    """Run the server.

    It prints a link and its QR code. Each device that opens the link within an hour is enrolled
    as an agency device: it can open incidents, and sees every incident on this server.
    """
    require_assets()
    name = clean_line(name, "--name") or socket.gethostname()
    with closing(open_store(data)) as store:
        plan = kept_plan(store) if plan_name is None else choose_plan(store, plan_name)
        listening = listen(host, port, cert, key, public_url)
        keep_plan(store, plan)
        store.remember("base_url", listening.base_url)
        click.echo(
            f"Data: {data}. Plan: {printable(plan.title)}{', a sample' if plan.sample else ''}."
        )
        if not service:
            print_open_link(store, listening.base_url)
        run(listening, Hub(store, plan, name))


def print_open_link(store: Store, base_url: str) -> None:
    code = issue_code(
        store, CredentialKind.AGENCY, "Agency device", hours=_OPEN_LINK_HOURS, uses=None
    )
    click.echo("\nFor one hour, this link enrols any device that opens it. Keep it to your agency.")
    print_link("Open", Link(enrolment=code).url(base_url))
