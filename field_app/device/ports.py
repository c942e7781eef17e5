"""What the device needs of its surroundings. `field_app.browser` provides them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

TABLES = ("settings", "events", "details", "unsent", "counters")

Write = tuple[str, str, str | None]
"""A table, a key, and the text to store. None deletes."""


class StorageFailed(Exception):
    """Nothing of the transaction was stored."""


class Unreachable(Exception):
    """No answer came. The request may or may not have arrived."""


class Storage(Protocol):
    async def read(self, table: str, prefix: str = "") -> dict[str, str]:
        """The entries whose keys begin with `prefix`, which is left off."""

    async def keys(self, table: str) -> list[str]: ...

    async def write(self, writes: Sequence[Write]) -> None:
        """All or none, and on disk when this returns."""

    async def update(
        self, table: str, key: str, decide: Callable[[str | None], Sequence[Write]]
    ) -> None:
        """Read one entry and write, in a transaction that no other tab can come between."""


class Socket(Protocol):
    def send(self, text: str) -> None: ...
    def close(self) -> None: ...


class Network(Protocol):
    """A path is under the app's own server, unless it is a whole URL."""

    async def call(self, path: str, token: str, body: str | None) -> tuple[int, str]:
        """A GET, or a POST of `body`. Returns the status and the reply's text."""

    async def connect(self, path: str, hear: Callable[[str | None], None]) -> Socket:
        """A WebSocket. `hear` gets each message, and None if it closes once open."""


@dataclass(frozen=True)
class Ports:
    storage: Storage
    network: Network
    now_ms: Callable[[], int]
    new_id: Callable[[], str]
    tell_tabs: Callable[[str], None]
    """The other tabs of this browser get the text through `Device.hear_tab`."""
    home: tuple[str, ...] = ()
    """The addresses of the server from which the app came."""
