"""PostgreSQL, which server processes on several machines may share.

Each transaction takes one advisory lock, so they run one at a time, as SQLite's do, and events are
numbered in the order of their commits. Each that writes leaves a mark and tells the others.
"""

import contextlib
import threading
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from shared_models.errors import FirstwaveError
from sync_server.storage.database import NEWER, Database, Parameters, PostgresError, Row
from sync_server.storage.migrations import migration_names, schema
from sync_server.system import logger, new_id

_LOCK = int.from_bytes(b"firstwav")
_CHANNEL = "firstwave"
_TYPES = {"INTEGER": "bigint", "TEXT": 'text COLLATE "C"'}
_CONNECTING = {
    "application_name": "firstwave",
    "connect_timeout": 5,
    # A database that has vanished must fail a request, and not hang it.
    "keepalives_idle": 10,
    "keepalives_interval": 2,
    "tcp_user_timeout": 20_000,
}
_SESSION = """
    SET client_encoding = 'UTF8';
    SET default_transaction_isolation = 'read committed';
    SET lock_timeout = '20s';
    -- A process that hangs must not keep the lock from the others.
    SET idle_in_transaction_session_timeout = '60s';
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'
"""


class Postgres(Database):
    def __init__(self, url: str, *, create: bool) -> None:
        try:
            self._options: dict[str, Any] = {**_CONNECTING, **conninfo_to_dict(url)}
            # A password's own @ or / spills the rest of it into these, which errors then quote.
            where = f"{self._options.get('host', '')} {self._options.get('dbname', '')}"
            if "@" in where or str(self._options.get("port", "")).strip("0123456789,"):
                raise ValueError
        except (psycopg.Error, ValueError):
            # Its message would repeat the password.
            raise FirstwaveError(
                "--database must look like postgresql://USER:PASSWORD@HOST/NAME. "
                "Percent-encode any @, / or % in the password."
            ) from None
        self._process = new_id()
        self._mark_seen, self._outside_writes = "", 0
        self._has_written = False
        self._vacuuming: threading.Thread | None = None
        try:
            with _plain_errors():
                self._connection = self._connect()
                with contextlib.ExitStack() as on_failure:
                    on_failure.callback(self.close)
                    self._migrate(create=create)
                    on_failure.pop_all()
        except PostgresError as error:
            raise FirstwaveError(f"Cannot use the PostgreSQL database: {error}.") from None
        info = self._connection.info
        version = info.server_version // 10_000
        self.description = f"{info.dbname} at {info.host}, on PostgreSQL {version}"

    def rows(self, query: str, parameters: Parameters = ()) -> Iterable[Row]:
        with _plain_errors():
            return self._connection.execute(_marked(query), _fit(parameters))

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with self._begun("ISOLATION LEVEL REPEATABLE READ READ ONLY"):
            yield

    def outside_writes(self) -> int:
        """As of the last transaction's start."""
        return self._outside_writes

    def flush_deleted(self) -> bool:
        """On a connection of its own, since it takes as long as the tables are large."""
        if self._vacuuming and self._vacuuming.is_alive():
            return False
        self._vacuuming = threading.Thread(target=self._vacuum, name="vacuum")
        self._vacuuming.start()
        return True

    def close(self) -> None:
        if self._vacuuming:
            self._vacuuming.join()
        self._connection.close()

    async def others_writes(self) -> AsyncIterator[None]:
        """Yields when another process has committed. It has a connection of its own."""
        with _plain_errors():
            connecting = psycopg.AsyncConnection.connect(autocommit=True, **self._options)
            async with await connecting as connection:
                await connection.execute(f"LISTEN {_CHANNEL}")
                async for notify in connection.notifies():
                    if notify.payload != self._process:
                        yield

    @contextmanager
    def _locked(self) -> Iterator[None]:
        with self._begun(f"; SELECT pg_advisory_xact_lock({_LOCK})"):
            mark, self._has_written = self.one("SELECT mark FROM firstwave_state"), False
            self._outside_writes += mark != self._mark_seen
            self._mark_seen = mark
            yield
            if self._has_written:
                # Random, since a count could repeat itself in a database that has gone back.
                mark = new_id()
                told = f"NOTIFY {_CHANNEL}, '{self._process}'"
                with _plain_errors():
                    self._connection.execute(f"UPDATE firstwave_state SET mark = '{mark}'; {told}")
        # A commit whose answer was lost does not get here, and so is read back as another's.
        self._mark_seen = mark

    def _run(self, statement: str, rows: Iterable[Parameters]) -> None:
        with _plain_errors(), self._connection.cursor() as cursor:
            cursor.executemany(_marked(statement), map(_fit, rows))
            self._has_written |= cursor.rowcount != 0

    @contextmanager
    def _begun(self, how: str) -> Iterator[None]:
        try:
            with _plain_errors():
                try:
                    self._connection.execute(f"BEGIN {how}")
                except psycopg.OperationalError:
                    if not self._connection.closed:
                        raise
                    # The database has been restarted.
                    self._connection = self._connect()
                    self._connection.execute(f"BEGIN {how}")
            yield
            with _plain_errors():
                if self._connection.execute("COMMIT").statusmessage != "COMMIT":
                    raise PostgresError("the transaction was rolled back")
        except BaseException:
            with contextlib.suppress(psycopg.Error):
                self._connection.rollback()
            raise

    def _connect(self) -> psycopg.Connection[Row]:
        connection = psycopg.connect(autocommit=True, **self._options)
        connection.execute(_SESSION)
        return connection

    def _vacuum(self) -> None:
        try:
            with _plain_errors(), self._connect() as connection:
                connection.execute("VACUUM details, held")
        except PostgresError as error:
            logger.warning("Erased details may remain on the disk: %s", error)

    def _migrate(self, *, create: bool) -> None:
        if self.one("SHOW server_encoding") != "UTF8":
            raise PostgresError("its encoding must be UTF8, to hold any name")
        with self._begun(f"; SELECT pg_advisory_xact_lock({_LOCK})"):
            if not (create or self.one("SELECT to_regclass('firstwave_state')")):
                raise FirstwaveError(
                    "There is no Firstwave data in that database. Check --database."
                )
            run = self._connection.execute
            run("CREATE TABLE IF NOT EXISTS firstwave_state (migration text, mark text)")
            reached = self.one("SELECT migration FROM firstwave_state")
            if reached is None:
                for table in schema():
                    if self.one("SELECT to_regclass(?)", [table.name]):
                        raise PostgresError(f"it has a table {table.name} that is not Firstwave's")
                run("INSERT INTO firstwave_state VALUES ('', '')")
            elif reached not in migration_names():
                raise FirstwaveError(NEWER)
            if reached != migration_names()[-1]:
                for statement in _definitions():
                    run(statement)
                run("UPDATE firstwave_state SET migration = %s", [migration_names()[-1]])


def _definitions() -> Iterator[str]:
    counter = "bigint GENERATED ALWAYS AS IDENTITY"
    for table in schema():
        name = table.name
        kinds = {
            column.name: counter
            if column.name == "place"
            else _TYPES[column.type] + (" NOT NULL" if column.notnull else "")
            for column in table.columns
        }
        columns = [f"{column} {kind}" for column, kind in (kinds | {"rowid": counter}).items()]
        key = f"PRIMARY KEY ({', '.join(table.pks)})"
        yield f"CREATE TABLE IF NOT EXISTS {name} ({', '.join(columns)}, {key})"
        yield from (f"ALTER TABLE {name} ADD COLUMN IF NOT EXISTS {column}" for column in columns)
        for index in table.indexes:
            if index.origin == "c":
                # SQLite's indexes end in the row's number, and queries for a log's last rely on it.
                keys = index.columns + (["place"] if "place" in kinds and not index.unique else [])
                kind = "UNIQUE INDEX" if index.unique else "INDEX"
                yield f"CREATE {kind} IF NOT EXISTS {index.name} ON {name} ({', '.join(keys)})"


def _marked(query: str) -> str:
    return query.replace("%", "%%").replace("?", "%s")


def _fit(parameters: Parameters) -> list[object]:
    """Its text cannot hold a NUL. No event or detail does, since JSON escapes it."""
    return [part.replace("\0", "\ufffd") if isinstance(part, str) else part for part in parameters]


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except psycopg.Error as error:
        said = error.diag.message_primary or str(error).partition("\n")[0]
        raise PostgresError(" ".join(said.split()).rstrip(".")) from None
