"""Web Push: what each device has said, the events that may be news, and what waits to be sent."""

import enum
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from shared_models.access.roles import CredentialKind
from shared_models.sync.alerts import Ability, DeviceAlerts, Failure
from sync_server.storage.database import Database, insertion
from sync_server.storage.records import as_row, select

_ENROLLED = "SELECT device FROM credentials WHERE revoked_ms IS NULL"


@dataclass(frozen=True, kw_only=True)
class Subscriber:
    device: str
    ability: Ability = Ability.OFF
    reported_ms: int = 0
    endpoint: str = field(default="", repr=False)
    """This, the keys and the service are blank unless there is something to send to."""
    p256dh: str = field(default="", repr=False)
    auth: str = field(default="", repr=False)
    service: str = ""
    mark: str = ""
    """The hash of its last endpoint, by which one that has gone is known again."""
    log: str = ""
    job: str = ""
    sector: str = ""
    site: str = ""
    taken_ms: int | None = None
    failure: str = ""

    @property
    def alerts(self) -> DeviceAlerts:
        return DeviceAlerts(
            ability=self.ability,
            reported_ms=self.reported_ms,
            taken_ms=self.taken_ms,
            failure=Failure(self.failure) if self.failure else None,
        )


class Rank(enum.IntEnum):
    """The order of sending. Anyone with the poster can make the last two, but not the first."""

    ENROLLED = 0
    WITHDRAWAL = 1
    TEST = 2


@dataclass(frozen=True)
class Lane:
    """The news of one log that is paced together."""

    log: str
    rank: Rank


@dataclass(frozen=True, kw_only=True)
class Push:
    device: str
    series: str
    """A device has only the latest of each."""
    cause: str
    log: str
    """Which the device must still be admitted to. Blank for the test of an enrolled one."""
    rank: Rank
    title: str
    body: str
    made_ms: int
    next_ms: int | None
    """None once it is sent or given up."""
    attempts: int = 0


class AlertTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def subscriber(self, device: str) -> Subscriber | None:
        found = select(self._db, Subscriber, "subscribers WHERE device = ?", [device])
        return next(iter(found), None)

    def enrolled_as(self, kind: CredentialKind) -> list[Subscriber]:
        source = f"subscribers WHERE device IN ({_ENROLLED} AND kind = ?) ORDER BY rowid"
        return select(self._db, Subscriber, source, [kind.value])

    def stationed_in(self, log: str) -> list[Subscriber]:
        source = "subscribers WHERE log = ? AND endpoint != '' ORDER BY rowid"
        return select(self._db, Subscriber, source, [log])

    def save(self, subscriber: Subscriber) -> None:
        """A browser that has lost its token keeps its endpoint, which must not be sent to twice."""
        if subscriber.mark:
            others = "DELETE FROM subscribers WHERE mark = ? AND device != ?"
            self._db.run(others, [subscriber.mark, subscriber.device])
        self._db.save("subscribers", "device", as_row(subscriber))

    def remove(self, device: str) -> None:
        self._db.run("DELETE FROM subscribers WHERE device = ?", [device])

    def has_subscriptions(self) -> bool:
        return bool(self._db.one("SELECT 1 FROM subscribers WHERE endpoint != '' LIMIT 1"))

    def add_news(self, news: Iterable[tuple[str, Lane]], at_ms: int) -> None:
        """Each is an event's id. One that has been here before is not news again."""
        rows = [
            {"event": event, **as_row(lane), "at_ms": at_ms, "waits": 1} for event, lane in news
        ]
        self._db.insert_new("news", "event", rows)

    def waiting_lanes(self) -> list[Lane]:
        rows = self._db.rows("SELECT DISTINCT rank, log FROM news WHERE waits = 1 ORDER BY rank")
        return [Lane(log, Rank(rank)) for rank, log in rows]

    def waiting_news(self, lane: Lane) -> list[str]:
        query = "SELECT event FROM news WHERE waits = 1 AND log = ? AND rank = ? ORDER BY rowid"
        return self._db.column(query, [lane.log, lane.rank.value])

    def close_news(self, events: Iterable[str]) -> None:
        self._db.run_each("UPDATE news SET waits = 0 WHERE event = ?", [[key] for key in events])

    def add_pushes(self, pushes: Iterable[Push]) -> None:
        """One cause reaches one device once."""
        if rows := list(map(as_row, pushes)):
            changes = ", ".join(f"{column} = excluded.{column}" for column in rows[0])
            self._db.run_each(
                f"{insertion('pushes', rows[0])} ON CONFLICT (device, series) "
                f"DO UPDATE SET {changes} WHERE pushes.cause != excluded.cause",
                [list(row.values()) for row in rows],
            )

    def push(self, device: str, series: str) -> Push | None:
        found = select(self._db, Push, "pushes WHERE device = ? AND series = ?", [device, series])
        return next(iter(found), None)

    def count_since(self, series: str, log: str, time_ms: int) -> int:
        query = "SELECT count(*) FROM pushes WHERE series = ? AND log = ? AND made_ms > ?"
        return int(self._db.one(query, [series, log, time_ms]))

    def has_due(self, now_ms: int) -> bool:
        return bool(self._db.one("SELECT 1 FROM pushes WHERE next_ms <= ? LIMIT 1", [now_ms]))

    def due(self, now_ms: int, limit: int, except_services: Collection[str]) -> list[Push]:
        busy = f"SELECT device FROM subscribers WHERE service IN ({_marks(except_services)})"
        free = f"AND device NOT IN ({busy})" if except_services else ""
        source = f"pushes WHERE next_ms <= ? {free} ORDER BY rank, next_ms LIMIT ?"
        return select(self._db, Push, source, [now_ms, *except_services, limit])

    def reschedule(self, pushes: Sequence[Push]) -> None:
        """One that was overtaken or given up meanwhile stays so."""
        self._db.run_each(
            """
            UPDATE pushes SET next_ms = ?, attempts = ?
            WHERE device = ? AND series = ? AND cause = ? AND next_ms IS NOT NULL
            """,
            [
                [push.next_ms, push.attempts, push.device, push.series, push.cause]
                for push in pushes
            ],
        )

    def give_up(self, series: str) -> None:
        self._db.run("UPDATE pushes SET next_ms = NULL WHERE series = ?", [series])

    def silence(self) -> None:
        """Nothing that waits will be sent."""
        self._db.run("UPDATE news SET waits = 0")
        self._db.run("UPDATE pushes SET next_ms = NULL")

    def forget_old(self, news_before_ms: int, members_before_ms: int) -> None:
        """An enrolled device may lie closed for a year, and is kept until it is revoked."""
        self._db.run("DELETE FROM news WHERE at_ms < ?", [news_before_ms])
        self._db.run("DELETE FROM pushes WHERE made_ms < ?", [news_before_ms])
        self._db.run(
            f"""
            DELETE FROM subscribers WHERE device NOT IN ({_ENROLLED})
            AND (reported_ms < ? OR device IN (SELECT device FROM credentials))
            """,
            [members_before_ms],
        )


def _marks(values: Collection[str]) -> str:
    return ", ".join("?" * len(values))
