"""What applies to every request: a limit on its size, and the headers of its reply."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX
from sync_server.api.problems import refusal_reply

_POLICY = (
    "default-src 'self'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'self'",
    "frame-ancestors 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        body = await _bounded_body(scope, receive)
        if body is None:
            limit = f"A request may be at most {MESSAGE_BYTES_MAX // 2**20} MB. Send it in pages."
            reply = refusal_reply(FirstwaveError(limit, code="too_large"))
            return await reply(scope, receive, send_with_headers)

        async def receive_again() -> Message:
            return body.pop(0) if body else await receive()

        return await self._app(scope, receive_again, send_with_headers)


async def _bounded_body(scope: Scope, receive: Receive) -> list[Message] | None:
    """The request's messages, or None as soon as it is known to be too large."""
    declared = Headers(scope=scope).get("content-length", "")
    if declared.isdecimal() and (len(declared) > 12 or int(declared) > MESSAGE_BYTES_MAX):
        return None
    body = bytearray()
    while True:
        message = await receive()
        if message["type"] != "http.request":
            return [message]
        body += message.get("body", b"")
        if len(body) > MESSAGE_BYTES_MAX:
            return None
        if not message.get("more_body"):
            return [{"type": "http.request", "body": bytes(body)}]
