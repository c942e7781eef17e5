"""Who is ready for transport, and the order in which the Treatment Dispatch Manager wants them."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.log.action import Action, replacing
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.attribution import living_record
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import Patient, every_awaiting, urgency_order
from shared_models.treatment.areas import site_of
from shared_models.triage.categories import Category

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


_NOT_READY, _WITH_A_TURN, _ELSEWHERE = "not ready", "with a turn", "elsewhere"


@derived
def ready_queue(fold: Fold, site: str = "") -> tuple[Patient, ...]:
    """In the order given. Anyone without a turn follows the last who is at least as urgent.

    With a `site`, here and below, it is only those who are at it or still to be brought to it.
    """
    ordered, queue, start = _queued(fold, _WITH_A_TURN, site), list[Patient](), 0
    ends = {patient.category: at for at, patient in enumerate(ordered, 1)}
    for category in (*Category, None):
        end = max(start, ends.get(category, 0))
        queue += at_site(fold, ordered[start:end], site) if site else ordered[start:end]
        queue += _queued(fold, category, site)
        start = end
    return tuple(queue)


def not_ready(fold: Fold, site: str = "") -> tuple[Patient, ...]:
    return _queued(fold, _NOT_READY, site)


def for_other_sites(fold: Fold, site: str) -> tuple[Patient, ...]:
    return _queued(fold, _ELSEWHERE, site)


@listed(every_awaiting)
def _queued(fold: Fold, patient: Patient, site: str) -> Ranked[Patient]:
    """The ready who have no turn are under their category. Those with one are of every site."""
    order, ready = urgency_order(patient), is_ready(patient)
    turn = _turn_of(fold, patient) if ready else None
    if turn is not None:
        yield _WITH_A_TURN, (turn, order), patient
    if site and site_of(fold, patient, site) != site:
        yield _ELSEWHERE, order, patient
    elif turn is None:
        yield patient.category if ready else _NOT_READY, order, patient


def _turn_of(fold: Fold, patient: Patient) -> int | None:
    if not (turns := _turns(fold)):
        return None
    own = (Turn(record=record, category=patient.category) for record in patient.records)
    return min((turns[turn] for turn in own if turn in turns), default=None)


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


@derived
def _turns(fold: Fold) -> dict[Turn, int]:
    """Of concurrent orders, the same one on every device."""
    turns = next((event.fact.turns for event in fold.latest(_ORDER, Ordered)), ())
    return {turn: at for at, turn in enumerate(turns)}


def _marks(patient: Patient) -> list[Event[Readied]]:
    return standing(of_kind(patient.events, Readied))
