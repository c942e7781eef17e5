"""Dataclasses as rows. Each field is a column of the same name."""

import dataclasses
import enum
from typing import Any, TypeVar

from sync_server.storage.database import Database, Parameters

T = TypeVar("T")


def as_row(record: Any) -> dict[str, object]:
    def stored(value: object) -> object:
        if isinstance(value, enum.Enum):
            return value.value
        return int(value) if isinstance(value, bool) else value

    return {name: stored(value) for name, value in vars(record).items()}


def select(db: Database, shape: type[T], source: str, parameters: Parameters = ()) -> list[T]:
    """`source` is what follows FROM."""
    kinds = {field.name: field.type for field in dataclasses.fields(shape)}  # type: ignore[arg-type]

    def read(kind: Any, value: object) -> object:
        return kind(value) if kind is bool or isinstance(kind, enum.EnumType) else value

    rows = db.rows(f"SELECT {', '.join(kinds)} FROM {source}", parameters)
    return [shape(**dict(zip(kinds, map(read, kinds.values(), row), strict=True))) for row in rows]
