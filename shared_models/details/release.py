"""Who may read a detail: by role, and by the patient's present state."""

from dataclasses import replace

from shared_models.access.roles import Rights, Role
from shared_models.access.standing_logs import is_center
from shared_models.details.notes import is_withdrawn
from shared_models.log.detail import Detail, Sort
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_of
from shared_models.text import name_key


def may_read(
    fold: Fold, rights: Rights, detail: str, *, record: str, sort: str, writer: str
) -> bool:
    """Servers release by this rule, and devices drop what it no longer allows."""
    if writer == rights.writer or Role.PEER in rights.roles:
        return True
    if is_center(fold.log):
        return bool(rights.roles)
    if sort == Sort.FORM:
        return False
    if sort == Sort.INQUIRY:
        return Role.REUNIFICATION in rights.roles
    if sort == Sort.ACTIVITY:
        return rights.has_any((Role.FIELD, Role.COMMAND, Role.MORGUE, Role.COORDINATING))
    if is_withdrawn(fold, detail):
        return False
    patient = patient_of(fold, record)
    if patient is None:
        # A body part or an effect has particulars, and is no patient.
        return Role.MORGUE in rights.roles and sort == Sort.MORGUE
    if Role.REUNIFICATION in rights.roles and sort in (Sort.IDENTITY, Sort.DESCRIPTION):
        return True
    own = {name_key(hospital) for hospital in rights.hospitals}
    if any(leg.hospital and name_key(leg.hospital) in own for leg in patient.legs if leg.begun):
        return True
    if patient.may_be_dead:
        return Role.MORGUE in rights.roles
    if rights.has_any((Role.COMMAND, Role.COORDINATING)):
        return True
    return Role.FIELD in rights.roles and sort == Sort.CARE


def may_be_given(fold: Fold, rights: Rights, detail: Detail) -> bool:
    """By what the detail says of itself."""
    held = detail.contents
    return may_read(fold, rights, detail.id, record=held.record, sort=held.sort, writer=held.writer)


def unasked(rights: Rights) -> Rights:
    """Reunification is given patients' details only by a search, since each look-up is recorded."""
    roles = tuple(role for role in rights.roles if role is not Role.REUNIFICATION)
    return replace(rights, roles=roles)
