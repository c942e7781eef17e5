"""Head counts: of the whole scene, a sector, a treatment area or a hospital's walk-ins."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, SectorName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.patients.facts import sector_topics
from shared_models.patients.patient import patients
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import Counts

_SEEN_MAX = 2000


class Scope(enum.StrEnum):
    SCENE = "scene"
    SECTOR = "sector"
    AREA = "area"
    WALK_INS = "walk_ins"


@fact("head_count.taken")
class HeadCounted(Fact):
    scope: Scope
    name: SectorName = ""
    """The sector, area or hospital."""
    counts: Counts | None = None
    """None is how the first release takes back a first count."""
    seen: tuple[str, ...] = ()
    """For an area, the records that were in it: the count falls as they leave. For a sector or the
    scene, the triages that had changed a category: the count has those patients in the new one.
    """

    def __post_init__(self) -> None:
        if (self.scope is Scope.SCENE) == bool(self.name.strip()):
            raise FirstwaveError("A head count names what it counted, unless that is the scene.")
        if self.counts:
            self.counts.check()

    def topics(self, writer: str) -> Iterable[Topic]:
        key = name_key(self.name)
        named = sector_topics(self.name) if self.scope is Scope.SECTOR else []
        return [(f"head_count.{self.scope}", key), *named]

    def words(self) -> str:
        counts = self.counts.in_words() if self.counts else "taken back"
        return f"Head count, {self.name or 'whole scene'}: {counts}"


@dataclass(frozen=True)
class HeadCount:
    counts: Counts
    source: Event[HeadCounted]
    rivals: tuple[Counts, ...]
    """Smaller counts, taken concurrently."""


def head_count(fold: Fold, scope: Scope, name: str = "") -> HeadCount | None:
    """The latest count; of concurrent ones, the larger."""
    taken = {event.fact.counts: event for event in _latest(fold, scope, name) if event.fact.counts}
    if not taken:
        return None
    shown, *rivals = sorted(taken, key=lambda counts: (counts.total, counts), reverse=True)
    return HeadCount(shown, taken[shown], tuple(rivals))


def head_counts(fold: Fold, scope: Scope) -> list[HeadCount]:
    found = (head_count(fold, scope, key) for key in fold.keys_of(f"head_count.{scope}"))
    return [count for count in found if count]


def count_heads(
    fold: Fold, scope: Scope, name: str, counts: Counts | None, *, radio: bool = False
) -> Action:
    name = clean_line(name, "That name")
    counted = HeadCounted(
        scope=scope,
        name=name,
        counts=counts,
        seen=tuple(_seen(fold, scope, name)[:_SEEN_MAX]),
        radio=radio,
        replaces=ids(_latest(fold, scope, name)),
    )
    return Action([counted])


def _seen(fold: Fold, scope: Scope, name: str) -> list[str]:
    if scope is Scope.AREA:
        living = (patient for patient in patients(fold) if not patient.dead)
        return [patient.id for patient in living if patient.whereabouts.area == name]
    return [
        triage.id
        for patient in patients(fold)
        if scope is Scope.SCENE
        or (scope is Scope.SECTOR and name_key(name) in map(name_key, patient.sectors))
        for triage in patient.triages[:1]
        if triage.fact.replaces
    ]


def _latest(fold: Fold, scope: Scope, name: str) -> list[Event[HeadCounted]]:
    return fold.latest((f"head_count.{scope}", name_key(name)), HeadCounted)
