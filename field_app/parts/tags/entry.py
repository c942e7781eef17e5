"""Taking a tag, scanned or typed, and asking first where it is in doubt."""

from collections.abc import Awaitable, Callable

import flet as ft

from field_app.ui import navigation
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import Draft, call, component
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import Field
from field_app.ui.layout import beside
from field_app.ui.lists import patient_row
from field_app.ui.metrics import metrics
from field_app.ui.sheets import answers, sheet
from field_app.ui.text import notice, quiet
from shared_models.access.links import Link, read_link
from shared_models.errors import FirstwaveError
from shared_models.morgue.custody import doubt_before_using
from shared_models.patients.patient import patient_tagged
from shared_models.patients.search import Doubt, unused_tag
from shared_models.patients.tags import clean_tag
from shared_models.patients.wording import where_is

OnTag = Callable[[str], Awaitable[object]]


def scan_button(app: App, *, labelled: bool = True) -> ft.Control:
    label, look = ("Stop", Look.PLAIN) if app.scanner.is_on else ("Scan", Look.PRIMARY)
    icon = ft.Icons.CLOSE if app.scanner.is_on else ft.Icons.QR_CODE_SCANNER
    name = "Stop the camera" if app.scanner.is_on else "Scan"
    return button(
        label if labelled or metrics.is_narrow else "", app.toggle_scanner, look, icon, name=name
    )


def tag_field(app: App, typed: Draft[str], label: str, on_enter: OnTap | None = None) -> ft.Control:
    return beside(Field(typed, label, on_enter, is_tag=True), scan_button(app))


def hear_tags(app: App, on_tag: OnTag, *, in_sheet: bool = False) -> None:
    """Called while drawing a screen or a sheet, to have its scans."""
    app.hear_scans(lambda text: take_tag(app, text, on_tag, typed=False), in_sheet=in_sheet)


async def take_tag(
    app: App, text: str, on_tag: OnTag, *, typed: bool = True, narrows_list: bool = False
) -> None:
    if link := link_in(text):
        if link.incident == app.log and link.invitation in app.membership.presents:
            app.say("That is this incident's joining code, not a tag.")
        else:
            app.open(_LinkSheet, link, text)
        return
    try:
        tag = clean_tag(text) if typed else app.scanner.scans.tag_in(text, app.now_ms())
    except FirstwaveError as error:
        app.say(error.message, failed=True)
        return
    if not tag:
        app.say("Scan or type a tag first.")
    elif doubt := doubt_before_using(
        app.fold, tag, typed=typed, narrows_list=narrows_list, takes_bags=app.setup.keeps_custody
    ):
        app.open(_DoubtSheet, tag, doubt, on_tag)
    else:
        await on_tag(tag)


async def take_or_issue(app: App, typed: Draft[str], on_tag: OnTag) -> None:
    """From a field that also narrows a list. With nothing typed, it is someone with no tag."""
    if typed.value.strip():
        await take_tag(app, typed.value, on_tag, narrows_list=True)
    else:
        await on_tag(unused_tag(app.fold, app.author))


def link_in(text: str) -> Link | None:
    try:
        return read_link(text)
    except FirstwaveError:
        return None


@component
def _LinkSheet(app: App, link: Link, url: str) -> ft.Control:
    job = f" as {link.job.label}" if link.job else ""
    does = f"joins {link.name or 'an incident'}{job}" if link.incident else "enrols this device"
    return sheet(
        app,
        "That is not a tag",
        quiet(f"This code {does}.", 16),
        foot=button("Use this code", call(navigation.follow_link, app, url), Look.PRIMARY),
    )


@component
def _DoubtSheet(app: App, tag: str, doubt: Doubt, on_tag: OnTag) -> ft.Control:
    async def use(chosen: str) -> None:
        app.close()
        await on_tag(chosen)

    likely = ((other, patient_tagged(app.fold, other)) for other in doubt.likely)
    rows = [patient_row(who, where_is(who), call(use, other)) for other, who in likely if who]
    is_shared = tag in doubt.likely
    keep = button(doubt.keeping, call(use, tag))
    choices = answers(app, keep, button("Type it again", app.close, Look.PRIMARY))
    return sheet(
        app,
        "Which patient?" if is_shared else "Check this id",
        notice(doubt.reason),
        quiet("Did you mean:") if rows and not is_shared else None,
        *rows,
        foot=None if is_shared else choices,
    )
