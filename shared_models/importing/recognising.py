"""Which patient a row of a list is about."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from shared_models.details import slots
from shared_models.details.notes import Held, readable_values
from shared_models.importing.lines import ListLine
from shared_models.importing.names import person_key
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, by_tag, patient_tagged, patients
from shared_models.patients.traits import Trait, trait_of
from shared_models.text import name_key, same_name

_COMPARED_MAX = 50
"""Of those who share one name."""


class Recognised(NamedTuple):
    patient: Patient | None = None
    remark: str = ""
    """What a person should check."""
    gains_tag: bool = False
    is_ambiguous: bool = False


class Recogniser:
    def __init__(self, fold: Fold, held: Held, lines: Sequence[ListLine]) -> None:
        self._fold, self._held = fold, held
        self._taken: set[str] = set()
        self._named: dict[str, list[Patient]] = {}
        self._in_part: dict[tuple[str, str], tuple[str, Patient]] = {}
        self._bare: dict[str, list[str]] = {}
        self._listed = Counter(person_key(line.name) for line in lines)
        tags = {line.tag for line in lines}
        # Whoever has a row of their own by tag is not also another row by name.
        for patient in by_tag(one for one in patients(fold) if tags.isdisjoint(one.tags)):
            for key in self._keys_of(patient):
                self._named.setdefault(key, []).append(patient)
                self._in_part |= dict.fromkeys(_pairs(key), (key, patient))
            for tag in patient.tags:
                self._bare.setdefault(_bare(tag), []).append(tag)

    def by_tag(self, line: ListLine) -> Recognised:
        key = person_key(line.name)
        if known := patient_tagged(self._fold, line.tag):
            is_renamed = key and (had := self._keys_of(known)) and key not in had
            return Recognised(known, "Keeps the other name that it has" if is_renamed else "")
        like = self._bare.get(_bare(line.tag), [])
        if like and (known := patient_tagged(self._fold, like[0])):
            has_lost_zeros = len(like) == 1 and like[0].lstrip("#0") == line.tag.lstrip("0")
            is_same = _agrees(line.category, known.category) and self._fits(line, known)
            if has_lost_zeros and len(like[0]) > len(line.tag) and is_same:
                remark = f"Taken for {like[0]}, since a spreadsheet drops leading zeros"
                return self._take(known, remark)
            return Recognised(None, f"Only leading zeros tell it from {' and '.join(like)}")
        namesakes = self._namesakes(line)
        if len(namesakes) == 1 == self._listed[key] and " " in key and not namesakes[0].tags:
            found = self._take(namesakes[0], "The tag goes to the one of that name who had none")
            return found._replace(gains_tag=True)
        return Recognised(None, self._likeness_to_another(key))

    def by_name(self, line: ListLine) -> Recognised:
        """Of several with one name, each row takes the one whom it describes best."""
        key, namesakes = person_key(line.name), self._namesakes(line)
        if " " not in key:
            # One word tells nobody apart, so it finds only whom the same row made before.
            namesakes = [one for one in namesakes if not one.tags and one.category == line.category]
        if not namesakes:
            return Recognised(None, self._likeness_to_another(key))
        scores = [self._agreement(line, known) for known in namesakes]
        best = [one for one, score in zip(namesakes, scores, strict=True) if score == max(scores)]
        if best[1:] and self._listed[key] < len(self._named[key]):
            labels = " and ".join(known.label for known in best[:3])
            return Recognised(None, f"Skipped: {labels} have this name. Give the tag", False, True)
        return self._take(best[0], f"Taken for {best[0].label}, by name" if best[0].tags else "")

    def is_another(self, line: ListLine, known: Patient) -> bool:
        """For a row with nothing to go by: its notes or its stand-in name are not this one's."""
        said = ((line.notes, slots.NOTE, "note"), (line.name, slots.NAME, "name"))
        held = ((text, self._values(known, slot, key)) for text, slot, key in said if text)
        return any(values and name_key(text) not in values for text, values in held)

    def _take(self, known: Patient, remark: str) -> Recognised:
        self._taken.add(known.id)
        return Recognised(known, remark)

    def _namesakes(self, line: ListLine) -> list[Patient]:
        named = self._named.get(person_key(line.name), [])
        free = [known for known in named if known.id not in self._taken]
        return [known for known in free[:_COMPARED_MAX] if self._fits(line, known)]

    def _fits(self, line: ListLine, known: Patient) -> bool:
        key, had = person_key(line.name), self._keys_of(known)
        sexes = self._values(known, slots.INJURIES, "sex")
        return (
            known.id not in self._taken
            and _agrees(line.age_group, trait_of(known, Trait.AGE_GROUP))
            and (not (line.sex and sexes) or name_key(line.sex) in sexes)
            and (not (key and had) or key in had)
        )

    def _agreement(self, line: ListLine, known: Patient) -> int:
        notes = self._values(known, slots.NOTE, "note") or {""}
        return (
            (line.category == known.category)
            + (line.has_left == bool(known.legs) and same_name(line.hospital, known.hospital))
            + (name_key(line.notes) in notes)
            + (line.travel == trait_of(known, Trait.TRAVEL))
        )

    def _likeness_to_another(self, key: str) -> str:
        """Such as the same name with a middle one, or of a different sex."""
        words = set(key.split())
        for other_key, other in filter(None, map(self._in_part.get, _pairs(key))):
            others = set(other_key.split())
            if (words <= others or others <= words) and other.id not in self._taken:
                return f"Kept apart from {other.label}, whose name is alike"
        return ""

    def _keys_of(self, patient: Patient) -> set[str]:
        return set(map(person_key, self._values(patient, slots.NAME, "name"))) - {""}

    def _values(self, patient: Patient, slot: slots.Slot, key: str) -> set[str]:
        held = readable_values(patient, slot, self._held)
        return {name_key(values[key]) for values in held if key in values}


def _agrees(one: object, other: object) -> bool:
    return one is None or other is None or one == other


def _pairs(key: str) -> list[tuple[str, str]]:
    return list(combinations(key.split()[:6], 2))


def _bare(tag: str) -> str:
    return re.sub(r"^#|(?<![0-9])0+(?=[0-9])", "", tag)
