"""A thread that does one piece of work at a time, and is stopped if one goes on too long."""

import asyncio
import ctypes
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")

_LOOKS_A_LIMIT = 10


class Stuck(Exception):
    """The work was broken off. Its message says where it had got to."""


class _BreakOff(BaseException):
    """No `except Exception` in the work can swallow it."""


class Worker:
    def __init__(self, name: str, limit_s: float) -> None:
        self._thread = ThreadPoolExecutor(1, name)
        self._limit_s = limit_s
        self._lock = threading.Lock()
        self._at_work: tuple[int, float] | None = None
        """The thread's id, and since when."""
        self._watch: asyncio.TimerHandle | None = None

    @property
    def busy_s(self) -> float:
        at_work = self._at_work
        return time.monotonic() - at_work[1] if at_work else 0

    async def run(self, work: Callable[[], T]) -> T:
        if self._watch is None:
            self._look()
        return await asyncio.get_running_loop().run_in_executor(self._thread, self._do, work)

    def close(self, *, wait: bool) -> None:
        """Unless told to `wait` for the work in hand, it breaks that off."""
        if self._watch:
            self._watch.cancel()
        self._thread.shutdown(wait=False, cancel_futures=True)
        if not wait:
            self._break_off(after_s=0)
        self._thread.shutdown()

    def _look(self) -> None:
        self._break_off(self._limit_s)
        every_s = self._limit_s / _LOOKS_A_LIMIT
        self._watch = asyncio.get_running_loop().call_later(every_s, self._look)

    def _break_off(self, after_s: float) -> None:
        with self._lock:
            if self._at_work and self.busy_s >= after_s:
                _raise_in(self._at_work[0], ctypes.py_object(_BreakOff))

    def _do(self, work: Callable[[], T]) -> T:
        thread = threading.get_ident()
        try:
            try:
                self._at_work = thread, time.monotonic()
                return work()
            finally:
                with self._lock:
                    self._at_work = None
        except _BreakOff as error:
            self._at_work = None
            raise Stuck("".join(traceback.format_tb(error.__traceback__, -8))) from None


def _raise_in(thread: int, error: object) -> None:
    """Python has no other way to stop a thread. It takes effect once any call into C returns."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), error)
