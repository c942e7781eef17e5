"""The administrator's calls to the server."""

from collections.abc import Callable
from typing import TypeVar

from field_app.device.ports import Unreachable
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from field_app.ui.layout import Part
from field_app.ui.server_answers import OUT_OF_REACH, ServerAnswer, use_answer
from field_app.ui.text import notice, quiet
from shared_models.administration import Overview
from shared_models.errors import FirstwaveError

T = TypeVar("T")

_ASK_EVERY_S = 2


async def ask(app: App, shape: type[T], path: str, request: object = None) -> T:
    return await app.device.servers.at("").call(shape, f"admin{path}", request)


async def send(app: App, shape: type[T], path: str, request: object = None) -> T | None:
    """None once it has said what went wrong."""
    try:
        return await ask(app, shape, path, request or {})
    except Unreachable:
        app.say(f"{OUT_OF_REACH} Look whether it was done before you try again.", failed=True)
    except FirstwaveError as refusal:
        app.say(refusal.message, failed=True)
    return None


async def change(
    app: App, shown: ServerAnswer[Overview], path: str, said: str, request: object = None
) -> None:
    if overview := await send(app, Overview, path, request):
        shown.value = overview
        app.say(said)


def use_overview(app: App) -> ServerAnswer[Overview]:
    return use_answer(lambda: ask(app, Overview, ""), _ASK_EVERY_S)


def once_known(answer: ServerAnswer[T], parts: Callable[[T], list[Part]]) -> list[Part]:
    trouble = notice(answer.trouble) if answer.trouble else None
    if answer.value is None:
        return [trouble or quiet("Asking the server.")]
    return [trouble, *parts(answer.value)]


def when(app: App, time_ms: int) -> str:
    return app.host.local_time(time_ms, plan_in_use(app).time_zone)
