"""Each position's activity log (ICS 214): what its holder recorded, and its notes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from shared_models.details.notes import NamesDetail, cleaned, new_detail
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.context import Context
from shared_models.log.detail import Sort
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.organisation.chart import Seat, every_seat
from shared_models.organisation.checklist import Ticked
from shared_models.organisation.positions import PositionAssigned
from shared_models.text import name_key

_FOR_EVER_MS = 2**62


@fact("activity.noted")
class Noted(NamesDetail):
    """Its text is a detail, since it may name someone."""

    position: Code
    sort: Sort = Sort.ACTIVITY

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("detail", self.detail)]

    def words_in(self, context: Context) -> str:
        fold, held = context.fold, context.held.get(self.detail)
        if not fold.about(("detail", self.detail)) or fold.about(("withdrawn_note", self.detail)):
            return ""
        if held is None:
            return "A note, whose text is not shown"
        return f"Note: {held.contents.values.get('text', '')}"


@fact("activity.withdrawn")
class NoteWithdrawn(Fact):
    detail: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("withdrawn_note", self.detail)]


def add_note(fold: Fold, author: Author, position: str, text: str) -> Action:
    if not (values := cleaned({"text": text})):
        raise FirstwaveError("Type the note first.")
    record = author.new_id()
    detail = new_detail(fold, author, record, Sort.ACTIVITY, values)
    return Action([Noted(record=record, detail=detail.id, position=position)], [detail])


def activity(fold: Fold) -> dict[str, list[Event[Fact]]]:
    return activity_of(fold, every_seat(fold))


def activity_of(fold: Fold, chart: Sequence[Seat]) -> dict[str, list[Event[Fact]]]:
    """Each seat's events, by its key.

    A record goes to the seat that its device held at the time: of several, the one whose screen
    was in use. From a device that held none, it goes to the first seat with that screen.
    """
    logs = defaultdict[str, list[Event[Fact]]](list)
    terms = _terms(fold, chart)
    by_job = {seat.post.job.position: seat for seat in reversed(chart) if seat.post.job}
    for event in fold.events.values():
        if named := _seat_in(event.fact):
            logs[named].append(event)
            continue
        held = [seat for seat, span in terms.get(event.writer, ()) if event.time_ms in span]
        fitting = [
            seat for seat in held if (job := seat.post.job) and job.position == event.position
        ]
        if seat := next(iter(fitting or held), by_job.get(event.position)):
            logs[seat.key].append(event)
    return {seat.key: logs[seat.key] for seat in chart}


def _seat_in(fact: Fact) -> str:
    if isinstance(fact, Ticked):
        return fact.item.partition(": ")[0] if ": " in fact.item else ""
    return fact.position if isinstance(fact, (Noted, PositionAssigned)) else ""


def _terms(fold: Fold, chart: Iterable[Seat]) -> dict[str, list[tuple[Seat, range]]]:
    """By device: each seat that it has held, from when until when."""
    terms = defaultdict(list)
    for seat in chart:
        given = of_kind(fold.about(("position", name_key(seat.key))), PositionAssigned)
        for event in given:
            ends = (later.time_ms for later in given if event.id in later.fact.replaces)
            span = range(event.time_ms, min(ends, default=_FOR_EVER_MS))
            terms[event.fact.device].append((seat, span))
    return terms
