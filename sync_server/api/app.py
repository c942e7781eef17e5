"""The server as one ASGI application."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Sequence

from fastapi import FastAPI

from sync_server.api import administration, exchange, live, routes
from sync_server.api.guard import Guard
from sync_server.api.metrics import Measured, Prometheus
from sync_server.api.problems import answer_errors
from sync_server.storage.store import DataLocation
from sync_server.sync.announcing import Announcer
from sync_server.sync.hub import Hub
from sync_server.sync.write_queue import Chore, WriteQueue, keep_going
from sync_server.system import VERSION
from sync_server.web.bundle import Bundle
from sync_server.web.routes import web_router
from sync_server.web.tiles import TileFile

_DESCRIPTION = """\
A device makes its own random token and sends it as a Bearer token. An enrolment code or an
incident's invitation then gives that token its rights. Replies leave out any field that holds
its default.
"""


def create_app(
    hub: Hub,
    location: DataLocation,
    public_url: str,
    chores: Sequence[Chore],
    metrics_token: str,
    tiles: TileFile | None = None,
) -> FastAPI:
    write_queue = WriteQueue(hub)
    metrics = Prometheus(write_queue, metrics_token)

    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        async with write_queue.open():
            tasks = [asyncio.create_task(keep_going(chore, write_queue)) for chore in chores]
            yield
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    app = FastAPI(
        title="Firstwave",
        version=VERSION,
        description=_DESCRIPTION,
        lifespan=lifespan,
        # The stock pages load their scripts from a CDN. Ours are in `web`.
        docs_url=None,
        redoc_url=None,
    )
    app.state.write_queue, app.state.location = write_queue, location
    app.state.announcer = Announcer(write_queue)
    app.add_middleware(Guard, is_member=write_queue.time_shares.is_member)
    app.add_middleware(Measured, metrics=metrics)
    answer_errors(app)
    app.include_router(routes.health_router)
    app.include_router(routes.router)
    app.include_router(administration.router)
    app.include_router(exchange.router)
    app.include_router(live.router)
    app.add_api_route("/metrics", metrics.reply, include_in_schema=False)
    app.include_router(web_router(Bundle(public_url, tiles), lambda: hub.plan))
    return app
