"""Binding the port, and running the server on it."""

import contextlib
import errno
import signal
import socket
import ssl
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import click

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX
from sync_server.address import is_loopback, own_address
from sync_server.cli.memory import share_one_heap
from sync_server.cli.pauses import keep_pauses_short, sweep_when_quiet
from sync_server.cli.printing import print_link
from sync_server.storage.store import DataLocation
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import Chore
from sync_server.system import VERSION, logger
from sync_server.web.tiles import TileFile

_WARN_DAYS = 180
_CONNECTIONS_MAX = 10_000


@dataclass(frozen=True)
class Listening:
    socket: socket.socket
    base_url: str
    """Where links point."""
    public_url: str
    cert: Path | None
    key: Path | None


def listen(
    host: str,
    port: int,
    cert: Path | None,
    key: Path | None,
    public_url: str,
    authority_folder: Path | None = None,
) -> Listening:
    """Bound before any link is printed, so that each link works as soon as it is read."""
    _check_certificate(cert, key)
    own = reachable_host(host, is_needed=bool(authority_folder) and not public_url)
    bound = _bind(host, port, "--port")
    bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    own_url = f"{'https' if cert or authority_folder else 'http'}://{_host_and_port(own, bound)}"
    if authority_folder:
        cert = _certify(authority_folder, host, port, own, public_url or own_url)
    click.echo(f"Firstwave is listening at {own_url}. Press Ctrl+C to stop.")
    if not public_url and is_loopback(host):
        click.echo(
            "Only this computer can reach it. For phones, add --host 0.0.0.0 with --local-https\n"
            "or your own --cert, or put an HTTPS proxy in front and give its --public-url."
        )
    elif not (public_url or own_url).startswith("https:"):
        click.echo(
            "This is plain HTTP: nothing is encrypted, and a phone can neither scan live nor\n"
            "reopen the app offline.\n"
            "Add --local-https or --cert, or put an HTTPS proxy in front and give its --public-url."
        )
    return Listening(bound, public_url or own_url, public_url, cert, key)


def reachable_host(host: str, *, is_needed: bool) -> str:
    """What links name, for a server that listens on `host`."""
    own = own_address() if host in ("", "0.0.0.0", "::") else host
    if own is None and is_needed:
        raise FirstwaveError(
            "This computer is on no network. Join the Wi-Fi that the phones use, or give its "
            "address there with --host."
        )
    return own or socket.gethostname()


def _bind(host: str, port: int, option: str) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, UnicodeError, OverflowError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise FirstwaveError(f"Port {port} is in use. Choose another with {option}.") from None
        reason = getattr(error, "strerror", None) or "that is not a host's name and a port"
        raise FirstwaveError(f"Cannot listen on {host}, port {port}: {reason}.") from None


def _host_and_port(host: str, bound: socket.socket) -> str:
    return f"{f'[{host}]' if ':' in host else host}:{bound.getsockname()[1]}"


def _certify(data: Path, host: str, port: int, own: str, base_url: str) -> Path:
    """Also starts the page from which phones get the authority's certificate."""
    from sync_server.trust.authority import authority_in, local_name
    from sync_server.trust.page import serve_trust_page

    if not base_url.startswith("https:"):
        raise FirstwaveError("With --local-https, --public-url must begin with https://.")
    linked = urlsplit(base_url).hostname or own
    authority = authority_in(data, linked)
    cert = authority.issue(linked, (own, local_name(), "localhost", "127.0.0.1"))
    bound = _bind(host, port and port + 1, "--port, which needs the next one too")
    serve_trust_page(bound, authority, base_url)
    click.echo("Each phone must trust this laptop once. This page walks it through.")
    print_link("Trust", f"http://{_host_and_port(own, bound)}/")
    click.echo(f"{authority.name} has the SHA-256 fingerprint\n{authority.fingerprint}")
    click.echo(authority.reach)
    if authority.days_left < _WARN_DAYS:
        click.echo(
            f"It expires in {authority.days_left} days. To renew, delete {authority.folder}."
        )
    return cert


def run(
    listening: Listening,
    hub: Hub,
    location: DataLocation,
    chores: Sequence[Chore],
    metrics_token: str = "",
    tiles: TileFile | None = None,
) -> None:
    """Until Ctrl+C or SIGTERM. Requests under way are finished, and devices told to reconnect."""
    # These take most of a second to import, which the other commands need not pay.
    import uvicorn

    from sync_server.api.app import create_app
    from sync_server.api.sockets import SharingProtocol

    config = uvicorn.Config(
        create_app(
            hub, location, listening.public_url, [*chores, sweep_when_quiet], metrics_token, tiles
        ),
        ssl_certfile=listening.cert,
        ssl_keyfile=listening.key,
        ws_max_size=MESSAGE_BYTES_MAX,
        ws=SharingProtocol,
        limit_concurrency=_CONNECTIONS_MAX,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=3,
    )
    keep_pauses_short()
    share_one_heap()
    # Uvicorn raises the signal again once it has stopped, which would leave the database open.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        logger.info("Started.", extra={"version": VERSION, "url": listening.base_url})
        uvicorn.Server(config).run([listening.socket])
    logger.info("Stopped.")
    click.echo("Stopped.")


def _check_certificate(cert: Path | None, key: Path | None) -> None:
    if cert is None:
        if key:
            raise FirstwaveError("--key needs --cert too.")
        return
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(cert, key, password="")
    except OSError:
        raise FirstwaveError(
            f"Cannot use {cert} for HTTPS. It must be a PEM certificate, with its matching "
            "unencrypted private key in the same file or in --key."
        ) from None
