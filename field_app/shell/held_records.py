"""Reading what one device has waiting, and accepting it or setting it aside."""

import flet as ft

from field_app.device.ports import Unreachable
from field_app.parts.records.recorded_rows import tap_row
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import card, column, grid
from field_app.ui.lists import Rows
from field_app.ui.server_answers import OUT_OF_REACH
from field_app.ui.sheets import sheet
from field_app.ui.text import notice, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.history.held import Batch, batches_of
from shared_models.log.event import read_event
from shared_models.sync.waiting import Chosen, HeldPage
from shared_models.text import plural


@component
def HeldSheet(app: App, device: str, name: str) -> ft.Control:
    """It changes only on a tap, so that nothing is accepted that was not on the screen."""
    shown, trouble = use_choice((HeldPage(), list[Batch]())), use_choice("Asking the server.")
    server, second_tap, (held, batches) = app.device.server, use_second_tap(), shown.value

    async def load() -> None:
        try:
            found = await server.held(app.log, device)
        except Unreachable:
            trouble.set(OUT_OF_REACH)
        except FirstwaveError as refusal:
            trouble.set(refusal.message)
        else:
            events = [read_event(written) for written in found.events]
            shown.set((found, batches_of(app.fold, events, found.details)))
            trouble.set("")

    async def decide(batch: Batch, accepts: bool) -> None:
        ask = server.accept if accepts else server.set_aside
        failure = "Not accepted." if accepts else "Not set aside."
        try:
            await ask(app.log, device, Chosen(ids=batch.ids))
        except Unreachable:
            return app.say(f"{failure} {OUT_OF_REACH}", failed=True)
        except FirstwaveError as refusal:
            return app.say(f"{failure} {refusal.message}", failed=True)
        await load()
        app.device.ask_now(app.log)
        if not accepts:
            return app.say("Set aside. They do not count, and you can still accept them.")
        if any(set(batch.ids) & set(left.ids) for left in shown.value[1]) and not trouble.value:
            return app.say("The server could not take them all. Those are set aside.", failed=True)
        return app.say("Accepted. They count now.")

    def batch_card(batch: Batch) -> ft.Control:
        label, accept = f"Accept {plural(len(batch.ids), 'record')}", call(decide, batch, True)
        choices = [
            None if held.is_set_aside else button("Set aside", call(decide, batch, False)),
            second_tap.button("Accept anyway", "Tap again to accept", accept)
            if batch.is_grave
            else button(label, accept, Look.PRIMARY),
        ]
        parts = column(
            notice("Not every device may record these.") if batch.is_grave else None,
            Rows(batch.taps, lambda tap: tap_row(app, tap), "") if batch.taps else None,
            quiet(f"{'Also' if batch.taps else 'These are'}: {batch.unworded}.")
            if batch.unworded
            else None,
            grid(choices, None),
        )
        return keyed(batch.ids[0], card(parts))

    ft.use_effect(load, [])
    state = (
        "were set aside, and do not count" if held.is_set_aside else "count once you accept them"
    )
    return sheet(
        app,
        f"From {name}",
        notice(trouble.value) if trouble.value else None,
        text(f"These {state}.", 16, 600) if batches else None,
        *map(batch_card, batches),
        quiet(f"{held.more} more will follow these.") if held.more else None,
        None if batches or trouble.value else text("Nothing waits from this device."),
        foot=button("Try again", load, Look.TINTED) if trouble.value else None,
        tall=True,
    )
