"""The list of incidents as a server pushes it, where the server and the network allow that."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator

from field_app.device.ports import Unreachable
from field_app.device.server import Server
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Directory, DirectoryFrame

_BEAT_S = 4
_ASK_AFTER_BEATS, _GIVE_UP_AFTER_BEATS = 2, 4
_WITHOUT_FOR_S = 120


class DirectoryFeed:
    def __init__(self) -> None:
        self._inbox = asyncio.Queue[str | None]()
        self._failed_s: dict[str, float] = {}

    def is_worth_trying(self, server: Server) -> bool:
        """A server of the first release has no feed, and some networks block it."""
        failed_s = self._failed_s.get(server.address)
        return failed_s is None or _now_s() - failed_s > _WITHOUT_FOR_S

    def end(self) -> None:
        """That is no failure of the feed's, and the signal may be back."""
        self._failed_s.clear()
        self._inbox.put_nowait(None)

    async def news(self, server: Server) -> AsyncGenerator[Directory | None, None]:
        """Each list, and None every few seconds. It ends on any trouble, which asking explains."""
        self._inbox = inbox = asyncio.Queue[str | None]()
        self._failed_s[server.address] = _now_s()
        with (
            contextlib.suppress(Unreachable, FirstwaveError),
            contextlib.closing(await server.watch_directory(inbox.put_nowait)) as socket,
        ):
            silent_beats = 0
            while silent_beats < _GIVE_UP_AFTER_BEATS:
                try:
                    async with asyncio.timeout(_BEAT_S):
                        text = await inbox.get()
                except TimeoutError:
                    silent_beats += 1
                    if silent_beats == _ASK_AFTER_BEATS:
                        socket.send("{}")
                    yield None
                    continue
                if text is None or (frame := codec.loads(DirectoryFrame, text)).error:
                    return
                silent_beats = 0
                self._failed_s.pop(server.address, None)
                yield frame.directory


def _now_s() -> float:
    return asyncio.get_running_loop().time()
