"""Finding a patient by a tag or a part of one, and doubts about which patient a tag means."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.log.action import Author
from shared_models.log.fold import Fold
from shared_models.patients.merging import sharers_of
from shared_models.patients.patient import Patient, by_tag, patient_tagged, patients
from shared_models.patients.tags import fails_check, is_ours, issue_tag, tag_preview

_LIKELY_MAX = 8
_SEPARATORS = re.compile(r"[\s\-_.]")


def _bare(text: str) -> str:
    return _SEPARATORS.sub("", tag_preview(text))


def matching(some: Iterable[Patient], typed: str) -> list[Patient]:
    """Those with a tag that holds what was typed, whatever its case, spaces and hyphens."""
    if not (part := _bare(typed)):
        return list(some)
    return [
        patient
        for patient in some
        if any(part in _bare(tag) for tag in patient.tags or [patient.label])
    ]


def search(fold: Fold, typed: str) -> list[Patient]:
    """Living or dead, wherever they are. A whole tag comes first."""
    whole = tag_preview(typed)
    found = by_tag(matching(patients(fold), typed))
    return sorted(found, key=lambda patient: whole not in patient.tags)


@dataclass(frozen=True)
class Doubt:
    reason: str
    likely: tuple[str, ...]
    """Tags in this incident that may be the one meant."""
    keeping: str = "Keep it as another vendor's tag"
    """The answer that takes the tag as it was read."""


def doubt_about(fold: Fold, tag: str, *, typed: bool) -> Doubt | None:
    """A scanner makes no slips, but a tag that two people wear is in doubt however it is read."""
    if sharers := sharers_of(fold, tag):
        return Doubt(f"More than one patient wears the tag {tag}. Which is this?", sharers)
    if not typed or is_ours(tag) or patient_tagged(fold, tag):
        return None
    bare = _bare(tag)
    near = tuple(
        other
        for other in fold.keys_of("tag")
        if _one_slip_apart(bare, other) and is_ours(other) and patient_tagged(fold, other)
    )
    if near or fails_check(tag):
        return Doubt(f"{tag} looks like a Firstwave id with a mistake in it. Read it again.", near)
    return None


def doubt_about_part(fold: Fold, tag: str) -> Doubt | None:
    """For a field that also narrows a list, where people type only as much as finds the row."""
    wholes = [] if patient_tagged(fold, tag) else search(fold, tag)
    likely = tuple(patient.tags[0] for patient in wholes if patient.tags)
    if not (likely and _bare(tag)):
        return None
    reason = f"Nobody has the tag {tag}, but it is part of another."
    return Doubt(reason, likely[:_LIKELY_MAX], f"{tag} is a new tag")


def _one_slip_apart(typed: str, known: str) -> bool:
    """One character is wrong, missing or extra, or two neighbours are swapped."""
    at = next((at for at, (a, b) in enumerate(zip(typed, known, strict=False)) if a != b), None)
    if at is None:
        return abs(len(typed) - len(known)) == 1
    typed, known = typed[at:], known[at:]
    swapped = typed[1:2] + typed[0] + typed[2:]
    return known in (swapped, typed[1:]) or known[1:] in (typed, typed[1:])


def unused_tag(fold: Fold, author: Author) -> str:
    while patient_tagged(fold, tag := issue_tag(author.new_id)):
        pass
    return tag
