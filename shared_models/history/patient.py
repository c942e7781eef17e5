"""Everything that was recorded of a patient, with who and when."""

from collections.abc import Callable, Set
from dataclasses import dataclass

from shared_models.details.notes import NamesDetail
from shared_models.history.wording import said_in
from shared_models.log.event import Event, of_kind, taps_of
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.morgue.chain import chain_of
from shared_models.organisation.positions import source_of
from shared_models.patients.facts import Loaded, Restored, Withdrawn
from shared_models.patients.patient import Patient
from shared_models.runs.progress import AboutTrip
from shared_models.transport.trips import trips
from shared_models.treatment.tourniquets import Tourniquet


@dataclass(frozen=True)
class Happening:
    """What one tap recorded."""

    time_ms: int
    who: str
    words: str
    details: tuple[str, ...]
    correctable: tuple[Event[Fact], ...] = ()
    """Its events, if it can be taken back from this history."""
    is_undone: bool = False


def history_of(fold: Fold, patient: Patient, clock: Callable[[int], str]) -> list[Happening]:
    """Oldest first by the devices' clocks, with what was undone and who undid it."""
    topics = [(family, record) for record in patient.records for family in ("record", "merge")]
    own = {event for topic in topics for event in fold.history(topic)}
    own.update(chain_of(fold, patient.records))
    rides = {loading.fact.trip for loading in of_kind(own, Loaded) if fold.holds(loading)}
    of_trips = {event for trip in rides for event in fold.history(("trip_progress", trip))}
    undoings = filter(None, (fold.undoing(event.id) for event in own | of_trips))
    # As they were written, since a fold shows a settlement under the name of whom it keeps.
    written = {fold.events[event.id] for event in (*own, *of_trips, *undoings)}
    happenings = (
        _happening(fold, patient, tap, written, clock)
        for tap in taps_of(event for event in written if event.fact.echo is None)
    )
    return [happening for happening in happenings if happening.words]


def _happening(
    fold: Fold,
    patient: Patient,
    tap: list[Event[Fact]],
    of_patient: Set[Event[Fact]],
    clock: Callable[[int], str],
) -> Happening:
    sentences = (
        frame.format(words)
        for event, frame in said_in(fold, tap)
        if event in of_patient and (words := _words(event.fact, clock))
    )
    holding = tuple(event for event in tap if fold.holds(event))
    is_correctable = all(_is_theirs_alone(fold, patient, event.fact) for event in holding)
    return Happening(
        tap[0].time_ms,
        source_of(fold, tap[0]),
        ". ".join(dict.fromkeys(sentences)),
        tuple(event.fact.detail for event in of_kind(holding, NamesDetail)),
        holding
        if is_correctable and any(not fold.replacers(event.id) for event in holding)
        else (),
        is_undone=not holding,
    )


def _words(said: Fact, clock: Callable[[int], str]) -> str:
    if isinstance(said, Tourniquet) and said.applied_ms is not None:
        return f"{said.words()}, applied {clock(said.applied_ms)}"
    return said.words()


def _is_theirs_alone(fold: Fold, patient: Patient, said: Fact) -> bool:
    """A trip that others share is corrected on the trip, and an Undo by recording afresh."""
    if isinstance(said, AboutTrip):
        trip = trips(fold).get(said.trip)
        return trip is not None and trip.load.total == 1
    return not isinstance(said, (Undone, Withdrawn, Restored))
