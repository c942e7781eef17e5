"""Everything that was recorded of a patient, with who and when."""

from collections.abc import Callable

from shared_models.details.notes import NamesDetail
from shared_models.history.narration import Tap, said_in
from shared_models.log.context import Context
from shared_models.log.event import of_kind, taps_of
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.morgue.chain import chain_of
from shared_models.patients.facts import Loaded, Restored, Withdrawn
from shared_models.patients.patient import Patient
from shared_models.runs.progress import AboutTrip
from shared_models.trips.trip import trips


def history_of(fold: Fold, patient: Patient, clock: Callable[[int], str]) -> list[Tap]:
    """Oldest first by the devices' clocks, with what was undone and who undid it."""
    topics = [(family, record) for record in patient.records for family in ("record", "merge")]
    own = {event for topic in topics for event in fold.history(topic)}
    own.update(chain_of(fold, patient.records))
    rides = {loading.fact.trip for loading in of_kind(own, Loaded) if fold.holds(loading)}
    of_trips = {event for trip in rides for event in fold.history(("trip_progress", trip))}
    undoings = filter(None, (fold.undoing(event.id) for event in own | of_trips))
    # As they were written, since a fold shows a settlement under the name of whom it keeps.
    written = {fold.events[event.id] for event in (*own, *of_trips, *undoings)}
    context, history = Context(fold, clock=clock), []
    for tap in taps_of(event for event in written if event.fact.echo is None):
        sentences = (sentence for event, sentence in said_in(context, tap) if event in written)
        if words := ". ".join(dict.fromkeys(sentences)):
            holding = tuple(filter(fold.holds, tap))
            details = tuple(event.fact.detail for event in of_kind(holding, NamesDetail))
            is_theirs = all(_is_theirs_alone(fold, patient, event.fact) for event in holding)
            stands = any(not fold.replacers(event.id) for event in holding)
            correctable = holding if is_theirs and stands else ()
            history.append(Tap(tap[0], words, details, correctable, is_undone=not holding))
    return history


def _is_theirs_alone(fold: Fold, patient: Patient, said: Fact) -> bool:
    """A trip that others share is corrected on the trip, and an Undo by recording afresh."""
    if isinstance(said, AboutTrip):
        trip = trips(fold).get(said.trip)
        return trip is not None and trip.load.total == 1
    return not isinstance(said, (Undone, Withdrawn, Restored))
