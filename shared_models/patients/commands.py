"""Commands that any job may give about a patient."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.patients.facts import (
    Area,
    Moved,
    OnLeg,
    Restored,
    SectorSet,
    Tagged,
    Triaged,
    Unloaded,
    Withdrawn,
)
from shared_models.patients.patient import Patient, patient_of, patient_tagged
from shared_models.patients.tags import clean_tag
from shared_models.patients.whereabouts import Leg, Place, Whereabouts
from shared_models.triage.categories import Category
from shared_models.triage.protocols import Guided


def for_tag(fold: Fold, author: Author, tag: str, command: Callable[[Patient], Action]) -> Action:
    """Give a command about the patient with this tag, who may first appear anywhere.

    A blank tag makes a record with none.
    """
    tag = clean_tag(tag)
    known = patient_tagged(fold, tag) if tag else None
    return command(known) if known else for_new_record(author, tag, command)


def for_new_record(author: Author, tag: str, command: Callable[[Patient], Action]) -> Action:
    patient = Patient(author.new_id(), (tag,) if tag else ())
    action = Action([Tagged(record=patient.id, tag=tag)] if tag else []) + command(patient)
    action.undo = lambda later: withdraw(later, author.writer, patient.id)
    return action


def withdraw(fold: Fold, writer: str, record: str) -> Action:
    """Take back a record made by mistake, unless someone else has since seen the patient."""
    events = fold.about(("record", record))
    if any(each.writer != writer for each in events):
        raise FirstwaveError(
            "Someone else has since recorded this patient, so the record stays. "
            "Open the patient to correct it."
        )
    return strike_out(fold, [record])


def strike_out(fold: Fold, records: Sequence[str]) -> Action:
    """Nobody of these records exists. Anything recorded of them meanwhile keeps them."""
    return Action(
        [Withdrawn(record=each, replaces=ids(fold.about(("record", each)))) for each in records],
        undo=lambda later: Action([Restored(record=each) for each in records]),
    )


def undoable(patient: Patient, facts: Iterable[Fact], undo: Callable[[Patient], Action]) -> Action:
    """An action whose undo is given the patient as they are by then."""

    def undo_later(fold: Fold) -> Action:
        now = patient_of(fold, patient.id)
        return undo(now) if now else Action()

    return Action(list(facts), undo=undo_later)


def set_category(patient: Patient, category: Category, guided: Guided | None = None) -> Action:
    """A living category also takes a patient out of the morgue, in the same tap."""
    seen = ids(patient.triages)
    triaged = Triaged(record=patient.id, category=category, guided=guided, replaces=seen)
    action = undoable(patient, [triaged], lambda now: restore_category(now, patient.category))
    if patient.place is not Place.MORGUE or category is Category.DECEASED:
        return action
    return action + return_to_journey(patient)


def return_to_journey(patient: Patient) -> Action:
    """Take back a release or the morgue: to the hospital or vehicle, or else to the scene."""
    before = Whereabouts(area=None if patient.legs else Area.FOUND)
    return relocating(patient, _return(patient, replace(patient, whereabouts=before)).facts)


def restore_category(patient: Patient, category: Category | None, undoes: str = "") -> Action:
    """Write an earlier category afresh, in place of the triage that `undoes` names."""
    latest = ids(patient.triages)
    undoes = undoes or next(iter(latest), "")
    return Action([Triaged(record=patient.id, category=category, undoes=undoes, replaces=latest)])


def set_sector(patient: Patient, sector: str | None) -> Action:
    """Say where a patient was found, which settles a tag found in two sectors."""
    said = SectorSet(record=patient.id, sector=sector, replaces=ids(patient.findings))
    before = next(iter(patient.sectors), None)
    return undoable(patient, [said], lambda now: set_sector(now, before))


def move(patient: Patient, area: Area, *, refused: bool = False) -> Action:
    """A release or a death leaves the trips that the patient made; any other move corrects them."""
    undone = [leg for leg in patient.legs if not (leg.begun and area.ends_care)]
    seen = ids(patient.whereabouts.steps)
    moved = Moved(record=patient.id, area=area, refused=refused, replaces=seen)
    return relocating(patient, [*taking_back(patient, undone), moved])


def taking_back(patient: Patient, legs: Iterable[Leg]) -> list[Fact]:
    events: list[Event[OnLeg]] = [each for leg in legs for each in (*leg.loads, *leg.arrivals)]
    return [Unloaded(record=patient.id, replaces=ids(events))] if events else []


def moves_of(patient: Patient) -> tuple[str, ...]:
    """What a loading or an arrival replaces: the steps that are not part of the journey."""
    return ids(each for each in patient.whereabouts.steps if not isinstance(each.fact, OnLeg))


def relocating(patient: Patient, facts: Iterable[Fact]) -> Action:
    """An action that changes where a patient is. Its undo writes the earlier place afresh."""
    return undoable(patient, facts, lambda now: _return(now, patient))


def confirm_whereabouts(patient: Patient) -> Action:
    """Settle a concurrent release or morgue in favour of the place that is shown."""
    return relocating(patient, _return(patient, patient).facts)


def _return(now: Patient, before: Patient) -> Action:
    area = before.whereabouts.area
    facts: list[Fact] = []
    if area is None or before.legs != now.legs:
        facts += taking_back(now, now.legs)
        earlier = [each for leg in before.legs for each in (*leg.loads, *leg.arrivals)]
        facts += [replace(each.fact, replaces=moves_of(now)) for each in of_kind(earlier, OnLeg)]
    if area is not None:
        refused = area is Area.RELEASED and before.whereabouts.refused
        seen = ids(now.whereabouts.steps)
        facts.append(Moved(record=now.id, area=area, refused=refused, replaces=seen))
    return Action(facts)
