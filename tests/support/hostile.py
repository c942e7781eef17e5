"""Valid events of any kind, made from its annotations to be as costly as one member can."""

import contextlib
import dataclasses
import enum
import functools
import sys
import types
import typing
import zlib

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.log.event import Event
from shared_models.log.facts import KINDS, Fact
from shared_models.log.undone import Undone
from shared_models.text import digest
from shared_models.triage.categories import COUNT_MAX

WRITER = digest("hostile")
MEMBERS_KINDS = sorted(
    kind for kind in KINDS if not kind.startswith("access.") and kind != "incident.opened"
)
_COMMON = {field.name for field in dataclasses.fields(Fact)}
_TRIES = 60
_LINKS = {"other": "record", "formerly": "trip", "became": "vehicle"}
"""The fields that name another of what a second field names, and so can make a chain."""


@dataclasses.dataclass(frozen=True)
class Shape:
    differing: frozenset[str] = frozenset()
    """The fields that have a new value in each event. The rest name what the scene has."""
    chained: bool = False
    """Each replaces and names the one before."""
    undone: bool = False
    wide: bool = False
    """One event, whose lists and numbers grow instead."""


@functools.cache
def own_fields(shape):
    hints = typing.get_type_hints(shape)
    names = (field.name for field in dataclasses.fields(shape))
    return {
        name: hints[name] for name in names if not (issubclass(shape, Fact) and name in _COMMON)
    }


@functools.cache
def _required(shape):
    return {
        field.name
        for field in dataclasses.fields(shape)
        if field.default is dataclasses.MISSING
        and type(None) not in typing.get_args(own_fields(shape)[field.name])
    }


def shapes_of(kind):
    fields = frozenset(own_fields(KINDS[kind]))
    subsets = {frozenset(), fields}
    subsets |= {part for name in fields for part in (frozenset([name]), fields - {name})}
    subsets |= {frozenset(pair) for pair in _LINKS.items() if fields.issuperset(pair)}
    return [
        *map(Shape, sorted(subsets, key=sorted)),
        Shape(chained=True),
        Shape(fields, chained=True),
        Shape(chained=True, undone=True),
        Shape(wide=True),
    ]


class Forger:
    """Where a field is not to differ, it takes a value that the scene has in one of its name."""

    def __init__(self, fold, seed):
        self._fold, self._seed, self._known = fold, seed, {}
        self._valid_try = {}
        for event in fold.events.values():
            for name, value in vars(event.fact).items():
                if isinstance(value, str) and value and not isinstance(value, enum.Enum):
                    self._known.setdefault(name, value)
            if event.kind == "order.given":
                self._known["order"] = event.id

    def events(self, kind, shape, size):
        made = []
        for at in range(1 if shape.wide else size):
            if said := self.fact(kind, shape, at, size, made[-1].id if made else None):
                made.append(self.sealed(said, at))
        undone = made[:-1] if shape.undone else []
        undos = (Undone(events=(event.id,)) for event in undone)
        return [*made, *(self.sealed(undo, size + at) for at, undo in enumerate(undos))]

    def sealed(self, said, at):
        """With no text, which the fold never reads."""
        key = digest(f"{self._seed} {said.kind} {at}")
        when = 1_800_000_000_000 + at
        return Event(key, "", self._fold.log, WRITER, at + 1, said.kind, "Triage", when, said)

    def fact(self, kind, shape, at=0, size=1, before=None):
        """None if no try is valid. Each leaves out more of what is optional."""
        required, width = _required(KINDS[kind]), size * 8 if shape.wide else 1
        for attempt in range(self._valid_try.get((kind, shape), 0), _TRIES):
            body = {"replaces": [before]} if shape.chained and before else {}
            for name, hint in own_fields(KINDS[kind]).items():
                turn = at + 1 if name in shape.differing else 0
                if name in required or self._luck(kind, name, attempt) % _TRIES >= attempt:
                    luck, named = self._luck(attempt, name, turn), before if shape.chained else None
                    body[name] = self._value(hint, name, turn, width, named, luck)
            with contextlib.suppress(FirstwaveError):
                said = codec.decode(KINDS[kind], body)
                self._valid_try.setdefault((kind, shape), attempt)
                return said
        return None

    def _luck(self, *about):
        return zlib.crc32(f"{self._seed} {about}".encode()) >> 8

    def _value(self, hint, name, turn, width, before, luck):
        def inner(part, turn=turn, width=width, name=name):
            return self._value(part, name, turn, width, before, luck)

        if hint is str:
            if turn and name in _LINKS:
                return f"new {_LINKS[name]} {turn + 1}"
            return f"new {name} {turn}" if turn else self._known.get(name, name)
        origin, parts = typing.get_origin(hint), typing.get_args(hint)
        if origin in (typing.Union, types.UnionType):
            return inner(parts[0])
        if origin is tuple:
            if parts[0] is str and before:
                return [before]
            return [inner(parts[0], turn + at, 1) for at in range(width)]
        if origin is dict:
            return {inner(parts[0], turn + at, 1): inner(parts[1], width=1) for at in range(width)}
        if origin is typing.Literal:
            return parts[luck % len(parts)]
        if dataclasses.is_dataclass(hint):
            return {key: inner(part, name=key) for key, part in own_fields(hint).items()}
        if issubclass(hint, enum.Enum):
            return list(hint)[luck % len(hint)].value
        if hint is bool:
            return name == "same" or luck % 5 < 3
        return hint(min(width * 100, COUNT_MAX) if width > 1 else turn + 1)


class TooMuchWork(BaseException):
    pass


def work_of(task, most=10**9):
    """The lines of Python that it runs, counting each turn of a loop. It is stopped past `most`."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        if (count := count + 1) > most:
            raise TooMuchWork(f"{frame.f_code.co_filename}, {frame.f_code.co_qualname}")
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        task()
    finally:
        sys.settrace(before)
    return count
