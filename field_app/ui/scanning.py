"""Whether the camera is on, and who hears the next scan."""

from collections.abc import Awaitable, Callable

from field_app.ui.host import Host
from shared_models.patients.scans import Scans

OnScan = Callable[[str], Awaitable[None]]


class Scanner:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._told = "off"
        self.scans = Scans()
        self.is_on = False
        self.height = 0.0
        """Of the viewfinder, which the page shows above the app."""
        self.for_screen: OnScan | None = None

    def show(self, *, heard: bool) -> None:
        """The camera stays on, out of sight, while a sheet that takes no scans is open."""
        state = "off" if not self.is_on else "on" if heard else "paused"
        if state != self._told:
            self._told = state
            self._host.tell("scanner", state)
