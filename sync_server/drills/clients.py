"""How a simulated device reaches a server, and the client for one in this process."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import (
    Credential,
    JoinRequest,
    SyncReply,
    SyncRequest,
    Welcome,
)
from sync_server.access.credentials import device_of
from sync_server.sync.hub import Hub

T = TypeVar("T")


class Client(Protocol):
    def enrol(self, token: str, code: str) -> Credential: ...
    def join(self, token: str, log: str, request: JoinRequest) -> Welcome: ...
    def sync(self, token: str, log: str, request: SyncRequest) -> SyncReply: ...
    def worksheet(self, token: str, log: str) -> dict[str, Any]: ...


class LocalClient:
    def __init__(self, hub: Hub) -> None:
        self.hub = hub

    def enrol(self, token: str, code: str) -> Credential:
        return self.ask(lambda hub: hub.enrol(device_of(token), code))

    def join(self, token: str, log: str, request: JoinRequest) -> Welcome:
        return self.ask(lambda hub: hub.join(device_of(token), log, request))

    def sync(self, token: str, log: str, request: SyncRequest) -> SyncReply:
        return self.ask(lambda hub: hub.sync(device_of(token), log, request))

    def worksheet(self, token: str, log: str) -> dict[str, Any]:
        return self.ask(lambda hub: hub.worksheet(device_of(token), log))

    def ask(self, work: Callable[[Hub], T]) -> T:
        with self.hub.transaction():
            try:
                return work(self.hub)
            except FirstwaveError as error:
                refusal = error
        raise refusal
