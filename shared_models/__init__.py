"""Firstwave's rules: events, their fold to state, and the sync protocol.

Standard library only, with no clock, randomness or I/O, so that it runs unchanged in the
browser and on the server. The names in `__all__` are public. Every submodule is private and
may change in any release.
"""

from collections.abc import Iterable
from typing import Any

from shared_models._kinds import import_kinds as _import_kinds
from shared_models.errors import FirstwaveError
from shared_models.log.event import read_event as _read_event
from shared_models.overview.worksheet import worksheet_of as _worksheet_of
from shared_models.sync.log_set import LogSet as _LogSet

__all__ = ["FirstwaveError", "worksheet"]

_import_kinds(__path__[0])


def worksheet(incident: str, events: Iterable[str]) -> dict[str, Any]:
    """The worksheet of an incident, from the stored text of its events in any order.

    Raises `FirstwaveError` for text that is not an event.
    """
    log_set = _LogSet()
    for text in events:
        event = _read_event(text)
        log_set.add(event.log, [event])
    return _worksheet_of(log_set.incident(incident))
