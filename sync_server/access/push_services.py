"""The push services that a server will call. A device names the address, so no other is taken."""

import base64
import binascii
import re
from collections.abc import Iterable

from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import Subscription
from sync_server.address import is_loopback

_KNOWN = {
    "Apple": r"([a-z0-9-]+\.)+push\.apple\.com",
    "Google": r"fcm\.googleapis\.com",
    "Microsoft": r"([a-z0-9-]+\.)+notify\.windows\.com",
    "Mozilla": r"updates\.push\.services\.mozilla\.com",
}
# Stricter than a URL, so that no two parsers can find different hosts in one.
_ORIGIN = re.compile(r"(https?)://([a-z0-9.-]{1,253})(:[0-9]{1,5})?")
_ENDPOINT = re.compile(rf"({_ORIGIN.pattern})/[!-~]{{1,2000}}")
_POINT_BYTES, _SECRET_BYTES = 65, 16
"""RFC 8291: an uncompressed P-256 point, and the authentication secret."""


class PushServices:
    def __init__(self, also: Iterable[str] = ()) -> None:
        """`also` holds the origins that the administrator has added."""
        self._also = {_checked_origin(origin) for origin in also}

    def name_of(self, endpoint: str) -> str:
        """Blank if it is at none of them."""
        if not (parts := _ENDPOINT.fullmatch(endpoint)):
            return ""
        origin = parts[1]
        known = (name for name, host in _KNOWN.items() if re.fullmatch(f"https://{host}", origin))
        return next(known, origin if origin in self._also else "")

    def admit(self, subscription: Subscription) -> str:
        """The name of its service. A refusal repeats nothing of it."""
        if not (name := self.name_of(subscription.endpoint)):
            raise FirstwaveError("This server does not send to this browser's push service.")
        point, secret = _decoded(subscription.p256dh), _decoded(subscription.auth)
        if (len(point), point[:1], len(secret)) != (_POINT_BYTES, b"\x04", _SECRET_BYTES):
            raise FirstwaveError("The subscription's keys are not those of Web Push.")
        return name


def _checked_origin(given: str) -> str:
    origin = given.strip().lower().removesuffix("/")
    parts = _ORIGIN.fullmatch(origin)
    if not (parts and (parts[1] == "https" or is_loopback(parts[2]))):
        raise FirstwaveError(
            "--push-origin must be like https://push.example.org, with no path. "
            "Only this computer may be called without HTTPS."
        )
    return origin


def _decoded(text: str) -> bytes:
    if not re.fullmatch(r"[\w-]{1,100}={0,2}", text, re.ASCII):
        return b""
    try:
        return base64.urlsafe_b64decode(f"{text}==")
    except binascii.Error:
        return b""
