"""What passes between the triage screen and the page's own keys, which stand in for it."""

import json
from dataclasses import dataclass

from field_app.ui.components import Draft
from field_app.ui.host import Host


@dataclass(frozen=True, kw_only=True)
class PadEntry:
    """The last that was recorded on the page, whose Undo the app takes over."""

    log: str
    said: str
    tag: str
    events: tuple[str, ...]
    after_pause: bool = False
    """The app had stopped answering, and has since taken the taps that waited for it."""


class Pad:
    def __init__(self, host: Host) -> None:
        self._host = host
        self.handed: Draft[str | None] = Draft(host.start.awaiting_tag)
        """A log and the tag that awaits its tap there, or blank, until triage has taken it."""

    def take(self, log: str) -> str | None:
        """None if nothing has been handed over since the last time."""
        if (handed := self.handed.value) is None:
            return None
        self.handed.set(None)
        return handed.removeprefix(f"{log} ") if handed.startswith(f"{log} ") else ""

    def keep(self, log: str, tag: str) -> None:
        """So that it outlasts a reload."""
        self._host.tell("awaiting_tag", tag and f"{log} {tag}")

    def hand_back(self, log: str, tag: str) -> None:
        """For the screen that is built afresh in this one's place."""
        if tag:
            self.handed.set(f"{log} {tag}")

    def place_keys(self, width: float, height: float, margin: float, *, beside: bool) -> None:
        place = {"width": width, "height": height, "margin": margin, "beside": beside}
        self._host.tell("keys", json.dumps(place))
