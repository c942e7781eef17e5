"""Two crews may open the same incident. A link folds both logs as one.

A link holds only while each log names the other. Its author must therefore belong to both,
and a member of one incident cannot open another by naming it.
"""

from collections.abc import Iterable

from shared_models.access.standing_logs import is_center
from shared_models.incident.opening import opening
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.log.facts import Fact, Senders, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.text import is_id


@fact("incident.linked")
class Linked(Fact):
    can_be_undone = False
    taken_from = Senders.COMMAND_OR_FACILITY
    can_be_voided = False

    other: str
    linked: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("link", self.other)]

    def words(self) -> str:
        return "Changed a link to another incident"


@derived
def named_links(fold: Fold) -> tuple[str, ...]:
    """The logs that this one names. Undoing a link stands against making it concurrently."""
    return tuple(
        other
        for other in fold.keys_of("link")
        if is_id(other)
        and not (is_center(other) or is_center(fold.log))
        and all(event.fact.linked for event in fold.latest(("link", other), Linked))
    )


def mixes_drill(one: Fold, other: Fold) -> bool:
    """A link between a drill and a real incident never holds."""
    return len({opened.fact.drill for fold in (one, other) if (opened := opening(fold))}) > 1


def set_link(fold: Fold, other: str, *, linked: bool) -> Action:
    """One half of a link. Record the other half in the other log."""
    seen = fold.latest(("link", other), Linked)
    return Action([Linked(other=other, linked=linked, replaces=ids(seen))])
