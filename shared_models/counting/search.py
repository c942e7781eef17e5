"""The search of the scene: which sectors are done, and how many people should be found."""

from collections.abc import Iterable

from shared_models.counting.sectors import AboutSector
from shared_models.log.action import Action
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.text import name_key
from shared_models.triage.categories import check_count

_EXPECTED: Topic = ("expected", "")


@fact("sector.searched")
class Searched(AboutSector):
    searched: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("searched", name_key(self.sector))]

    def words(self) -> str:
        return f"{self.sector} is {'searched' if self.searched else 'open again'}"


@fact("scene.expected")
class Expected(Fact):
    """From a manifest, a driver or a witness. It stands beside our total, and never changes it."""

    topic = _EXPECTED

    total: int | None

    def __post_init__(self) -> None:
        check_count(self.total or 0)

    def words(self) -> str:
        return f"Expected total: {'unknown' if self.total is None else self.total}"


def searched(fold: Fold, sector: str) -> Event[Searched] | None:
    """Reopening a sector stands against marking it concurrently."""
    latest = fold.latest(("searched", name_key(sector)), Searched)
    return latest[0] if latest and all(event.fact.searched for event in latest) else None


def mark_searched(fold: Fold, sector: str, *, done: bool) -> Action:
    seen = ids(fold.latest(("searched", name_key(sector)), Searched))
    return Action([Searched(sector=sector, searched=done, replaces=seen)])


def expectations(fold: Fold) -> list[Event[Expected]]:
    return fold.latest(_EXPECTED, Expected)


def expected_totals(fold: Fold) -> list[int]:
    """The first, which is the largest, is shown. A second is a conflict."""
    given = {event.fact.total for event in expectations(fold)}
    return sorted((figure for figure in given if figure is not None), reverse=True)


def expected_total(fold: Fold) -> int | None:
    return next(iter(expected_totals(fold)), None)


def expect(fold: Fold, total: int | None) -> Action:
    seen = ids(expectations(fold))
    return Action([Expected(total=total, replaces=seen)])
