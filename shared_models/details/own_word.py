"""A patient as they would read if one side, such as the morgue, had recorded nothing."""

from collections.abc import Callable, Iterator

from shared_models.log.event import Event
from shared_models.log.facts import Fact, Topic
from shared_models.log.fold import Fold
from shared_models.patients.facts import custody_topic
from shared_models.patients.patient import patient_of
from shared_models.runs.progress import linked_trips


def as_others_tell(fold: Fold, record: str, is_own: Callable[[str], bool]) -> Fold:
    """A fold of all that decides who may read of one patient, less what `is_own` writers wrote.

    Leaving their events out, and not looking for a death or an arrival among them, also covers a
    merge, a shared tag, a diverted trip and an Undo.
    """
    # As they were written: one that keeps a value is filed under that value's author.
    written = {
        fold.events[event.id] for topic in _topics_of(fold, record) for event in fold.history(topic)
    }
    undoings: set[Event[Fact]] = {
        undoing for event in written for undoing in fold.undoings_of(event.id)
    }
    redoings = {redoing for undoing in undoings for redoing in fold.undoings_of(undoing.id)}
    every = written | undoings | redoings
    others = [event for event in every if not is_own(event.writer)]
    if len(others) == len(every):
        return fold
    # What has stopped counting for any other reason than an Undo stays out.
    return Fold(
        fold.log, (event for event in others if fold.holds(event) or fold.undoing(event.id))
    )


def _topics_of(fold: Fold, record: str) -> Iterator[Topic]:
    patient = patient_of(fold, record)
    for joined in patient.records if patient else (record,):
        yield from (("record", joined), custody_topic(joined))
    loads = (load for leg in (patient.legs if patient else ()) for load in leg.loads)
    for trip in {load.fact.trip for load in loads}:
        yield from (("trip_progress", linked) for linked in linked_trips(fold, trip))
