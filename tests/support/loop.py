"""An event loop on which waiting takes no time, with a wall clock that keeps up with it."""

import asyncio
import selectors
import time

_REAL_WAIT_S = 0.02


class _Skipping(selectors.DefaultSelector):
    def __init__(self):
        super().__init__()
        self.now_s = 0.0
        self.skipped_s = 0.0
        self.processes = []

    def select(self, timeout=None):
        assert timeout is not None, "everything waits, and no timer is set"
        self.processes = [process for process in self.processes if process.get_returncode() is None]
        if self.processes:
            started_s = time.monotonic()
            ready = super().select(min(timeout, _REAL_WAIT_S))
            self.now_s += min(time.monotonic() - started_s, timeout)
            return ready
        if ready := super().select(0):
            return ready
        self.now_s += timeout
        self.skipped_s += timeout
        return []


class SkippingLoop(asyncio.SelectorEventLoop):
    """When nothing is ready it jumps to its next timer, unless a child process is at work."""

    def __init__(self):
        self._clock = _Skipping()
        super().__init__(self._clock)

    def time(self):
        return self._clock.now_s

    def time_ns(self):
        """The time of day, as the `time` module gives it."""
        return time.time_ns() + round(self._clock.skipped_s * 1e9)

    def move_wall_clock(self, seconds):
        self._clock.skipped_s += seconds

    def run_in_executor(self, executor, work, *arguments):
        """Timers would run on while a thread worked."""
        done = self.create_future()
        try:
            done.set_result(work(*arguments))
        except Exception as error:
            done.set_exception(error)
        return done

    async def subprocess_exec(self, *arguments, **options):
        transport, protocol = await super().subprocess_exec(*arguments, **options)
        self._clock.processes.append(transport)
        return transport, protocol
