"""Messages, and everything else that one party is told and acknowledges."""

from collections.abc import Iterable

from shared_models.errors import FirstwaveError
from shared_models.incident.activation import declaration
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.text import clean_line, name_key
from shared_models.transport.assignments import assignment_of, went_instead
from shared_models.transport.facts import progress

SCENE, FACILITY, HOSPITALS = "@scene", "@facility", "@hospitals"
"""Parties. Any other is one hospital, or someone whom the plan wants told, by name."""

MESSAGE_LENGTH_MAX = 1000

_MESSAGES: Topic = ("messages", "")
_PARTY_NAMES = {SCENE: "Scene", FACILITY: "Coordinating facility", HOSPITALS: "All hospitals"}


def party_name(party: str) -> str:
    return _PARTY_NAMES.get(party, party)


@fact("message.sent")
class Message(Fact):
    can_be_undone = False

    sender: str
    to: str
    text: str
    report: bool = False
    """A Report on Conditions."""

    def __post_init__(self) -> None:
        require_text(sender=self.sender, to=self.to, text=self.text)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_MESSAGES]

    def words(self) -> str:
        return f"{party_name(self.sender)}{', report on conditions' * self.report}: {self.text}"


@fact("notice.acknowledged")
class Acknowledged(Fact):
    notice: str
    """The id of a declaration, an assignment or a message."""
    party: str
    acknowledged: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("acknowledgement", f"{self.notice} {name_key(self.party)}")]


@derived
def messages(fold: Fold) -> list[Event[Message]]:
    """Newest first."""
    sent = of_kind(fold.about(_MESSAGES), Message)
    return sorted(sent, key=lambda each: (each.time_ms, each.number), reverse=True)


def send_message(
    sender: str, to: str, text: str, *, report: bool = False, radio: bool = False
) -> Action:
    text = clean_line(text, "A message", MESSAGE_LENGTH_MAX)
    if not text:
        raise FirstwaveError("Type the message first.")
    return Action([Message(sender=sender, to=to, text=text, report=report, radio=radio)])


def acknowledgement(fold: Fold, notice: str, party: str) -> Event[Acknowledged] | None:
    return next((each for each in _latest(fold, notice, party) if each.fact.acknowledged), None)


def acknowledge(
    fold: Fold, notice: str, party: str, *, done: bool = True, radio: bool = False
) -> Action:
    seen = ids(_latest(fold, notice, party))
    return Action(
        [Acknowledged(notice=notice, party=party, acknowledged=done, radio=radio, replaces=seen)]
    )


@derived
def unacknowledged(fold: Fold, party: str) -> tuple[Event[Fact], ...]:
    """The most pressing first."""
    told: list[Event[Fact]] = []
    assigned = filter(None, (assignment_of(fold, each) for each in fold.keys_of("assignment")))
    for each in assigned if party in (SCENE, FACILITY) else ():
        trip, is_overruled = progress(fold, each.fact.trip), went_instead(fold, each.fact)
        if party == SCENE and not (trip.arrivals or is_overruled):
            told.append(each)
        elif party == FACILITY and is_overruled and not trip.arrivals:
            told += trip.departures[:1]
    if party != FACILITY and (declared := declaration(fold)):
        told.append(declared)
    names = {name_key(party)} | ({HOSPITALS} if party not in _PARTY_NAMES else set())
    told += [each for each in reversed(messages(fold)) if name_key(each.fact.to) in names]
    return tuple(each for each in told if acknowledgement(fold, each.id, party) is None)


def _latest(fold: Fold, notice: str, party: str) -> list[Event[Acknowledged]]:
    return fold.latest(("acknowledgement", f"{notice} {name_key(party)}"), Acknowledged)
