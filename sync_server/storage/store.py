"""Opening a data folder, and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from shared_models.errors import FirstwaveError
from sync_server.storage.credentials import CredentialTables
from sync_server.storage.logs import LogTables
from sync_server.storage.members import MemberTables
from sync_server.storage.migrations import migrations

DATABASE_NAME = "firstwave.db"

_BUSY_WAIT_S = 10
_PRAGMAS = (
    "journal_mode = WAL",
    "synchronous = FULL",
    # macOS leaves a plain fsync in the drive's cache.
    "fullfsync = ON",
    # An erased detail must not linger in a free page.
    "secure_delete = ON",
)


class Store:
    """One connection. It may move between threads, but serves one at a time."""

    def __init__(self, path: Path | None) -> None:
        """With no path, the database lives in memory."""
        connection = sqlite3.connect(
            path or ":memory:", timeout=_BUSY_WAIT_S, check_same_thread=False
        )
        self._db = Database(connection, execute_plugins=False)
        self.logs = LogTables(self._db)
        self.members = MemberTables(self._db)
        self.credentials = CredentialTables(self._db)
        try:
            for pragma in _PRAGMAS:
                self._db.execute(f"PRAGMA {pragma}")
            self._migrate()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Takes the write lock at once, so that what is read stays true until the commit."""
        self._db.execute("BEGIN IMMEDIATE")
        try:
            yield
            self._db.commit()
        except BaseException:
            self._db.rollback()
            raise

    def outside_writes(self) -> int:
        """A number that changes whenever another process commits."""
        return int(self._db.execute("PRAGMA data_version").fetchone()[0])

    def flush_deleted(self) -> None:
        """Empty the write-ahead log, which still holds the pages of what was deleted."""
        self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def copy_to(self, path: Path) -> None:
        """In one step: a stepwise copy starts over at each write, and might never end."""
        with closing(sqlite3.connect(path)) as target:
            self._db.conn.backup(target)
            target.execute("PRAGMA journal_mode = DELETE")

    def copy_from(self, other: "Store") -> None:
        """Replaces everything, in one transaction."""
        other._db.conn.backup(self._db.conn)

    def setting(self, key: str) -> str | None:
        rows = self._db.table("settings").rows_where("key = ?", [key])
        return next((str(each["value"]) for each in rows), None)

    def remember(self, key: str, value: str) -> None:
        self._db.table("settings").upsert({"key": key, "value": value}, pk="key")

    def _migrate(self) -> None:
        if migrations.pending(self._db):
            with self.transaction():
                migrations.apply(self._db)
        known = {each.name for each in migrations.pending(Database(memory=True))}
        if any(each.name not in known for each in migrations.applied(self._db)):
            raise FirstwaveError("A newer Firstwave wrote this data folder. Upgrade to open it.")


def open_store(folder: Path, *, create: bool = True) -> Store:
    path = folder / DATABASE_NAME
    try:
        if not path.exists():
            if not create:
                raise FirstwaveError(f"There is no Firstwave data in {folder}. Check --data.")
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        return Store(path)
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise FirstwaveError(f"Cannot use {folder} as a data folder: {reason}.") from None
    except sqlite3.Error as error:
        raise FirstwaveError(f"Cannot open {path}: {error}.") from None
