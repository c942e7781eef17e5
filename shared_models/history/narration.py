"""What each tap recorded, in words. Each fact words itself; this joins them, and tells of Undos."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from shared_models.details.notes import Held
from shared_models.log.context import Context
from shared_models.log.event import Event, of_kind, taps_of
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone, takes_back
from shared_models.morgue.chain import CustodyStep
from shared_models.morgue.custody import charge_of
from shared_models.patients.facts import AboutRecord, Tagged
from shared_models.patients.patient import patient_of


@dataclass(frozen=True)
class Tap:
    """One line of a log or a history. Only a patient's history fills in more than the words."""

    first: Event[Fact]
    words: str
    details: tuple[str, ...] = ()
    correctable: tuple[Event[Fact], ...] = ()
    """Its events, if it can be taken back from here."""
    is_undone: bool = False

    @property
    def time_ms(self) -> int:
        return self.first.time_ms


def narrate(fold: Fold, events: Iterable[Event[Fact]], held: Held) -> list[Tap]:
    """Oldest first by the devices' clocks. A note's text is given only if it is `held`."""
    context = Context(fold, held)
    return [Tap(tap[0], words) for tap in taps_of(events) if (words := _by_subject(context, tap))]


def said_in(context: Context, tap: Iterable[Event[Fact]]) -> Iterator[tuple[Event[Fact], str]]:
    """The sentences that tell of one tap, each with the event that it is about."""
    for event in tap:
        for about, frame in _frames(context.fold, event):
            if words := about.fact.words_in(context):
                yield about, frame.format(words)


def _frames(fold: Fold, event: Event[Fact]) -> Iterator[tuple[Event[Fact], str]]:
    said, since = event.fact, ""
    if not fold.holds(event):
        since = " (voided)" if fold.voiding(event.id) else " (undone)"
    if isinstance(said, Undone):
        for named in _named(fold, event):
            if not said.redoes:
                yield named, f"Took back: {{}}{since}"
            yield from ((redone, "Put back: {}") for redone in _named(fold, named))
    elif said.echo is None:
        yield event, ("Confirmed: {}" if said.keeps else "{}") + since


def _named(fold: Fold, event: Event[Fact]) -> Iterator[Event[Fact]]:
    for undoing in of_kind([event], Undone):
        named = filter(None, map(fold.events.get, undoing.fact.events))
        yield from (other for other in named if takes_back(undoing, other, fold.events))


def _by_subject(context: Context, tap: list[Event[Fact]]) -> str:
    about: dict[str, dict[str, None]] = {}
    for event, sentence in said_in(context, tap):
        about.setdefault(_subject(context.fold, event.fact), {})[sentence] = None
    return ". ".join((f"{who}: " if who else "") + ". ".join(said) for who, said in about.items())


def _subject(fold: Fold, fact: Fact) -> str:
    if isinstance(fact, AboutRecord):
        if patient := patient_of(fold, fact.record):
            return patient.label
        once = of_kind(fold.history(("record", fact.record)), Tagged)
        return once[0].fact.tag if once else "A record since taken back"
    charge = charge_of(fold, fact.record) if isinstance(fact, CustodyStep) else None
    return charge.label if charge else ""
