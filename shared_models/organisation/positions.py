"""Who holds each position, and what each device is called."""

from collections.abc import Iterable

from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.text import clean_line, name_key

WORKSHEET_POSITIONS = (
    "Medical Group / Branch",
    "Medical Communications",
    "Patient Transportation",
    "Triage Unit Leader",
    "Treatment Dispatch Manager",
    "Ground Ambulance Coordinator",
    "Air Ambulance Coordinator",
)


@fact("position.assigned")
class PositionAssigned(Fact):
    position: str
    holder: str
    """Blank leaves the position unfilled."""
    device: str = ""
    """The holder's, if it is known. What it records goes into the position's activity log."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("position", name_key(self.position))]

    def words(self) -> str:
        return f"{self.position}: {self.holder or 'left unfilled'}"


@fact("device.named")
class DeviceNamed(Fact):
    """The name or unit of the responder who carries the writing device."""

    name: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("device_name", writer)]


def assignments(fold: Fold, position: str) -> list[Event[PositionAssigned]]:
    return fold.latest(("position", name_key(position)), PositionAssigned)


def holders(fold: Fold, position: str) -> tuple[str, ...]:
    """Both, where two were assigned concurrently."""
    return tuple(sorted({event.fact.holder for event in assignments(fold, position)} - {""}))


def assign(fold: Fold, position: str, holder: str, device: str = "") -> Action:
    seen, holder = assignments(fold, position), clean_line(holder, "A holder's name")
    return Action(
        [PositionAssigned(position=position, holder=holder, device=device, replaces=ids(seen))]
    )


def device_name(fold: Fold, writer: str) -> str:
    latest = fold.latest(("device_name", writer), DeviceNamed)
    return latest[0].fact.name if latest else ""


def name_device(fold: Fold, writer: str, name: str) -> Action:
    seen = ids(fold.latest(("device_name", writer), DeviceNamed))
    return Action([DeviceNamed(name=clean_line(name, "Your name or unit"), replaces=seen)])


def device_label(fold: Fold, writer: str, position: str = "") -> str:
    """Without a name, the start of its id tells it from others in the same job."""
    return device_name(fold, writer) or f"{position or 'Device'} {writer[:4].upper()}"


def source_of(fold: Fold, event: Event[Fact]) -> str:
    """Who recorded an event, and whether they had it from someone else."""
    who = device_label(fold, event.writer, event.position)
    return f"{who}, relayed" if event.fact.radio else who
