"""Uvicorn's WebSockets, made cheap enough for a push to thousands.

A long push is compressed once, however many sockets it goes to. Each socket's own compressor
remembers what it has sent, which halves a lone event, but gains little on several.
"""

import functools
import zlib
from typing import Any

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.extensions.permessage_deflate import (
    PerMessageDeflate,
    ServerPerMessageDeflateFactory,
)
from websockets.frames import Frame, Opcode
from websockets.protocol import State

SEND_NOW = "firstwave.send_now"
"""In the scope's extensions: `SharingProtocol.send_now`."""

_PUSH = b'{"push"'
_LONG_FROM_BYTES = 600
_WINDOW_BITS = 12
_OWN_WINDOW_BITS, _OWN_MEMORY_LEVEL = 10, 2
"""Enough to remember the last few short frames. It keeps each socket cheap."""


def _alone(text: bytes, window_bits: int) -> Frame:
    """It refers to nothing that went before."""
    return PerMessageDeflate(True, True, window_bits, window_bits).encode(Frame(Opcode.TEXT, text))


_shared = functools.lru_cache(32)(_alone)


class _Deflate(PerMessageDeflate):
    def __init__(self, agreed: PerMessageDeflate) -> None:
        super().__init__(
            agreed.remote_no_context_takeover,
            agreed.local_no_context_takeover,
            agreed.remote_max_window_bits,
            min(agreed.local_max_window_bits, _OWN_WINDOW_BITS),
            {"memLevel": _OWN_MEMORY_LEVEL},
        )
        self._agreed_bits = agreed.local_max_window_bits
        self._remembers = False

    def encode(self, frame: Frame) -> Frame:
        if frame.opcode is not Opcode.TEXT:
            return super().encode(frame)
        if len(text := bytes(frame.data)) < _LONG_FROM_BYTES:
            self._remembers = not self.local_no_context_takeover
            return super().encode(frame)
        if self._remembers:
            # The reader's window is about to move on without this compressor.
            self.encoder.flush(zlib.Z_FULL_FLUSH)
            self._remembers = False
        return (_shared if text.startswith(_PUSH) else _alone)(text, self._agreed_bits)


class _Factory(ServerPerMessageDeflateFactory):
    def process_request_params(self, *offer: Any) -> Any:
        answer, agreed = super().process_request_params(*offer)
        return answer, _Deflate(agreed)


class SharingProtocol(WebSocketsSansIOProtocol):
    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        self.conn.available_extensions = [
            _Factory(
                server_max_window_bits=_WINDOW_BITS,
                client_max_window_bits=_WINDOW_BITS,
            )
        ]

    async def run_asgi(self) -> None:
        self.scope["extensions"][SEND_NOW] = {"call": self.send_now}
        await super().run_asgi()

    def send_now(self, text: str) -> bool:
        """Without waking the socket's task. False if it would have to wait, or has closed."""
        if (
            self.conn.state is not State.OPEN
            or self.transport.is_closing()
            or not self.writable.is_set()
        ):
            return False
        self.conn.send_text(text.encode())
        self.transport.write(b"".join(self.conn.data_to_send()))
        return True
