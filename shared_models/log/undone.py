"""The one Undo: an event that names the events which it takes back."""

from collections.abc import Iterable, Mapping

from shared_models.log.event import Event
from shared_models.log.facts import Fact, Senders, Topic, fact

CUSTODY = "custody."


@fact("entry.undone")
class Undone(Fact):
    events: tuple[str, ...]
    redoes: bool = False
    """It takes back an Undo. Nothing takes this back in turn, so no chain of them can grow."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return ()


@fact("custody.undone")
class CustodyUndone(Undone):
    taken_from = Senders.MORGUE_OR_COMMAND


def takes_back(
    undoing: Event[Undone], named: Event[Fact], known: Mapping[str, Event[Fact]]
) -> bool:
    """Whether an Undo has any effect on an event that it names.

    Of what other devices wrote, it reaches only one tap: that of the first event that it names.
    """
    if named.writer != undoing.writer:
        first = known.get(undoing.fact.events[0])
        if first is None or (first.writer, first.time_ms) != (named.writer, named.time_ms):
            return False
    if named.kind.startswith(CUSTODY) and not isinstance(undoing.fact, CustodyUndone):
        return False
    if isinstance(named.fact, Undone):
        return undoing.fact.redoes and not named.fact.redoes
    return named.fact.can_be_undone and not undoing.fact.redoes
