"""Taking back what one tap recorded, as far as it still stands.

Most events are simply named in an `Undone`. A record that the tap made is withdrawn instead, since
a withdrawal gives way to anything that another device has recorded of the patient meanwhile.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from shared_models.corrections.deleting import strike_out
from shared_models.corrections.echoes import echoes
from shared_models.corrections.voiding import unvoid
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import source_of
from shared_models.incident.invitations import Reinstated, Revoked, reinstate
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import CUSTODY, CustodyUndone, Undone
from shared_models.log.voided import Unvoided, Voided
from shared_models.patients.facts import (
    AboutRecord,
    Area,
    Arrived,
    Departed,
    Found,
    Moved,
    OnLeg,
    Restored,
    Tagged,
    Triaged,
    Unloaded,
    Withdrawn,
)
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.wording import state_of
from shared_models.runs.progress import TripDeparted
from shared_models.triage.categories import Category

NOT_UNDONE = "not_undone"
_NAMED_MAX = 2000
"""In one event, which has a greatest length."""


@dataclass(frozen=True)
class Recorded:
    """What one tap recorded."""

    events: tuple[Event[Fact], ...] = ()
    new_records: frozenset[str] = frozenset()
    before: frozenset[str] = frozenset()
    """Events that would seem to build on it, but that were there first."""
    is_fresh: bool = False
    """Its receipt is still on the screen."""

    @property
    def can_be_undone(self) -> bool:
        facts = [event.fact for event in self.events]
        is_redo = any(undoing.fact.redoes for undoing in of_kind(self.events, Undone))
        is_unsayable = all(
            said.can_be_undone or isinstance(said, (Revoked, Voided)) for said in facts
        )
        return bool(facts) and is_unsayable and not is_redo


def just_recorded(fold: Fold, events: Sequence[Event[Fact]]) -> Recorded:
    """`fold` holds the events, and nothing that came after them."""
    own = set(ids(events))
    new_records = frozenset(
        record
        for record in _records_in(events)
        if own.issuperset(ids(fold.about(("record", record))))
    )
    before = {other.id for event in events for other in _supported(fold, event)}
    return Recorded(tuple(events), new_records, frozenset(before - own), is_fresh=True)


def recorded_earlier(fold: Fold, events: Sequence[Event[Fact]]) -> Recorded:
    """For a tap that is picked from a history."""

    def is_first(record: str) -> bool:
        about = fold.about(("record", record))
        founding = [event for event in about if founds_record(event.fact)] or of_kind(about, Tagged)
        return set(events).issuperset(founding or about)

    before = {
        other.id
        for event in events
        for other in _supported(fold, event)
        if other.writer == event.writer and other.number < event.number
    }
    new_records = frozenset(filter(is_first, _records_in(events)))
    return Recorded(tuple(events), new_records, frozenset(before))


def take_back(fold: Fold, recorded: Recorded) -> Action:
    """Raises `FirstwaveError`, naming whose work stands, when nothing of it can be taken back."""
    built_on = _built_on(fold, recorded)
    stays = _replaced(fold, recorded) | built_on
    going = [event for event in _live(fold, recorded) if event.id not in stays]
    if not going:
        raise FirstwaveError(_refusal(fold, recorded, stays.values()), code=NOT_UNDONE)
    deleted = sorted(recorded.new_records & _records_in(going))
    named = [
        event for event in going if event.fact.can_be_undone and _record_of(event) not in deleted
    ]
    restored = (reinstate(fold, removal.fact.device) for removal in of_kind(going, Revoked))
    put_back = (unvoid(fold, voiding.id) for voiding in of_kind(going, Voided))
    # If another device's work keeps a withdrawn record, that must not put it at a hospital again.
    misplaced = [step for step in of_kind(going, OnLeg, Moved) if step.fact.record in deleted]
    # Nor may what has been replaced come back without the rest, if that work is undone in turn.
    replaced = [event for event in _live(fold, recorded) if event.id in stays.keys() - built_on]
    silent = [event for event in (*misplaced, *replaced) if event.fact.can_be_undone]
    undoing = (
        undo_events(fold, named) + Action([*_naming(fold, silent)]) + strike_out(fold, deleted)
    )
    return Action.of((undoing, *restored, *put_back, _cautions(fold, recorded)))


def undo_events(fold: Fold, events: Sequence[Event[Fact]]) -> Action:
    """Whatever has been built on them."""
    return Action([*_naming(fold, events), *echoes(fold, events)])


def outcome_of_undo(fold: Fold, recorded: Recorded, what: str) -> str:
    """The receipt, from the state that resulted. `what` is how the tap's own receipt read."""
    taken = [key for undoing in of_kind(recorded.events, Undone) for key in undoing.fact.events]
    if others := list(filter(None, map(fold.undoing, taken))):
        how_far = "Not" if len(others) == len(taken) else "Partly"
        return f"{how_far} undone. {_authors(fold, others)} took it back too."
    later, state = list(_built_on(fold, recorded).values()), _state(fold, recorded)
    own = set(ids(recorded.events))
    later += [
        replacer
        for event in recorded.events
        for replacer in fold.replacers(event.id)
        if replacer.id not in own
        and not (
            isinstance(replacer.fact, (Reinstated, Unvoided)) or _came_to_nothing(fold, replacer)
        )
    ]
    if later:
        return f"Partly undone. {_whose_work(fold, later)} {state}".strip()
    if state:
        return f"Undone. {state}"
    # A receipt may be a sentence, such as "101 is ready", which must not read as the present state.
    return f"Undone: {what}" if of_kind(recorded.events, Undone) else f'Undone. Took back "{what}".'


def _live(fold: Fold, recorded: Recorded) -> list[Event[Fact]]:
    """Less what is taken back already. An event as it was written, and not as a fold shows it."""

    def is_deleted(event: Event[Fact]) -> bool:
        record = _record_of(event)
        return record in recorded.new_records and patient_of(fold, record) is None

    written = (fold.events[event.id] for event in recorded.events if event.id in fold.events)
    return [event for event in written if fold.holds(event) and not is_deleted(event)]


def _built_on(fold: Fold, recorded: Recorded) -> dict[str, Event[Fact]]:
    """By the id of each event that must stay: a later event that has built on it."""
    live, own = _live(fold, recorded), set(ids(recorded.events))
    built_on: dict[str, Event[Fact]] = {}

    def later_work(event: Event[Fact]) -> Event[Fact] | None:
        others = list(_supported(fold, event))
        if (record := _record_of(event)) in recorded.new_records:
            others += fold.about(("record", record))
        for other in others:
            if other.id in built_on:
                return built_on[other.id]
            is_known = other.id in own or other.id in recorded.before
            if not (is_known or _came_to_nothing(fold, other)):
                return other
        return None

    # What stays keeps all that the tap said of the same patient, and all that this rests on.
    while found := {
        _record_of(event) or event.id: later
        for event in live
        if event.id not in built_on and (later := later_work(event))
    }:
        built_on |= {
            event.id: found[key]
            for event in live
            if (key := _record_of(event) or event.id) in found
        }
    return built_on


def _replaced(fold: Fold, recorded: Recorded) -> dict[str, Event[Fact]]:
    """By the id of each event whose value no longer stands: the event that replaced it."""
    own = set(ids(recorded.events))
    return {
        event.id: later
        for event in _live(fold, recorded)
        if _record_of(event) not in recorded.new_records and (later := _replacer(fold, event, own))
    }


def _replacer(fold: Fold, event: Event[Fact], own: Collection[str]) -> Event[Fact] | None:
    """A later event, once every value that this one set has been replaced."""
    later = [
        other
        for other in fold.replacers(event.id)
        if other.id not in own and not isinstance(other.fact, Withdrawn)
    ]
    replaced = {value for other in later for value in other.fact.values_set()}
    return later[0] if later and replaced.issuperset(event.fact.values_set()) else None


def _came_to_nothing(fold: Fold, event: Event[Fact]) -> bool:
    """It is of a record that has been deleted, or is the deleting or restoring of one."""
    record = _record_of(event)
    is_deletion = isinstance(event.fact, (Withdrawn, Restored))
    return is_deletion or bool(record and patient_of(fold, record) is None)


def _supported(fold: Fold, event: Event[Fact]) -> Iterable[Event[Fact]]:
    for topic, shape in event.fact.supports():
        yield from of_kind(fold.about(topic), shape)


def _naming(fold: Fold, events: Sequence[Event[Fact]]) -> list[Fact]:
    """An Undo for each tap among them, since one reaches no further."""
    groups: dict[tuple[bool, bool, str, int], list[Event[Fact]]] = {}
    for event in map(fold.events.__getitem__, ids(events)):
        sort = (event.kind.startswith(CUSTODY), isinstance(event.fact, Undone))
        groups.setdefault((*sort, event.writer, event.time_ms), []).append(event)
    return [
        (CustodyUndone if is_custody else Undone)(events=ids(batch), redoes=redoes)
        for (is_custody, redoes, _, _), named in groups.items()
        for batch in (named[at : at + _NAMED_MAX] for at in range(0, len(named), _NAMED_MAX))
    ]


def _cautions(fold: Fold, recorded: Recorded) -> Action:
    if any(event.kind.startswith(CUSTODY) for event in recorded.events):
        return caution("This changes the chain of custody.")
    if recorded.is_fresh:
        return Action()
    if of_kind(recorded.events, Departed):
        return caution("This takes back the departure, and the patient with it.")
    # Taking back one that only said a category again changes none.
    triages = [
        triage
        for triage in of_kind(recorded.events, Triaged)
        if _replaced_categories(fold, triage) != {triage.fact.category}
    ]
    if any(triage.fact.category is Category.DECEASED for triage in triages):
        return caution("This takes back a death.")
    was_dead = any(Category.DECEASED in _replaced_categories(fold, triage) for triage in triages)
    is_reception = any(move.fact.area is Area.MORGUE for move in of_kind(recorded.events, Moved))
    again = caution("This marks the patient dead again.", when=was_dead)
    return again + caution("This takes them out of the morgue.", when=is_reception)


def _replaced_categories(fold: Fold, triage: Event[Triaged]) -> set[Category | None]:
    replaced = of_kind(filter(None, map(fold.events.get, triage.fact.replaces)), Triaged)
    return {earlier.fact.category for earlier in replaced}


def _refusal(fold: Fold, recorded: Recorded, later: Collection[Event[Fact]]) -> str:
    if not later:
        return "That has been taken back already."
    return f"Not undone. {_whose_work(fold, later)} {_state(fold, recorded)}".strip()


def _whose_work(fold: Fold, later: Iterable[Event[Fact]]) -> str:
    return f"What {_authors(fold, later)} recorded since stands."


def _authors(fold: Fold, events: Iterable[Event[Fact]]) -> str:
    names = dict.fromkeys(source_of(fold, fold.events[event.id]) for event in events)
    return " and ".join(list(names)[:2])


def _state(fold: Fold, recorded: Recorded) -> str:
    """Of the one patient whose category or place the tap was about. Otherwise blank."""
    placing = of_kind(recorded.events, Tagged, Found, Triaged, Moved, OnLeg, Unloaded, Withdrawn)
    now = [patient_of(fold, record) for record in sorted(_records_in(placing))]
    patients: dict[str, Patient] = {patient.id: patient for patient in now if patient}
    if len(patients) == 1 and all(now):
        return state_of(*patients.values())
    tags = [tagged.fact.tag for tagged in of_kind(recorded.events, Tagged)]
    if len(now) == 1 and tags and not of_kind(recorded.events, TripDeparted):
        other = patient_tagged(fold, tags[0])
        return state_of(other) if other else f"{tags[0]} is no longer recorded."
    return ""


def founds_record(said: Fact) -> bool:
    return isinstance(said, Found) or (isinstance(said, Arrived) and said.first)


def _record_of(event: Event[Fact]) -> str:
    return event.fact.record if isinstance(event.fact, AboutRecord) else ""


def _records_in(events: Iterable[Event[Fact]]) -> set[str]:
    return set(map(_record_of, events)) - {""}
