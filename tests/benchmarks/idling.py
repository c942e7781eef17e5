"""What a server costs while apps are open and nothing happens."""

import asyncio
import contextlib
import time

from shared_models.access.links import read_link
from tests.support.devices import running, until
from tests.support.servers import Server


def idle_cpu(folder, apps=200, seconds=24):
    """The share of a core that a server on this data folder uses for so many enrolled apps."""

    async def measure(server):
        async with contextlib.AsyncExitStack() as stack:
            for _ in range(apps):
                app = await stack.enter_async_context(running(server.port))
                await app.take_link(read_link(server.link("Open")))
                await until(lambda app=app: app.enrolment.incidents is not None)
            await asyncio.sleep(5)
            before_s = _cpu_s(server.pid)
            await asyncio.sleep(seconds)
            return (_cpu_s(server.pid) - before_s) / seconds

    with Server("serve", "--data", folder) as server:
        return asyncio.run(measure(server))


def _cpu_s(pid):
    """Linux numbers each process's CPU clock so. /proc counts only hundredths of a second."""
    return time.clock_gettime(~pid << 3 | 2)
