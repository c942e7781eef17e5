"""JSON to and from dataclasses, checked against their annotations.

Events, plans, details and sync messages all pass through here. Writing leaves out fields
that hold their default; reading ignores fields that it does not know. Together these let a
later release add a field without a new format version. A class may have a static `as_known`,
which first puts a later release's values into its own terms, and `as_written`, which puts its
own into an earlier release's.
"""

import dataclasses
import enum
import functools
import json
import math
import re
import types
import typing
from collections.abc import Callable
from typing import Any, TypeVar

from shared_models.errors import FirstwaveError

T = TypeVar("T")
_Reader = Callable[[Any], Any]

# JavaScript holds no larger whole number exactly.
_NUMBER_MAX = 2**53

DEPTH_MAX = 32
"""Stated, and not left to the stack, so that a phone and a server refuse the same text."""
VALUES_MAX = 100_000

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")


class _Mismatch(Exception):
    def __init__(self, expected: str) -> None:
        self.expected = expected
        self.path: list[str] = []


def dumps(data: object) -> str:
    """Compact JSON text."""
    return json.dumps(encode(data), ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def loads(shape: type[T], text: str) -> T:
    return decode(shape, parse(text))


def check_bounds(text: str) -> None:
    """Refuse, before it is parsed, JSON that would take far more memory than its length."""
    if len(text) <= VALUES_MAX and text.count("[") + text.count("{") <= DEPTH_MAX:
        return
    bare, strings = _STRING.subn("", text, VALUES_MAX)
    if strings + bare.count(",") + bare.count("[") + bare.count("{") >= VALUES_MAX:
        raise FirstwaveError(f"The JSON holds over {VALUES_MAX:,} values.", code="too_large")
    depth = 0
    for bracket in _BRACKET.finditer(bare):
        depth += 1 if bracket[0] in "[{" else -1
        if depth < 0:
            # No parser reads past this, and closing brackets were not counted above.
            return
        if depth > DEPTH_MAX:
            raise FirstwaveError(f"The JSON is nested too deeply: over {DEPTH_MAX} levels.")


def parse(text: str) -> Any:
    check_bounds(text)
    try:
        return json.loads(text)
    except ValueError as error:
        raise FirstwaveError(f"This is not JSON: {error}.") from None


def encode(value: object) -> Any:
    """Plain lists, dicts and scalars."""
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, (tuple, list)):
        return [encode(inner) for inner in value]
    if isinstance(value, dict):
        return {encode(key): encode(inner) for key, inner in value.items()}
    if dataclasses.is_dataclass(value):
        body = {
            field.name: encode(held)
            for field in dataclasses.fields(value)
            if (held := getattr(value, field.name)) != _default(field)
        }
        return value.as_written(body) if hasattr(value, "as_written") else body
    return value


def decode(shape: type[T], data: object) -> T:
    """`data` as a `shape`, or an error that names the field at fault and never its value."""
    try:
        value: T = _reader(shape)(data)  # type: ignore[arg-type]
    except _Mismatch as mismatch:
        where = ".".join(reversed(mismatch.path)) or "The value"
        raise FirstwaveError(f"{where} must be {mismatch.expected}.") from None
    return value


def prepare(*shapes: Any) -> None:
    """Do now the work that the first reading of each would do."""
    for shape in shapes:
        _reader(shape)


def _default(field: "dataclasses.Field[Any]") -> object:
    if field.default_factory is not dataclasses.MISSING:
        return field.default_factory()
    return field.default


@functools.cache
def _reader(shape: Any) -> _Reader:
    origin, parts = typing.get_origin(shape), typing.get_args(shape)
    if origin in (typing.Union, types.UnionType):
        return _any_of(parts)
    if origin is typing.Literal:
        return _one_of({part: part for part in parts})
    if origin is tuple:
        return _list_of(_reader(parts[0]))
    if origin is dict:
        return _mapping_of(_reader(parts[0]), _reader(parts[1]))
    if dataclasses.is_dataclass(shape):
        return _object_of(shape)
    if issubclass(shape, enum.Enum):
        return _one_of({member.value: member for member in shape})
    scalars: dict[type, _Reader] = {str: _text, int: _whole, float: _number, bool: _flag}
    return scalars[shape]


def _text(data: object) -> str:
    if not isinstance(data, str):
        raise _Mismatch("text")
    if not data.isascii():
        try:
            data.encode()
        except UnicodeEncodeError:
            raise _Mismatch("valid Unicode") from None
    return data


def _whole(data: object) -> int:
    if type(data) is not int or abs(data) > _NUMBER_MAX:
        raise _Mismatch("a whole number")
    return data


def _number(data: object) -> float:
    if type(data) is float and math.isfinite(data):
        return data
    if type(data) is int and abs(data) <= _NUMBER_MAX:
        return float(data)
    raise _Mismatch("a number")


def _flag(data: object) -> bool:
    if not isinstance(data, bool):
        raise _Mismatch("true or false")
    return data


def _one_of(choices: dict[str, Any]) -> _Reader:
    def read(data: object) -> Any:
        if isinstance(data, str) and data in choices:
            return choices[data]
        raise _Mismatch(" or ".join(f'"{choice}"' for choice in choices))

    return read


def _any_of(shapes: tuple[Any, ...]) -> _Reader:
    optional = type(None) in shapes
    readers = [_reader(shape) for shape in shapes if shape is not type(None)]

    def read(data: object) -> Any:
        if data is None and optional:
            return None
        mismatches = []
        for reader in readers:
            try:
                return reader(data)
            except _Mismatch as mismatch:
                mismatches.append(mismatch)
        if len(mismatches) == 1:
            raise mismatches[0]
        raise _Mismatch(" or ".join(mismatch.expected for mismatch in mismatches))

    return read


def _within(step: object, reader: _Reader, data: object) -> Any:
    try:
        return reader(data)
    except _Mismatch as mismatch:
        mismatch.path.append(ascii(step).strip("'")[:40])
        raise


def _list_of(item: _Reader) -> _Reader:
    def read(data: object) -> tuple[Any, ...]:
        if not isinstance(data, list):
            raise _Mismatch("a list")
        return tuple(_within(index, item, value) for index, value in enumerate(data))

    return read


def _mapping_of(key: _Reader, item: _Reader) -> _Reader:
    def read(data: object) -> dict[Any, Any]:
        if not isinstance(data, dict):
            raise _Mismatch("an object")
        return {
            _within(name, key, name): _within(name, item, value) for name, value in data.items()
        }

    return read


def _object_of(shape: Any) -> _Reader:
    hints, as_known = typing.get_type_hints(shape), getattr(shape, "as_known", None)
    fields = [
        (
            field.name,
            _reader(hints[field.name]),
            _default(field) is dataclasses.MISSING,
            hints[field.name] in (str, str | None),
        )
        for field in dataclasses.fields(shape)
    ]

    def read(data: object) -> Any:
        if not isinstance(data, dict):
            raise _Mismatch("an object")
        data, values = as_known(data) if as_known else data, {}
        for name, reader, required, takes_text in fields:
            if required or name in data:
                value = data.get(name)
                # Most values are plain text, and in a browser each call costs a start dearly.
                is_plain = takes_text and type(value) is str and value.isascii()
                try:
                    values[name] = value if is_plain else reader(value)
                except _Mismatch as mismatch:
                    mismatch.path.append(name)
                    raise
        return shape(**values)

    return read
