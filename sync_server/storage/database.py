"""What the tables need of a database. Their SQL is the part that SQLite and PostgreSQL share."""

import abc
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

Row = tuple[Any, ...]
Parameters = Sequence[object]


class PostgresError(Exception):
    """Stands for psycopg's errors, which can quote a row, and which need the extra installed."""


DATABASE_ERRORS = (sqlite3.Error, PostgresError)
NEWER = "A newer Firstwave wrote this database. Upgrade to open it."


class Database(abc.ABC):
    """One connection. It may move between threads, but serves one at a time.

    A parameter is written `?`. Every table has a `rowid` that grows with each insertion.
    """

    description: str
    """For people. It holds no password."""
    writes = 0
    """It grows with each statement that writes."""
    _is_writing = False

    @abc.abstractmethod
    def rows(self, query: str, parameters: Parameters = ()) -> Iterable[Row]: ...

    @abc.abstractmethod
    def snapshot(self) -> AbstractContextManager[None]:
        """For a long read that sees one moment, and holds up no writer."""

    @abc.abstractmethod
    def outside_writes(self) -> int:
        """A number that changes whenever another process commits."""

    @abc.abstractmethod
    def flush_deleted(self) -> bool:
        """Rid the disk of deleted rows, without waiting. False if it must be asked again."""

    @abc.abstractmethod
    def close(self) -> None: ...

    @abc.abstractmethod
    def _locked(self) -> AbstractContextManager[None]: ...

    @abc.abstractmethod
    def _run(self, statement: str, rows: Iterable[Parameters]) -> None: ...

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Takes the one write lock at once, so that what is read stays true until the commit."""
        if self._is_writing:
            yield
            return
        with self._locked():
            self._is_writing = True
            try:
                yield
            finally:
                self._is_writing = False

    def run(self, statement: str, parameters: Parameters = ()) -> None:
        self.run_each(statement, [parameters])

    def run_each(self, statement: str, rows: Sequence[Parameters]) -> None:
        if rows:
            self.writes += 1
            with self.transaction():
                self._run(statement, rows)

    def one(self, query: str, parameters: Parameters = ()) -> Any:
        """The first column of the first row, or None."""
        return next((row[0] for row in list(self.rows(query, parameters))), None)

    def column(self, query: str, parameters: Parameters = ()) -> list[Any]:
        return [value for (value,) in self.rows(query, parameters)]

    def insert_new(self, table: str, key: str, rows: Sequence[Mapping[str, object]]) -> None:
        """A row whose key is there already is passed over."""
        if rows:
            statement = f"{insertion(table, rows[0])} ON CONFLICT ({key}) DO NOTHING"
            self.run_each(statement, [list(row.values()) for row in rows])

    def save(self, table: str, key: str, row: Mapping[str, object]) -> None:
        """Insert a row, or replace the one with its key."""
        keys = key.split(", ")
        changes = ", ".join(f"{column} = excluded.{column}" for column in row if column not in keys)
        statement = f"{insertion(table, row)} ON CONFLICT ({key}) DO UPDATE SET {changes}"
        self.run(statement, list(row.values()))


def insertion(table: str, columns: Iterable[str]) -> str:
    names = list(columns)
    return f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
