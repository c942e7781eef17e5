"""Patients with no tag who get worse on the road. One with a tag is simply triaged again."""

from collections.abc import Iterable

from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Code, Fact, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.runs.progress import departure_keys
from shared_models.triage.categories import check_count

_FAMILY = "trip_worsened"


@fact("trip.worsened")
class Worsened(Fact):
    departure: Code
    """One of its `departure_keys`."""
    vehicle: str | None
    untagged: int
    """How many in all have become Immediate."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle)
        check_count(self.untagged)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [(_FAMILY, self.departure)]

    def words(self) -> str:
        return f"{self.vehicle or 'A vehicle'}: {self.untagged} untagged now Immediate"


def worsenings(fold: Fold, trip: str) -> list[Event[Worsened]]:
    told = (
        event for key in sorted(departure_keys(fold, trip)) for event in fold.about((_FAMILY, key))
    )
    return standing(of_kind(told, Worsened))


def untagged_worse(fold: Fold, trip: str) -> int:
    """A crew and the radio may report the same patient, so the larger stands."""
    return max((event.fact.untagged for event in worsenings(fold, trip)), default=0)
