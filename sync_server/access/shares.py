"""How much of a log one device may fill, and how much all those that one code admitted.

Anyone can make more devices from a poster, so those of one code draw on one pool. Each also has a
reserve that no other can spend, and a code admits only so many.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from shared_models.access.roles import Role
from shared_models.incident.invitations import is_revoked
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Item
from sync_server.storage.shares import Use
from sync_server.storage.store import Store

DEVICES_A_CODE = 1000
LATECOMERS_A_CODE = 100
"""Those that come with it once it is replaced or full, and may only leave records."""

_EARLY_DEVICES = 100
_LATER_RESERVE_DIVISOR = 10
_NO_CODE = "latecomers"
_MILLION = 1_000_000

T = TypeVar("T", bound=Item)


@dataclass(frozen=True)
class Share:
    """In characters."""

    name: str
    device: int
    pool: int
    reserve: int
    """For each of a code's early devices. A later one has less."""
    trusted: int
    """For command or an enrolled device, which draws on no pool."""
    least: int = 0
    """What even a short record costs."""

    def cost(self, text: str) -> int:
        return max(len(text), self.least)


LOG = Share("log", 4 * _MILLION, 40 * _MILLION, 250_000, 50 * _MILLION)
DETAILS = Share("details", 200 * _MILLION, 1000 * _MILLION, 2 * _MILLION, 2000 * _MILLION, 1000)
HELD = Share("held", 20 * _MILLION, 50 * _MILLION, 250_000, 100 * _MILLION, 1000)


@dataclass(frozen=True)
class Account:
    """One device's shares of one log."""

    store: Store
    log: str
    device: str
    code: str
    """Whose pool it draws on. Blank for a trusted device."""

    def spend(self, share: Share, items: Sequence[T]) -> tuple[list[T], list[T]]:
        """The first items, for which there is room and which are now paid for; and the rest."""
        if not items:
            return [], []
        own = self._use(self.device, share)
        pooled = self._use(self.code, share).used if self.code else 0
        room = (share.device if self.code else share.trusted) - own.used
        in_pool = max(share.pool - pooled, 0) if self.code else room
        if in_pool < room:
            room = min(room, in_pool + self._reserve(share) - own.reserve_used)
        cost = count = 0
        while count < len(items) and cost + share.cost(items[count].text) <= room:
            cost, count = cost + share.cost(items[count].text), count + 1
        if cost:
            drawn = min(cost, in_pool)
            self._set(share, Use(own.used + cost, own.reserve_used + cost - drawn), pooled + drawn)
        return list(items[:count]), list(items[count:])

    def give_back(self, share: Share, cost: int | None = None) -> None:
        """With no cost, all that it has used."""
        own = self._use(self.device, share)
        if cost := own.used if cost is None else min(cost, own.used):
            to_reserve = min(cost, own.reserve_used)
            pooled = max(self._use(self.code, share).used - (cost - to_reserve), 0)
            self._set(share, Use(own.used - cost, own.reserve_used - to_reserve), pooled)

    def _reserve(self, share: Share) -> int:
        is_early = self.store.members.is_among_first(self.device, self.code, _EARLY_DEVICES)
        return share.reserve if is_early else share.reserve // _LATER_RESERVE_DIVISOR

    def _use(self, holder: str, share: Share) -> Use:
        return self.store.shares.use_of(self.log, holder, share.name)

    def _set(self, share: Share, own: Use, pooled: int) -> None:
        self.store.shares.set_use(self.log, self.device, share.name, own)
        if self.code:
            self.store.shares.set_use(self.log, self.code, share.name, Use(pooled))


def account_of(log_set: StoredLogSet, log: str, device: str) -> Account:
    store, admissions = log_set.store, dict[str, Role]()
    for linked in reversed(log_set.linked(log)):
        admissions |= store.members.admissions(linked, device)
    is_trusted = Role.COMMAND in admissions.values() or any(
        credential.revoked_ms is None for credential in store.credentials.of_device(device)
    )
    if is_trusted and not is_revoked(log_set.incident(log), device):
        return Account(store, log, device, "")
    return Account(store, log, device, next(reversed(admissions), _NO_CODE))


def seat_latecomer(store: Store, log: str, invitation: str) -> bool:
    """False once this code has brought as many as it may."""
    seated = store.shares.use_of(log, invitation, _NO_CODE).used
    if seated < LATECOMERS_A_CODE:
        store.shares.set_use(log, invitation, _NO_CODE, Use(seated + 1))
    return seated < LATECOMERS_A_CODE
