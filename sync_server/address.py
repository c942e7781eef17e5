"""The address at which devices reach this server."""

import ipaddress
import socket
import ssl
from typing import Any
from urllib.parse import urlsplit

from shared_models.access.links import is_address
from shared_models.errors import FirstwaveError

# Reserved for documentation. Connecting a datagram socket sends nothing: it only picks a route.
_ELSEWHERE = ("192.0.2.1", 9)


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


def client_options(base: str) -> dict[str, Any]:
    """For httpx. Trust follows SSL_CERT_FILE, and no proxy is used for this computer."""
    is_local = is_loopback(urlsplit(base).hostname or "")
    return {"verify": ssl.create_default_context(), "trust_env": not is_local}


def is_distrust(error: Exception) -> bool:
    """Whether a client's call failed for want of trust in the server's certificate."""
    return "CERTIFICATE_VERIFY_FAILED" in str(error)


def checked_public_url(text: str) -> str:
    url = text.strip().rstrip("/")
    if url and not is_address(url):
        raise FirstwaveError("--public-url must look like https://mci.example.org.")
    return url
