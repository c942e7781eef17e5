"""The pushes that wait: which may go now, and what became of each. All on the hub's thread."""

import functools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit

from shared_models.errors import FirstwaveError
from shared_models.orders.owed import withdrawals
from shared_models.sync.alerts import Failure
from sync_server.storage.alerts import Push, Rank, Subscriber
from sync_server.storage.store import PUSH_KEY, Store
from sync_server.sync.hub import Hub
from sync_server.sync.subscribing import require_admitted

AT_ONCE = 16
"""To one push service."""

_LIVES_S = {Rank.ENROLLED: 30 * 60, Rank.WITHDRAWAL: 10 * 60, Rank.TEST: 2 * 60}
"""Spent here in retries, and then at the push service, waiting for a device that is off."""
_RETRY_AFTER_S = (5, 10, 20, 30, *[60] * 4, *[300] * 4)
_CLAIMED_FOR_MS = 45_000
"""After this, one that a dead process was sending is sent again."""
_LOOKED_AT = 64


@dataclass(frozen=True, kw_only=True)
class Parcel:
    """All that sending one push takes."""

    push: Push
    to: Subscriber
    ttl_s: int
    key: str = field(repr=False)
    contact: str


def claim(hub: Hub, under_way: Counter[str], at_ms: int) -> list[Parcel]:
    """So that no other process sends them meanwhile. `under_way` counts by service."""
    store, taken = hub.store, Counter(under_way)
    full = [service for service, count in taken.items() if count >= AT_ONCE]
    key, contact = store.setting(PUSH_KEY) or "", f"https://{urlsplit(store.base_url).hostname}"
    parcels, given_up = list[Parcel](), list[Push]()

    @functools.cache
    def standing_in(log: str) -> set[str]:
        return {order.id for order in withdrawals(hub.log_set.incident(log))}

    for push in store.alerts.due(at_ms, _LOOKED_AT, full):
        to = store.alerts.subscriber(push.device)
        if to and taken[to.service] >= AT_ONCE:
            continue
        ttl_s = _LIVES_S[push.rank] - max(at_ms - push.made_ms, 0) // 1000
        is_lifted = push.rank is Rank.WITHDRAWAL and push.cause not in standing_in(push.log)
        if to is None or ttl_s <= 0 or is_lifted or not _may_have(hub, to, push):
            given_up.append(replace(push, next_ms=None))
        else:
            taken[to.service] += 1
            claimed = replace(push, attempts=push.attempts + 1, next_ms=at_ms + _CLAIMED_FOR_MS)
            parcels.append(Parcel(push=claimed, to=to, ttl_s=ttl_s, key=key, contact=contact))
    store.alerts.reschedule([*given_up, *(parcel.push for parcel in parcels)])
    return parcels


def note_results(
    store: Store, results: Iterable[tuple[Parcel, Failure | None]], at_ms: int
) -> None:
    for parcel, failure in results:
        push = parcel.push
        tries_again = failure and failure.may_pass and push.rank is not Rank.TEST
        waits = _RETRY_AFTER_S[push.attempts - 1 :] if tries_again else ()
        store.alerts.reschedule([replace(push, next_ms=at_ms + waits[0] * 1000 if waits else None)])
        said = store.alerts.subscriber(push.device)
        if said is None or said.endpoint != parcel.to.endpoint:
            continue
        if failure is Failure.GONE:
            said = replace(said, endpoint="", p256dh="", auth="", service="")
        taken_ms = said.taken_ms if failure else at_ms
        store.alerts.save(
            replace(said, taken_ms=taken_ms, failure=failure.value if failure else "")
        )


def _may_have(hub: Hub, to: Subscriber, push: Push) -> bool:
    """Asked before each try, since a device can be revoked, and a service taken off the list."""
    try:
        require_admitted(hub, to.device, push.log)
    except FirstwaveError:
        return False
    return bool(hub.push_services.name_of(to.endpoint))
