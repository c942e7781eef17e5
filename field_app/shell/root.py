"""The whole screen: a job or the start screen, with any sheet over it."""

from importlib import import_module
from typing import Any

import flet as ft

from field_app.parts.orders.alarm import WithdrawalAlarm
from field_app.parts.orders.banners import order_banners
from field_app.parts.orders.listening import sounding_withdrawal
from field_app.parts.patient_sheet.find import find_or_create
from field_app.parts.tags.entry import hear_tags
from field_app.shell.header import header
from field_app.shell.start import StartScreen
from field_app.ui import fallback_fonts, theme
from field_app.ui.app import App
from field_app.ui.components import component, handler, keyed
from field_app.ui.job import JobSetup
from field_app.ui.layout import Part, column
from field_app.ui.metrics import metrics
from field_app.ui.text import quiet
from shared_models.access.jobs import Job

JOBS: dict[Job, JobSetup[App]] = {
    job: import_module(f"field_app.jobs.{job}.job").JOB for job in Job
}


@component
def Root(app: App) -> ft.Control:
    ft.use_state(app.screen)
    shade = app.profile.theme
    ft.use_effect(lambda: theme.shade(ft.context.page, shade), [shade])
    ft.use_state(fallback_fonts.are_needed)
    ft.use_effect(
        lambda: fallback_fonts.load_if_needed(ft.context.page, app.host.start.runtime),
        [fallback_fonts.are_needed.value],
    )
    withdrawal, banners = sounding_withdrawal(app), order_banners(app)
    ft.use_effect(lambda: app.scanner.show(heard=app.on_scan is not None and not withdrawal))
    app.orders_height = app.orders_height if banners else 0
    # A sheet hides the screen from a reader, as it does from the eye.
    # The card draws nothing: it stops a reader from running loose texts together as one.
    apart = ft.Card(
        _screen(app),
        semantic_container=False,
        margin=0,
        elevation=0,
        bgcolor=theme.GROUND,
        shape=ft.RoundedRectangleBorder(radius=0),
    )
    beneath = ft.Semantics(content=apart, exclude_semantics=bool(app.sheets))

    def resized(event: Any) -> None:
        app.resize(event.width, event.height)

    work = ft.Stack([beneath, *_overlay(app)], fit=ft.StackFit.EXPAND, expand=1)
    # Each part keeps its place in the tree, and so keeps what has been typed in it.
    told = column(_above(app, banners), keyed("work", work), gap=0, expand=1)
    alarm = [keyed(withdrawal.id, WithdrawalAlarm(app, withdrawal))] if withdrawal else []
    layers = ft.Stack(
        [ft.Semantics(content=told, exclude_semantics=bool(alarm)), *alarm], fit=ft.StackFit.EXPAND
    )
    return ft.Container(
        # Remembered components read the metrics, so a change in those must build all afresh.
        ft.Stack([keyed(f"{metrics.scale} {metrics.is_narrow}", layers)], fit=ft.StackFit.EXPAND),
        padding=ft.Padding.only(top=app.scanner.height),
        bgcolor=theme.GROUND,
        on_size_change=resized,
        size_change_interval=100,
        expand=True,
    )


def _above(app: App, banners: list[ft.Control]) -> Part:
    """The screen beneath lays itself out for the height that these leave."""

    def resized(event: Any) -> None:
        app.orders_height = event.height
        app.redraw()

    frame = ft.Container(column(*banners, gap=0), on_size_change=resized, size_change_interval=100)
    return keyed("orders", frame) if banners else None


def _screen(app: App) -> ft.Control:
    if not app.log:
        return column(keyed("start", StartScreen(app)), expand=1)
    # A screen with a use of its own for scans replaces this as it is drawn.
    if app.job.is_center:
        app.scanner.for_screen = None
    else:
        hear_tags(app, lambda tag: find_or_create(app, tag))
    job = Job.COORDINATING if app.only_watches and not app.setup.for_watchers else app.job
    # Until then, a screen would show an empty incident as if it were true.
    is_ready = JOBS[job].opens_at_once or app.device.is_loaded(app.log)
    shown = JOBS[job].screen(app) if is_ready else quiet("Loading.", 16)
    body = ft.Container(shown, padding=app.margin, expand=1)
    return column(keyed("header", header(app)), keyed(f"{app.log} {job}", body), gap=0, expand=1)


def _overlay(app: App) -> list[ft.Control]:
    if not app.sheets:
        return []
    sheet = app.sheets[-1]
    scrim = ft.Container(bgcolor="#99081521", on_click=handler(app.close))
    margin = 4 if app.is_sideways else 20
    placed = ft.Container(
        sheet.build(),
        alignment=ft.Alignment.BOTTOM_CENTER if app.is_phone else ft.Alignment.CENTER,
        padding=ft.Padding.only(top=margin) if app.is_phone else margin,
    )
    return [
        ft.Semantics(content=scrim, exclude_semantics=True),
        keyed(f"sheet {id(sheet)}", placed),
    ]
