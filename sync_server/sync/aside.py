"""The two threads that do slow work beside the hub's: one for figures, one for what is long."""

from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from shared_models.errors import FirstwaveError
from sync_server.sync.later import drop_copies
from sync_server.sync.worker import Worker
from sync_server.system import logger

T = TypeVar("T")

WAITING_A_DEVICE_MAX = 8
FIGURES_LIMIT_S = 60
LONG_LIMIT_S = 300


class Aside:
    def __init__(self) -> None:
        self._figures = Worker("figures", FIGURES_LIMIT_S)
        self._long = Worker("long", LONG_LIMIT_S)
        self._waiting = Counter[str]()

    async def run(self, work: Callable[[], T], device: str, *, is_long: bool) -> T:
        if device and self._waiting[device] >= WAITING_A_DEVICE_MAX:
            raise FirstwaveError(
                f"One device may wait for {WAITING_A_DEVICE_MAX} slow answers at once.",
                code="too_many",
            )
        self._waiting[device] += 1
        try:
            return await (self._long if is_long else self._figures).run(work)
        except FirstwaveError:
            raise
        except Exception as error:
            logger.error("A request met a fault", exc_info=error)
            if not is_long:
                drop_copies()
            raise FirstwaveError("The server met a fault.", code="server_fault") from None
        finally:
            self._waiting[device] -= 1
            if not self._waiting[device]:
                del self._waiting[device]

    def close(self) -> None:
        self._figures.close(wait=False)
        self._long.close(wait=False)
