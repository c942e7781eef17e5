"""Whether a server takes an event from a device. The fold never asks."""

from collections.abc import Iterator

from shared_models.access.roles import Rights, Role, needs_command
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event
from shared_models.log.facts import KINDS, Fact, Senders, Unreadable
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone

_BESIDES_COMMAND = {
    Senders.MORGUE_OR_COMMAND: (Role.MORGUE,),
    Senders.COMMAND_OR_FACILITY: (Role.COORDINATING,),
    Senders.COMMAND: (),
}
_REFUSALS = {
    Senders.MORGUE_OR_COMMAND: "Only the morgue or command can take back a step of custody.",
    Senders.COMMAND_OR_FACILITY: (
        "Only command or the coordinating facility can end, close or link an incident, "
        "or take that back."
    ),
    Senders.COMMAND: "Only command can record that.",
}


def why_not_from(fold: Fold, rights: Rights, event: Event[Fact]) -> str:
    """Blank if these rights are enough."""
    if rights.in_command:
        return ""
    return _refusal(rights, {_senders_of(event), *_of_what_it_undoes(fold, event.fact)})


def check_sender(fold: Fold, rights: Rights, action: Action) -> None:
    """Refuse on the device what a server would only hold for a supervisor."""
    if rights.roles and not rights.in_command:
        for said in action.facts:
            if why := _refusal(rights, {said.senders(), *_of_what_it_undoes(fold, said)}):
                raise FirstwaveError(why)


def _refusal(rights: Rights, needed: set[Senders]) -> str:
    lacking = (
        senders
        for senders, roles in _BESIDES_COMMAND.items()
        if senders in needed and not rights.has_any(roles)
    )
    return next((_REFUSALS[senders] for senders in lacking), "")


def _senders_of(event: Event[Fact]) -> Senders:
    if needs_command(event):
        return Senders.COMMAND
    if isinstance(event.fact, Unreadable):
        # Another release may be able to read it, so it counts as the gravest of its kind.
        return KINDS.get(event.kind, Fact).taken_from
    return event.fact.senders()


def _of_what_it_undoes(fold: Fold, said: Fact) -> Iterator[Senders]:
    """An Undo needs what its events needed, and what those that it brings back needed."""
    if not isinstance(said, Undone):
        return
    seen, waiting = set[str](), list(said.events)
    while waiting:
        if (event := fold.events.get(waiting.pop())) and event.id not in seen:
            seen.add(event.id)
            yield _senders_of(event)
            if isinstance(event.fact, Undone):
                waiting += event.fact.events
            elif event.fact.taken_from is not Senders.ANY_WRITER:
                earlier = filter(None, map(fold.events.get, event.fact.replaces))
                yield from map(_senders_of, earlier)
