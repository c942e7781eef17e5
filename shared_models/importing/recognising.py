"""Which patient a row of a list is about."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from shared_models.details import slots
from shared_models.details.notes import Held, readable_values
from shared_models.importing.lines import ListLine
from shared_models.importing.names import person_key
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, patient_tagged, patients
from shared_models.patients.traits import Trait, trait_of


class Recognised(NamedTuple):
    patient: Patient | None = None
    remark: str = ""
    """What a person should check."""
    gains_tag: bool = False


class Recogniser:
    def __init__(self, fold: Fold, held: Held, lines: Sequence[ListLine]) -> None:
        self._fold, self._held = fold, held
        self._tags = {line.tag for line in lines}
        self._taken: set[str] = set()
        self._named: dict[str, list[Patient]] = {}
        self._bare: dict[str, list[str]] = {}
        self._listed = Counter(person_key(line.name) for line in lines)
        for patient in patients(fold):
            # Whoever has a row of their own by tag is not also another row by name.
            if self._tags.isdisjoint(patient.tags):
                for key in self._keys_of(patient):
                    self._named.setdefault(key, []).append(patient)
                for tag in patient.tags:
                    self._bare.setdefault(_bare(tag), []).append(tag)

    def by_tag(self, line: ListLine) -> Recognised:
        key = person_key(line.name)
        if known := patient_tagged(self._fold, line.tag):
            is_renamed = key and (had := self._keys_of(known)) and key not in had
            return Recognised(known, "Keeps the other name that it has" if is_renamed else "")
        like = self._bare.get(_bare(line.tag), [])
        if like and (known := patient_tagged(self._fold, like[0])):
            has_lost_zeros = len(like) == 1 and len(like[0]) > len(line.tag)
            agrees = line.category in (None, known.category) or known.category is None
            if has_lost_zeros and agrees and self._fits(line, known):
                remark = f"Taken for {like[0]}, since a spreadsheet drops leading zeros"
                return self._take(known, remark)
            return Recognised(None, f"Only leading zeros tell it from {' and '.join(like)}")
        namesakes = self._namesakes(line)
        if len(namesakes) == 1 == self._listed[key] and not namesakes[0].tags:
            found = self._take(namesakes[0], "The tag goes to the one of that name who had none")
            return found._replace(gains_tag=True)
        return Recognised(None, f"{namesakes[0].label} has the same name" if namesakes else "")

    def by_name(self, line: ListLine) -> Recognised:
        """Of several with one name, each row takes the next."""
        known = next(iter(self._namesakes(line)), None)
        if known is None:
            return Recognised()
        return self._take(known, f"Taken for {known.label}, by name" if known.tags else "")

    def _take(self, known: Patient, remark: str) -> Recognised:
        self._taken.add(known.id)
        return Recognised(known, remark)

    def _namesakes(self, line: ListLine) -> list[Patient]:
        named = self._named.get(person_key(line.name), [])
        return [known for known in named if self._fits(line, known)]

    def _fits(self, line: ListLine, known: Patient) -> bool:
        ages = {line.age_group, trait_of(known, Trait.AGE_GROUP)} - {None}
        key, had = person_key(line.name), self._keys_of(known)
        return known.id not in self._taken and len(ages) < 2 and (not (key and had) or key in had)

    def _keys_of(self, patient: Patient) -> set[str]:
        names = readable_values(patient, slots.NAME, self._held)
        return {person_key(values.get("name", "")) for values in names} - {""}


def _bare(tag: str) -> str:
    return tag.lstrip("#0")
