"""What only a server knows, kept fresh for as long as a component shows it."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Generic, TypeVar

import flet as ft

from field_app.device.ports import Unreachable
from field_app.ui.components import use_task, use_watched
from shared_models.errors import FirstwaveError

T = TypeVar("T")

OUT_OF_REACH = "The server is out of reach."


class ServerAnswer(ft.Observable, Generic[T]):
    def __init__(self) -> None:
        self.value: T | None = None
        self.trouble = ""


def use_answer(
    ask: Callable[[], Awaitable[T]], every_s: float, about: object = None
) -> ServerAnswer[T]:
    """The last answer stays while the server is out of reach. A new `about` asks afresh."""
    answer = use_watched(lambda: ServerAnswer[T]())

    async def keep_asking() -> None:
        while True:
            try:
                value: T | None = await ask()
                trouble = ""
            except Unreachable:
                value, trouble = answer.value, OUT_OF_REACH
            except FirstwaveError as refusal:
                value, trouble = None, refusal.message
            if (value, trouble) != (answer.value, answer.trouble):
                answer.value, answer.trouble = value, trouble
            await asyncio.sleep(every_s)

    use_task(keep_asking, about)
    return answer
