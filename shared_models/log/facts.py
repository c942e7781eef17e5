"""Facts: the typed bodies of events. Each subject's module declares its own with `@fact`."""

import enum
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, TypeVar, dataclass_transform

from shared_models.errors import FirstwaveError

if TYPE_CHECKING:
    from shared_models.log.context import Context

Topic = tuple[str, str]
"""A family and a key, such as `("record", record_id)`. The fold files events by topic."""
UNREADABLE: Topic = ("unreadable", "")

# A field of text counts as typed by a person, who may leave it out of the paperwork, unless it has
# one of these types, or one of the usual names in `paperwork/reports/typed_text.py`.
Code = Annotated[str, ""]
"""What the app or the plan wrote."""
HospitalName = Annotated[str, "Hospitals"]
IncidentName = Annotated[str, "Incident"]
ResponderName = Annotated[str, "Responders"]
PlaceName = Annotated[str, "Places"]
VehicleName = Annotated[str, "Vehicles"]


class Senders(enum.Enum):
    """From whom a server takes an event. Anyone else's waits for a supervisor."""

    ANY_WRITER = enum.auto()
    MORGUE_OR_COMMAND = enum.auto()
    COMMAND_OR_FACILITY = enum.auto()
    COMMAND = enum.auto()


@dataclass(frozen=True, kw_only=True)
class Fact:
    kind: ClassVar[str]
    topic: ClassVar[Topic]
    """Where the fold files it, for a kind that has just one place."""
    can_be_undone: ClassVar[bool] = True
    """False for what cannot be unsaid, such as a message."""
    can_be_voided: ClassVar[bool] = True
    """False for what says whose a log or a device is. No kind that begins `access.` can be."""
    taken_from: ClassVar[Senders] = Senders.ANY_WRITER
    """News is taken from anyone who may write, since the radio brings every kind."""
    typed_as: ClassVar[str] = "Other text"
    """The heading of its typed text, where someone chooses what to leave out of the paperwork."""

    replaces: tuple[str, ...] = ()
    """The events that set the same value, and that this one's author could see."""
    radio: bool = False
    """The author heard this from someone else, and did not see it."""
    keeps: str | None = None
    """The event whose value this says again. The value keeps that event's author and time."""
    echo: str | None = None
    """Set on what an Undo writes for the first release, which knows no `Undone`. It is the event
    that stands again, or blank if none does. Later releases leave echoes out of the fold.
    """

    def topics(self, writer: str) -> Iterable[Topic]:
        """Where the fold files this fact."""
        return [self.topic]

    def senders(self) -> Senders:
        """For a kind of which some values are only news."""
        return self.taken_from

    def values_set(self) -> Collection[str]:
        """For a fact that sets several values, each of which can be replaced apart."""
        return ("",)

    def supports(self) -> Iterable[tuple[Topic, type["Fact"]]]:
        """The topics and kinds of the events that build on this one, which an Undo then leaves."""
        return ()

    def words(self) -> str:
        """How it reads in a history or an activity log. Blank leaves it out."""
        return ""

    def words_in(self, context: "Context") -> str:
        """Stands in for `words` where they need more than the fact, such as a patient's tag."""
        return self.words()


@dataclass(frozen=True, kw_only=True)
class Unreadable(Fact):
    """Stands in for a body that this release cannot understand."""

    topic = UNREADABLE

    reason: str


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
