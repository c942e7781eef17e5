"""Who is ready for transport, and the order in which the Treatment Dispatch Manager wants them."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.log.action import Action, replacing
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.attribution import living_record
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient, awaiting_transport
from shared_models.treatment.areas import site_of
from shared_models.triage.categories import Category, urgency

_ORDER: Topic = ("dispatch_order", "")
_ORDERED_MAX = 500


@fact("patient.readied")
class Readied(AboutRecord):
    ready: bool = True

    def words(self) -> str:
        return "Ready for transport" if self.ready else "Not ready for transport"


@dataclass(frozen=True, kw_only=True)
class Turn:
    record: str
    category: Category | None
    """A patient whose category has since changed loses this turn, and is placed by urgency."""


@fact("dispatch.ordered")
class Ordered(Fact):
    topic = _ORDER

    turns: tuple[Turn, ...]

    def words(self) -> str:
        return "Changed the order for transport"


def is_ready(patient: Patient) -> bool:
    """Ready stands against a concurrent not ready, so that nobody drops off the queue unseen."""
    return not patient.dead and any(event.fact.ready for event in _marks(patient))


def mark_ready(patient: Patient, *, ready: bool) -> Action:
    seen = ids(_marks(patient))
    return Action([Readied(record=living_record(patient), ready=ready, replaces=seen)])


@derived
def ready_queue(fold: Fold) -> tuple[Patient, ...]:
    """In the order given. Anyone without a turn follows the last who is at least as urgent."""
    ready = [queued for queued in awaiting_transport(fold) if is_ready(queued)]
    turns = {turn: at for at, turn in enumerate(_turns(fold))}

    def turn_of(patient: Patient) -> int | None:
        own = (Turn(record=record, category=patient.category) for record in patient.records)
        return min((turns[turn] for turn in own if turn in turns), default=None)

    queue = [patient for patient in ready if turn_of(patient) is not None]
    queue.sort(key=lambda patient: turn_of(patient) or 0)
    for patient in (queued for queued in ready if turn_of(queued) is None):
        at = len(queue)
        while at and urgency(queue[at - 1].category) > urgency(patient.category):
            at -= 1
        queue.insert(at, patient)
    return tuple(queue)


@derived
def not_ready(fold: Fold) -> tuple[Patient, ...]:
    return tuple(patient for patient in awaiting_transport(fold) if not is_ready(patient))


def at_site(fold: Fold, some: Iterable[Patient], site: str) -> list[Patient]:
    """With those who are still to be brought to it."""
    return [patient for patient in some if site_of(fold, patient, site) == site]


def reorder(fold: Fold, patient: Patient, by: int | None, site: str = "") -> Action:
    """Move a patient earlier (below zero) or later. None makes them next.

    With a `site`, that is among its own patients.
    """
    queue = list(ready_queue(fold))
    peers = at_site(fold, queue, site) if site else list(queue)
    if patient not in peers:
        return Action()
    turn = 0 if by is None else min(max(peers.index(patient) + by, 0), len(peers) - 1)
    queue.insert(queue.index(peers[turn]), queue.pop(queue.index(patient)))
    turns = [Turn(record=queued.id, category=queued.category) for queued in queue[:_ORDERED_MAX]]
    return replacing(fold, Ordered(turns=tuple(turns)))


def _turns(fold: Fold) -> tuple[Turn, ...]:
    """Of concurrent orders, the same one on every device."""
    return next((event.fact.turns for event in fold.latest(_ORDER, Ordered)), ())


def _marks(patient: Patient) -> list[Event[Readied]]:
    return standing(of_kind(patient.events, Readied))
