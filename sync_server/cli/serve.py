"""`firstwave serve`."""

import functools
import socket
from contextlib import closing
from pathlib import Path

import click

from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line, printable
from sync_server.access.credentials import issue_code, revoke
from sync_server.access.push_services import PushServices
from sync_server.address import is_loopback
from sync_server.cli.listening import listen, run
from sync_server.cli.log_format import LEVELS, start_logging
from sync_server.cli.options import data_options, listening_options, setting, tiles_option
from sync_server.cli.plan import plan_at_start, warn_of_those_left_out
from sync_server.cli.printing import print_link
from sync_server.notifications.pushing import keep_pushing
from sync_server.notifications.sending import keep_sending
from sync_server.plans import DEFAULT_PLAN, keep_plan, plan_names
from sync_server.relay.relay import Relay
from sync_server.relay.upstream import remember_centers, remember_upstream
from sync_server.storage.store import BASE_URL, PLAN_GIVEN, DataLocation, Store
from sync_server.sync.duty import keep_watch
from sync_server.sync.hub import Hub
from sync_server.sync.retention import (
    RETAIN_DAYS_MAX,
    keep_to_retention,
    retention_in_words,
    set_retention,
)
from sync_server.sync.sharing import follow_others, share_contacts
from sync_server.sync.write_queue import Chore
from sync_server.system import make_private_folder
from sync_server.web.bundle import require_assets
from sync_server.web.tiles import TileFile

COUNTY_CHORES: tuple[Chore, ...] = (keep_watch, keep_to_retention, keep_sending, keep_pushing)
_OPEN_LINK_HOURS = 1


@click.command()
@data_options
@listening_options
@setting(
    "--plan",
    "plan_name",
    metavar="NAME",
    help=f"The plan for new incidents: {', '.join(plan_names())}, or a file. "
    f"The default is the last one used here, or {DEFAULT_PLAN}.",
)
@setting("--name", default="", help="What devices call this server. Default: the host's name.")
@setting("--service", is_flag=True, help="Make no enrolment link, since output is logged.")
@setting(
    "--local-https",
    is_flag=True,
    help="Serve HTTPS from this laptop's own authority. A page on the next port helps phones to "
    "trust it.",
)
@setting(
    "--upstream",
    metavar="LINK",
    help="Relay to and from the server that made this enrolment link. It is remembered; "
    '"none" forgets it.',
)
@setting(
    "--upstream-center",
    "center_links",
    multiple=True,
    metavar="LINK",
    help="Relay the agency's log or a hospital's too, by an operations or hospital link from "
    "that server. Repeat it for more. They are remembered.",
)
@setting(
    "--retain-days",
    "days",
    type=click.IntRange(0, RETAIN_DAYS_MAX),
    metavar="N",
    help="Erase the personal details of an incident once it has been quiet for N days. It is "
    "remembered; 0, the default, keeps them.",
)
@setting(
    "--log-format",
    type=click.Choice(("text", "json"), case_sensitive=False),
    help="Of the log on standard error. Default: json for a service, else text.",
)
@setting(
    "--log-level",
    type=click.Choice(LEVELS, case_sensitive=False),
    help="debug has every request. Default: info for json, else warning.",
)
@setting(
    "--metrics-token",
    default="",
    metavar="SECRET",
    help="The Bearer token for /metrics. Without one, only this computer may ask.",
)
@setting(
    "--push-origin",
    "push_origins",
    multiple=True,
    metavar="URL",
    help="Send alerts through this push service too, besides Apple's, Google's, Microsoft's and "
    "Mozilla's. Repeat it for more.",
)
@tiles_option
def serve(
    location: DataLocation,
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
    center_links: tuple[str, ...],
    days: int | None,
    log_format: str | None,
    log_level: str | None,
    metrics_token: str,
    push_origins: tuple[str, ...],
    tiles: TileFile | None,
) -> None:
    """Run the server.

    It prints a link and its QR code. Each device that opens the link within an hour is enrolled
    as an agency device: it can open incidents, and sees every incident on this server. Until there
    is an administrator, it also prints a link that walks one through setting it up.
    """
    require_assets()
    as_json = log_format == "json" if log_format else service
    start_logging(log_level or ("info" if as_json else "warning"), as_json=as_json)
    name = clean_line(name, "--name") or socket.gethostname()
    if local_https and cert:
        raise FirstwaveError("Give either --local-https or --cert, not both.")
    push_services = PushServices(push_origins)
    with closing(location.open()) as store:
        plan, given = plan_at_start(store, plan_name)
        if upstream or local_https:
            make_private_folder(location.folder)
        above = remember_upstream(location.folder, upstream)
        if center_links:
            above = remember_centers(location.folder, above, center_links)
        listening = listen(
            host, port, cert, key, public_url, location.folder if local_https else None
        )
        if above or days is not None:
            set_retention(store, store.retain_days if days is None else days, relays=bool(above))
        plan = keep_plan(store, plan)
        store.remember(PLAN_GIVEN, given)
        warn_of_those_left_out(store, plan)
        store.remember(BASE_URL, listening.base_url)
        click.echo(
            f"Data: {store.database.description}. "
            f"Plan: {printable(plan.title)}{', a sample' if plan.sample else ''}."
        )
        if store.retain_days:
            click.echo(retention_in_words(store.retain_days))
        chores = list(COUNTY_CHORES)
        if above:
            from sync_server.relay.posting import HttpPost

            click.echo(f"Relaying to {above.address} whenever it can be reached.")
            # Phones cannot use an address that only this computer can reach.
            own = "" if is_loopback(host) and not public_url else listening.base_url
            relay = Relay(
                HttpPost(above),
                above.code,
                own,
                follows_plan=plan_name is None,
                center_codes=above.center_codes,
            )
            chores = [relay.run, keep_sending, keep_pushing]
        if writes := getattr(store.database, "others_writes", None):
            chores += [functools.partial(follow_others, writes=writes), share_contacts]
        if not service:
            print_open_link(store, listening.base_url)
            if not above:
                _print_setup_link(store, listening.base_url)
        hub = Hub(store, plan, name, above.address if above else "", push_services)
        run(listening, hub, location, chores, metrics_token, tiles)


def print_open_link(store: Store, base_url: str) -> None:
    code = issue_code(
        store, CredentialKind.AGENCY, "Agency device", hours=_OPEN_LINK_HOURS, uses=None
    )
    click.echo("\nFor one hour, this link enrols any device that opens it. Keep it to your agency.")
    print_link("Open", Link(enrolment=code).url(base_url))


def _print_setup_link(store: Store, base_url: str) -> None:
    kind, name = CredentialKind.ADMINISTRATOR, "First administrator"
    for earlier in store.credentials.links():
        if (earlier.kind, earlier.name) == (kind, name) and earlier.uses_left:
            revoke(store, earlier.id)
    if not store.credentials.names_of(kind):
        code = issue_code(store, kind, name, hours=_OPEN_LINK_HOURS, uses=1)
        click.echo("\nNew here? For one hour, this link makes one browser the administrator's.")
        click.echo(f"Set up: {Link(enrolment=code).url(base_url)}")
