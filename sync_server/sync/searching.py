"""Finding a person by name or description. What is shown to the asker is recorded."""

from shared_models.access.roles import Rights
from shared_models.details import slots
from shared_models.details.notes import latest_notes
from shared_models.log.detail import Detail
from shared_models.patients.patient import Patient, patients
from shared_models.patients.traits import Trait, trait_of
from shared_models.reunification.likeness import ALIKE, description_likeness, name_likeness
from shared_models.sync.messages import SearchRequest, Suggestion
from sync_server.storage.log_set import StoredLogSet
from sync_server.system import now_ms

_SUGGESTIONS_MAX = 10
_DESCRIBED = 0.5


def search(
    log_set: StoredLogSet, log: str, rights: Rights, asked: SearchRequest
) -> list[Suggestion]:
    """Likeliest first. A description finds those with no name, and ranks those with one."""
    logs, found = log_set.store.logs, list[tuple[Suggestion, list[Detail]]]()

    def held(patient: Patient, slot: slots.Slot) -> list[Detail]:
        stored = (logs.detail(note.log, note.fact.detail) for note in latest_notes(patient, slot))
        # The blob's own word on its sort stands over the event's.
        return [detail for detail in stored if detail and detail.contents.sort == slot.sort]

    for patient in patients(log_set.incident(log)):
        names, looks = held(patient, slots.NAME), held(patient, slots.DESCRIPTION)
        described = "; ".join(slots.in_words(detail.contents.values) for detail in looks)
        given = ((name.contents.values.get("name", ""), name.contents.record) for name in names)
        scored = ((name_likeness(asked.name, name), record) for name, record in given)
        by_name, named = max(scored, default=(0, ""))
        known = f"{described} {trait_of(patient, Trait.AGE_GROUP) or ''}"
        by_looks = description_likeness(asked.description, known) if looks else 0
        if by_name >= ALIKE or by_looks >= _DESCRIBED:
            likeness = max(by_name if by_name >= ALIKE else 0, 0.8 * by_looks)
            # The record that was recognised, so that a confirmed match follows it in a split.
            suggestion = Suggestion(
                record=named if by_name >= ALIKE else looks[0].contents.record,
                likeness=round(likeness + (1 - likeness) * min(by_name, by_looks) / 2, 3),
                name="; ".join(slots.in_words(detail.contents.values) for detail in names),
                description=described,
            )
            found.append((suggestion, names + looks))
    best = sorted(found, key=lambda pair: -pair[0].likeness)[:_SUGGESTIONS_MAX]
    shown = [detail for _, details in best for detail in details]
    logs.note_reading(log, rights.writer, shown, now_ms())
    return [suggestion for suggestion, _ in best]
