"""Says to the server what has reached this device, so that whoever sent it can know."""

import asyncio
import contextlib
import itertools
from collections.abc import Callable, Iterable

from field_app.device.identity import Identity
from field_app.device.ports import Unreachable
from field_app.device.servers import Servers
from shared_models.access.jobs import Job
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import REQUEST_ITEMS_MAX
from shared_models.sync.reach import Holdings, parties_of
from shared_models.sync.replica import Replica

_GAP_S = 2
"""Each report costs the server a write, so in a busy incident one covers many events."""


class HoldingsReporter:
    def __init__(
        self,
        servers: Servers,
        identity: Identity,
        live: Callable[[], Iterable[tuple[Replica, Job | None]]],
    ) -> None:
        """`live` gives each log that is in touch with a server, and the job that shows it."""
        self._servers = servers
        self._identity = identity
        self._live = live
        self._wake = asyncio.Event()
        self._reported: dict[tuple[str, ...], dict[str, int]] = {}

    def nudge(self) -> None:
        self._wake.set()

    async def run(self) -> None:
        while True:
            await self._wake.wait()
            self._wake.clear()
            # What a lost link was told is forgotten, since its server may have been restored.
            earlier, self._reported = self._reported, {}
            for replica, job in list(self._live()):
                if parties := parties_of(self._identity.profile.credentials, job):
                    address = self._identity.membership(replica.log).server_address
                    key = (replica.log, address, *parties)
                    self._reported[key] = reported = earlier.get(key, {})
                    await self._report(replica, job, address, reported)
            if self._reported:
                await asyncio.sleep(_GAP_S)

    async def _report(
        self, replica: Replica, job: Job | None, address: str, reported: dict[str, int]
    ) -> None:
        """One that fails is made again at the next heartbeat."""
        grown = (
            (writer, stream.unbroken)
            for writer, stream in replica.streams.items()
            if stream.highest != reported.get(writer)
        )
        if through := dict(itertools.islice(grown, REQUEST_ITEMS_MAX)):
            with contextlib.suppress(Unreachable, FirstwaveError):
                holdings = Holdings(through=through, job=job)
                await self._servers.at(address).report_holdings(replica.log, holdings)
                reported |= through
