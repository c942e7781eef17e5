"""An event loop that never waits: when nothing is ready, its clock jumps to the next timer."""

import asyncio
import selectors


class Crash(BaseException):
    """Its process is gone. Nothing that it was doing goes on."""


class _Impatient(selectors.SelectSelector):
    now_s = 0.0

    def select(self, timeout=None):
        assert timeout is not None, "everything waits, and no timer is set"
        self.now_s += timeout
        return []


class SimulatedLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self._clock = _Impatient()
        super().__init__(self._clock)

    def time(self):
        return self._clock.now_s

    def run_in_executor(self, executor, work, *arguments):
        """A thread would make a run unrepeatable."""
        done = self.create_future()
        try:
            result = work(*arguments)
        except Crash:
            return done
        self.call_later(0.002, lambda: done.cancelled() or done.set_result(result))
        return done


def now_ms():
    return 1_800_000_000_000 + round(asyncio.get_running_loop().time() * 1000)
