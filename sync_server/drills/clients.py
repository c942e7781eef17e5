"""How a simulated device reaches a server, and the client for one in this process."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, overload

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
from sync_server.sync.later import Later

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

    @overload
    def ask(self, work: Callable[[Hub], Later[T]]) -> T: ...

    @overload
    def ask(self, work: Callable[[Hub], T]) -> T: ...

    def ask(self, work: Callable[[Hub], Any]) -> Any:
        answer = self._take_turn(work, self.hub)
        while isinstance(later := answer, Later):
            answer = later.aside() if later.aside else None
            if later.then:
                answer = self._take_turn(later.then, answer)
        return answer

    def _take_turn(self, step: Callable[[Any], Any], argument: object) -> Any:
        with self.hub.transaction():
            try:
                return step(argument)
            except FirstwaveError as error:
                refusal = error
        raise refusal
