"""Messages, and everything else that one party is told and acknowledges."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from shared_models.access.jobs import AGENCY, FACILITY, HOSPITALS, SCENE
from shared_models.errors import FirstwaveError
from shared_models.hospitals.field_sites import field_site_named
from shared_models.hospitals.inbound_changes import not_coming, refused_trips
from shared_models.hospitals.loads import hospital_names
from shared_models.incident.activation import announcement, is_correction
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import per_key
from shared_models.orders.audience import audience_name
from shared_models.orders.given import OrderKind
from shared_models.orders.owed import public_orders
from shared_models.overview.report_forms import REPORT_FORMS
from shared_models.runs.progress import progress
from shared_models.text import clean_line, digest, name_key, same_name
from shared_models.transport.assignments import (
    Assigned,
    assigned_trips,
    assignment_of,
    destination_in_words,
    went_instead,
)
from shared_models.transport.crew_steps import diverted_by_crews
from shared_models.transport.vehicles import trip_name

MESSAGE_LENGTH_MAX = 1000

_MESSAGES: Topic = ("messages", "")
_PARTY_NAMES = {
    SCENE: "Scene",
    FACILITY: "Coordinating facility",
    HOSPITALS: "All hospitals",
    AGENCY: "EMS agency",
}


def party_name(party: str) -> str:
    return _PARTY_NAMES.get(party, party)


@fact("message.sent")
class Message(Fact):
    topic = _MESSAGES
    typed_as = "Message"
    can_be_undone = False

    sender: Code
    to: Code
    text: str
    report: bool = False
    """A Report on Conditions."""
    form: Code = ""
    """A key of `REPORT_FORMS`. Such a report is also for the hospitals, and replaces the last."""
    lines: dict[str, str] = field(default_factory=dict)
    """What `text` says, by the form's lines."""
    added: dict[str, str] = field(default_factory=dict)
    """The part of each line that was typed."""

    def __post_init__(self) -> None:
        require_text(sender=self.sender, to=self.to, text=self.text)

    def words(self) -> str:
        if form := REPORT_FORMS.get(self.form):
            return f"{form.title}. {form.in_words(self.lines)}"
        report = ", report on conditions" if self.report else ""
        return f"{party_name(self.sender)}{report}: {self.text}"

    def is_for(self, fold: Fold, party: str) -> bool:
        is_to_hospitals = self.to == HOSPITALS or bool(self.form)
        is_hospital = party not in _PARTY_NAMES and not field_site_named(fold, party)
        return same_name(self.to, party) or (is_to_hospitals and is_hospital)


@fact("notice.acknowledged")
class Acknowledged(Fact):
    notice: str
    """A `Notice`'s id."""
    party: Code
    acknowledged: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("acknowledgement", f"{self.notice} {name_key(self.party)}")]

    def words(self) -> str:
        return f"{party_name(self.party)} acknowledged a notice" if self.acknowledged else ""


@dataclass(frozen=True)
class Notice:
    id: str
    """That of its event, or where several together are the news, a hash of theirs."""
    event: Event[Fact]
    words: str
    urgent: bool = False
    """It sounds until it is acknowledged, even for whoever recorded its event."""


@derived
def messages(fold: Fold) -> list[Event[Message]]:
    """Newest first."""
    sent = of_kind(fold.about(_MESSAGES), Message)
    return sorted(sent, key=lambda event: (event.time_ms, event.number), reverse=True)


def messages_seen_by(fold: Fold, party: str) -> list[Event[Message]]:
    """The facility sees all, and any other party what it sent or was sent."""
    return [
        event
        for event in messages(fold)
        if party in (FACILITY, event.fact.sender) or event.fact.is_for(fold, party)
    ]


def readers_of(fold: Fold, message: Message) -> list[str]:
    if message.to == HOSPITALS:
        return hospital_names(fold)
    return [message.to, *(hospital_names(fold) if message.form else ())]


def send_message(sender: str, to: str, text: str, *, radio: bool = False) -> Action:
    text = clean_line(text, "A message", MESSAGE_LENGTH_MAX)
    if not text:
        raise FirstwaveError("Type the message first.")
    return Action([Message(sender=sender, to=to, text=text, radio=radio)])


def message_with(party: str, other: str, text: str, *, relayed: bool) -> Action:
    """`relayed` is what the other party said on the radio."""
    sender, to = (other, party) if relayed and other != HOSPITALS else (party, other)
    return send_message(sender, to, text, radio=sender != party)


def acknowledgement(fold: Fold, notice: str, party: str) -> Event[Acknowledged] | None:
    return next((event for event in _latest(fold, notice, party) if event.fact.acknowledged), None)


def acknowledge(
    fold: Fold, notice: str, party: str, *, done: bool = True, radio: bool = False
) -> Action:
    seen = ids(_latest(fold, notice, party))
    return Action(
        [Acknowledged(notice=notice, party=party, acknowledged=done, radio=radio, replaces=seen)]
    )


@derived
def unacknowledged(fold: Fold, party: str) -> tuple[Notice, ...]:
    """The most pressing first."""
    if party in (SCENE, FACILITY):
        told = [*_refusals(fold), *_assignments(fold, party)]
        told += (*_assignments_taken_back(fold), *_crews_turned(fold)) if party == SCENE else ()
    else:
        told = [*_lost_trips(fold, party)]
    if party != FACILITY and (news := announcement(fold)):
        words = ("Correction. " if is_correction(news.fact) else "") + news.fact.words()
        told.append(Notice(news.id, news, words))
    told += _withdrawals(fold) if party == FACILITY else ()
    current = set(standing(event for event in messages(fold) if event.fact.form))
    told += [
        _as_said(event)
        for event in reversed(messages(fold))
        if event.fact.is_for(fold, party) and (event in current or not event.fact.form)
    ]
    return tuple(notice for notice in told if acknowledgement(fold, notice.id, party) is None)


def news_for(fold: Fold, party: str, writer: str) -> list[Notice]:
    """The scene and the facility need not acknowledge what the same device has recorded."""
    is_hospital = party not in (SCENE, FACILITY)
    told = unacknowledged(fold, party) if party else ()
    return [news for news in told if is_hospital or news.urgent or news.event.writer != writer]


def _as_said(event: Event[Fact]) -> Notice:
    return Notice(event.id, event, event.fact.words())


def _withdrawals(fold: Fold) -> Iterator[Notice]:
    """Departures stop with one, and start again with its all clear."""
    for order in public_orders(fold):
        if order.stands and order.kind in (OrderKind.WITHDRAW, OrderKind.ALL_CLEAR):
            whom = audience_name(fold, order.audience).lower()
            yield Notice(order.id, order.event, f"At the scene, to {whom}: {order.words}")


def _refusals(fold: Fold) -> Iterator[Notice]:
    for trip, refused in refused_trips(fold).items():
        both = digest(f"{refused.status.original or refused.status.id} {trip}")
        yield Notice(both, refused.status, refused.words(), urgent=True)


def _crews_turned(fold: Fold) -> Iterator[Notice]:
    for turn in diverted_by_crews(fold):
        name = trip_name(turn.fact.trip, turn.fact.vehicle)
        yield Notice(turn.id, turn, f"{name} has diverted itself to {turn.fact.hospital}")


def _lost_trips(fold: Fold, hospital: str) -> Iterator[Notice]:
    for trip in not_coming(fold, hospital):
        if trip.causes:
            yield Notice(digest(" ".join(sorted(ids(trip.causes)))), trip.causes[-1], trip.words)


def _assignments(fold: Fold, party: str) -> Iterator[Notice]:
    """The scene is told of each, and the facility of each that the scene did not follow."""
    for key in assigned_trips(fold):
        assigned, trip = assignment_of(fold, key), progress(fold, key)
        if assigned is None or trip.arrivals:
            continue
        went = went_instead(fold, assigned.fact)
        if party == SCENE and not went:
            yield _as_said(assigned)
        elif party == FACILITY and went:
            left = trip.departures[0]
            name = trip_name(key, left.fact.vehicle)
            yield Notice(left.id, left, f"{name} left for {went}, not {assigned.fact.hospital}")


def _assignments_taken_back(fold: Fold) -> list[Notice]:
    """The scene may have passed on to the crew what it acknowledged."""
    taken_back = _taken_back(fold)
    return [notice for trip in sorted(taken_back) for notice in taken_back[trip]]


@per_key("assignment")
def _taken_back(fold: Fold, trip: str) -> list[Notice] | None:
    if progress(fold, trip).arrivals:
        return None
    return [
        Notice(undoing.id, undoing, f"Taken back: {told.fact.words()}. {_whither(fold, told.fact)}")
        for told in of_kind(fold.history(("assignment", trip)), Assigned)
        if (undoing := fold.undoing(told.id)) and acknowledgement(fold, told.id, SCENE)
    ] or None


def _whither(fold: Fold, told: Assigned) -> str:
    if progress(fold, told.trip).begun or assignment_of(fold, told.trip):
        return destination_in_words(fold, told.trip, told.vehicle)
    return "The scene chooses"


def _latest(fold: Fold, notice: str, party: str) -> list[Event[Acknowledged]]:
    return fold.latest(("acknowledgement", f"{notice} {name_key(party)}"), Acknowledged)
