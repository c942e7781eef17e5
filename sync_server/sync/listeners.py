"""Connected devices, and the live push to them. A slow reader delays no one: it is dropped."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field

from shared_models import codec
from shared_models.access.roles import Rights
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Frame, Problem, page
from sync_server.storage.log_set import Commit

_BACKLOG_LENGTH_MAX = 2 * 1024 * 1024


@dataclass(eq=False)
class Listener:
    log: str
    rights: Rights
    outbox: asyncio.Queue[str | None] = field(default_factory=asyncio.Queue)
    """Frames to send. None closes the socket."""
    closed: bool = False
    backlog_length: int = 0
    """With the frame that was last taken, until the next is asked for."""
    send_now: Callable[[str], bool] = lambda frame: False
    _taken: str | None = None

    async def next_frame(self) -> str | None:
        self.backlog_length -= len(self._taken or "")
        self._taken = None
        self._taken = await self.outbox.get()
        return self._taken

    def send(self, frame: str) -> None:
        if not (self.backlog_length or self.closed) and self.send_now(frame):
            return
        if self.backlog_length > _BACKLOG_LENGTH_MAX:
            self.close(FirstwaveError("This device fell behind. Connect again.", code="too_slow"))
        if not self.closed:
            self.backlog_length += len(frame)
            self.outbox.put_nowait(frame)

    def close(self, error: FirstwaveError) -> None:
        if not self.closed:
            self.closed = True
            while not self.outbox.empty():
                self.outbox.get_nowait()
            self.outbox.put_nowait(error_frame(error))
            self.outbox.put_nowait(None)


def error_frame(error: FirstwaveError) -> str:
    return codec.dumps(Frame(error=Problem.of(error)))


def push(commit: Commit, listeners: list[Listener]) -> None:
    """Each log's news is serialised once, however many are listening."""
    for log, events in commit.events.items():
        audience = [listener for listener in listeners if listener.log == log]
        if len(deliverers := commit.deliverers[log]) == 1:
            audience = [other for other in audience if other.rights.writer not in deliverers]
        texts = [event.text for event in events] if audience else []
        while texts:
            sent = page(texts, str)
            frame, texts = codec.dumps(Frame(push=tuple(sent))), texts[len(sent) :]
            for listener in audience:
                listener.send(frame)
