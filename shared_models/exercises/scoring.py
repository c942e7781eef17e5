"""A drill's answer key, and each trainee's first triage against it."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.exercises.cards import Card
from shared_models.incident.opening import is_drill
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.overview.review import first_triage
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import patient_tagged
from shared_models.text import plural
from shared_models.triage.categories import Category, urgency

_EXERCISE: Topic = ("exercise", "")


@fact("exercise.set")
class ExerciseSet(Fact):
    topic = _EXERCISE

    seed: int
    key: dict[str, Category]
    """Each card's right category, by its tag. It is stored, so that a score never changes."""

    def words(self) -> str:
        return f"Set exercise {self.seed}, of {len(self.key)} casualties"


class Verdict(enum.StrEnum):
    RIGHT = "Right"
    OVER = "Over-triaged"
    UNDER = "Under-triaged"
    MISSED = "Not triaged"


@dataclass(frozen=True)
class Mark:
    tag: str
    expected: Category
    triage: Event[Triaged] | None

    @property
    def verdict(self) -> Verdict:
        """Over-triage gives more care than the card calls for. Expectant and Deceased get least."""
        if self.triage is None:
            return Verdict.MISSED
        given, expected = urgency(self.triage.fact.category), urgency(self.expected)
        if given == expected:
            return Verdict.RIGHT
        return Verdict.OVER if given < expected else Verdict.UNDER


def exercise_of(fold: Fold) -> Event[ExerciseSet] | None:
    return next(iter(fold.latest(_EXERCISE, ExerciseSet)), None) if is_drill(fold) else None


def set_exercise(fold: Fold, seed: int, cards: Iterable[Card]) -> Action:
    if not is_drill(fold):
        raise FirstwaveError("An exercise can be set only in a drill.")
    key, seen = {card.tag: card.category for card in cards}, fold.latest(_EXERCISE, ExerciseSet)
    if [event.fact.key for event in seen] == [key]:
        return Action()
    lost = [mark for mark in marks(fold) if mark.triage and key.get(mark.tag) is not mark.expected]
    warning = f"This drops the score of {plural(len(lost), 'card')} already triaged."
    action = Action([ExerciseSet(seed=seed, key=key, replaces=ids(seen))])
    return action + caution(warning, when=lost)


def marks(fold: Fold) -> list[Mark]:
    exercise = exercise_of(fold)
    return [
        Mark(tag, expected, first_triage(found) if (found := patient_tagged(fold, tag)) else None)
        for tag, expected in (exercise.fact.key if exercise else {}).items()
    ]
