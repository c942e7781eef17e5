"""Who holds each position."""

from collections.abc import Iterable

from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Code, Fact, ResponderName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.organisation.rewording import key_of, wording_of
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
    position: Code
    holder: ResponderName
    """Blank leaves the position unfilled."""
    device: str = ""
    """The holder's, if it is known. What it records goes into the position's activity log."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("position", name_key(self.position))]

    def words(self) -> str:
        return f"{wording_of(self.position)}: {self.holder or 'left unfilled'}"


def assignments(fold: Fold, position: str) -> list[Event[PositionAssigned]]:
    return fold.latest(("position", name_key(key_of(position))), PositionAssigned)


def holders(fold: Fold, position: str) -> tuple[str, ...]:
    """Both, where two were assigned concurrently."""
    return tuple(sorted({event.fact.holder for event in assignments(fold, position)} - {""}))


def assign(fold: Fold, position: str, holder: str, device: str = "") -> Action:
    seen, holder = ids(assignments(fold, position)), clean_line(holder, "A holder's name")
    key = key_of(position)
    return Action([PositionAssigned(position=key, holder=holder, device=device, replaces=seen)])


def holder_of(fold: Fold, title: str) -> str:
    return " and ".join(holders(fold, title))
