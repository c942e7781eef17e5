"""What applies to every request: limits on its body, and the headers of its reply."""

import asyncio

from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX, PAGE_LENGTH
from sync_server.api.problems import refusal_reply
from sync_server.sync.write_queue import busy
from sync_server.web.policy import content_policy

_HEADERS = {
    "Content-Security-Policy": content_policy(),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}
_BUFFERED_BYTES_MAX = 32 * 1024 * 1024
"""For all requests together. Past it, only a body the size of an ordinary page is read."""
_SILENCE_S = 60


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._buffered = 0
        # An app installed from another server calls this one. No cookie is used, so a page
        # elsewhere gains nothing that it could not have without a browser.
        self._api = CORSMiddleware(
            GZipMiddleware(self._bounded, compresslevel=5),
            allow_origins=["*"],
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization"],
            allow_private_network=True,
            max_age=7200,
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        app = self._api if scope["path"].startswith("/api/") else self._bounded
        return await app(scope, receive, send_with_headers)

    async def _bounded(self, scope: Scope, receive: Receive, send: Send) -> None:
        body, unread = bytearray(), True

        async def receive_again() -> Message:
            nonlocal unread
            if not unread:
                return await receive()
            unread = False
            return {"type": "http.request", "body": bytes(body)}

        try:
            try:
                is_whole = await self._read(scope, receive, body)
                codec.check_bounds(body.decode("latin-1"))
            except FirstwaveError as refusal:
                return await refusal_reply(refusal)(scope, receive, send)
            if is_whole:
                await self._app(scope, receive_again, send)
        finally:
            self._buffered -= len(body)

    async def _read(self, scope: Scope, receive: Receive, body: bytearray) -> bool:
        """Refuses as soon as it is known to be too large. False if the sender went away."""
        declared = Headers(scope=scope).get("content-length", "")
        is_over = declared.isdecimal() and (len(declared) > 12 or int(declared) > MESSAGE_BYTES_MAX)
        while not is_over:
            try:
                async with asyncio.timeout(_SILENCE_S):
                    message = await receive()
            except TimeoutError:
                raise FirstwaveError("The request's body stopped coming.") from None
            if message["type"] != "http.request":
                return False
            body += message.get("body", b"")
            self._buffered += len(message.get("body", b""))
            if self._buffered > _BUFFERED_BYTES_MAX and len(body) > 2 * PAGE_LENGTH:
                raise busy()
            is_over = len(body) > MESSAGE_BYTES_MAX
            if not (is_over or message.get("more_body")):
                return True
        limit = f"A request may be at most {MESSAGE_BYTES_MAX // 2**20} MB. Send it in pages."
        raise FirstwaveError(limit, code="too_large")
