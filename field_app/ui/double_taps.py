"""A double tap must not do two things. Its second half lands on whatever the first put there."""

import time
from collections.abc import Callable
from dataclasses import dataclass

OnTap = Callable[[], object]
"""May return something to await."""

_REMEMBERED_S = 1.5


@dataclass(frozen=True)
class Repeatable:
    """A tap that people do repeat quickly on purpose, such as a tally."""

    on_tap: OnTap

    def __call__(self) -> object:
        return self.on_tap()


class Taps:
    def __init__(self) -> None:
        self._again_at_s: float | None = None
        self._taken: OnTap | None = None

    def finger_down(self, *, again: bool) -> None:
        """`again` is at the same spot as the last, and only a moment later."""
        self._again_at_s = time.monotonic() if again else None
        if not again:
            self._taken = None

    def takes(self, on_tap: OnTap) -> bool:
        is_again = self._again_at_s and time.monotonic() - self._again_at_s < _REMEMBERED_S
        is_wanted = isinstance(on_tap, Repeatable) and on_tap == self._taken
        if is_again and self._taken is not None and not is_wanted:
            return False
        self._taken = on_tap
        return True


taps = Taps()
