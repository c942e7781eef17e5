"""The dead, their parts and their effects: where each is in the morgue's care."""

from dataclasses import dataclass

from shared_models.details.notes import Held
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.morgue.chain import CustodyStep, ItemListed, Pronounced, Removed, steps_of
from shared_models.organisation.places import PlaceKind, unless_first
from shared_models.patients.attribution import dead_record
from shared_models.patients.facts import Area, Moved, Triaged
from shared_models.patients.patient import (
    Conflict,
    Patient,
    every_patient,
    meant_triages,
    patient_of,
    patient_tagged,
    urgency_order,
)
from shared_models.patients.search import Doubt, doubt_about, doubt_about_part
from shared_models.patients.whereabouts import Place
from shared_models.patients.wording import where_is
from shared_models.text import natural_order, same_name
from shared_models.triage.categories import Category


def receipt_in_words(receipt: Moved) -> str:
    return f"Received into {receipt.morgue or 'the morgue'}"


@dataclass(frozen=True)
class Charge:
    """Anything of which the morgue keeps custody."""

    id: str
    label: str
    steps: tuple[Event[CustodyStep], ...]

    @property
    def record(self) -> str:
        """What its next step names."""
        return self.id

    @property
    def receipts(self) -> list[Event[Moved]]:
        """Its coming into the morgue, which is part of its chain of custody."""
        return []

    @property
    def removals(self) -> list[Event[Removed]]:
        return of_kind(self.steps, Removed)

    @property
    def flagged(self) -> bool:
        """It left the scene, and nobody has recorded the coroner's authorisation."""
        return bool(self.removals) and not any(removal.fact.authorised for removal in self.removals)


@dataclass(frozen=True)
class Body(Charge):
    patient: Patient

    @property
    def record(self) -> str:
        return dead_record(self.patient)

    @property
    def receipts(self) -> list[Event[Moved]]:
        """With those into any other morgue from which it was brought to this one."""
        moves = of_kind(self.patient.events, Moved)
        unreached = {move.id: move for move in moves if move.fact.area is Area.MORGUE}
        found, named = [], list(ids(self.patient.whereabouts.steps))
        for step in named:
            if move := unreached.pop(step, None):
                found.append(move)
                named += move.fact.replaces
        return found

    @property
    def pronouncement(self) -> Event[Pronounced] | None:
        """One of a death that has since been reversed does not count for a later one."""
        triages = of_kind(self.patient.events, Triaged)
        deaths = {triage.id for triage in triages if triage.fact.category is Category.DECEASED}
        reversals = {
            triage.id
            for triage in meant_triages(triages)
            if triage.id not in deaths and deaths.intersection(triage.fact.replaces)
        }
        stands = {
            triage.original or triage.id for triage in self.patient.triages if triage.id in deaths
        }
        for step in reversed(of_kind(self.steps, Pronounced)):
            if reversals.issubset(step.fact.triages) or stands.intersection(step.fact.triages):
                return step
        return None

    @property
    def is_received(self) -> bool:
        """Into the morgue, whatever another account says. A removed body is never to recover."""
        place = self.patient.whereabouts
        is_gone = bool(self.removals) and place.place is Place.ON_SCENE
        return is_gone or place.place is Place.MORGUE or Area.MORGUE in place.rivals

    @property
    def in_doubt(self) -> bool:
        """Another account has them alive, or somewhere else."""
        return bool({Conflict.CATEGORY, Conflict.WHEREABOUTS} & set(self.patient.conflicts))

    @property
    def state(self) -> str:
        return "Pronounced" if self.pronouncement else "Found dead, not pronounced"


@dataclass(frozen=True)
class Item(Charge):
    listing: Event[ItemListed]
    body: Body | None

    @property
    def left_with_body(self) -> bool:
        return bool(self.body and self.body.removals and not self.removals)


def body_of(fold: Fold, patient: Patient) -> Body:
    return Body(patient.id, patient.label, tuple(steps_of(fold, patient.records)), patient)


@listed(every_patient)
def bodies(fold: Fold, patient: Patient) -> Ranked[Body]:
    """With any whose death is in doubt. Those who died after leaving are not in its custody."""
    body = body_of(fold, patient) if patient.may_be_dead else None
    if body and (body.is_received or patient.place is Place.ON_SCENE):
        yield None, urgency_order(patient), body


def awaiting_morgue(fold: Fold) -> list[Body]:
    return [body for body in bodies(fold) if not body.is_received]


def in_morgue(fold: Fold) -> list[Body]:
    return [body for body in bodies(fold) if body.is_received and not body.removals]


def held_in(fold: Fold, morgue: str) -> list[Body]:
    return [body for body in in_morgue(fold) if same_name(body.patient.whereabouts.morgue, morgue)]


def removed(fold: Fold) -> list[Body]:
    return [body for body in bodies(fold) if body.is_received and body.removals]


def morgue_counts(fold: Fold) -> dict[str, int]:
    """By the worksheet's keys."""
    return {
        "to_recover": len(awaiting_morgue(fold)),
        "held": len(in_morgue(fold)),
        "removed": len(removed(fold)),
        "pronounced": sum(1 for body in bodies(fold) if body.pronouncement),
    }


@derived
def items(fold: Fold) -> tuple[Item, ...]:
    found = filter(None, (item_of(fold, key) for key in fold.keys_of("item")))
    return tuple(sorted(found, key=lambda item: natural_order(item.label)))


def item_of(fold: Fold, item: str) -> Item | None:
    steps = tuple(steps_of(fold, [item]))
    for listing in of_kind(steps, ItemListed)[-1:]:
        patient = patient_of(fold, listing.fact.body) if listing.fact.body else None
        body = body_of(fold, patient) if patient else None
        return Item(item, listing.fact.tag, steps, listing, body)
    return None


def item_tagged(fold: Fold, tag: str) -> Item | None:
    """A tag that a patient wears is the patient's, though a bag may carry it too."""
    bags = () if patient_tagged(fold, tag) else items(fold)
    return next((item for item in bags if item.label == tag), None)


def doubt_before_using(
    fold: Fold, tag: str, *, typed: bool, narrows_list: bool, takes_bags: bool
) -> Doubt | None:
    """Outside the morgue, a bag's tag would make a patient of nobody."""
    if doubt := doubt_about(fold, tag, typed=typed):
        return doubt
    if item_tagged(fold, tag):
        reason = f"{tag} is on a body part or an effect in the morgue's custody."
        return None if takes_bags else Doubt(reason, ())
    return doubt_about_part(fold, tag) if narrows_list else None


def kept_with(fold: Fold, body: Body) -> list[Item]:
    return [item for item in items(fold) if item.body and item.body.id == body.id]


def apart_from_bodies(fold: Fold) -> list[Item]:
    """Removed on their own, or kept with nobody who may be dead."""
    return [
        item
        for item in items(fold)
        if item.removals or not (item.body and item.body.patient.may_be_dead)
    ]


def last_holder(charge: Charge, held: Held) -> str | None:
    details = filter(None, (held.get(step.fact.detail) for step in reversed(charge.steps)))
    return next(filter(None, (detail.contents.values.get("to") for detail in details)), None)


def charge_of(fold: Fold, record: str) -> Body | Item | None:
    patient = patient_of(fold, record)
    return body_of(fold, patient) if patient else item_of(fold, record)


def flagged(fold: Fold) -> list[Charge]:
    return [charge for charge in (*bodies(fold), *items(fold)) if charge.flagged]


def shares_tag(fold: Fold, item: Item) -> bool:
    """With another bag, or a patient other than its body. Two phones may each have used it."""
    wearer = patient_tagged(fold, item.label)
    if wearer and not (item.body and item.body.id == wearer.id):
        return True
    return not wearer and sum(other.label == item.label for other in items(fold)) > 1


def custody_outcome(now: Charge) -> str:
    """For a receipt."""
    if now.removals:
        how = "WITHOUT" if now.flagged else "with"
        return f"{now.label} is removed from the scene, {how} the coroner's authorisation"
    if isinstance(now, Item) and now.left_with_body:
        return f"{now.label} left the scene with its body"
    if not isinstance(now, Body):
        return f"{now.label} is in the morgue"
    morgue = unless_first(PlaceKind.MORGUE, now.patient.whereabouts.morgue) or "the morgue"
    where = f"in {morgue}" if now.is_received else f"not yet received: {where_is(now.patient)}"
    return f"{now.label} is {where}" + (". Another account is to settle" if now.in_doubt else "")
