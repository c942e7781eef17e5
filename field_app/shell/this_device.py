"""What this browser cannot be trusted to do, and what its user can do about it."""

import ipaddress
from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlsplit

import flet as ft

from field_app.device.status import Reach
from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.double_taps import OnTap
from field_app.ui.installing import InstallSheet, OtherAppSheet
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet


@dataclass(frozen=True)
class Shortfall:
    words: str
    remedy: str = ""
    """The label of the button that leads to one."""
    on_tap: OnTap | None = None


def shortfalls(app: App) -> list[Shortfall]:
    found = (check(app) for check in _CHECKS)
    return [each for each in found if each and each.words not in app.dismissed_shortfalls]


def _dismiss(app: App, words: str) -> None:
    app.dismissed_shortfalls.add(words)
    app.redraw()


def _explained(app: App, words: str, title: str, *paragraphs: str) -> Shortfall:
    return Shortfall(words, "Help", call(app.open, _AdviceSheet, words, title, paragraphs))


def _is_not_kept(app: App) -> Shortfall | None:
    start = app.host.start
    if start.inside_another_app:
        words = "This page is inside another app. Open it in Safari or Chrome."
        return Shortfall(words, "How", call(app.open, OtherAppSheet, start.arrived_by))
    if not start.reopens_offline:
        return Shortfall("Not HTTPS: keep this page open. It cannot reopen without the server.")
    if start.is_ios_tab and app.profile.credentials:
        words = "Safari erases this device's enrolment after a week unused. Install Firstwave."
        return Shortfall(words, "How", call(app.open, InstallSheet))
    return None


def _was_asleep(app: App) -> Shortfall | None:
    if not (app.host.start.was_discarded and navigation.must_be_heard(app)):
        return None
    return _explained(
        app,
        "The browser had put this tab to sleep, so alerts could not sound.",
        "Keep this tab awake",
        "In Chrome's Settings, open Performance. Under Always keep these sites active, add "
        f"{urlsplit(app.host.start.base).netloc}.",
        "Give Firstwave a window of its own, and turn on alerts in its menu.",
        "Ask the administrator to add a mail or SMS address for you too.",
    )


def _may_sleep(app: App) -> Shortfall | None:
    if not (app.conditions.may_sleep and app.log):
        return None
    words = "This screen may go to sleep. Turn off its automatic lock."
    return Shortfall(words, "OK", call(_dismiss, app, words))


def _cannot_call_laptop(app: App) -> Shortfall | None:
    others = [address for address in app.device.servers.addresses if address]
    is_cut_off = app.log and app.status.reach is Reach.OFFLINE
    if not (others and is_cut_off) or _is_private(app.host.start.base):
        return None
    if app.conditions.local_network == "denied":
        return _explained(
            app,
            "This browser is set not to reach a laptop on this network.",
            "Allow the local network",
            "Tap the icon beside the browser's address, open this site's permissions, and allow "
            "the local network. Your records are safe on this device meanwhile.",
        )
    if app.conditions.local_network == "prompt":
        words = "To reach a laptop at the scene, allow the local network when the browser asks."
        return Shortfall(words, "Try", call(app.host.tell, "call_servers", "\n".join(others)))
    return None


def _is_private(address: str) -> bool:
    """A page that is itself on the local network needs no leave to call there."""
    host = urlsplit(address).hostname or ""
    try:
        return ipaddress.ip_address(host).is_private
    except ValueError:
        return host == "localhost" or host.endswith(".local")


_CHECKS: tuple[Callable[[App], Shortfall | None], ...] = (
    _is_not_kept,
    _was_asleep,
    _may_sleep,
    _cannot_call_laptop,
)


@component
def _AdviceSheet(app: App, words: str, title: str, paragraphs: tuple[str, ...]) -> ft.Control:
    def done() -> None:
        _dismiss(app, words)
        app.close()

    body = (quiet(paragraph, 16) for paragraph in paragraphs)
    return sheet(app, title, *body, foot=button("Got it", done, Look.PRIMARY))
