"""The least room that a tree of Flet controls needs, without a layout engine.

A text is taken for one line and for no width, so what does not fit here cannot fit a window.
What fits here may still not, and only a browser can tell.
"""

import flet as ft
from flet.components.component import Component

from tests.support.controls import children, is_covered

_LIST = 56
"""A list that scrolls is of no use with less height than one row."""
_FIELD = 54
_BUTTON = 40


def least_height(control):
    if is_covered(control):
        return 0
    if height := getattr(control, "height", None):
        return height
    if isinstance(control, ft.Text):
        return (control.size or 14) * 1.25
    if isinstance(control, ft.TextField):
        return _FIELD
    heights = [least_height(child) for child in children(control)]
    if isinstance(control, ft.Column):
        pairs = zip(children(control), heights, strict=True)
        shared = [_BUTTON if _shares_height(child) else height for child, height in pairs]
        stacked = _end_to_end(shared, control.spacing)
        return min(stacked, _LIST) if control.scroll else stacked
    padding = _padding(control)
    tallest = max(heights, default=0) + padding.top + padding.bottom
    return max(tallest, _BUTTON) if isinstance(control, ft.TextButton) else tallest


def least_width(control):
    if is_covered(control) or (isinstance(control, ft.Row) and control.scroll):
        return 0
    widths = [least_width(child) for child in children(control)]
    if isinstance(control, ft.Row) and not control.wrap:
        return _end_to_end(widths, control.spacing)
    padding = _padding(control)
    widest = max(widths, default=0) + padding.left + padding.right
    floor = _BUTTON if isinstance(control, (ft.TextButton, ft.TextField)) else 0
    return max(widest, getattr(control, "width", None) or floor)


def _end_to_end(lengths, gap):
    return sum(lengths) + gap * max(len(lengths) - 1, 0)


def _padding(control):
    padding = control.padding if isinstance(control, ft.Container) else None
    return padding if isinstance(padding, ft.Padding) else ft.Padding.all(padding or 0)


def _shares_height(control):
    """A button that expands in a column takes its share, whatever height it asks for."""
    while isinstance(control, Component) and (built := children(control)):
        control = built[0]
    return isinstance(control, ft.TextButton) and control.expand
