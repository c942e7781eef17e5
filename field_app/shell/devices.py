"""Command's list of devices: removing one, and accepting what one has left waiting."""

import asyncio
from collections.abc import Awaitable

import flet as ft

from field_app.device.ports import Unreachable
from field_app.parts.devices.entries import DeviceEntriesSheet
from field_app.shell.held_records import HeldSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice, use_task
from field_app.ui.layout import beside, card, column
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, notice, quiet, text
from shared_models.access.jobs import position_label
from shared_models.corrections.voiding import voidings
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import device_label
from shared_models.incident.invitations import is_revoked, reinstate, revoke
from shared_models.sync.messages import Member, Members
from shared_models.text import plural

_REFRESH_S = 5


@component
def DevicesSheet(app: App) -> ft.Control:
    members, trouble = use_choice(Members(members=())), use_choice("")

    async def show(asked: Awaitable[Members]) -> None:
        try:
            members.set(await asked)
            trouble.set("")
        except Unreachable:
            trouble.set("The server keeps this list, and it is out of reach.")
        except FirstwaveError as refusal:
            trouble.set(refusal.message)

    async def refresh() -> None:
        await show(app.device.server.members(app.log))

    def line(member: Member) -> ft.Control:
        name = device_label(app.fold, member.device, " and ".join(member.enrolled_as))
        entries = _entries(app, member.device, name)
        return keyed(
            member.device, card(column(_summary(app, member), _held_button(app, member), entries))
        )

    def by_log_alone(device: str) -> ft.Control:
        name = device_label(app.fold, device)
        return column(text(name, 16, 700), _entries(app, device, name))

    async def keep_fresh() -> None:
        while True:
            await refresh()
            await asyncio.sleep(_REFRESH_S)

    use_task(keep_fresh)
    writers = sorted(app.local_log.working_copy.replica.streams)
    return sheet(
        app,
        "Devices",
        notice(trouble.value) if trouble.value else None,
        quiet(
            "Removing a device cuts it off and replaces the codes that it knows. "
            "What it recorded stays, unless you void it under Entries."
        ),
        Rows(sorted(members.value.members, key=lambda member: not member.waiting), line, ""),
        quiet(f"{members.value.unlisted} more are not listed.") if members.value.unlisted else None,
        Rows(writers, lambda device: keyed(device, card(by_log_alone(device))), "")
        if trouble.value and not members.value.members
        else None,
        foot=button("Refresh", refresh, Look.TINTED, ft.Icons.REFRESH),
    )


def _summary(app: App, member: Member) -> ft.Control:
    device, removed = member.device, is_revoked(app.fold, member.device)
    name = device_label(app.fold, device, " and ".join(member.enrolled_as))
    events = app.local_log.working_copy.replica.stream(device).events
    unknown = "Joined at another server" if member.elsewhere else "Not admitted"
    silent = "" if member.waiting or member.set_aside else "nothing recorded"
    facts = [
        "Removed" if removed else " and ".join(member.roles).capitalize() or unknown,
        f"{position_label(events[-1].position)}, {app.clock(events[-1].time_ms)}"
        if events
        else silent,
    ]
    words = column(text(name, 16, 700), quiet(joined(*facts)), gap=2)
    if device == app.author.writer:
        return beside(words, quiet("This device"))

    def said() -> str:
        state = "removed" if is_revoked(app.fold, device) else "back in"
        if app.status.is_current:
            return f"{name} is {state}"
        return f"{name} will be {state} once the server has this"

    if removed:
        restore = call(app.record, lambda fold: reinstate(fold, device), said)
        return beside(words, button("Restore", restore, name=f"Restore {name}"))
    remove = call(app.record, lambda fold: revoke(fold, device, member.invitations), said)
    return beside(words, button("Remove", remove, name=f"Remove {name}"))


def _held_button(app: App, member: Member) -> ft.Control | None:
    name = device_label(app.fold, member.device, " and ".join(member.enrolled_as))
    read = call(app.open, HeldSheet, member.device, name)
    if member.waiting:
        return button(f"Read {plural(member.waiting, 'waiting record')}", read, Look.PRIMARY)
    return button(f"Read {member.set_aside} set aside", read) if member.set_aside else None


def _entries(app: App, device: str, name: str) -> ft.Control | None:
    if not app.local_log.working_copy.replica.stream(device).events:
        return None
    label = "Entries, some voided" if voidings(app.fold, device) else "Entries"
    look = call(app.open, DeviceEntriesSheet, device)
    return button(label, look, Look.TINTED, name=f"{label}: {name}")
