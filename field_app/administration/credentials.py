"""Enrolling, listing and revoking devices and peer servers."""

import flet as ft

from field_app.administration.calls import change, once_known, send, use_overview, when
from field_app.parts.plans.draft import plan_in_use
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import call, component, keyed, use_choice, use_draft
from field_app.ui.inputs import Field, Suggestions, use_second_tap
from field_app.ui.layout import Part, beside, card
from field_app.ui.lists import Rows
from field_app.ui.qr import code_side, link_actions, qr_code
from field_app.ui.sheets import sheet
from field_app.ui.text import captioned, joined, named, notice, quiet
from shared_models.access.roles import CredentialKind
from shared_models.administration import IssuedLink, LinkRequest, ListedCredential, Overview
from shared_models.text import plural
from shared_models.triage.categories import count_typed

_KINDS = {
    CredentialKind.HOSPITAL: (
        "Hospital",
        "It reads the details of its own patients, and has its own command.",
    ),
    CredentialKind.COORDINATING: (
        "Coordinating facility",
        "It sees every incident, and the names of the living.",
    ),
    CredentialKind.AGENCY: (
        "Agency tablet",
        "It opens incidents, has command, and reads the names of the living.",
    ),
    CredentialKind.OPERATIONS: (
        "Duty officer",
        "It works the operations center, and reads no patient's details.",
    ),
    CredentialKind.PEER: (
        "Peer server",
        "A laptop at the scene. It gets every detail of every incident.",
    ),
    CredentialKind.ADMINISTRATOR: ("Administrator", "It can do all that this device can."),
}
_GROUPS = {
    CredentialKind.HOSPITAL: ("Hospitals", (CredentialKind.HOSPITAL, CredentialKind.COORDINATING)),
    CredentialKind.AGENCY: ("Tablets", (CredentialKind.AGENCY, CredentialKind.OPERATIONS)),
    None: ("All credentials", tuple(_KINDS)),
}
_STATES = {"link open": "Link open until", "enrolled": "Enrolled", "revoked": "Revoked"}


@component
def CredentialsSheet(app: App, first: CredentialKind | None) -> ft.Control:
    shown, second_tap, (title, kinds) = use_overview(app), use_second_tap(), _GROUPS[first]

    async def revoke(credential: ListedCredential) -> None:
        if second_tap.confirms(credential.id):
            is_link = credential.state == "link open"
            said = "The link is cancelled." if is_link else f"{credential.name} is cut off."
            await change(app, shown, f"/credentials/{credential.id}/revoke", said)

    def line(credential: ListedCredential) -> ft.Control:
        note = joined(
            _KINDS[credential.kind][0],
            f"{_STATES[credential.state]} {when(app, credential.time_ms)}",
            credential.id,
        )
        words = named(f"{credential.name}. {note}", captioned(credential.name, note))
        is_armed = second_tap.value == credential.id
        verb = (
            "Tap again" if is_armed else "Cancel" if credential.state == "link open" else "Revoke"
        )
        look = Look.ALARM if is_armed else Look.PLAIN
        action = button(
            verb, call(revoke, credential), look, name=f"{verb}: {credential.name}", height=48
        )
        return keyed(
            credential.id,
            card(beside(words, None if credential.state == "revoked" else action), padding=10),
        )

    def parts(overview: Overview) -> list[Part]:
        listed = [credential for credential in overview.credentials if credential.kind in kinds]
        listed.sort(key=lambda credential: (credential.state == "revoked", credential.name))
        return [Rows(listed, line, "None yet.")]

    foot = button("Enrol a device", call(app.open, _EnrolSheet, kinds), Look.PRIMARY)
    return sheet(app, title, *once_known(shown, parts), foot=foot, tall=True)


@component
def _EnrolSheet(app: App, kinds: tuple[CredentialKind, ...]) -> ft.Control:
    kind, name, devices = use_choice(kinds[0]), use_choice(""), use_draft("1")
    is_sending = use_draft(False)

    async def make() -> None:
        if is_sending.value:
            return
        count = count_typed(devices.value, "How many devices") or 1
        request = LinkRequest(kind=kind.value, name=name.value, devices=count)
        form = app.top_sheet
        is_sending.set(True)
        link = await send(app, IssuedLink, "/links", request)
        is_sending.set(False)
        if link:
            app.dismiss(form)
            app.open(_LinkSheet, link, request)

    is_hospital = kind.value is CredentialKind.HOSPITAL
    typed = name.value.casefold().strip()
    names = [
        hospital.name
        for hospital in plan_in_use(app).hospitals
        if is_hospital and typed in hospital.name.casefold()
    ]
    return sheet(
        app,
        "Enrol a device",
        option_grid({offered: _KINDS[offered][0] for offered in kinds}, kind.value, kind.set, 2),
        quiet(_KINDS[kind.value][1]),
        keyed("name", Field(name, "Hospital" if is_hospital else "A name to know it by")),
        keyed("devices", Field(devices, "How many devices may use the link", is_number=True)),
        Suggestions(name, tuple(names[:30]), 2),
        foot=button("Make the link", call(app.attempt, make), Look.PRIMARY),
        tall=True,
    )


@component
def _LinkSheet(app: App, link: IssuedLink, request: LinkRequest) -> ft.Control:
    is_peer = request.kind is CredentialKind.PEER
    how = (
        "Start that server with: firstwave serve --upstream 'THIS LINK'"
        if is_peer
        else "Open it on the device"
    )
    return sheet(
        app,
        f"Link for {link.name}",
        notice(link.warning) if link.warning else None,
        quiet(
            f"{how}. It enrols {plural(request.devices, 'device')} within {request.hours} hours, "
            "and is shown only now. Pass it on as you would a password."
        ),
        None
        if is_peer
        else qr_code(link.url, code_side(app, 288), f"QR code that enrols {link.name}"),
        *link_actions(app, link.url),
    )
