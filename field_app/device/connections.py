"""A connection for sync: a WebSocket where the network allows one, and plain HTTP where not.

Both put all that they hear into one queue of frames, so the sync client treats them alike.
"""

import asyncio
from typing import ClassVar, Protocol

from field_app.device.ports import Socket, Unreachable
from field_app.device.server import Server
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Frame, Problem, SyncRequest

Inbox = asyncio.Queue[Frame]

LOST = Frame(error=Problem(code="unreachable", message="The connection was lost."))


class Connection(Protocol):
    heartbeat_s: ClassVar[float]

    def send(self, request: SyncRequest) -> None: ...
    def close(self) -> None: ...


class SocketConnection:
    heartbeat_s: ClassVar[float] = 10

    def __init__(self, socket: Socket) -> None:
        self._socket = socket

    @classmethod
    async def open(cls, server: Server, log: str, inbox: Inbox) -> "SocketConnection":
        def hear(text: str | None) -> None:
            try:
                inbox.put_nowait(LOST if text is None else codec.loads(Frame, text))
            except FirstwaveError:
                inbox.put_nowait(LOST)

        return cls(await server.connect(log, hear))

    def send(self, request: SyncRequest) -> None:
        self._socket.send(codec.dumps(request))

    def close(self) -> None:
        self._socket.close()


class HttpConnection:
    """Nothing is pushed, so its heartbeat is also how it learns of others' events."""

    heartbeat_s: ClassVar[float] = 2

    def __init__(self, server: Server, log: str, inbox: Inbox) -> None:
        self._server = server
        self._log = log
        self._inbox = inbox
        self._asking: asyncio.Task[None] | None = None

    def send(self, request: SyncRequest) -> None:
        self._asking = asyncio.create_task(self._ask(request))

    def close(self) -> None:
        if self._asking:
            self._asking.cancel()

    async def _ask(self, request: SyncRequest) -> None:
        try:
            frame = Frame(reply=await self._server.sync(self._log, request))
        except Unreachable:
            frame = LOST
        except FirstwaveError as refusal:
            frame = Frame(error=Problem(code=refusal.code, message=refusal.message))
        self._inbox.put_nowait(frame)
