"""The patients' records whose details a reader asked for on its own word, and the answers."""

import enum
from dataclasses import dataclass

from sync_server.storage.database import Database
from sync_server.storage.records import as_row, select


class State(enum.StrEnum):
    GIVEN = "given"
    """Within the reader's share."""
    WAITING = "waiting"
    REFUSED = "refused"
    ALLOWED = "allowed"
    """By command."""
    BORNE_OUT = "borne_out"
    """Someone else's record has since said the same."""


@dataclass(frozen=True)
class Release:
    log: str
    reader: str
    record: str
    detail: str
    """The first that was asked for."""
    state: State


class ReleaseTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def save(self, release: Release) -> None:
        self._db.save("releases", "log, reader, record", as_row(release))

    def find(self, log: str, reader: str, record: str) -> Release | None:
        source = "releases WHERE log = ? AND reader = ? AND record = ?"
        return next(iter(select(self._db, Release, source, [log, reader, record])), None)

    def in_state(self, log: str, state: State) -> list[Release]:
        source = "releases WHERE log = ? AND state = ? ORDER BY rowid"
        return select(self._db, Release, source, [log, state.value])

    def waiting_count(self, log: str, reader: str | None = None) -> int:
        query = """
            SELECT count(*) FROM releases
            WHERE log = ? AND state = ? AND reader = coalesce(?, reader)
        """
        return int(self._db.one(query, [log, State.WAITING.value, reader]))
