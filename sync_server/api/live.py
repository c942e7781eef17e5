"""The sync protocol over a WebSocket: a token, then turns, with other devices' events pushed."""

import asyncio
import contextlib
from typing import TypeVar

from fastapi import APIRouter, WebSocket, WebSocketDisconnect

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX, Frame, Hello, SyncRequest
from sync_server.access.credentials import device_of
from sync_server.api.routes import Queue
from sync_server.sync.listeners import Listener, error_frame
from sync_server.sync.write_queue import WriteQueue

T = TypeVar("T")

_HELLO_WAIT_S = 20
_HELLO_LENGTH_MAX = 4096
_SEND_WAIT_S = 60

router = APIRouter()


@router.websocket("/api/v1/logs/{log}/live")
async def live(socket: WebSocket, write_queue: Queue, log: str) -> None:
    await socket.accept()
    # The socket can vanish at any await. Whatever was not answered is sent again.
    with contextlib.suppress(WebSocketDisconnect, TimeoutError, RuntimeError):
        try:
            hello = await asyncio.wait_for(
                _receive(socket, Hello, _HELLO_LENGTH_MAX), _HELLO_WAIT_S
            )
            async with write_queue.listen(device_of(hello.token), log) as listener:
                await _converse(socket, write_queue, listener)
        except FirstwaveError as refusal:
            await socket.send_text(error_frame(refusal))
        await socket.close()


async def _converse(socket: WebSocket, write_queue: WriteQueue, listener: Listener) -> None:
    answering = asyncio.create_task(_answer(socket, write_queue, listener))
    try:
        while (frame := await listener.next_frame()) is not None:
            async with asyncio.timeout(_SEND_WAIT_S):
                await socket.send_text(frame)
    finally:
        answering.cancel()


async def _answer(socket: WebSocket, write_queue: WriteQueue, listener: Listener) -> None:
    try:
        while not listener.closed:
            request = await _receive(socket, SyncRequest)
            write_queue.count_request(listener.rights.writer)
            reply = await write_queue.sync(listener.rights.writer, listener.log, request)
            listener.send(codec.dumps(Frame(reply=reply)))
    except FirstwaveError as refusal:
        listener.close(refusal)
    except WebSocketDisconnect:
        listener.outbox.put_nowait(None)


async def _receive(socket: WebSocket, shape: type[T], length_max: int = MESSAGE_BYTES_MAX) -> T:
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    if message.get("text") is None:
        raise FirstwaveError("Send JSON in text frames.")
    if len(message["text"]) > length_max:
        raise FirstwaveError(f"That may be at most {length_max:,} characters.", code="too_large")
    return codec.loads(shape, message["text"])
