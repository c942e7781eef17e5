"""A database's tables, and opening the one that a command names."""

import sqlite3
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path

from shared_models.errors import FirstwaveError
from sync_server.storage.alerts import AlertTables
from sync_server.storage.credentials import CredentialTables
from sync_server.storage.database import Database
from sync_server.storage.hospitals import HospitalNames
from sync_server.storage.logs import LogTables
from sync_server.storage.members import MemberTables
from sync_server.storage.notifications import NotificationTables
from sync_server.storage.releases import ReleaseTables
from sync_server.storage.shares import ShareTables
from sync_server.storage.sqlite import Sqlite

DATABASE_NAME = "firstwave.db"
BASE_URL, RETAIN_DAYS, BACKED_UP = "base_url", "retain_days", "backed_up_ms"
"""Keys of settings."""
SAMPLE_IN_USE, OWN_PLAN, EARLIER_PLANS, PLAN_GIVEN = (
    "plan",
    "own_plan",
    "earlier_plans",
    "plan_given",
)
PLAN_MARK = "plan_mark"
"""A setting that changes with the plan, by which other processes notice."""
PUSH_KEY, PUSH_PUBLIC_KEY = "push_key", "push_public_key"
"""Settings. Every subscription is bound to this pair, and is useless without it."""
UNDATED = "0"
"""As `BACKED_UP`: a backup of the first release does not say when it was made."""


class Store:
    def __init__(self, database: Database | None = None) -> None:
        """With no database, it has one in memory."""
        self.database = database = database or Sqlite(None)
        self.logs = LogTables(database)
        self.members = MemberTables(database)
        self.shares = ShareTables(database)
        self.releases = ReleaseTables(database)
        self.credentials = CredentialTables(database)
        self.notifications = NotificationTables(database)
        self.alerts = AlertTables(database)
        self.hospitals = HospitalNames(database)

    def close(self) -> None:
        self.database.close()

    def transaction(self) -> AbstractContextManager[None]:
        return self.database.transaction()

    def setting(self, key: str) -> str | None:
        value: str | None = self.database.one("SELECT value FROM settings WHERE key = ?", [key])
        return value

    def remember(self, key: str, value: str) -> None:
        self.database.save("settings", "key", {"key": key, "value": value})

    @property
    def base_url(self) -> str:
        return self.setting(BASE_URL) or ""

    @property
    def retain_days(self) -> int:
        """0 keeps details for ever."""
        return int(self.setting(RETAIN_DAYS) or 0)


@dataclass(frozen=True)
class DataLocation:
    """Where an installation keeps its data."""

    folder: Path
    url: str = field(default="", repr=False)
    """Of a PostgreSQL database, which then stands in for the folder's SQLite file."""

    def open(self, *, create: bool = True) -> Store:
        if self.url:
            return Store(_postgres(self.url, create))
        return open_store(self.folder, create=create)

    def __str__(self) -> str:
        return "the PostgreSQL database" if self.url else str(self.folder)


def open_store(folder: Path, *, create: bool = True) -> Store:
    path = folder / DATABASE_NAME
    try:
        if not path.exists():
            if not create:
                raise FirstwaveError(f"There is no Firstwave data in {folder}. Check --data.")
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        return Store(Sqlite(path))
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise FirstwaveError(f"Cannot use {folder} as a data folder: {reason}.") from None
    except sqlite3.Error as error:
        raise FirstwaveError(f"Cannot open {path}: {error}.") from None


def _postgres(url: str, create: bool) -> Database:
    if not url.startswith(("postgresql://", "postgres://")):
        raise FirstwaveError(
            "--database must begin postgresql://. For SQLite, give --data instead."
        )
    try:
        from sync_server.storage.postgres import Postgres
    except ImportError:
        raise FirstwaveError(
            'PostgreSQL needs an extra. In the checkout, run: pip install ".[postgres]"'
        ) from None
    return Postgres(url, create=create)
