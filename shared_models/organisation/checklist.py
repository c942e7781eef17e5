"""Ticks, on the worksheet's critical actions and on any other checklist."""

from collections.abc import Iterable

from shared_models.log.action import Action, replacing
from shared_models.log.event import Event
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.organisation.rewording import key_of, wording_of

CRITICAL_ACTIONS = {
    "facility_told": "The coordinating facility knows of the incident",
    "assigned": "Assignment taken; ambulances are ordered only with command's consent",
    "conditions_reported": "Report on Conditions given (keep repeating it)",
    "support_unit": "Regional MCI support unit considered",
    "cache": "Local MCI cache or trailer considered",
}


@fact("checklist.ticked")
class Ticked(Fact):
    item: Code
    done: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("checklist", self.item)]

    def words(self) -> str:
        owner, _, duty = self.item.partition(": ")
        verb = "Notified" if owner == "Notified" else "Done"
        said = CRITICAL_ACTIONS.get(self.item) or wording_of(duty)
        return f"{verb if self.done else 'Not done after all'}: {said}"


def checklist_items(owner: str, duties: Iterable[str]) -> dict[str, str]:
    """Each duty's words, by the item that is ticked. `owner` is a seat or a list's title."""
    return {f"{key_of(owner)}: {key_of(duty)}": duty for duty in duties}


def ticked(fold: Fold, item: str) -> Event[Ticked] | None:
    done = (event for event in fold.latest(("checklist", item), Ticked) if event.fact.done)
    return max(done, key=lambda event: event.time_ms, default=None)


def tick(fold: Fold, item: str, *, done: bool = True) -> Action:
    return replacing(fold, Ticked(item=item, done=done))
