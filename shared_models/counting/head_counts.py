"""Head counts: of the whole scene, a sector, a treatment area or a hospital's walk-ins."""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Code, Fact, PlaceName, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind, place_topics, unless_first
from shared_models.patients.patient import Patient, patients
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import Counts

SEEN_MAX = 2000
"""In one event, which has a greatest length."""


class Scope(enum.StrEnum):
    SCENE = "scene"
    SECTOR = "sector"
    AREA = "area"
    WALK_INS = "walk_ins"


@fact("head_count.taken")
class HeadCounted(Fact):
    scope: Scope
    name: PlaceName = ""
    """The sector, area or hospital."""
    counts: Counts | None = None
    """None is how the first release takes back a first count."""
    seen: tuple[str, ...] = ()
    """For an area, the records that were in it: the count falls as they leave. For a sector or the
    scene, the triages that had changed a category: the count has those patients in the new one.
    """
    here: Counts | None = None
    """For a count of those still here. `counts` then adds those who were known to have gone, and
    is what the first release reads.
    """
    gone: tuple[Code, ...] = ()
    """For that, and for an area: the keys of the `Leavers` who had gone before it."""

    def __post_init__(self) -> None:
        if (self.scope is Scope.SCENE) == bool(self.name.strip()):
            raise FirstwaveError("A head count names what it counted, unless that is the scene.")
        for counts in filter(None, (self.counts, self.here)):
            counts.check()

    @property
    def subject(self) -> str:
        titles = {
            Scope.SCENE: "Whole scene",
            Scope.AREA: f"{self.name.capitalize()} area",
            Scope.WALK_INS: f"Walk-ins at {self.name}",
        }
        return titles.get(self.scope, self.name)

    @property
    def count_topic(self) -> Topic:
        return _topic(self.scope, self.name, "")

    def topics(self, writer: str) -> Iterable[Topic]:
        sector = self.name if self.scope is Scope.SECTOR else None
        return [self.count_topic, *place_topics(PlaceKind.SECTOR, sector)]

    def in_words(self) -> str:
        if self.counts is None:
            return "taken back"
        return f"{self.here.in_words()} still here" if self.here else self.counts.in_words()

    def words(self) -> str:
        return f"Head count, {self.name or 'whole scene'}: {self.in_words()}"


@fact("head_count.taken_at_site")
class SiteCounted(HeadCounted):
    """Of an area, where there are several treatment sites. The first release would take one site's
    count for a rival of another's.
    """

    site: PlaceName

    def __post_init__(self) -> None:
        super().__post_init__()
        require_text(site=self.site)
        if self.scope is not Scope.AREA:
            raise FirstwaveError("A head count at a treatment site is of one of its areas.")

    @property
    def subject(self) -> str:
        return f"{super().subject}, {self.site}"

    @property
    def count_topic(self) -> Topic:
        return _topic(self.scope, self.name, self.site)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [self.count_topic, *place_topics(PlaceKind.TREATMENT_SITE, self.site)]

    def words(self) -> str:
        return f"Head count, {self.subject}: {self.in_words()}"


@dataclass(frozen=True)
class HeadCount:
    counts: Counts
    source: Event[HeadCounted]
    rivals: tuple[Counts, ...]
    """Smaller counts, taken concurrently."""


def head_count(fold: Fold, scope: Scope, name: str = "", site: str = "") -> HeadCount | None:
    """The latest count, as it was recorded; of concurrent ones, the larger."""
    return _largest(latest_counts(fold, scope, name, site))


def head_counts(fold: Fold, scope: Scope) -> list[HeadCount]:
    topics = ((f"head_count.{scope}", key) for key in fold.keys_of(f"head_count.{scope}"))
    return [count for topic in topics if (count := _largest(fold.latest(topic, HeadCounted)))]


def latest_counts(fold: Fold, scope: Scope, name: str, site: str = "") -> list[Event[HeadCounted]]:
    return fold.latest(_topic(scope, name, site), HeadCounted)


def count_heads(
    fold: Fold, scope: Scope, name: str, counts: Counts | None, *, radio: bool = False
) -> Action:
    """Everyone in all, with any who have left. An area is counted by `count_area`."""
    name = clean_line(name, "That name")
    counted = HeadCounted(
        scope=scope,
        name=name,
        counts=counts,
        seen=changes_seen(patients(fold), scope, name),
        radio=radio,
        replaces=ids(latest_counts(fold, scope, name)),
    )
    return Action([counted])


def changes_seen(counted: Iterable[Patient], scope: Scope, name: str) -> tuple[str, ...]:
    changes = [
        triage.id
        for patient in counted
        if scope is Scope.SCENE
        or (scope is Scope.SECTOR and name_key(name) in map(name_key, patient.sectors))
        for triage in patient.triages[:1]
        if triage.fact.replaces
    ]
    return tuple(changes[:SEEN_MAX])


def _largest(latest: list[Event[HeadCounted]]) -> HeadCount | None:
    taken = {event.fact.counts: event for event in latest if event.fact.counts}
    if not taken:
        return None
    shown, *rivals = sorted(taken, key=lambda counts: (counts.total, counts), reverse=True)
    return HeadCount(shown, taken[shown], tuple(rivals))


def _topic(scope: Scope, name: str, site: str) -> Topic:
    site = name_key(unless_first(PlaceKind.TREATMENT_SITE, site))
    return f"head_count.{scope}", f"{name_key(name)}\n{site}" if site else name_key(name)
