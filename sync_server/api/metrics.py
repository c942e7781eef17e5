"""Figures for Prometheus, and a log line for each request. Neither holds anything that was sent."""

import contextlib
import logging
import secrets
import time

from fastapi import Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shared_models.errors import FirstwaveError
from sync_server.address import is_loopback
from sync_server.storage.log_set import Commit
from sync_server.storage.store import BACKED_UP
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import logger

_METHODS = ("GET", "HEAD", "POST", "OPTIONS")
_FORWARDED = ("forwarded", "x-forwarded-for", "x-real-ip")


class Prometheus:
    def __init__(self, write_queue: WriteQueue, token: str) -> None:
        self._write_queue, self._token = write_queue, token
        self._registry = registry = CollectorRegistry()

        def gauge(name: str, meaning: str, *labels: str) -> Gauge:
            return Gauge(f"firstwave_{name}", meaning, labels, registry=registry)

        ProcessCollector(registry=registry)
        self._requests = Counter(
            "firstwave_requests", "HTTP requests.", ("method", "route", "status"), registry=registry
        )
        self._events = Counter("firstwave_events_stored", "By this process.", registry=registry)
        self._turns = Histogram(
            "firstwave_transaction_seconds", "Each serves all that waited.", registry=registry
        )
        gauge("live_devices", "Open WebSockets.").set_function(lambda: write_queue.listener_count)
        waiting = gauge("requests_waiting", "For the database.")
        waiting.set_function(lambda: write_queue.waiting_count)
        failing = gauge("relay_failing", "1 while the upstream gets nothing.")
        failing.set_function(lambda: bool(write_queue.relay_trouble))
        self._database = gauge("database_up", "1 if it answered this scrape.")
        self._backup = gauge("last_backup_timestamp_seconds", "0 before the first.")
        self._notifications = gauge("notifications", "All that were ever queued.", "state")
        write_queue.on_batch = self._note_batch

    def note_request(self, method: str, route: str, status: int, took_s: float) -> None:
        self._requests.labels(method, route, status).inc()
        facts = {"method": method, "route": route, "status": status, "ms": round(took_s * 1000)}
        logger.log(logging.INFO if status >= 400 else logging.DEBUG, "Request", extra=facts)

    async def reply(self, request: Request) -> Response:
        self._admit(request)
        self._database.set(0)
        with contextlib.suppress(FirstwaveError):
            counts, backed_up_ms = await self._write_queue.ask(
                lambda hub: (hub.store.notifications.counts(), hub.store.setting(BACKED_UP))
            )
            self._database.set(1)
            self._backup.set(int(backed_up_ms or 0) / 1000)
            for state, count in counts.items():
                self._notifications.labels(state).set(count)
        return Response(generate_latest(self._registry), media_type=CONTENT_TYPE_LATEST)

    def _admit(self, request: Request) -> None:
        """With no token set, only this computer may ask, and not through a proxy."""
        if self._token:
            given = request.headers.get("authorization", "").encode()
            is_admitted = secrets.compare_digest(given, f"Bearer {self._token}".encode())
        else:
            hosts = (request.client.host if request.client else "", request.url.hostname or "")
            is_proxied = any(header in request.headers for header in _FORWARDED)
            is_admitted = all(map(is_loopback, hosts)) and not is_proxied
        if not is_admitted:
            raise FirstwaveError("Metrics need the server's --metrics-token.", code="not_admitted")

    def _note_batch(self, commit: Commit, took_s: float) -> None:
        self._events.inc(len(commit.appended))
        self._turns.observe(took_s)


class Measured:
    def __init__(self, app: ASGIApp, metrics: Prometheus) -> None:
        self._app, self._metrics = app, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started_s = time.monotonic()

        async def noting(message: Message) -> None:
            if message["type"] == "http.response.start":
                # The route's pattern, since the path is whatever the caller chose to write.
                route = getattr(scope.get("route"), "path", "other")
                method = scope["method"] if scope["method"] in _METHODS else "other"
                self._metrics.note_request(
                    method, route, message["status"], time.monotonic() - started_s
                )
            await send(message)

        await self._app(scope, receive, noting if scope["type"] == "http" else send)
