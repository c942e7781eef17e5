"""Where notifications go, and each one until it is sent or given up."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from shared_models.administration import Audience
from sync_server.storage.database import Database
from sync_server.storage.records import as_row, select

NEWS_FOR_MS = 12 * 3_600_000
"""Anything older is history, whether a device was slow to bring it or the server was down."""


@dataclass(frozen=True, kw_only=True)
class Address:
    id: str
    name: str
    url: str = field(repr=False)
    """For Apprise. It often holds a password, so it is never shown again."""
    service: str
    audience: Audience
    hospital: str
    drills: bool


@dataclass(frozen=True, kw_only=True)
class Notification:
    cause: str
    """What it tells of. One cause reaches one address once."""
    address: str
    name: str
    log: str
    title: str
    body: str
    made_ms: int
    next_ms: int | None
    """None once it is sent or given up."""
    attempts: int = 0
    sent_ms: int | None = None
    failure: str = ""
    reached: str | None = None
    """Of an address with several recipients, the marks of those who have it."""

    @property
    def state(self) -> Literal["waiting", "sent", "failed"]:
        return "sent" if self.sent_ms else "failed" if self.next_ms is None else "waiting"


class NotificationTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def addresses(self) -> list[Address]:
        return select(self._db, Address, "addresses ORDER BY rowid")

    def save_address(self, address: Address) -> None:
        self._db.save("addresses", "id", as_row(address))

    def remove_address(self, address: str) -> None:
        self._db.run("DELETE FROM addresses WHERE id = ?", [address])
        self.give_up(address, "", "The address was removed")

    def give_up(self, address: str, cause: str, why: str) -> None:
        """Those that wait for an address, and whose cause begins so."""
        self._db.run(
            """
            UPDATE notifications SET next_ms = NULL, failure = ?
            WHERE next_ms IS NOT NULL AND address = ? AND substr(cause, 1, ?) = ?
            """,
            [why, address, len(cause), cause],
        )

    def has(self, cause: str) -> bool:
        return bool(self._db.one("SELECT 1 FROM notifications WHERE cause = ? LIMIT 1", [cause]))

    def of_cause(self, cause: str) -> list[Notification]:
        return select(self._db, Notification, "notifications WHERE cause = ?", [cause])

    def causes_since(self, log: str, time_ms: int) -> int:
        query = "SELECT count(DISTINCT cause) FROM notifications WHERE log = ? AND made_ms > ?"
        return int(self._db.one(query, [log, time_ms]))

    def note_attempt(self, tried: Notification) -> None:
        """A failure does not revive one that was given up meanwhile."""
        query = "SELECT next_ms FROM notifications WHERE cause = ? AND address = ?"
        if tried.sent_ms or self._db.one(query, [tried.cause, tried.address]) is not None:
            self.update(tried)

    def add(self, notifications: Iterable[Notification]) -> None:
        self._db.insert_new("notifications", "cause, address", list(map(as_row, notifications)))

    def update(self, notification: Notification) -> None:
        self._db.save("notifications", "cause, address", as_row(notification))

    def due(self, now_ms: int, limit: int) -> list[Notification]:
        source = "notifications WHERE next_ms <= ? ORDER BY rowid LIMIT ?"
        return select(self._db, Notification, source, [now_ms, limit])

    def latest(self, limit: int, log: str | None = None) -> list[Notification]:
        source = "notifications WHERE log = coalesce(?, log) ORDER BY rowid DESC LIMIT ?"
        return select(self._db, Notification, source, [log, limit])

    def counts(self) -> dict[str, int]:
        query = "SELECT count(*), count(next_ms), count(sent_ms) FROM notifications"
        ((every, waiting, sent),) = self._db.rows(query)
        return {"waiting": waiting, "sent": sent, "failed": every - waiting - sent}
