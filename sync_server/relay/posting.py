"""Calls to the upstream. Only a server that relays imports this, and with it 5 MB of httpx."""

import httpx

from shared_models.errors import FirstwaveError
from sync_server.address import client_options, is_distrust
from sync_server.relay.upstream import Upstream

_TIMEOUT = httpx.Timeout(30, connect=5)
"""For each read or write, and not for the whole of a slow page."""


class HttpPost:
    def __init__(self, upstream: Upstream) -> None:
        self._client = httpx.AsyncClient(
            base_url=f"{upstream.address}/api/v1/",
            headers={
                "Authorization": f"Bearer {upstream.token}",
                "Content-Type": "application/json",
            },
            timeout=_TIMEOUT,
            **client_options(upstream.address),
        )

    async def __call__(self, path: str, body: str) -> tuple[int, str]:
        try:
            reply = await self._client.post(path, content=body)
        except httpx.RequestError as error:
            why = (
                "its certificate is not trusted here"
                if is_distrust(error)
                else "it is out of reach"
            )
            raise FirstwaveError(why, code="unreachable") from None
        return reply.status_code, reply.text
