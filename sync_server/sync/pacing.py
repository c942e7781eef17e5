"""When each log may next take deliveries.

A push costs time for each listener, so with many listening, deliveries wait a moment and share one.
"""

from collections import Counter
from collections.abc import Iterable

ANY_LOG = "any"

_GAP_S_A_LISTENER = 0.00025
_SLOWED_BY_OTHERS_MAX = 4
"""Other logs' listeners lengthen a log's gap, up to this many times."""


class Pacing:
    def __init__(self) -> None:
        self.listening = Counter[str]()
        self.stored_s = 0.0
        self._from_s: dict[str, float] = {}

    def from_s(self, log: str) -> float:
        return max(self._from_s.values(), default=0) if log == ANY_LOG else self._from_s.get(log, 0)

    def note_stored(self, logs: Iterable[str], now_s: float) -> None:
        self._from_s = {log: at_s for log, at_s in self._from_s.items() if at_s > now_s}
        ahead = 0
        for log in sorted(logs, key=self.listening.__getitem__):
            counted = min(self.listening.total(), _SLOWED_BY_OTHERS_MAX * self.listening[log])
            # Logs that fell due together would stay together, and each wait for all the others.
            self._from_s[log] = now_s + (counted + ahead / 2) * _GAP_S_A_LISTENER
            self.stored_s, ahead = now_s, ahead + self.listening[log]
