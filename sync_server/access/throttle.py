"""Limits on how fast a device may ask, and on how many secrets an address may get wrong."""

import ipaddress
from collections.abc import Iterable
from typing import TypeVar

from shared_models.errors import FirstwaveError

REQUESTS_A_SECOND = 100
REQUESTS_AT_ONCE = 1000
GUESSES_MAX = 100
GUESSES_FORGOTTEN_MS = 10 * 60_000

_REMEMBERED_MAX = 5000

T = TypeVar("T")


def keep_recent(table: dict[str, T], key: str, value: T) -> None:
    """Whoever was heard from longest ago makes room."""
    table.pop(key, None)
    table[key] = value
    if len(table) > _REMEMBERED_MAX:
        del table[next(iter(table))]


class RequestRate:
    def __init__(self) -> None:
        self._paid_until_s: dict[str, float] = {}

    def take(self, device: str, now_s: float) -> None:
        until_s = max(self._paid_until_s.get(device, now_s), now_s) + 1 / REQUESTS_A_SECOND
        if until_s - now_s > REQUESTS_AT_ONCE / REQUESTS_A_SECOND:
            raise FirstwaveError(
                f"A device may make {REQUESTS_A_SECOND} requests a second. Wait, and send again.",
                code="too_many",
            )
        keep_recent(self._paid_until_s, device, until_s)


class Guesses:
    """A secret counts once, so a crew that keeps trying one stale code locks nobody out."""

    def __init__(self) -> None:
        self._wrong: dict[str, dict[int, int]] = {}

    def are_spent(self, address: str, now_ms: int) -> bool:
        return len(self._recent(address, now_ms)) >= GUESSES_MAX

    def note_wrong(self, address: str, secrets: Iterable[str], now_ms: int) -> None:
        if wrong := {hash(secret): now_ms for secret in secrets}:
            keep_recent(self._wrong, _network_of(address), wrong | self._recent(address, now_ms))

    def _recent(self, address: str, now_ms: int) -> dict[int, int]:
        wrong = self._wrong.get(_network_of(address), {})
        return {key: at for key, at in wrong.items() if 0 <= now_ms - at < GUESSES_FORGOTTEN_MS}


def too_many_guesses() -> FirstwaveError:
    return FirstwaveError(
        "Too many wrong codes have come from this network. Keep recording: "
        f"new devices are admitted again within {GUESSES_FORGOTTEN_MS // 60_000} minutes.",
        code="too_many",
    )


def _network_of(address: str) -> str:
    """One IPv6 subscriber has a whole /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
