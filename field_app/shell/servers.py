"""The servers that this device may use."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import beside, card, column
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.access.links import base_of


@component
def ServersSheet(app: App) -> ft.Control:
    typed, servers = use_draft(""), app.device.servers

    async def add() -> None:
        given = typed.value.strip()
        address = base_of(given if "://" in given else f"https://{given}")
        await servers.add(address)
        app.host.tell("call_servers", address)
        typed.set("")
        is_mixed = address.startswith("http:") and app.host.start.base.startswith("https:")
        app.say(
            "Added. Most browsers will refuse it, since it is not HTTPS." if is_mixed else "Added."
        )

    def line(address: str) -> ft.Control:
        is_added = address in app.profile.servers
        origin = "named by the app's server" if address else "the app came from it"
        last = "in use" if bool(app.log) and app.device.server.address == address else ""
        note = joined("added here" if is_added else origin, last).capitalize()
        words = column(
            text(address or app.host.start.base.rstrip("/"), 15, 600), quiet(note), gap=2
        )
        remove = button("Remove", call(_remove, app, address), name=f"Remove {address}")
        return card(beside(words, remove if is_added else None))

    return sheet(
        app,
        "Servers",
        quiet(
            "Records go to whichever of these answers. Each is sent this device's key, so add "
            "only your agency's own. If the browser asks about the local network, allow it."
        ),
        *map(line, servers.addresses),
        Field(typed, "Another server's address", call(app.attempt, add)),
        foot=button("Add this server", call(app.attempt, add), Look.PRIMARY),
    )


async def _remove(app: App, address: str) -> None:
    await app.device.servers.remove(address)
    app.device.signal_changed(present=False)
    app.say("Removed.")
