"""What a job tells the shell about itself. Each declares one `JOB` in `jobs/<job>/job.py`."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import flet as ft

from field_app.ui.double_taps import OnTap
from shared_models.access.jobs import Job

_App = TypeVar("_App")


@dataclass(frozen=True)
class MenuItem(Generic[_App]):
    label: str
    opens: Callable[[_App], Any]
    when: Callable[[_App], object] = lambda app: True
    is_sheet: bool = True
    """Otherwise `opens` is a function that opens one."""


@dataclass(frozen=True)
class Calls:
    """The ids of what makes the device sound."""

    until_answered: Set[str] = frozenset()
    once: Set[str] = frozenset()

    def __or__(self, other: "Calls") -> "Calls":
        return Calls(self.until_answered | other.until_answered, self.once | other.once)


@dataclass(frozen=True)
class Alert:
    """A banner that sounds until it is answered. The first answer is the likeliest."""

    id: str
    words: str
    answers: dict[str, OnTap]


@dataclass(frozen=True, kw_only=True)
class JobSetup(Generic[_App]):
    screen: Callable[[_App], ft.Control]
    menu: Sequence[MenuItem[_App]] = ()
    documents: Sequence[str] = ()
    """What its holder forwards, besides their activity log and checklist."""
    calls: Callable[[_App], Calls] = lambda app: Calls()
    party: Callable[[_App], str] | None = None
    """For whom it speaks, where that depends on the device."""
    in_an_incident: Job | None = None
    """For a center: the job to which its menu leads back."""
    by_invitation: bool = True
    """Otherwise it takes an enrolment."""
    for_watchers: bool = False
    """A device that may record nothing can have it."""
    settles_conflicts: bool = True
    keeps_watch: bool = False
    """It keeps the screen on, and shows the other incidents."""
    hears_centers: bool = True
    """A device that is enrolled for a center gets its calls here too."""
    opens_at_once: bool = False
    """It needs no history, and draws its receipt before the rest."""
    is_unattended: bool = False
    """It stays when the device goes on to a new incident."""
    keeps_custody: bool = False
    """A tag that it takes may be on a bag, and a dead patient opens as a chain of custody."""
