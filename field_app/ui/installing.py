"""Moving to where a browser keeps things: out of another app, or from Safari to the Home Screen.

Each of those has storage of its own, so nothing follows unless it is sent or carried.
"""

import flet as ft

from field_app.device.ports import Unreachable
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_choice
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part
from field_app.ui.qr import link_actions
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet, text
from shared_models.access.links import Link
from shared_models.sync.messages import EnrolRequest
from shared_models.text import plural

_INSTALL = (
    "Copy the link below.",
    "Tap Safari's Share button, then Add to Home Screen.",
    "Open Firstwave from its new icon, paste the link, and tap Join.",
)
_LEAVE = (
    "Copy the link below.",
    "Open Safari or Chrome, and paste it into the address bar.",
)


def _steps(steps: tuple[str, ...]) -> list[ft.Control]:
    return [text(f"{number}. {step}", 16) for number, step in enumerate(steps, 1)]


def _unsent(app: App) -> Part:
    waiting = sum(map(app.device.waiting, app.identity.memberships))
    words = f"Send your records first: {plural(waiting, 'record')} would stay behind on this page."
    return notice(words) if waiting else None


@component
def EnrolElsewhereSheet(app: App, url: str, use_here: OnTap) -> ft.Control:
    """A link enrols once, so it is not spent where it would be lost."""
    is_inside = app.host.start.inside_another_app
    why = (
        "This page is inside another app, which may not keep an enrolment."
        if is_inside
        else "Safari erases an enrolment after a week unused. The Home Screen app keeps it."
    )
    return sheet(
        app,
        "Open this in your browser" if is_inside else "Install Firstwave first",
        quiet(f"{why} This link has not been used yet.", 16),
        _unsent(app),
        *_steps(_LEAVE if is_inside else _INSTALL),
        *link_actions(app, url),
        foot=button("Enrol here anyway", use_here),
        pins_foot=False,
    )


@component
def OtherAppSheet(app: App, url: str) -> ft.Control:
    return sheet(
        app,
        "Open this in your browser",
        quiet(
            "You can go on recording here. But this page cannot reopen with no signal, and "
            "leaving it may lose what is not sent.",
            16,
        ),
        _unsent(app),
        *(_steps(_LEAVE) if url else [text("Scan the scene's code with the Camera app.", 16)]),
        *(link_actions(app, url) if url else ()),
    )


@component
def InstallSheet(app: App) -> ft.Control:
    """For a tab that is enrolled already."""
    url = use_choice("")

    async def get_link() -> None:
        try:
            moving = await app.device.servers.at("").call(EnrolRequest, "enrolments/move", {})
        except Unreachable:
            app.say("That needs a signal.", failed=True)
        else:
            url.set(Link(enrolment=moving.code).url(app.host.start.base))

    unsent = _unsent(app)
    get = button("Get the link", call(app.attempt, get_link), Look.PRIMARY)
    return sheet(
        app,
        "Install Firstwave",
        quiet(
            "The Home Screen app starts empty. A link moves this enrolment to it, once, within an "
            "hour. After that, use only the icon.",
            16,
        ),
        unsent,
        *([*_steps(_INSTALL), *link_actions(app, url.value)] if url.value else ()),
        foot=None if url.value or unsent else get,
    )
