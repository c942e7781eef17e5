"""Going for someone, and delivering them. Each names a `Carry` by its key."""

from dataclasses import replace

from shared_models.errors import FirstwaveError
from shared_models.litters.claims import Carried, Claimed, Cleared, teams_in_words, untagged_topic
from shared_models.litters.queue import Carry, carry_with_key, site_for
from shared_models.log.action import Action, caution
from shared_models.log.event import ids
from shared_models.log.fold import Fold
from shared_models.patients.commands import move
from shared_models.patients.patient import patient_of
from shared_models.patients.wording import state_of


def go_for(fold: Fold, writer: str, key: str) -> Action:
    """A second team may go too, once it has been told of the first."""
    carry = _still_to_carry(fold, key)
    if carry.claims_by(writer):
        return Action()
    whom = carry.patient.label if carry.patient else "them"
    doubt = f"{teams_in_words(fold, carry.claims)} went for {whom} already."
    return Action([_claim(carry)]) + caution(doubt, when=carry.is_covered)


def give_up(fold: Fold, writer: str, key: str) -> Action:
    carry = _still_to_carry(fold, key)
    own = ids(carry.claims_by(writer))
    return Action([replace(_claim(carry), going=False, replaces=own)] if own else [])


def deliver(fold: Fold, writer: str, key: str, preferred_site: str) -> Action:
    """It gives nobody a category, since a litter team does not triage."""
    carry = _still_to_carry(fold, key)
    site = site_for(fold, carry, preferred_site)
    if carry.patient:
        return move(carry.patient, carry.area, site) + give_up(fold, writer, key)
    own = ids(carry.claims_by(writer))
    return Action([Carried(sector=carry.sector, category=carry.category, site=site, replaces=own)])


def find_none_left(fold: Fold, writer: str, key: str) -> Action:
    """Of the untagged. Any who are reported there later are listed again."""
    carry = _still_to_carry(fold, key)
    earlier = fold.latest(untagged_topic(carry.sector, carry.category), Cleared)
    seen = ids((*earlier, *carry.claims_by(writer)))
    cleared = Cleared(
        sector=carry.sector, category=carry.category, number=carry.not_carried, replaces=seen
    )
    return Action([cleared])


def _claim(carry: Carry) -> Claimed:
    if carry.patient:
        return Claimed(record=carry.patient.id, site=carry.site)
    return Claimed(sector=carry.sector, category=carry.category)


def _still_to_carry(fold: Fold, key: str) -> Carry:
    patient = patient_of(fold, key)
    if carry := carry_with_key(fold, patient.id if patient else key):
        return carry
    raise FirstwaveError(f"No longer to be carried. {state_of(patient) if patient else ''}".strip())
