"""The address at which devices reach this server."""

import ipaddress
import socket
import ssl
from typing import Any
from urllib.parse import urlsplit

from shared_models.errors import FirstwaveError

# Reserved for documentation. Connecting a datagram socket sends nothing: it only picks a route.
_ELSEWHERE = ("192.0.2.1", 9)
_ADDRESS_LENGTH_MAX = 200


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def own_address() -> str:
    """This computer's address on its network."""
    try:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.connect(_ELSEWHERE)
            return str(probe.getsockname()[0])
    except OSError:
        return socket.gethostname()


def base_of(link: str) -> str:
    """A server's address, from any link to it."""
    try:
        base = checked_public_url(link.partition("#")[0])
    except FirstwaveError:
        base = ""
    if not base or len(base) > _ADDRESS_LENGTH_MAX:
        raise FirstwaveError("The link must begin with http:// or https://, and a server's name.")
    return base


def client_options(base: str) -> dict[str, Any]:
    """For httpx. Trust follows SSL_CERT_FILE, and no proxy is used for this computer."""
    is_local = is_loopback(urlsplit(base).hostname or "")
    return {"verify": ssl.create_default_context(), "trust_env": not is_local}


def checked_public_url(text: str) -> str:
    url = text.strip().rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if url and (not sound or not url.isprintable() or any(each in url for each in "?#@ ")):
        raise FirstwaveError("--public-url must look like https://mci.example.org.")
    return url
