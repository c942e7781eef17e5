"""The default database: one SQLite file, which processes on the same machine may share."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import sqlite_utils

from shared_models.errors import FirstwaveError
from sync_server.storage.database import NEWER, Database, Parameters, Row
from sync_server.storage.migrations import migration_names, migrations

_BUSY_WAIT_S = 10
_PRAGMAS = (
    "journal_mode = WAL",
    "synchronous = FULL",
    # macOS leaves a plain fsync in the drive's cache.
    "fullfsync = ON",
    # An erased detail must not linger in a free page.
    "secure_delete = ON",
)


class Sqlite(Database):
    def __init__(self, path: Path | None) -> None:
        """With no path, it lives in memory."""
        where = path.parent if path else "memory"
        self.description = f"{where}, on SQLite {sqlite3.sqlite_version}"
        self.connection = sqlite3.connect(
            path or ":memory:", timeout=_BUSY_WAIT_S, check_same_thread=False
        )
        self._db = sqlite_utils.Database(self.connection, execute_plugins=False)
        try:
            for pragma in _PRAGMAS:
                self._db.execute(f"PRAGMA {pragma}")
            self._migrate()
        except BaseException:
            self.close()
            raise

    def rows(self, query: str, parameters: Parameters = ()) -> Iterable[Row]:
        return self.connection.execute(query, parameters)

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        self._db.execute("BEGIN")
        try:
            yield
        finally:
            self._db.rollback()

    def outside_writes(self) -> int:
        return int(self.one("PRAGMA data_version"))

    def flush_deleted(self) -> bool:
        """Empty the write-ahead log, which holds the deleted pages. A reader prevents that."""
        self.one("PRAGMA busy_timeout = 0")
        try:
            return not self.one("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            self.one(f"PRAGMA busy_timeout = {_BUSY_WAIT_S * 1000}")

    def close(self) -> None:
        self._db.close()

    def keep_to_itself(self) -> None:
        """Until it is closed. Refused while another process has the file open."""
        try:
            self.connection.executescript(
                "PRAGMA busy_timeout = 0; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT"
            )
        except sqlite3.OperationalError:
            raise FirstwaveError("A server is using that data folder. Stop it first.") from None

    def copy_to(self, path: Path) -> None:
        """In one step: a stepwise copy starts over at each write, and might never end."""
        with closing(sqlite3.connect(path)) as target:
            self.connection.backup(target)
            target.execute("PRAGMA journal_mode = DELETE")

    def copy_from(self, other: "Sqlite") -> None:
        """Replaces everything, in one transaction."""
        other.connection.backup(self.connection)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self._db.execute("BEGIN IMMEDIATE")
        try:
            yield
            self._db.commit()
        except BaseException:
            self._db.rollback()
            raise

    def _run(self, statement: str, rows: Iterable[Parameters]) -> None:
        self.connection.executemany(statement, rows)

    def _migrate(self) -> None:
        if migrations.pending(self._db):
            with self.transaction():
                migrations.apply(self._db)
        if any(done.name not in migration_names() for done in migrations.applied(self._db)):
            raise FirstwaveError(NEWER)
