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
_VIRTUAL_INTERFACES = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "vmware", "tun", "utun")
"""No phone is on the network of a container, a virtual machine or a VPN."""


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def own_address() -> str | None:
    """This computer's address on its network, if it is on one."""
    return _routed_address() or _interface_address()


def _routed_address() -> str | None:
    try:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.connect(_ELSEWHERE)
            return str(probe.getsockname()[0])
    except OSError:
        return None


def _interface_address() -> str | None:
    """A lone access point gives no route to anywhere else."""
    import psutil

    working = {name for name, state in psutil.net_if_stats().items() if state.isup}
    addresses = (
        ipaddress.IPv4Address(assigned.address)
        for name, all_assigned in psutil.net_if_addrs().items()
        if name in working and not name.lower().startswith(_VIRTUAL_INTERFACES)
        for assigned in all_assigned
        if assigned.family == socket.AF_INET
    )
    private = [found for found in addresses if found.is_private and not found.is_loopback]
    # A link-local address is what an interface gives itself when no access point has answered.
    return str(min(private, key=lambda found: found.is_link_local)) if private else None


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
