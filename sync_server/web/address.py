"""The address at which devices reach this server."""

import ipaddress
import socket
from urllib.parse import urlsplit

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


def checked_public_url(text: str) -> str:
    url = text.strip().rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if url and (not sound or any(each in url for each in "?#@ ")):
        raise FirstwaveError("--public-url must look like https://mci.example.org.")
    return url
