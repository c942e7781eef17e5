"""Who is using this device. It asks once, after its first record, and holds up nothing."""

from dataclasses import replace

import flet as ft

from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, memo, use_draft
from field_app.ui.inputs import Field
from field_app.ui.layout import card, column, grid
from field_app.ui.sheets import sheet
from field_app.ui.text import quiet, text
from shared_models.access.roles import needs_command
from shared_models.incident.crews import unit_of
from shared_models.incident.devices import device_label
from shared_models.incident.opening import Opened
from shared_models.text import clean_line


def asks_name(app: App) -> bool:
    """Opening an incident and inviting others come before the work. A center or unit has a name."""
    profile = app.profile
    if profile.name or profile.was_asked_name or navigation.watches_from_afar(app):
        return False
    if unit_of(app.fold, app.author.writer):
        return False
    last = app.device.last_records(app.log).get(app.author.writer)
    return last is not None and not (isinstance(last.fact, Opened) or needs_command(last))


@memo
def NameQuestion(app: App) -> ft.Control:
    """For a list that scrolls, so that it moves no key."""
    give = button("Give my name", call(app.open, DeviceNameSheet), Look.TINTED, height=48)
    never = button("No, thanks", call(_stop_asking, app), height=48)
    return card(column(text("Who is using this device?", 15, 700), grid([never, give])), padding=8)


@component
def DeviceNameSheet(app: App) -> ft.Control:
    name = use_draft(app.profile.name)

    async def save() -> None:
        cleaned = clean_line(name.value, "Your name or unit")
        await _stop_asking(app)
        await navigation.rename_device(app, cleaned)
        app.sheets = []
        app.say(f"This device is now {cleaned}." if cleaned else "This device has no name now.")

    async def skip() -> None:
        app.close()
        await _stop_asking(app)

    label = device_label(app.fold, app.author.writer, app.job.position)
    saving = button("Save", call(app.attempt, save), Look.PRIMARY)
    return sheet(
        app,
        "Your name or unit",
        quiet(f'Others see this beside what you record. Now they see "{label}".'),
        Field(name, "Name or unit", call(app.attempt, save)),
        foot=grid([button("Skip", skip) if asks_name(app) else None, saving]),
    )


async def _stop_asking(app: App) -> None:
    await app.identity.change_profile(lambda profile: replace(profile, was_asked_name=True))
    app.redraw()
