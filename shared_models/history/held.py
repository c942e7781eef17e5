"""What held records say, for the supervisor who is asked to accept them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from shared_models.access.roles import Rights, Role
from shared_models.access.senders import why_not_from
from shared_models.history.narration import Tap, narrate, said_in
from shared_models.log.context import Context
from shared_models.log.event import Event, ids, of_kind, taps_of
from shared_models.log.facts import Fact, Unreadable
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone
from shared_models.text import plural

_SILENT_KINDS = {"device.named": "the device's name"}
_ANY_WRITER = Rights(writer="", roles=(Role.FIELD,))


@dataclass(frozen=True)
class Batch:
    """Records that are accepted or set aside together."""

    ids: tuple[str, ...]
    taps: tuple[Tap, ...]
    unworded: str
    """Those that no line of `taps` tells of, by kind."""
    is_grave: bool
    """Not every role may record these, so they are never accepted along with tallies."""


def batches_of(fold: Fold, events: Sequence[Event[Fact]], details: Sequence[str]) -> list[Batch]:
    news, grave = list[Event[Fact]](), list[Event[Fact]]()
    for tap in taps_of(events):
        is_grave = any(why_not_from(fold, _ANY_WRITER, event) for event in tap)
        (grave if is_grave else news).extend(tap)
    # So that a new patient is called by the tag which these records give.
    with fold.supposing(event.fact for event in events if not isinstance(event.fact, Undone)):
        batches = [_batch(fold, news, details, False), _batch(fold, grave, (), True)]
    return [batch for batch in batches if batch.ids]


def _batch(fold: Fold, events: list[Event[Fact]], details: Sequence[str], is_grave: bool) -> Batch:
    context, unread = Context(fold), of_kind(events, Unreadable)
    silent = Counter(
        _SILENT_KINDS.get(event.kind) or event.kind.replace(".", " ").replace("_", " ")
        for event in events
        if not (isinstance(event.fact, Unreadable) or any(said_in(context, [event])))
    )
    others = [f"{kind} ({count})" for kind, count in silent.items()]
    if details:
        others.append(plural(len(details), "name, note or photo", "names, notes or photos"))
    if unread:
        others.append(f"{len(unread)} that this release cannot read")
    taps = tuple(narrate(fold, events, {}))
    return Batch((*ids(events), *details), taps, ", ".join(others), is_grave)
