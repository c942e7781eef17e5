"""Where the app is wired together. The worker calls `start`."""

import random

import flet as ft

from field_app.browser.page import BrowserPage
from field_app.device.device import Device
from field_app.device.garbage_collection import collect_seldom
from field_app.shell.lifecycle import run
from field_app.shell.root import JOBS, Root
from field_app.ui.app import App
from field_app.ui.theme import dress


def start() -> None:
    # Python may have woken from a snapshot, with the same state as last time.
    random.seed()
    collect_seldom()
    host = BrowserPage()

    async def main(page: ft.Page) -> None:
        app = App(Device(host.ports), host, JOBS, page.width or 360, page.height or 740)
        dress(page)
        page.run_task(run, app, lambda: page.render(Root, app))

    ft.run(main)
