"""Reading a request's body within limits, before anything parses it."""

import asyncio
import contextlib
import json
import re
from collections import Counter
from collections.abc import Iterator

from starlette.datastructures import Headers
from starlette.types import Receive

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX, PAGE_LENGTH
from sync_server.sync.write_queue import busy

_MEMBERS_BYTES_MAX = 32 * 1024 * 1024
"""For all members together. Past it, each can still send a page with a photo."""
_STRANGERS_BYTES_MAX = 8 * 1024 * 1024
"""Anyone can make up a token, so those that nothing has admitted have room of their own."""
_PAGE_WITH_PHOTO_BYTES = 5 * PAGE_LENGTH
_SILENCE_S = 60

_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_JUDGED_SINGLY = ("events", "details")
"""A bad one of these is rejected alone, and holds up no other."""


class Bodies:
    """Counts the bytes in memory."""

    def __init__(self) -> None:
        self._of_device = Counter[str]()
        self._together = Counter[bool]()

    @contextlib.contextmanager
    def room_for(self, device: str, is_member: bool) -> Iterator["Body"]:
        body = Body(self, device, is_member)
        try:
            yield body
        finally:
            self.note(body, -len(body.content))

    def note(self, body: "Body", length: int) -> None:
        self._together[body.is_member] += length
        self._of_device[body.device] += length
        if not self._of_device[body.device]:
            del self._of_device[body.device]

    def has_room(self, body: "Body") -> bool:
        together, own = self._together[body.is_member], self._of_device[body.device]
        if body.is_member:
            return together <= _MEMBERS_BYTES_MAX or own <= _PAGE_WITH_PHOTO_BYTES
        return together <= _STRANGERS_BYTES_MAX or own <= 2 * PAGE_LENGTH


class Body:
    def __init__(self, bodies: Bodies, device: str, is_member: bool) -> None:
        self._bodies = bodies
        self.device = device
        self.is_member = is_member
        self.content = bytearray()

    async def read(self, headers: Headers, receive: Receive) -> bool:
        """Refuses as soon as it is known to be too large. False if the sender went away."""
        declared = headers.get("content-length", "")
        is_over = declared.isdecimal() and (len(declared) > 12 or int(declared) > MESSAGE_BYTES_MAX)
        while not is_over:
            try:
                async with asyncio.timeout(_SILENCE_S):
                    message = await receive()
            except TimeoutError:
                raise FirstwaveError("The request's body stopped coming.") from None
            if message["type"] != "http.request":
                return False
            self.content += message.get("body", b"")
            self._bodies.note(self, len(message.get("body", b"")))
            if not self._bodies.has_room(self):
                raise busy()
            is_over = len(self.content) > MESSAGE_BYTES_MAX
            if not (is_over or message.get("more_body")):
                return True
        limit = f"A request may be at most {MESSAGE_BYTES_MAX // 2**20} MB. Send it in pages."
        raise FirstwaveError(limit, code="too_large")


def check_json(content: bytearray) -> None:
    not_utf8 = FirstwaveError("The body must be JSON in UTF-8.")
    # The parser would take NULs for UTF-16 or UTF-32, whose brackets were never counted.
    if b"\0" in content:
        raise not_utf8
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise not_utf8 from None
    codec.check_bounds(text)
    if _SURROGATE.search(text) and isinstance(data := codec.parse(text), dict):
        rest = {key: value for key, value in data.items() if key not in _JUDGED_SINGLY}
        try:
            json.dumps(rest, ensure_ascii=False).encode()
        except UnicodeEncodeError:
            raise FirstwaveError("The body holds text that is not valid Unicode.") from None
