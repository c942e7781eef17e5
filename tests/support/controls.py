"""Reads a tree of Flet controls as a screen reader does."""

from dataclasses import dataclass

import flet as ft
from flet.components.component import Component


@dataclass(frozen=True)
class Node:
    """A "button", a "field" or a "text"."""

    role: str
    name: str
    control: ft.Control

    def __str__(self):
        value = f" = {self.control.value!r}" if self.role == "field" else ""
        return self.name if self.role == "text" else f"[{self.role}] {self.name}{value}"


def children(control):
    if isinstance(control, Component):
        held = control._b
    else:
        held = getattr(control, "controls", None) or getattr(control, "content", None)
    held = held if isinstance(held, list) else [held]
    return [child for child in held if isinstance(child, ft.BaseControl) and child.visible]


def is_covered(control):
    """As the screen is by a sheet."""
    return isinstance(control, ft.Semantics) and control.exclude_semantics and not control.label


def shown(control):
    """It and all within it, but for what a sheet covers."""
    if not is_covered(control):
        yield control
        for child in children(control):
            yield from shown(child)


def of_kind(control, kind):
    """Whether or not a screen reader is told of them."""
    if isinstance(control, kind):
        yield control
    for child in children(control):
        yield from of_kind(child, kind)


def spoken(control):
    if isinstance(control, ft.TextButton):
        names = (node.name for child in children(control) for node in spoken(child))
        yield Node("button", " ".join(names), control)
    elif isinstance(control, ft.TextField):
        yield Node("field", control.label, control)
    elif isinstance(control, (ft.Text, ft.Icon, ft.Image)):
        label = control.semantics_label
        if name := getattr(control, "value", "") if label is None else label:
            yield Node("text", name, control)
    else:
        if isinstance(control, ft.Semantics) and control.label:
            yield Node("text", control.label, control)
        if not (isinstance(control, ft.Semantics) and control.exclude_semantics):
            for child in children(control):
                yield from spoken(child)


def printed(control):
    """What the eye reads, which a button's or a figure's name may put otherwise."""
    return [part.value for part in shown(control) if isinstance(part, ft.Text) and part.value]


def component_names(control):
    return {full_name(part.fn) for part in shown(control) if isinstance(part, Component)}


def full_name(function):
    """As "tags.find.FindSheet"."""
    return f"{function.__module__.removeprefix('field_app.')}.{function.__name__}"
