"""Everyone by name, until each is known to have reached somewhere."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.log.fold import Fold, derived
from shared_models.overview.totals import totals
from shared_models.patients.patient import Patient, is_awaiting, patients
from shared_models.patients.traits import TRAIT_VALUES, Trait, trait_of
from shared_models.patients.whereabouts import Place
from shared_models.text import Labelled, plural


class Standing(Labelled):
    """Those of whom least is known to be safe come first."""

    STILL_HERE = "still_here"
    LOADED = "loaded"
    ON_THE_WAY = "on_the_way"
    ARRIVED = "arrived"
    RELEASED = "released"
    DEAD = "dead"

    @property
    def is_accounted_for(self) -> bool:
        return self in (Standing.ARRIVED, Standing.RELEASED, Standing.DEAD)


@dataclass(frozen=True)
class Roll:
    people: dict[Standing, list[Patient]]
    """Only the standings that someone has."""
    unnamed: int
    """Known only by a count, and so not on the roll."""

    @property
    def total(self) -> int:
        return sum(map(len, self.people.values()))

    @property
    def summary(self) -> str:
        safe = sum(len(some) for standing, some in self.people.items() if standing.is_accounted_for)
        if self.total and safe == self.total and not self.unnamed:
            return f"All accounted for: {self.total} of {self.total}."
        return f"Accounted for: {safe} of {self.total}."

    @property
    def parts(self) -> str:
        said = (f"{len(some)} {standing.label.lower()}" for standing, some in self.people.items())
        counted = f"{plural(self.unnamed, 'more is', 'more are')} known only by a count"
        return ", ".join((*said, *[counted] * bool(self.unnamed)))

    def sent_to(self) -> Counter[str]:
        gone = (*self.people.get(Standing.ON_THE_WAY, ()), *self.people.get(Standing.ARRIVED, ()))
        return Counter(patient.hospital or "" for patient in gone)


def standing_of(fold: Fold, patient: Patient) -> Standing:
    if patient.dead:
        return Standing.DEAD
    if patient.place is Place.ON_SCENE:
        return Standing.STILL_HERE if is_awaiting(fold, patient) else Standing.LOADED
    by_place = {Place.IN_TRANSIT: Standing.ON_THE_WAY, Place.AT_FACILITY: Standing.ARRIVED}
    return by_place.get(patient.place, Standing.RELEASED)


@derived
def roll(fold: Fold) -> Roll:
    people: dict[Standing, list[Patient]] = {standing: [] for standing in Standing}
    for patient in patients(fold):
        if not patient.walk_in:
            people[standing_of(fold, patient)].append(patient)
    listed = {standing: some for standing, some in people.items() if some}
    return Roll(listed, totals(fold).not_yet_tagged)


def by_travel(some: Iterable[Patient]) -> dict[str, list[Patient]]:
    """By how they must travel, in words. Those who need most come first."""
    words = TRAIT_VALUES[Trait.TRAVEL] | {"": "Not known how"}
    groups: dict[str, list[Patient]] = {label: [] for label in words.values()}
    for patient in some:
        groups[words[trait_of(patient, Trait.TRAVEL) or ""]].append(patient)
    return {label: group for label, group in groups.items() if group}
