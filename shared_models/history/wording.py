"""How an Undo, and a value that is said again, read in a history."""

from collections.abc import Iterable, Iterator

from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone, takes_back


def said_in(fold: Fold, tap: Iterable[Event[Fact]]) -> Iterator[tuple[Event[Fact], str]]:
    """The events whose words tell of one tap, each with a `{}` for those words."""
    for event in tap:
        said = event.fact
        since = "" if fold.holds(event) else " (undone)"
        if isinstance(said, Undone):
            for named in _named(fold, event):
                if not said.redoes:
                    yield named, f"Took back: {{}}{since}"
                yield from ((redone, "Put back: {}") for redone in _named(fold, named))
        elif said.echo is None:
            yield event, ("Confirmed: {}" if said.keeps else "{}") + since


def _named(fold: Fold, event: Event[Fact]) -> Iterator[Event[Fact]]:
    for undoing in of_kind([event], Undone):
        named = filter(None, map(fold.events.get, undoing.fact.events))
        yield from (other for other in named if takes_back(undoing, other))
