"""The room that a tab has to draw in, which layout that calls for, and redrawing it."""

from field_app.ui.components import Signal
from field_app.ui.host import Conditions, Host
from field_app.ui.metrics import metrics
from field_app.ui.pad import Pad
from field_app.ui.scanning import Scanner

_TABLET_FROM = 720
_DESKTOP_FROM = 1400
_SHORT_BELOW = 600
_SQUEEZED_BELOW = 280


class Viewport:
    def __init__(self, host: Host, width: float, height: float) -> None:
        self.host = host
        self.width, self._height = width, height
        self._height_without_keyboard = height
        self.scanner = Scanner(host)
        self.orders_height = 0.0
        """Of the banners that stand above both the screen and its sheets."""
        metrics.scale, metrics.span = host.start.text_scale, width / host.start.text_scale
        self.screen = Signal()
        """Sent when anything that is shown may have changed."""
        self.ticker = Signal()
        """Sent when only the link's state or an age may have."""
        self.is_stale = False
        self.conditions = Conditions()
        self.pad = Pad(host)

    @property
    def has_sound(self) -> bool:
        return self.conditions.has_sound

    @property
    def margin(self) -> float:
        """Around a job's screen."""
        return 6 if self.is_short else 10 if self.is_phone else 12

    @property
    def is_uncovered(self) -> bool:
        """No keyboard, viewfinder or order takes any of its height."""
        return self.height == self._height_without_keyboard

    @property
    def height(self) -> float:
        return self._height - self.scanner.height - self.orders_height

    @property
    def is_squeezed(self) -> bool:
        """Only a keyboard leaves so little height, and what is being typed needs it all."""
        return self._height < _SQUEEZED_BELOW

    @property
    def is_phone(self) -> bool:
        """Large text gets the layout of a smaller screen."""
        return metrics.span < _TABLET_FROM

    @property
    def is_desktop(self) -> bool:
        return metrics.span >= _DESKTOP_FROM

    @property
    def is_short(self) -> bool:
        """A keyboard does not change this, since a new layout would take the field from it."""
        return self._height_without_keyboard < _SHORT_BELOW

    @property
    def is_cramped(self) -> bool:
        return self.is_phone or self.is_short

    @property
    def is_sideways(self) -> bool:
        return self.is_short and self.width > self._height_without_keyboard

    def redraw(self) -> None:
        self.is_stale = False
        self.screen.send()

    def resize(self, width: float, height: float) -> None:
        if (width, height) != (self.width, self._height):
            tallest = self._height_without_keyboard if width == self.width else 0
            self._height_without_keyboard = max(height, tallest)
            self.width, self._height = width, height
            self.measure(metrics.scale)

    def measure(self, text_scale: float) -> None:
        metrics.scale, metrics.span = text_scale, self.width / text_scale
        self.redraw()

    def toggle_scanner(self) -> None:
        self.scanner.is_on = not self.scanner.is_on
        self.redraw()
