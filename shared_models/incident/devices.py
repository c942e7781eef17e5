"""What each device is called."""

from collections.abc import Iterable

from shared_models.access.jobs import position_label
from shared_models.incident.crews import unit_of
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, ResponderName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.text import clean_line


@fact("device.named")
class DeviceNamed(Fact):
    """The name or unit of the responder who carries the writing device."""

    can_be_voided = False

    name: ResponderName

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("device_name", writer)]


def device_name(fold: Fold, writer: str) -> str:
    latest = fold.latest(("device_name", writer), DeviceNamed)
    return latest[0].fact.name if latest else ""


def name_device(fold: Fold, writer: str, name: str) -> Action:
    seen = ids(fold.latest(("device_name", writer), DeviceNamed))
    return Action([DeviceNamed(name=clean_line(name, "Your name or unit"), replaces=seen)])


def device_label(fold: Fold, writer: str, position: str = "") -> str:
    """Without a name or a unit, the start of its id tells it from others in the same job."""
    unnamed = f"{position_label(position) or 'Device'} {writer[:4].upper()}"
    return device_name(fold, writer) or unit_of(fold, writer) or unnamed


def source_of(fold: Fold, event: Event[Fact]) -> str:
    """Who recorded an event, and whether they had it from someone else."""
    who = device_label(fold, event.writer, event.position)
    return f"{who}, relayed" if event.fact.radio else who
