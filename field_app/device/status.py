"""The state of the link to the server, in words that are always true."""

import enum
from dataclasses import dataclass

from shared_models.text import plural


class Reach(enum.Enum):
    LOADING = enum.auto()
    CONNECTING = enum.auto()
    LIVE = enum.auto()
    OFFLINE = enum.auto()
    UNKNOWN_INCIDENT = enum.auto()
    REFUSED = enum.auto()


@dataclass(frozen=True, kw_only=True)
class LinkStatus:
    reach: Reach = Reach.CONNECTING
    waiting: int = 0
    """Entries that no server has committed."""
    server: str = ""
    in_step_ms: int | None = None
    """When this device last held all that the server did."""
    is_current: bool = False
    """Others' records come as they are made: it has caught up, and no relay is cut off."""
    current_ms: int | None = None
    """When that was last so."""
    trouble: str = ""
    """Why the server refuses this device, or something that it sent."""
    to_accept: int = 0
    """For command: other devices' records that wait on the server for acceptance."""
    to_release: int = 0
    """For command: patients whose details someone asks for on their own record alone."""
    own_unreleased: int = 0
    """Of those, the ones that this device's side asks for."""
    relay_trouble: str = ""
    """Why a laptop at the scene cannot pass records on to the county."""

    @property
    def all_sent(self) -> bool:
        return self.reach is Reach.LIVE and not self.waiting and self.in_step_ms is not None

    def headline(self, now_ms: int) -> str:
        waiting = f", {self.waiting} waiting" if self.waiting else ""
        if self.reach is Reach.LIVE:
            if self.waiting:
                return f"Sending{waiting}"
            if self.in_step_ms is None:
                return "Catching up"
            return f"All sent to {self.server}, {ago(now_ms - self.in_step_ms)}"
        return _HEADLINES[self.reach] + waiting

    def brief(self, now_ms: int) -> str:
        """For the top of a sheet, which covers the headline and its advice."""
        if self.reach is Reach.LIVE and self.relay_trouble:
            return "The county is out of reach"
        if self.all_sent and self.in_step_ms:
            return f"All sent, {ago(now_ms - self.in_step_ms)}"
        if self.reach is Reach.LIVE or self.current_ms is None:
            return self.headline(now_ms)
        return f"{self.headline(now_ms)}. Last live {ago(now_ms - self.current_ms)}"

    def advice(self, *, sends_unseen: bool = False) -> str:
        if self.reach is Reach.UNKNOWN_INCIDENT:
            return "Keep recording. An enrolled agency device must scan this incident's code."
        if self.trouble:
            return self.trouble
        if self.relay_trouble and self.reach is Reach.LIVE:
            return f"Not passed on to the county yet: {self.relay_trouble}"
        if self.own_unreleased and self.reach is Reach.LIVE:
            return (
                f"Command has yet to release details of {plural(self.own_unreleased, 'patient')}."
            )
        is_stuck = self.waiting and self.reach not in (Reach.LIVE, Reach.LOADING)
        if is_stuck and sends_unseen:
            return "It will try with the screen off. To be sure, keep it on."
        return "Sending needs the screen on." if is_stuck else ""


_HEADLINES = {
    Reach.LOADING: "Loading this incident",
    Reach.CONNECTING: "Connecting",
    Reach.OFFLINE: "Offline",
    Reach.UNKNOWN_INCIDENT: "The county cannot see this yet",
    Reach.REFUSED: "Not admitted",
}


def ago(elapsed_ms: int) -> str:
    """In steps of five seconds, so that the text is not always changing."""
    seconds = max(elapsed_ms, 0) // 1000
    if seconds < 5:
        return "just now"
    return f"{seconds - seconds % 5} s ago" if seconds < 60 else f"{duration(elapsed_ms)} ago"


def duration(elapsed_ms: int) -> str:
    hours, minutes = divmod(max(elapsed_ms, 0) // 60_000, 60)
    if hours >= 48:
        return f"{hours // 24} days"
    return f"{hours} h {minutes} min" if hours else f"{minutes or 'under 1'} min"
