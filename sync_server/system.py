"""The release's number, and the clock, ids and files that the domain leaves to its callers."""

import os
import secrets
import time
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from paperwork.tables.reading import FILE_BYTES_MAX
from shared_models.errors import FirstwaveError

VERSION = "0.1.0"


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def new_id() -> str:
    return secrets.token_hex(16)


def file_content(path: Path) -> bytes:
    """Only enough of an oversized file is read for its reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(FILE_BYTES_MAX + 1)
    except OSError as error:
        raise FirstwaveError(f"Cannot read {path}: {error.strerror}.") from None


def write_secret(path: Path, content: bytes) -> None:
    """Whole or not at all, and readable only by its owner."""
    fresh = path.with_suffix(".new")
    try:
        fresh.touch(mode=0o600)
        with fresh.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        fresh.replace(path)
    except OSError as error:
        raise FirstwaveError(f"Cannot write {path}: {error.strerror}.") from None


def local_time(time_ms: int, zone_name: str, layout: str = "%Y-%m-%d %H:%M") -> str:
    zone: tzinfo
    try:
        zone = ZoneInfo(zone_name)
    except (KeyError, ValueError, OSError):
        zone = UTC
    return f"{datetime.fromtimestamp(time_ms / 1000, zone):{layout}}"
