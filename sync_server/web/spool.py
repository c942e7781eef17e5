"""Bytes that are kept on disk and not in memory, in a file that goes when the process does."""

import functools
import tempfile
import threading
from contextlib import suppress
from typing import IO

_LOCK = threading.Lock()


@functools.cache
def _file() -> IO[bytes]:
    return tempfile.TemporaryFile(buffering=0)


class Spooled:
    """Where the disk will not take them, they stay in memory."""

    def __init__(self, data: bytes) -> None:
        self._length = len(data)
        self._start, self._data = 0, data
        with suppress(OSError), _LOCK:
            self._start = _file().seek(0, 2)
            if _file().write(data) == len(data):
                self._data = b""

    def __len__(self) -> int:
        return self._length

    def read(self, start: int = 0, length: int = -1) -> bytes:
        end = self._length if length < 0 else min(start + length, self._length)
        if self._data or start >= end:
            return self._data[start:end]
        with _LOCK:
            _file().seek(self._start + start)
            return _file().read(end - start)
