"""Each device's share of the hub's time, and that of all the devices of one code."""

import asyncio
import weakref
from dataclasses import dataclass, field

from shared_models.errors import FirstwaveError
from sync_server.access.throttle import keep_recent
from sync_server.storage.store import Store


@dataclass
class _Allowance:
    part: float
    """Of each second, once it has had `at_once_s`."""
    at_once_s: float
    _paid_until_s: dict[str, float] = field(default_factory=dict)

    def is_spent(self, holder: str, now_s: float) -> bool:
        return (self._paid_until_s.get(holder, now_s) - now_s) * self.part > self.at_once_s

    def spend(self, holder: str, took_s: float, now_s: float) -> None:
        # One slow turn may be of another's making, and must not shut a device out for long.
        cost_s = min(took_s, self.at_once_s) / self.part
        until_s = max(self._paid_until_s.get(holder, now_s), now_s) + cost_s
        keep_recent(self._paid_until_s, holder, until_s)


class TimeShares:
    def __init__(self) -> None:
        self._devices = _Allowance(0.25, 10)
        self._pools = _Allowance(0.5, 20)
        self._reserves = _Allowance(0.001, 0.2)
        """Enough for a phone's taps, while others of its code have spent the pool."""
        self._pool_of: dict[str, str] = {}
        self._turns = weakref.WeakValueDictionary[str, asyncio.Lock]()

    def is_member(self, device: str) -> bool:
        """It has lately shown that it is enrolled, or was admitted to some incident."""
        return device in self._pool_of

    def turn_of(self, device: str) -> asyncio.Lock:
        """A device has one request in the queue at a time, however many it sends."""
        return self._turns.setdefault(device, asyncio.Lock())

    def check(self, device: str, now_s: float) -> None:
        is_lean = self._pools.is_spent(self._pool_of.get(device, ""), now_s)
        if self._devices.is_spent(device, now_s) or (
            is_lean and self._reserves.is_spent(device, now_s)
        ):
            raise FirstwaveError(
                "This device has had its share of the server's time. "
                "Keep recording: it will send again shortly.",
                code="too_many",
            )

    def spend(self, device: str, pool: str, took_s: float, now_s: float) -> None:
        """Strangers all draw on the blank pool, and must not crowd members out of the tables."""
        if pool := pool or self._pool_of.get(device, ""):
            keep_recent(self._pool_of, device, pool)
            self._devices.spend(device, took_s, now_s)
        if self._pools.is_spent(pool, now_s):
            self._reserves.spend(device, took_s, now_s)
        else:
            self._pools.spend(pool, took_s, now_s)


def pool_of(store: Store, device: str) -> str:
    """An enrolled device has its own. Blank for a token that nothing has admitted."""
    return device if store.credentials.of_device(device) else store.members.latest_code(device)
