"""The incidents that are on this device, and removing one."""

import flet as ft

from field_app.parts.incident.known_incidents import known_incidents
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from field_app.ui.components import call, component, keyed
from field_app.ui.inputs import use_second_tap
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, joined, quiet
from shared_models.incident.keeping import ENDED_KEPT_DAYS, UNENDED_KEPT_DAYS
from shared_models.sync.messages import Listing


def _stored(app: App) -> list[Listing]:
    return [listing for listing in known_incidents(app) if listing.id in app.identity.memberships]


@component
def StoredSheet(app: App) -> ft.Control:
    second_tap = use_second_tap()

    async def remove(listing: Listing) -> None:
        if second_tap.confirms(listing.id):
            app.say("Asking the server whether it holds all of it.")
            await app.device.old_logs.remove(listing.id)
            app.say(f"{listing.name} is removed from this device.")

    def line(listing: Listing) -> ft.Control:
        waiting = app.device.waiting(listing.id)
        note = joined(
            app.host.local_time(listing.opened_ms, plan_in_use(app).time_zone),
            f"{waiting} waiting to be sent" if waiting else "",
        )
        marks = {"Drill": listing.drill, "Tap again to remove it": second_tap.value == listing.id}
        on_tap = call(app.attempt, lambda: remove(listing))
        return keyed(listing.id, InfoRow(listing.name, note, on_tap, applicable(marks)))

    return sheet(
        app,
        "On this device",
        quiet(
            f"An incident that a server holds leaves this device {ENDED_KEPT_DAYS} days after its "
            f"last record, or {UNENDED_KEPT_DAYS} if nobody ended it. To remove an ended one now, "
            "tap it twice. Coming back to it takes a signal, and its code or an enrolment."
        ),
        Rows(_stored(app), line, "No incident is on this device."),
    )
