"""Binding the port, and running the server on it."""

import errno
import logging
import socket
import ssl
from dataclasses import dataclass
from pathlib import Path

import click

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX
from sync_server.sync.hub import Hub
from sync_server.web.address import is_loopback, own_address


@dataclass(frozen=True)
class Listening:
    socket: socket.socket
    base_url: str
    """Where links point."""
    public_url: str
    cert: Path | None
    key: Path | None


def listen(host: str, port: int, cert: Path | None, key: Path | None, public_url: str) -> Listening:
    """Bound before any link is printed, so that each link works as soon as it is read."""
    _check_certificate(cert, key)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        bound = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise FirstwaveError(f"Port {port} is in use. Choose another with --port.") from None
        reason = getattr(error, "strerror", None) or "that is not a host's name"
        raise FirstwaveError(f"Cannot listen on {host}, port {port}: {reason}.") from None
    bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    everywhere = host in ("", "0.0.0.0", "::")
    name = own_address() if everywhere else f"[{host}]" if ":" in host else host
    own_url = f"{'https' if cert else 'http'}://{name}:{bound.getsockname()[1]}"
    click.echo(f"Firstwave is listening at {own_url}. Press Ctrl+C to stop.")
    if not public_url and is_loopback(host):
        click.echo(
            "Only this computer can reach it. For phones, add --host 0.0.0.0 with --cert, --key\n"
            "and --public-url, or put an HTTPS proxy in front and give its --public-url."
        )
    elif not (public_url or own_url).startswith("https:"):
        click.echo(
            "This is plain HTTP: nothing is encrypted, and a phone cannot reopen the app offline.\n"
            "Add --cert and --key, or put an HTTPS proxy in front and give its --public-url."
        )
    return Listening(bound, public_url or own_url, public_url, cert, key)


def run(listening: Listening, hub: Hub) -> None:
    # These two take most of a second to import, which the other commands need not pay.
    import uvicorn

    from sync_server.api.app import create_app

    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    config = uvicorn.Config(
        create_app(hub, listening.public_url),
        ssl_certfile=listening.cert,
        ssl_keyfile=listening.key,
        ws_max_size=MESSAGE_BYTES_MAX,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=3,
    )
    try:
        uvicorn.Server(config).run([listening.socket])
    except KeyboardInterrupt:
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
