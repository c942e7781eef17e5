"""Flet's declarative parts, with two guarantees: a fault spoils only its own corner of the
screen, and a component that is given equal arguments is not built again.
"""

import asyncio
import functools
import inspect
import logging
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec, TypeVar, cast

import flet as ft

from field_app.ui.double_taps import OnTap, taps

P = ParamSpec("P")
T = TypeVar("T")

_logger = logging.getLogger("firstwave")


def component(build: Callable[P, ft.Control]) -> Callable[P, ft.Control]:
    """Left alone, one error while drawing would stop Flet from ever drawing again."""

    @functools.wraps(build)
    def guarded(*arguments: P.args, **named: P.kwargs) -> ft.Control:
        try:
            return build(*arguments, **named)
        except Exception:
            _logger.exception("Could not draw %s", build.__name__)
            return ft.Text("This part cannot be shown. Your records are safe.")

    return ft.component(guarded)


def memo(build: Callable[P, ft.Control]) -> Callable[P, ft.Control]:
    """For a component that reads nothing but its arguments."""
    remembered: Callable[P, ft.Control] = ft.memo(component(build))  # type: ignore[no-untyped-call]
    return remembered


def keyed(key: str, control: ft.Control) -> ft.Control:
    """So that a row under a thumb stays with its patient when the list changes."""
    # Flet freezes a component as it is made, and its own `key=` is unknown to type checkers.
    frozen = vars(control).pop("_frozen", None)
    control.key = key
    if frozen is not None:
        vars(control)["_frozen"] = frozen
    return control


@dataclass(frozen=True)
class _Call:
    function: Callable[..., object]
    arguments: tuple[object, ...]

    def __call__(self) -> object:
        return self.function(*self.arguments)


def call(function: Callable[P, object], *arguments: P.args, **named: P.kwargs) -> OnTap:
    """Like `partial`, but equal when its parts are, so that it can be given to a `memo`."""
    assert not named
    return _Call(function, arguments)


def handler(on_tap: OnTap) -> Callable[[Any], Awaitable[None]]:
    async def handle(event: Any) -> None:
        try:
            if taps.takes(on_tap) and inspect.isawaitable(outcome := on_tap()):
                await outcome
        except Exception:
            _logger.exception("A tap met a fault")

    return handle


class Draft(ft.Observable, Generic[T]):
    """A value being entered. A handler reads it as it is now, and not as last drawn."""

    def __init__(self, value: T) -> None:
        self.value = value

    def set(self, value: T) -> None:
        self.value = value


def use_kept(make: Callable[[], T]) -> T:
    """A value made once, when the component first appears."""
    return cast(T, ft.use_ref(cast(Any, make)).current)


def use_watched(make: Callable[[], T]) -> T:
    """The same for an observable, whose every change redraws the component."""
    return cast(T, ft.use_state(cast(Any, make))[0])


def use_draft(initial: T) -> Draft[T]:
    """Only the components that are given the draft are redrawn when it changes."""
    return use_kept(lambda: Draft(initial))


def use_choice(initial: T) -> Draft[T]:
    """A draft that also redraws the component that holds it."""
    return use_watched(lambda: Draft(initial))


def use_drafts(initial: Mapping[T, object]) -> dict[T, Draft[str]]:
    """One for each of a form's text fields."""
    return use_kept(lambda: {key: Draft(str(value)) for key, value in initial.items()})


def values_of(drafts: Mapping[T, Draft[str]]) -> dict[T, str]:
    return {key: draft.value for key, draft in drafts.items()}


def use_watching(*drafts: Draft[Any]) -> None:
    """Redraws the component when any changes. They must be the same ones each time."""
    for draft in drafts:
        ft.use_state(draft)


def use_task(work: Callable[[], Coroutine[Any, Any, None]], about: object = None) -> None:
    """Runs until the component goes. A new `about` stops it, and starts it afresh."""
    running = use_kept(list[asyncio.Task[None]])

    def start() -> None:
        running.append(asyncio.create_task(work()))

    def stop() -> None:
        while running:
            running.pop().cancel()

    # Flet forgets a cleanup that `start` returns as soon as the component is drawn again.
    ft.use_effect(start, [about], stop)


class Signal(ft.Observable):
    """Redraws the components that are given it."""

    def __init__(self) -> None:
        self.count = 0

    def send(self) -> None:
        self.count += 1
