"""Finding a person by name or description. What is shown to the asker is recorded."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_models.details import slots
from shared_models.details.notes import Detailed, Held, is_erased, latest_notes
from shared_models.log.detail import Detail
from shared_models.log.event import Event
from shared_models.log.fold import Fold
from shared_models.patients.patient import patients
from shared_models.patients.traits import Trait, trait_of
from shared_models.reunification.likeness import ALIKE, description_likeness
from shared_models.reunification.names import NameMatch, NameSearch
from shared_models.sync.messages import SearchRequest, Suggestion, Suggestions
from sync_server.access.admission import rights_in
from sync_server.storage.log_set import StoredLogSet
from sync_server.sync.later import Later, fold_copy, in_slices
from sync_server.sync.lexicon import lexicon
from sync_server.system import now_ms

_SUGGESTIONS_MAX = 10
_DESCRIBED = 0.5
_READ_AT_ONCE = 50


@dataclass(frozen=True)
class _Person:
    names: list[Event[Detailed]]
    looks: list[Event[Detailed]]
    age_group: str


_Found = tuple[Suggestion, list[Detail]]


def search(
    log_set: StoredLogSet, log: str, device: str, asked: SearchRequest
) -> Later[Suggestions]:
    """Likeliest first. A description finds those with no name, and ranks those with one."""
    logs, incident = log_set.store.logs, fold_copy(log_set.incident(log))
    held: dict[str, Detail] = {}

    def read(people: Sequence[_Person]) -> None:
        notes = (note for person in people for note in (*person.names, *person.looks))
        stored = (logs.detail(note.log, note.fact.detail) for note in notes)
        held.update({detail.id: detail for detail in stored if detail})

    def compare(people: list[_Person]) -> Later[Suggestions]:
        ranking = Later(lambda: _likeliest(people, held, asked), show, is_long=True)
        return in_slices(people, _READ_AT_ONCE, read, lambda: ranking)

    def show(best: list[_Found]) -> Suggestions:
        """The asker may have been removed meanwhile, or a name erased."""
        rights_in(log_set, log, device)
        fold = log_set.incident(log)
        best = [pair for pair in best if not any(is_erased(fold, shown.id) for shown in pair[1])]
        logs.note_reading(log, device, [shown for _, given in best for shown in given], now_ms())
        return Suggestions(suggestions=tuple(suggestion for suggestion, _ in best))

    return Later(lambda: _people(incident()), compare)


def search_held(incident: Fold, held: Held, asked: SearchRequest) -> list[Suggestion]:
    """The same search, of an incident that is in memory."""
    return [suggestion for suggestion, _ in _likeliest(_people(incident), held, asked)]


def _people(incident: Fold) -> list[_Person]:
    people = (
        _Person(
            latest_notes(patient, slots.NAME),
            latest_notes(patient, slots.DESCRIPTION),
            trait_of(patient, Trait.AGE_GROUP) or "",
        )
        for patient in patients(incident)
    )
    return [person for person in people if person.names or person.looks]


def _likeliest(people: list[_Person], held: Held, asked: SearchRequest) -> list[_Found]:
    def details(notes: list[Event[Detailed]], slot: slots.Slot) -> list[Detail]:
        stored = (held.get(note.fact.detail) for note in notes)
        # The blob's own word on its sort stands over the event's.
        return [detail for detail in stored if detail and detail.contents.sort == slot.sort]

    found, by_names = list[_Found](), NameSearch(asked.name, lexicon())
    for person in people:
        names, looks = details(person.names, slots.NAME), details(person.looks, slots.DESCRIPTION)
        described = "; ".join(slots.in_words(detail.contents.values) for detail in looks)
        given = ((name.contents.values.get("name", ""), name.contents.record) for name in names)
        scored = ((by_names.match(name), record) for name, record in given)
        (by_name, why), named = max(scored, default=(NameMatch(0), ""))
        known = f"{described} {person.age_group}"
        by_looks = description_likeness(asked.description, known) if looks else 0
        if by_name >= ALIKE or by_looks >= _DESCRIBED:
            likeness = max(by_name if by_name >= ALIKE else 0, 0.8 * by_looks)
            whys = {why: by_name >= ALIKE, "the description fits": by_looks >= _DESCRIBED}
            # The record that was recognised, so that a confirmed match follows it in a split.
            suggestion = Suggestion(
                record=named if by_name >= ALIKE else looks[0].contents.record,
                likeness=round(likeness + (1 - likeness) * min(by_name, by_looks) / 2, 3),
                name="; ".join(slots.in_words(detail.contents.values) for detail in names),
                description=described,
                why=", ".join(words for words, holds in whys.items() if holds),
            )
            found.append((suggestion, names + looks))
    return sorted(found, key=lambda pair: -pair[0].likeness)[:_SUGGESTIONS_MAX]
