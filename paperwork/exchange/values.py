"""Text, times and ids, as all three standards take them."""

import re
import uuid
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone

DRILL = "DRILL: this is an exercise, and none of it is real."

_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NAMESPACE = uuid.UUID("6d0f3a52-9c41-4b7e-8a35-52c1e7b0f9d4")
"""Receivers know a record by its UUID, so this must never change."""


def allowed(text: str) -> str:
    """Less the characters that XML cannot hold even escaped. FHIR bars them too."""
    return _FORBIDDEN.sub("", text).strip()


def moment(time_ms: int, local_time: Callable[[int], str]) -> str:
    """As 2026-12-25T14:05:26-08:00. The offset is worked out, as the browser has no zone data."""
    utc = _EPOCH + timedelta(seconds=time_ms // 1000)
    wall = datetime.fromisoformat(local_time(time_ms)).replace(tzinfo=UTC)
    return utc.astimezone(timezone(wall - utc.replace(second=0))).isoformat()


def stable_id(*parts: object) -> str:
    return str(uuid.uuid5(_NAMESPACE, ascii(tuple(map(str, parts)))))
