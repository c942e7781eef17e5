"""Everything that was recorded of a patient, with who and when."""

from dataclasses import dataclass

from shared_models.command.positions import source_of
from shared_models.details.notes import NamesDetail
from shared_models.log.event import Event, of_kind, taps_of
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.morgue.chain import chain_of
from shared_models.patients.facts import Loaded
from shared_models.patients.patient import Patient, merges_of
from shared_models.transport.facts import AboutTrip


@dataclass(frozen=True)
class Happening:
    """What one tap recorded."""

    time_ms: int
    who: str
    words: str
    details: tuple[str, ...]


def history_of(fold: Fold, patient: Patient) -> list[Happening]:
    """Oldest first by the devices' clocks, corrections included."""
    trips = {each.fact.trip for each in of_kind(patient.events, Loaded)}
    events: set[Event[Fact]] = {
        *patient.events,
        *(each for record in patient.records for each in merges_of(fold, record)),
        *chain_of(fold, patient.records),
        *(e for trip in trips for e in of_kind(fold.about(("trip_progress", trip)), AboutTrip)),
    }
    return [
        Happening(
            tap[0].time_ms,
            source_of(fold, tap[0]),
            ". ".join(dict.fromkeys(filter(None, (each.fact.words() for each in tap)))),
            tuple(each.fact.detail for each in of_kind(tap, NamesDetail)),
        )
        for tap in taps_of(events)
    ]
