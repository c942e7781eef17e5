"""How large the reader wants text, and what that leaves room for."""

from dataclasses import dataclass

_BODY = 16
_DENSE_SCALE_MAX = 1.25
_NARROW_BELOW = 300
_SLIM_BELOW = 360
_WIDE_FROM = 960


@dataclass
class Metrics:
    scale: float = 1
    span: float = 360
    """The screen's width, in the units by which its text is measured."""

    @property
    def is_enlarged(self) -> bool:
        return self.scale > 1.05

    @property
    def is_narrow(self) -> bool:
        """Things that stand side by side must go one under another."""
        return self.span < _NARROW_BELOW

    @property
    def is_slim(self) -> bool:
        """A long word fits a third of the screen only in smaller type."""
        return self.span < _SLIM_BELOW and not self.is_enlarged

    @property
    def is_wide(self) -> bool:
        """Three panels fit side by side."""
        return self.span >= _WIDE_FROM

    def font_size(self, size: float, *, dense: bool = False) -> float:
        """What to ask of Flutter, which multiplies it by the scale.

        Body text grows in full, and headings only until body text catches up with them. Dense
        text, such as a table's, grows by a quarter at most.
        """
        if self.scale <= 1:
            return size
        limit = size * _DENSE_SCALE_MAX if dense else max(size, _BODY * self.scale)
        return min(size * self.scale, limit) / self.scale


metrics = Metrics()
"""A tab has one screen. `Viewport.measure` keeps this true, and a change rebuilds the root."""
