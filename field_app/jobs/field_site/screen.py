"""A field treatment site or a shelter: what it takes, beside its door."""

from dataclasses import replace
from functools import partial

import flet as ft

from field_app.parts.door.field_sites import field_site_parts, field_site_rows
from field_app.parts.door.lists import Door
from field_app.parts.hospitals.field_site import FieldSiteFormSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed
from field_app.ui.layout import Part, beside, column, scroller
from field_app.ui.sheets import ReceiptBar
from field_app.ui.text import heading, text


@component
def FieldSiteScreen(app: App) -> ft.Control:
    if app.party:
        return Door(app, app.party, _own_word)
    add = call(app.open, FieldSiteFormSheet, "", partial(_work_at, app))
    choices = scroller(
        heading("At which site or shelter are you?"),
        field_site_rows(app, lambda name: call(_work_at, app, name)),
        button("Add one", add, Look.PRIMARY, ft.Icons.ADD),
    )
    return column(choices, ReceiptBar(app, app.receipt) if app.receipt else None, expand=1)


async def _work_at(app: App, name: str) -> None:
    await app.remember(lambda membership: replace(membership, field_site=name))


def _own_word(app: App, site: str) -> list[Part]:
    other = button(
        "Change", call(_work_at, app, ""), Look.BARE, name="Choose another site", height=44
    )
    return [keyed("name", beside(text(site, 20, 700), other)), *field_site_parts(app, site)]
