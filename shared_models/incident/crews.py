"""Which unit each crew's device rides with."""

from collections.abc import Iterable

from shared_models.log.action import Action
from shared_models.log.event import ids, of_kind
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.text import name_key, same_name


@fact("crew.joined")
class CrewJoined(Fact):
    device: Code
    """Not always its writer: correcting a call sign takes the unit's devices along."""
    vehicle: str
    """Blank leaves the unit."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("unit_of", self.device), ("crew_of", name_key(self.vehicle))]

    def words(self) -> str:
        return f"A phone joined {self.vehicle}" if self.vehicle else "A phone left its unit"


def unit_of(fold: Fold, device: str) -> str:
    """Its call sign. Blank for a device that is no crew's."""
    said = (event.fact.vehicle for event in fold.latest(("unit_of", device), CrewJoined))
    return min(filter(None, said), default="")


def crew_of(fold: Fold, vehicle: str) -> list[str]:
    """The devices that ride with a unit. One that has none is reached only by radio."""
    joined = of_kind(fold.about(("crew_of", name_key(vehicle))), CrewJoined) if vehicle else []
    ever = {event.fact.device for event in joined}
    return sorted(device for device in ever if same_name(unit_of(fold, device), vehicle))


def join_crew(fold: Fold, device: str, vehicle: str) -> Action:
    seen = fold.latest(("unit_of", device), CrewJoined)
    return Action([CrewJoined(device=device, vehicle=vehicle, replaces=ids(seen))])
