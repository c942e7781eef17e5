"""Walks a screen and its sheets at every size, and notes what one size offers and another lacks.

It records nothing: it taps only tabs, and buttons that open a sheet.
"""

import enum
import inspect
import re
from dataclasses import dataclass, field

from field_app.ui.app import App
from field_app.ui.prompts import Prompt
from tests.support import controls
from tests.support.room import least_height, least_width

SIZES = ((320, 480), (480, 320), (375, 553), (844, 340), (1024, 768), (1440, 900))

_TAB = re.compile(r"(Queue|Load|Log|More|.*, tab|\w+ area, \d+ here)(, selected)?")
_MORE = re.compile(r"(More(: .*)?|Show more \(\d+\)|1st Wave|Poll \d+|Final Total)(, selected)?")
"""These and the tabs only lead to actions, so a size with room for all needs none."""
_RECEIPT = "A receipt takes room too."


@dataclass
class _Offer:
    """What a screen or a sheet offers at one size."""

    actions: set = field(default_factory=set)
    doors: dict = field(default_factory=dict)
    """For each kind of sheet that it opens: the tab to be on, and the button."""


class Walk:
    def __init__(self, depth=4):
        self._depth_max = depth
        self.complaints = []
        self.drawn = set()
        self._sheets = {}
        self._doors_tried = set()

    def through(self, title, screen):
        """The screen, or the sheet that is open over it, and every sheet behind that."""
        screen.say(_RECEIPT)
        offers = {size: self._offer(title, screen, size) for size in SIZES}
        behind = {}
        for size, offer in offers.items():
            for door, path in offer.doors.items():
                if door not in behind and self._depth_max:
                    screen.resize(size)
                    behind[door] = self._enter(title, screen, path, 1)
        everything = set().union(*(offer.actions for offer in offers.values()))
        for size, offer in offers.items():
            in_sheets = (behind[door][size].actions for door in offer.doors if behind.get(door))
            self._complain(title, size, everything - offer.actions.union(*in_sheets))

    def _enter(self, title, screen, path, depth):
        """Opens a sheet, walks it unless one just like it has been walked, and closes it."""
        tab, name = path
        if tab:
            screen.press(_named(screen, tab))
        size, before = screen.size, len(screen.app.sheets)
        screen.press(_named(screen, name))
        if len(screen.app.sheets) <= before:
            return None
        title = f"{title} > {name[:40]}"
        likeness = (screen.app.sheets[-1].component, frozenset(_actions(screen)))
        if likeness not in self._sheets:
            screen.say(_RECEIPT)
            order = sorted(SIZES, key=lambda other: other == size)
            offers = {other: self._offer(title, screen, other) for other in order}
            self._sheets[likeness] = offers
            everything = set().union(*(offer.actions for offer in offers.values()))
            for other, offer in offers.items():
                self._complain(title, other, everything - offer.actions)
            for door, inner in offers[size].doors.items():
                if door not in self._doors_tried and depth < self._depth_max:
                    self._doors_tried.add(door)
                    self._enter(title, screen, inner, depth + 1)
        while len(screen.app.sheets) > before:
            screen.back()
        return self._sheets[likeness]

    def _offer(self, title, screen, size):
        screen.resize(size)
        offer = _Offer()
        for tab in [_plain(node.name) for node in screen.nodes("button") if _is_tab(node)] or [""]:
            if tab:
                screen.press(_named(screen, tab))
            while more := next(
                (n for n in screen.nodes("button") if "Show more (" in n.name), None
            ):
                screen.press(more)
            self._measure(f"{title}, {tab}" if tab else title, screen)
            self.drawn.update(controls.component_names(screen.root))
            offer.actions |= _actions(screen)
            for node in screen.nodes("button"):
                if door := _door(node):
                    offer.doors.setdefault(door, (tab, _plain(node.name)))
        return offer

    def _measure(self, title, screen):
        (root,), (width, height) = controls.children(screen.root), screen.size
        for needed, room, word in (
            (least_width(root), width, "wide"),
            (least_height(root), height, "high"),
        ):
            if needed > room + 0.5:
                self.complaints.append(f"{title} at {width}x{height} is {needed:.0f} {word}")

    def _complain(self, title, size, missing):
        for name, _ in sorted(missing):
            self.complaints.append(f"{title} at {size[0]}x{size[1]} lacks {name!r}")


def _plain(name):
    return name.removesuffix(", selected")


def _gist(name):
    """Without its figures and its description, which time and a narrow screen both change."""
    return re.sub(r"(under )?\d+", "#", re.split(r"\. | \N{MIDDLE DOT} | \(", _plain(name))[0])


def _named(screen, name):
    buttons = screen.nodes("button")
    exact = (node for node in buttons if _plain(node.name) == name)
    alike = (node for node in buttons if _gist(node.name) == _gist(name))
    found = next(exact, None) or next(alike, None)
    assert found, f"{name!r} has gone:\n{screen.words()}"
    return found


def _is_tab(node):
    return _TAB.fullmatch(node.name) and not _door(node)


def _actions(screen):
    """Each is a name, with the sheet that it opens, since two may share a name."""
    return {
        (_gist(node.name), (_door(node) or [""])[0] if node.role == "button" else "field")
        for node in screen.nodes()
        if node.role == "field"
        or (node.role == "button" and not _is_tab(node) and not _MORE.fullmatch(node.name))
    }


def _door(button):
    """Which kind of sheet it opens, if any. Rows that open the same for their own thing are one."""
    on_tap = inspect.getclosurevars(button.control.on_click).nonlocals["on_tap"]
    function, arguments = getattr(on_tap, "function", on_tap), getattr(on_tap, "arguments", ())
    if getattr(function, "__func__", None) is App.open:
        function, *arguments = arguments
    elif not _opens_a_sheet(function):
        return None
    return (controls.full_name(function), *filter(None, map(_kind_of, arguments)))


def _opens_a_sheet(function):
    """One that must be awaited may also record."""
    if not inspect.isfunction(function) or inspect.iscoroutinefunction(function):
        return False
    return any(name.split("_")[0] == "open" for name in function.__code__.co_names)


def _kind_of(argument):
    if isinstance(argument, Prompt):
        return " ".join(argument.labels)
    return argument if isinstance(argument, enum.Enum) else None


def at_every_size(screen, depth=4):
    """Fails if what is on the screen now loses an action, or does not fit, at some size."""
    walk, size = Walk(depth), screen.size
    walk.through("This", screen)
    screen.resize(size)
    assert not walk.complaints, "\n".join(walk.complaints)
