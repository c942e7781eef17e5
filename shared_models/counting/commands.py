"""What triage personnel do: tally, tag and count."""

from dataclasses import replace

from shared_models.counting.head_counts import HeadCounted, Scope, changes_seen, latest_counts
from shared_models.counting.leavers import gone_so_far
from shared_models.counting.sectors import Tallied, sectors_left, spelled_sector
from shared_models.log.action import Action, Author
from shared_models.log.event import ids
from shared_models.log.fold import Fold
from shared_models.patients.commands import for_new_record, set_category, set_sector
from shared_models.patients.facts import Found
from shared_models.patients.patient import Patient, patient_tagged, patients, record_alone
from shared_models.patients.tags import clean_tag
from shared_models.patients.traits import Trait, set_trait, trait_of
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key
from shared_models.triage.categories import Category, Counts
from shared_models.triage.protocol import Guided


def tally(fold: Fold, sector: str, category: Category, guided: Guided | None = None) -> Action:
    return Action([Tallied(sector=spelled_sector(fold, sector), category=category, guided=guided)])


def find(fold: Fold, author: Author, tag: str, sector: str) -> Action:
    """Record a tag that is new to this device, so that the patient counts before any category."""
    tag, sector = clean_tag(tag), spelled_sector(fold, sector)
    if patient_tagged(fold, tag):
        return Action()
    return for_new_record(fold, author, tag, lambda new: _find(sector, new))


def _find(sector: str | None, patient: Patient) -> Action:
    return Action([Found(record=patient.id, sector=sector)])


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

    def in_this_sector(new: Patient) -> Action:
        meant = replace(known, meant=new.id) if known and not wary else new
        return set_sector(new, sector) + triaged(meant)

    if known is None:
        return for_new_record(fold, author, tag, lambda new: _find(sector, new) + triaged(new))
    if sector is None or name_key(sector) in map(name_key, known.sectors):
        return triaged(_found_in(fold, known, sector) if wary and sector else known)
    if not known.sectors:
        return set_sector(known, sector) + triaged(known)
    # Two agencies may both own this number. A record of its own lets the two be told apart.
    return for_new_record(fold, author, tag, in_this_sector)


def _found_in(fold: Fold, patient: Patient, sector: str) -> Patient:
    """Without the records from other sectors, for as long as those may be someone else's."""
    elsewhere = {
        finding.fact.record
        for finding in patient.findings
        if name_key(finding.fact.sector or sector) != name_key(sector)
    }
    here = [record for record in patient.records if record not in elsewhere]
    return replace(record_alone(fold, *here), tags=patient.tags) if elsewhere and here else patient


def count_those_here(
    fold: Fold, scope: Scope, name: str, counts: Counts, *, radio: bool = False
) -> Action:
    """Of a sector or the scene: those who have neither left the scene nor been released."""
    name = spelled_sector(fold, name) if scope is Scope.SECTOR else ""
    left = sectors_left(fold, False)
    before = (gone.counts for gone, sector in left if not name or sector in (name, None))
    still_here = (patient for patient in patients(fold) if not patient.has_left)
    counted = HeadCounted(
        scope=scope,
        name=name,
        counts=Counts.sum((counts, *before)),
        here=counts,
        gone=gone_so_far(fold),
        seen=changes_seen(
            (patient for patient in still_here if patient.place is not Place.RELEASED), scope, name
        ),
        radio=radio,
        replaces=ids(latest_counts(fold, scope, name)),
    )
    return Action([counted])
