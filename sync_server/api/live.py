"""WebSockets. After a token, one takes turns of sync and pushes other devices' events; the other
pushes the list of incidents."""

import asyncio
import contextlib
from typing import Annotated, TypeVar

from fastapi import APIRouter, Depends, WebSocket, WebSocketDisconnect

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import MESSAGE_BYTES_MAX, Frame, Hello, SyncRequest
from sync_server.access.credentials import device_of
from sync_server.api.routes import Queue
from sync_server.api.sockets import SEND_NOW
from sync_server.sync.announcing import Announcer
from sync_server.sync.listeners import Listener, error_frame
from sync_server.sync.write_queue import WriteQueue

T = TypeVar("T")

_HELLO_WAIT_S = 20
_HELLO_LENGTH_MAX = 4096
_SEND_WAIT_S = 60
_ALIVE_GAP_S = 1

router = APIRouter()


async def _announcer(socket: WebSocket) -> Announcer:
    announcer: Announcer = socket.app.state.announcer
    return announcer


Announcing = Annotated[Announcer, Depends(_announcer)]


@router.websocket("/api/v1/logs/{log}/live")
async def live(socket: WebSocket, write_queue: Queue, log: str) -> None:
    await socket.accept()
    # The socket can vanish at any await. Whatever was not answered is sent again.
    with contextlib.suppress(WebSocketDisconnect, TimeoutError, RuntimeError):
        try:
            async with write_queue.listen(await _greeted(socket), log) as listener:
                await _converse(socket, write_queue, listener)
        except FirstwaveError as refusal:
            await socket.send_text(error_frame(refusal))
        await socket.close()


@router.websocket("/api/v1/incidents/live")
async def live_incidents(socket: WebSocket, announcer: Announcing) -> None:
    await socket.accept()
    with contextlib.suppress(WebSocketDisconnect, TimeoutError, RuntimeError):
        try:
            device = await _greeted(socket)
            sides = (_announce(socket, announcer, device), _answer_alive(socket))
            tasks = list(map(asyncio.create_task, sides))
            try:
                await asyncio.gather(*tasks)
            finally:
                for task in tasks:
                    task.cancel()
        except FirstwaveError as refusal:
            await socket.send_text(error_frame(refusal))
        await socket.close()


async def _greeted(socket: WebSocket) -> str:
    hello = await asyncio.wait_for(_receive(socket, Hello, _HELLO_LENGTH_MAX), _HELLO_WAIT_S)
    return device_of(hello.token)


async def _announce(socket: WebSocket, announcer: Announcer, device: str) -> None:
    async with contextlib.aclosing(announcer.directories(device)) as directories:
        async for directory in directories:
            async with asyncio.timeout(_SEND_WAIT_S):
                await socket.send_text(f'{{"directory":{directory}}}')


async def _answer_alive(socket: WebSocket) -> None:
    while (await socket.receive())["type"] != "websocket.disconnect":
        await socket.send_text("{}")
        await asyncio.sleep(_ALIVE_GAP_S)
    raise WebSocketDisconnect


async def _converse(socket: WebSocket, write_queue: WriteQueue, listener: Listener) -> None:
    if direct := socket.scope.get("extensions", {}).get(SEND_NOW):
        listener.send_now = direct["call"]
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
