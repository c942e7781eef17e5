"""Where alerts, polls and duty calls are sent, and what became of each."""

import flet as ft

from field_app.administration.calls import change, once_known, send, use_overview, when
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, Tick, one_of, use_second_tap
from field_app.ui.layout import Part, card, column, grid
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, quiet
from shared_models.administration import AddressRequest, Audience, ListedAddress, Outcome, Overview

_EXAMPLES = (
    "Mail: mailtos://USER:PASSWORD@smtp.example.org?to=duty@example.org\n"
    "Webhook: https://example.org/PATH\n"
    "Apprise's manual has the form for each SMS gateway and chat service. The address is kept on "
    "the server, and never shown again."
)


@component
def AddressesSheet(app: App) -> ft.Control:
    shown, second_tap = use_overview(app), use_second_tap()

    async def remove(listed: ListedAddress) -> None:
        if second_tap.confirms(listed.id):
            await change(app, shown, f"/addresses/{listed.id}/remove", f"{listed.name} is removed.")

    def address(listed: ListedAddress) -> ft.Control:
        test = call(change, app, shown, f"/addresses/{listed.id}/test", "The test is on its way.")
        verb, look = (
            ("Tap again", Look.ALARM) if second_tap.value == listed.id else ("Remove", Look.PLAIN)
        )
        buttons = [
            button(
                "Send a test", test, Look.TINTED, name=f"Send a test to {listed.name}", height=48
            ),
            button(verb, call(remove, listed), look, name=f"{verb}: {listed.name}", height=48),
        ]
        words = InfoRow(listed.name, joined(listed.service, listed.gets), None)
        return keyed(listed.id, card(column(words, grid(buttons, 2), gap=2), padding=10))

    def outcome(last: Outcome) -> ft.Control:
        marks = ("Not sent",) if last.failure else ()
        return InfoRow(
            last.title, joined(last.to, when(app, last.made_ms), last.words), None, marks
        )

    def parts(overview: Overview) -> list[Part]:
        return [
            Rows(overview.addresses, address, "No address yet."),
            heading("Lately") if overview.outcomes else None,
            Rows(overview.outcomes, outcome, "", 8) if overview.outcomes else None,
        ]

    return sheet(
        app,
        "Notifications",
        quiet(
            "Alerts, polls and duty calls also go to these addresses, with no patient's details."
        ),
        *once_known(shown, parts),
        foot=button("Add an address", call(app.open, _AddressSheet), Look.PRIMARY),
        tall=True,
    )


@component
def _AddressSheet(app: App) -> ft.Control:
    name, url, drills = use_draft(""), use_draft(""), use_draft(False)
    audience, hospital, is_sending = use_choice(Audience.ALL), use_choice(""), use_choice(False)

    async def add() -> None:
        if is_sending.value:
            return
        is_sending.set(True)
        request = AddressRequest(
            name=name.value,
            url=url.value,
            audience=audience.value,
            hospital=hospital.value,
            drills=drills.value,
        )
        form = app.top_sheet
        if await send(app, Overview, "/addresses", request):
            app.dismiss(form)
            app.say("Added. Send it a test.")
        is_sending.set(False)

    hospitals = {hospital.name: hospital.name for hospital in plan_in_use(app).hospitals}
    return sheet(
        app,
        "Add an address",
        Field(name, "Whose it is"),
        Field(url, "Apprise address"),
        quiet(_EXAMPLES, 13),
        Tick(drills, "Send those of drills too"),
        heading("What it gets"),
        option_grid({whom: whom.label for whom in Audience}, audience.value, audience.set, 2),
        one_of(hospitals, hospital, 2)
        if audience.value is Audience.HOSPITAL and hospitals
        else None,
        foot=button(
            "Checking it" if is_sending.value else "Add", add, Look.PRIMARY, name="Add, now"
        ),
        tall=True,
    )
