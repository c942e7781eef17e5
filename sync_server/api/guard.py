"""What applies to every request: limits on its body, and the headers of its reply."""

from collections.abc import Callable

from fastapi.security.utils import get_authorization_scheme_param
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shared_models.errors import FirstwaveError
from sync_server.access.credentials import device_of
from sync_server.api.bodies import Bodies, check_json
from sync_server.api.problems import refusal_reply
from sync_server.web.policy import content_policy

_HEADERS = {
    "Content-Security-Policy": content_policy(),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}
_TAKES_XML = "/api/v1/hospitals/have.xml"
"""Its reader has limits of its own, and follows the encoding that the file declares."""


class Guard:
    def __init__(self, app: ASGIApp, is_member: Callable[[str], bool]) -> None:
        self._app = app
        self._is_member = is_member
        self._bodies = Bodies()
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
        headers = Headers(scope=scope)
        device = _device_in(headers)
        if not device or scope["method"] != "POST" or not scope["path"].startswith("/api/"):
            # No route would use this body, so it is never read.
            return await self._app(scope, _giving(b"", receive), send)
        with self._bodies.room_for(device, self._is_member(device)) as body:
            try:
                if not await body.read(headers, receive):
                    return None
                if scope["path"] != _TAKES_XML:
                    check_json(body.content)
            except FirstwaveError as refusal:
                return await refusal_reply(refusal)(scope, receive, send)
            return await self._app(scope, _giving(body.content, receive), send)


def _device_in(headers: Headers) -> str:
    """Blank with no token."""
    scheme, token = get_authorization_scheme_param(headers.get("authorization"))
    try:
        return device_of(token if scheme.lower() == "bearer" else None)
    except FirstwaveError:
        return ""


def _giving(body: bytes | bytearray, receive: Receive) -> Receive:
    unread = True

    async def receive_again() -> Message:
        nonlocal unread
        if not unread:
            return await receive()
        unread = False
        return {"type": "http.request", "body": bytes(body)}

    return receive_again
