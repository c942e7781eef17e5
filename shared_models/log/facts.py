"""Facts: the typed bodies of events. Each subject's module declares its own with `@fact`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar, TypeVar, dataclass_transform

from shared_models.errors import FirstwaveError

Topic = tuple[str, str]
"""A family and a key, such as `("record", record_id)`. The fold files events by topic."""


@dataclass(frozen=True, kw_only=True)
class Fact:
    kind: ClassVar[str]

    replaces: tuple[str, ...] = ()
    """The events that set the same value, and that this one's author could see."""

    radio: bool = False
    """The author heard this from someone else, and did not see it."""

    def topics(self, writer: str) -> Iterable[Topic]:
        """Where the fold files this fact."""
        raise NotImplementedError

    def words(self) -> str:
        """How it reads in a patient's history."""
        return ""


@dataclass(frozen=True, kw_only=True)
class Unreadable(Fact):
    """Stands in for a body that this release cannot understand."""

    reason: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [UNREADABLE]


UNREADABLE: Topic = ("unreadable", "")
KINDS: dict[str, type[Fact]] = {}

_F = TypeVar("_F", bound=Fact)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def fact(kind: str) -> Callable[[type[_F]], type[_F]]:
    """Declare a kind of event. Its name and fields are a stored format: add, never change."""

    def register(shape: type[_F]) -> type[_F]:
        assert kind not in KINDS, kind
        shape.kind = kind
        KINDS[kind] = dataclass(frozen=True, kw_only=True)(shape)
        return shape

    return register


def require_text(**values: str | None) -> None:
    """Refuse a body in which a name or id is present but blank."""
    for name, value in values.items():
        if value is not None and not value.strip():
            raise FirstwaveError(f"{name} must not be blank.")
