"""The release's number, and the clock, ids, log and files that the domain leaves to its callers."""

import logging
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from paperwork.tables.files import FILE_BYTES_MAX
from shared_models.errors import FirstwaveError

VERSION = "0.1.0"

logger = logging.getLogger("firstwave")


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def new_id() -> str:
    return secrets.token_hex(16)


@contextmanager
def file_errors(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise FirstwaveError(f"Cannot {verb} {path}: {error.strerror}.") from None


def make_private_folder(folder: Path) -> None:
    with file_errors("make", folder):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def file_content(path: Path) -> bytes:
    """Only enough of an oversized file is read for its reader to refuse it."""
    with file_errors("read", path), path.open("rb") as file:
        return file.read(FILE_BYTES_MAX + 1)


def write_secret(path: Path, content: bytes) -> None:
    """Whole or not at all, and readable only by its owner."""
    fresh = path.with_suffix(".new")
    with file_errors("write", path):
        fresh.touch(mode=0o600)
        with fresh.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        fresh.replace(path)


def local_time(time_ms: int, zone_name: str, layout: str = "%Y-%m-%d %H:%M") -> str:
    zone: tzinfo
    try:
        zone = ZoneInfo(zone_name)
    except (KeyError, ValueError, OSError):
        zone = UTC
    return f"{datetime.fromtimestamp(time_ms / 1000, zone):{layout}}"
