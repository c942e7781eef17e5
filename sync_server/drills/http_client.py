"""How a simulated device reaches a server over HTTP."""

import json
import time
from collections.abc import Callable
from typing import Any

import httpx

from shared_models import codec
from shared_models.access.links import base_of
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import (
    Credential,
    EnrolRequest,
    JoinRequest,
    SyncReply,
    SyncRequest,
    Welcome,
    refusal_in,
)
from sync_server.address import client_options, is_distrust

_RETRY_S_MAX = 2.0
_TIMEOUT_S = 20


class HttpClient:
    """Waits out any outage. Every request is safe to repeat."""

    def __init__(self, base: str, on_outage: Callable[[], None] = lambda: None) -> None:
        self._on_outage = on_outage
        base = base_of(base)
        self._client = httpx.Client(
            base_url=f"{base}/api/v1", timeout=_TIMEOUT_S, **client_options(base)
        )

    def close(self) -> None:
        self._client.close()

    def enrol(self, token: str, code: str) -> Credential:
        return codec.loads(Credential, self._call(token, "/enrolments", EnrolRequest(code=code)))

    def join(self, token: str, log: str, request: JoinRequest) -> Welcome:
        return codec.loads(Welcome, self._call(token, f"/logs/{log}/join", request))

    def sync(self, token: str, log: str, request: SyncRequest) -> SyncReply:
        return codec.loads(SyncReply, self._call(token, f"/logs/{log}/sync", request))

    def worksheet(self, token: str, log: str) -> dict[str, Any]:
        # A large incident's has more values than a message may.
        return dict(json.loads(self._call(token, f"/incidents/{log}/worksheet")))

    def _call(self, token: str, path: str, body: object = None) -> str:
        delay_s = 0.1
        while (reply := self._try(token, path, body)) is None:
            if delay_s == 0.1:
                self._on_outage()
            time.sleep(delay_s)
            delay_s = min(delay_s * 2, _RETRY_S_MAX)
        if not reply.is_success:
            raise refusal_in(reply.status_code, reply.text)
        return reply.text

    def _try(self, token: str, path: str, body: object) -> httpx.Response | None:
        """None during an outage."""
        try:
            reply = self._client.request(
                "GET" if body is None else "POST",
                path,
                content=None if body is None else codec.dumps(body),
                headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
            )
        except httpx.TransportError as error:
            if is_distrust(error):
                raise FirstwaveError(
                    "This computer does not trust the server's certificate. "
                    "Set SSL_CERT_FILE to the file of the authority that signed it."
                ) from None
            return None
        return None if reply.status_code in (408, 429, 502, 503, 504) else reply
