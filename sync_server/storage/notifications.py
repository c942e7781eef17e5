"""Where notifications go, and each one until it is sent or given up."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shared_models.administration import Audience
from sync_server.storage.database import Database, insertion
from sync_server.storage.records import as_row, select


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
    """An event's id. One cause reaches one address once."""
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


class NotificationTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def addresses(self) -> list[Address]:
        return select(self._db, Address, "addresses ORDER BY rowid")

    def save_address(self, address: Address) -> None:
        self._db.save("addresses", "id", as_row(address))

    def remove_address(self, address: str) -> None:
        self._db.run("DELETE FROM addresses WHERE id = ?", [address])
        self._db.run(
            """
            UPDATE notifications SET next_ms = NULL, failure = 'The address was removed'
            WHERE address = ? AND next_ms IS NOT NULL
            """,
            [address],
        )

    def add(self, notifications: Sequence[Notification]) -> None:
        for row in map(as_row, notifications):
            statement = f"{insertion('notifications', row)} ON CONFLICT (cause, address) DO NOTHING"
            self._db.run(statement, list(row.values()))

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
