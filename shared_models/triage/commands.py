"""What triage personnel do: tally, tag, and take either back."""

from dataclasses import dataclass, replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold, derived
from shared_models.patients.commands import (
    for_new_record,
    restore_category,
    set_category,
    set_sector,
    withdraw,
)
from shared_models.patients.facts import Found, InSector, Restored, SectorSet, Tagged, Triaged
from shared_models.patients.patient import Patient, meant_triages, patient_of, patient_tagged
from shared_models.patients.tags import clean_tag
from shared_models.patients.traits import Characterised, Trait, set_trait, trait_of
from shared_models.patients.wording import state_of
from shared_models.text import name_key
from shared_models.triage.categories import Category, urgency
from shared_models.triage.protocols import Guided
from shared_models.triage.sectors import AboutTally, Tallied, TallyWithdrawn, spelled_sector

_PART_OF_TRIAGE = (Tagged, InSector, Triaged, Characterised, Restored)


def tally(fold: Fold, sector: str, category: Category, guided: Guided | None = None) -> Action:
    return Action([Tallied(sector=spelled_sector(fold, sector), category=category, guided=guided)])


def find(fold: Fold, author: Author, tag: str, sector: str) -> Action:
    """Record a tag that is new to this device, so that the patient counts before any category."""
    tag, sector = clean_tag(tag), spelled_sector(fold, sector)
    if patient_tagged(fold, tag):
        return Action()
    return for_new_record(author, tag, lambda new: Action([Found(record=new.id, sector=sector)]))


def assess(
    patient: Patient, category: Category, guided: Guided | None, age_group: str | None
) -> Action:
    action = set_category(patient, category, guided)
    is_news = age_group not in (None, trait_of(patient, Trait.AGE_GROUP))
    return action + set_trait(patient, Trait.AGE_GROUP, age_group) if is_news else action


def triage(
    fold: Fold,
    author: Author,
    tag: str,
    category: Category,
    sector: str | None,
    guided: Guided | None = None,
    age_group: str | None = None,
    *,
    wary: bool = False,
) -> Action:
    """Tag a patient, or re-triage one whom this device knows.

    When `wary`, a tag from another sector may be another person, whose category is left to stand.
    """
    tag = clean_tag(tag)
    sector = spelled_sector(fold, sector) if sector else None
    known = patient_tagged(fold, tag) if tag else None

    def triaged(patient: Patient) -> Action:
        return assess(patient, category, guided, age_group)

    if known is None:
        return for_new_record(
            author, tag, lambda new: Action([Found(record=new.id, sector=sector)]) + triaged(new)
        )
    if sector is None or name_key(sector) in map(name_key, known.sectors):
        return triaged(known)
    if not known.sectors:
        return set_sector(known, sector) + triaged(known)
    # Two agencies may both own this number. A record of its own lets the two be told apart.
    return for_new_record(
        author,
        tag,
        lambda new: (
            Action([SectorSet(record=new.id, sector=sector)])
            + triaged(new if wary else replace(known, id=new.id))
        ),
    )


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


@derived
def own_entries(fold: Fold, writer: str) -> tuple[OwnEntry, ...]:
    """A device's tallies, and its last triage of each patient, the last one first."""
    events = fold.about(("triage_by", writer))
    tallies = of_kind(standing(of_kind(events, AboutTally)), Tallied)
    entries = [OwnEntry(each, None) for each in tallies]
    for each in meant_triages(events):
        if patient := patient_of(fold, each.fact.record):
            entries.append(OwnEntry(each, patient))
    for found in of_kind(events, Found):
        if (patient := patient_of(fold, found.fact.record)) and not patient.triages:
            entries.append(OwnEntry(found, patient))
    entries.sort(key=lambda each: (each.event.number, each.event.id), reverse=True)
    latest = {each.patient.id: each for each in reversed(entries) if each.patient}
    return tuple(e for e in entries if e.patient is None or latest[e.patient.id] is e)


def undo_entry(fold: Fold, entry: OwnEntry) -> Action:
    """Read from the log, so that it works after a restart too."""
    event, body = entry.event, entry.event.fact
    if isinstance(body, Tallied):
        withdrawn = TallyWithdrawn(sector=body.sector, replaces=(event.id,))
        return Action([withdrawn], undo=lambda later: Action([body]))
    patient = patient_of(fold, body.record)
    if patient is None:
        return Action()
    if isinstance(body, Found) or _made_record(patient, event, body.record):
        own = [each for each in patient.events if each.fact.record == body.record]
        later = (each for each in own if not isinstance(each.fact, _PART_OF_TRIAGE))
        if any(each.writer == event.writer for each in later):
            raise FirstwaveError(
                f"{state_of(patient)} More has been recorded since, so the record stays. "
                "Open the patient to correct it."
            )
        return withdraw(fold, event.writer, body.record)
    if all(each.writer != event.writer for each in patient.triages):
        raise FirstwaveError(
            "Someone else has since re-triaged this patient. Open the patient to correct it."
        )
    replaced = [each for each in of_kind(patient.events, Triaged) if each.id in body.replaces]
    earlier = min((each.fact.category for each in replaced), key=urgency, default=None)
    return restore_category(patient, earlier, event.id)


def _made_record(patient: Patient, event: Event[Fact], record: str) -> bool:
    """Whether this triage came with the record's tag, and so is the record's first."""
    events = [each for each in patient.events if each.fact.record == record]
    tagged_here = any(each.writer == event.writer for each in of_kind(events, Tagged, Found))
    own = [each.number for each in of_kind(events, Triaged) if each.writer == event.writer]
    return tagged_here and event.number == min(own)
