"""Logs, their events and details, and what is held back from them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from shared_models.access.standing_logs import CENTER_PREFIX
from shared_models.incident.opening import Opened
from shared_models.log.detail import Detail, read_detail
from shared_models.log.event import Event, read_event
from shared_models.log.facts import Fact
from shared_models.sync.messages import Listing
from sync_server.storage.database import Database
from sync_server.storage.records import select

Item = Event[Fact] | Detail
Mark = tuple[tuple[int, str], object]


@dataclass(frozen=True)
class Delivery:
    """Who brought some events or details to which log, and when."""

    log: str
    deliverer: str
    at_ms: int

    def row(self, item: Item) -> dict[str, object]:
        return {"id": item.id, "text": item.text, **vars(self)}


@dataclass(frozen=True)
class Held:
    id: str
    text: str = field(repr=False)
    is_detail: bool
    is_set_aside: bool


_ALL = 2**31
_WAITS = "set_aside_ms IS NULL"
_EVENTS_FIRST = "ORDER BY is_detail, rowid"


def listing_of(opened: Event[Opened]) -> Listing:
    fact = opened.fact
    return Listing(id=opened.id, name=fact.name, drill=fact.drill, opened_ms=opened.time_ms)


class LogTables:
    def __init__(self, db: Database) -> None:
        self._db = db
        self._heard_ms: dict[str, int] = {}
        self._heard_at: Mark | None = None

    def adopt(self, listing: Listing, adopter: str) -> None:
        """List a log, or correct its entry once the opening event has come."""
        self._db.run(
            """
            INSERT INTO logs (id, name, drill, opened_ms, adopter) VALUES (?, ?, ?, ?, ?)
            ON CONFLICT (id) DO UPDATE
            SET name = excluded.name, drill = excluded.drill, opened_ms = excluded.opened_ms
            """,
            [listing.id, listing.name, int(listing.drill), listing.opened_ms, adopter],
        )

    def is_adopted(self, log: str) -> bool:
        return bool(self._db.one("SELECT 1 FROM logs WHERE id = ?", [log]))

    def listing(self, log: str) -> Listing | None:
        return next(iter(select(self._db, Listing, "logs WHERE id = ?", [log])), None)

    def listings(self, limit: int = _ALL) -> list[Listing]:
        """The latest to reach this server comes first. A phone's clock plays no part."""
        return select(self._db, Listing, "logs ORDER BY place DESC LIMIT ?", [limit])

    def listings_of(self, logs: Collection[str]) -> list[Listing]:
        source = f"logs WHERE id IN ({', '.join('?' * len(logs))}) ORDER BY place DESC"
        return select(self._db, Listing, source, list(logs)) if logs else []

    def mark(self) -> Mark:
        """It changes with each event that is stored, and each log that is listed."""
        return self.last(), self._db.one("SELECT id FROM logs ORDER BY place DESC LIMIT 1")

    def heard_since(self, time_ms: int) -> set[str]:
        """The logs whose last event came after this. Administering one is no news of it."""
        last = """
            SELECT at_ms FROM events WHERE log = logs.id AND text NOT LIKE '%"kind":"access.%'
            ORDER BY place DESC LIMIT 1
        """
        query = f"SELECT id, coalesce(({last}), opened_ms) FROM logs"
        before, mark = self._heard_at, self.mark()
        # This is asked every second, and years of incidents must not be looked up each time.
        if before is None or before[1] != mark[1] or self.last(before[0][0]) != before[0]:
            self._heard_ms = dict(self._db.rows(query))
        elif before != mark:
            grown = f"{query} WHERE id IN (SELECT log FROM events WHERE place > ?)"
            self._heard_ms.update(self._db.rows(grown, [before[0][0]]))
        self._heard_at = mark
        return {log for log, heard_ms in self._heard_ms.items() if heard_ms > time_ms}

    def centers(self) -> list[str]:
        """The standing logs that hold anything."""
        query = "SELECT DISTINCT log FROM events WHERE log >= ? AND log < ? ORDER BY log"
        return self._db.column(query, [CENTER_PREFIX, f"{CENTER_PREFIX}g"])

    def adopted_by(self, adopter: str) -> set[str]:
        return set(self._db.column("SELECT id FROM logs WHERE adopter = ?", [adopter]))

    def with_details(self) -> set[str]:
        """By steps from log to log, since there may be a million details to pass over."""
        query = """
            WITH RECURSIVE found (log) AS (
                SELECT min(log) FROM details UNION ALL
                SELECT (SELECT min(log) FROM details WHERE log > found.log)
                FROM found WHERE found.log IS NOT NULL
            )
            SELECT log FROM found WHERE log IS NOT NULL
            UNION SELECT log FROM held WHERE is_detail = 1
        """
        return set(self._db.column(query))

    def held_details(self, log: str) -> set[str]:
        return set(self._db.column("SELECT id FROM held WHERE log = ? AND is_detail = 1", [log]))

    def events(self, log: str) -> Iterator[Event[Fact]]:
        rows = self._db.rows("SELECT text FROM events WHERE log = ? ORDER BY place", [log])
        return (read_event(text) for (text,) in rows)

    def last(self, up_to: int = 2**62) -> tuple[int, str]:
        """The place and id of the last event. Zero and blank while there is none."""
        query = "SELECT place, id FROM events WHERE place <= ? ORDER BY place DESC LIMIT 1"
        return next(iter(list(self._db.rows(query, [up_to]))), (0, ""))

    def has_events(self, log: str) -> bool:
        return bool(self._db.one("SELECT 1 FROM events WHERE log = ? LIMIT 1", [log]))

    def events_from(self, log: str, place: int, limit: int) -> tuple[list[Event[Fact]], int]:
        """A log's first events after a place, and the place that they reach."""
        query = "SELECT place, text FROM events WHERE log = ? AND place > ? ORDER BY place LIMIT ?"
        rows = list(self._db.rows(query, [log, place, limit]))
        return [read_event(text) for _, text in rows], rows[-1][0] if rows else place

    def texts_after(self, place: int) -> list[tuple[str, str]]:
        """The log and text of each later event."""
        query = "SELECT log, text FROM events WHERE place > ? ORDER BY place"
        return list(self._db.rows(query, [place]))

    def add_events(self, delivery: Delivery, events: list[Event[Fact]]) -> None:
        self._add("events", delivery, events)

    def add_details(self, delivery: Delivery, details: list[Detail]) -> None:
        self._add("details", delivery, details)

    def detail(self, log: str, detail: str) -> Detail | None:
        text = self._db.one("SELECT text FROM details WHERE id = ? AND log = ?", [detail, log])
        return read_detail(text) if text else None

    def details(self, log: str) -> Iterator[Detail]:
        rows = self._db.rows("SELECT text FROM details WHERE log = ? ORDER BY rowid", [log])
        return (read_detail(text) for (text,) in rows)

    def detail_ids(self, log: str, among: Iterable[str] | None = None) -> set[str]:
        if among is None:
            return set(self._db.column("SELECT id FROM details WHERE log = ?", [log]))
        query = "SELECT 1 FROM details WHERE id = ? AND log = ?"
        return {item_id for item_id in among if self._db.one(query, [item_id, log])}

    def delete_details(self, logs: Iterable[str], details: Iterable[str]) -> None:
        pairs = [(detail, log) for detail in details for log in logs]
        self._db.run_each("DELETE FROM details WHERE id = ? AND log = ?", pairs)
        self._db.run_each("DELETE FROM held WHERE id = ? AND log = ? AND is_detail = 1", pairs)

    def note_reading(self, log: str, device: str, details: list[Detail], at_ms: int) -> None:
        self._db.run_each(
            "INSERT INTO detail_reads (log, device, detail, at_ms) VALUES (?, ?, ?, ?)",
            [(log, device, detail.id, at_ms) for detail in details],
        )

    def readings(self, log: str | None, limit: int = _ALL) -> list[tuple[str, str, str, int]]:
        """The log, device, detail and time of each, latest first."""
        query = """
            SELECT log, device, detail, at_ms FROM detail_reads
            WHERE log = coalesce(?, log) ORDER BY place DESC LIMIT ?
        """
        return list(self._db.rows(query, [log, limit]))

    def hold(self, delivery: Delivery, items: Sequence[Item]) -> None:
        rows = [delivery.row(item) | {"is_detail": int(isinstance(item, Detail))} for item in items]
        self._db.insert_new("held", "log, deliverer, id", rows)

    def held_count(self, log: str) -> int:
        """Those that wait. What a supervisor has set aside no longer does."""
        return int(self._db.one(f"SELECT count(*) FROM held WHERE log = ? AND {_WAITS}", [log]))

    def held_counts(self, log: str, deliverer: str) -> tuple[int, int]:
        """How many of one device's wait, and how many are set aside."""
        query = "SELECT count(*), count(set_aside_ms) FROM held WHERE log = ? AND deliverer = ?"
        ((every, set_aside),) = self._db.rows(query, [log, deliverer])
        return every - set_aside, set_aside

    def held(self, log: str) -> list[tuple[str, str, bool]]:
        """The id and text of each that waits, and whether it is a detail. Events come first."""
        query = f"SELECT id, text, is_detail FROM held WHERE log = ? AND {_WAITS} {_EVENTS_FIRST}"
        return [(key, text, bool(flag)) for key, text, flag in self._db.rows(query, [log])]

    def held_ids(self, log: str) -> set[str]:
        return set(self._db.column(f"SELECT id FROM held WHERE log = ? AND {_WAITS}", [log]))

    def ids_held_from(self, log: str, deliverer: str, *, set_aside: bool = False) -> list[str]:
        theirs = f"log = ? AND deliverer = ? AND {'NOT' if set_aside else ''} {_WAITS}"
        query = f"SELECT id FROM held WHERE {theirs} {_EVENTS_FIRST}"
        return self._db.column(query, [log, deliverer])

    def held_from(self, log: str, deliverer: str, ids: Iterable[str]) -> Iterator[Held]:
        """Those of `ids` that it has left here."""
        query = """
            SELECT text, is_detail, set_aside_ms FROM held
            WHERE log = ? AND deliverer = ? AND id = ?
        """
        for key in ids:
            for text, flag, set_aside_ms in list(self._db.rows(query, [log, deliverer, key])):
                yield Held(key, text, bool(flag), set_aside_ms is not None)

    def set_aside(self, delivery: Delivery, ids: Iterable[str]) -> None:
        self._db.run_each(
            "UPDATE held SET set_aside_ms = ? WHERE log = ? AND deliverer = ? AND id = ?",
            [(delivery.at_ms, delivery.log, delivery.deliverer, key) for key in ids],
        )

    def _add(self, table: str, delivery: Delivery, items: Sequence[Item]) -> None:
        self._db.insert_new(table, "id", list(map(delivery.row, items)))
        self._db.run_each("DELETE FROM held WHERE id = ?", [(item.id,) for item in items])
