"""What one device has triaged and tallied. It is read from the log, so it outlasts a restart."""

from dataclasses import dataclass

from shared_models.counting.sectors import AboutTally, Tallied
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import Found, Triaged
from shared_models.patients.patient import Patient, meant_triages, patient_of
from shared_models.triage.categories import Category, Counts


@dataclass(frozen=True)
class OwnEntry:
    """One tap of a triage button that has not been undone, or a scan that awaits one."""

    event: Event[Tallied] | Event[Triaged] | Event[Found]
    patient: Patient | None

    @property
    def category(self) -> Category | None:
        if isinstance(self.event.fact, Tallied):
            return self.event.fact.category
        return self.patient.category if self.patient else None

    @property
    def events(self) -> list[Event[Fact]]:
        """All that the tap recorded. A first category goes together with the scan before it."""
        if self.patient is None:
            return [self.event]
        own = [event for event in self.patient.events if event.writer == self.event.writer]
        stamps = {self.event.time_ms}
        if not self.event.fact.replaces:
            stamps |= {found.time_ms for found in of_kind(own, Found)}
        return [event for event in own if event.time_ms in stamps and not event.original]


@derived
def own_entries(fold: Fold, writer: str) -> tuple[OwnEntry, ...]:
    """A device's tallies, and its last triage of each patient, the last one first."""
    events = fold.about(("triage_by", writer))
    tallies = of_kind(standing(of_kind(events, AboutTally)), Tallied)
    entries = [OwnEntry(tally, None) for tally in tallies]
    for triage in meant_triages(events):
        if patient := patient_of(fold, triage.fact.record):
            entries.append(OwnEntry(triage, patient))
    for found in of_kind(events, Found):
        if (patient := patient_of(fold, found.fact.record)) and not patient.triages:
            entries.append(OwnEntry(found, patient))
    # Each linked log numbers its events apart, so the device's own clock gives the order.
    is_linked = len({entry.event.log for entry in entries}) > 1

    def order(entry: OwnEntry) -> tuple[int, int, str]:
        return entry.event.time_ms if is_linked else 0, entry.event.number, entry.event.id

    entries.sort(key=order, reverse=True)
    latest = {entry.patient.id: entry for entry in reversed(entries) if entry.patient}
    return tuple(
        entry for entry in entries if not entry.patient or latest[entry.patient.id] is entry
    )


def own_counts(fold: Fold, writer: str) -> Counts:
    """Each patient as they are now."""
    return Counts.of(entry.category for entry in own_entries(fold, writer))
