"""The top of every job's screen: the incident, the link's state, and warnings."""

import flet as ft

from field_app.device.status import Reach
from field_app.parts.conflicts.questions import QuestionsSheet
from field_app.parts.devices.entries import DeviceEntriesSheet
from field_app.parts.orders.banners import prompt_banner
from field_app.parts.orders.listening import is_at_scene
from field_app.parts.orders.withdraw import WithdrawSheet
from field_app.parts.organisation.closing import ClosingSheet
from field_app.parts.organisation.device_name import DeviceNameSheet, asks_name
from field_app.parts.patient_sheet.find import FindSheet
from field_app.shell import centers
from field_app.shell.devices import DevicesSheet
from field_app.shell.invite import invitable_jobs, open_invite
from field_app.shell.menu import MenuSheet
from field_app.shell.releases import ReleasesSheet
from field_app.shell.this_device import Shortfall, shortfalls
from field_app.ui import navigation, theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, tile
from field_app.ui.components import Signal, call, component, memo
from field_app.ui.double_taps import OnTap
from field_app.ui.layout import Part, column, row
from field_app.ui.metrics import metrics
from field_app.ui.text import announced, drill_mark, named, pill, text
from shared_models.corrections.voiding import voidings
from shared_models.incident.closing import closings, late_events
from shared_models.incident.opening import plan_of
from shared_models.log.event import entries_in
from shared_models.overview.conflicts import questions_for
from shared_models.sync.messages import Listing
from shared_models.text import plural

_STATUS_HEIGHT = 42
_THIN_BELOW = 600


def header(app: App) -> ft.Control:
    settles = app.setup.settles_conflicts and not app.only_watches
    asked = questions_for(app.fold, app.rights) if settles else ()
    has_bar, is_thin = not app.is_squeezed, app.height < _THIN_BELOW
    can_withdraw = metrics.is_wide and is_at_scene(app) and app.rights.in_command
    is_crowded = asked and (app.is_phone or (can_withdraw and not app.is_desktop))
    bar = _Bar(
        app,
        app.incident_name,
        job="Watching" if app.only_watches else app.job.label,
        drill=app.is_drill,
        to_settle=len(asked),
        urgent=any(question.urgent for question in asked[:1]),
        can_invite=bool(invitable_jobs(app)) and not (metrics.is_narrow or is_crowded),
        can_find=not (app.only_watches or app.job.is_center),
        asks_name=asks_name(app),
        can_withdraw=can_withdraw,
        phone=app.is_phone,
        wide=metrics.is_wide,
        thin=is_thin,
    )
    is_strip = app.is_phone or not has_bar
    return column(
        bar if has_bar else None,
        _LinkState(app.ticker, app, is_strip, is_thin) if is_strip else None,
        *_warnings(app),
        prompt_banner(app),
        *centers.banners(app),
        gap=0,
    )


@memo
def _Bar(
    app: App,
    name: str,
    job: str,
    drill: bool,
    to_settle: int,
    urgent: bool,
    can_invite: bool,
    can_find: bool,
    asks_name: bool,
    can_withdraw: bool,
    phone: bool,
    wide: bool,
    thin: bool,
) -> ft.Control:
    title = column(
        text(name, 17, 700, theme.ON_NAVY, lines=1, dense=True),
        row(
            drill_mark() if drill else None,
            None
            if asks_name and phone
            else text(job, 14, 400, theme.ON_NAVY_QUIET, lines=1, expand=1, dense=True),
            pill("Your name?", theme.TINT, theme.ON_TINT, dense=True) if asks_name else None,
        ),
        gap=1,
    )
    said = f"{'Drill: ' if drill else ''}{name}. {job}"
    settle = button(
        f"{to_settle}{' ?' if metrics.is_narrow else ''}" if phone else f"{to_settle} to settle",
        call(app.open, QuestionsSheet),
        Look.ALARM if urgent else Look.NOTICE,
        ft.Icons.WARNING_AMBER if urgent else ft.Icons.HELP_OUTLINE,
        name=f"{to_settle} to settle{', urgent' if urgent else ''}",
        height=44,
    )

    def tool(label: str, on_tap: OnTap, icon: ft.IconData, name: str = "") -> ft.Control:
        shown = label if wide else ""
        return button(shown, on_tap, Look.ON_NAVY, icon, name=name or label, height=48)

    # The title itself asks, since a banner would move the screen under a thumb.
    ask, asking = call(app.open, DeviceNameSheet), "Say who is using this device"
    titled = named(said, title, expand=1)
    if asks_name:
        titled = tile(
            f"{asking}. {said}",
            title,
            ask,
            colour=theme.NAVY,
            edge=None,
            padding=(0, 0),
            height=48,
            expand=1,
            radius=0,
        )
    invite = tool("Invite", call(open_invite, app), ft.Icons.PERSON_ADD_ALT)
    find = tool("Find", call(app.open, FindSheet), ft.Icons.SEARCH, "Find a patient")
    withdraw = button("Withdraw", call(app.open, WithdrawSheet), Look.ALARM, height=44)
    link_width = (300 if wide and not can_withdraw else 230) * metrics.scale
    link = ft.Container(_LinkState(app.ticker, app, False, False), width=link_width)
    return ft.Container(
        row(
            titled,
            settle if to_settle else None,
            None if phone else link,
            withdraw if can_withdraw else None,
            find if can_find else None,
            invite if can_invite else None,
            tool("Menu", call(app.open, MenuSheet), ft.Icons.MENU),
            gap=0 if phone else 8,
        ),
        bgcolor=theme.NAVY,
        padding=ft.Padding.only(left=14, right=2, top=0 if thin else 4, bottom=0 if thin else 4),
    )


@memo
def _LinkState(ticker: Signal, app: App, strip: bool, thin: bool) -> ft.Control:
    status = app.status
    headline = status.headline(app.now_ms())
    advice = status.advice(sends_unseen=app.conditions.sends_unseen)
    is_calm = status.reach in (Reach.LIVE, Reach.CONNECTING, Reach.LOADING) and not status.trouble
    fill, ink = ("#1C4163", theme.ON_NAVY) if is_calm else ("#F3ECFF", theme.ON_DRILL)
    icon = ft.Icons.CLOUD_SYNC if is_calm else ft.Icons.CLOUD_OFF
    words = column(
        text(headline, 14, 600, ink, lines=2, dense=metrics.is_narrow),
        text(advice, 12, 400, ink, dense=metrics.is_narrow) if advice else None,
        gap=0,
    )
    words.expand, words.tight = 1, True
    return named(
        f"{headline}. {advice}".strip(),
        ft.Container(
            row(
                ft.Container(height=0 if thin else _STATUS_HEIGHT - 6),
                ft.Icon(ft.Icons.CLOUD_DONE if status.all_sent else icon, ink, 20),
                words,
                gap=10,
            ),
            bgcolor=fill,
            border_radius=0 if strip else 10,
            padding=ft.Padding.only(left=4, right=10, top=3, bottom=3),
        ),
    )


def _warnings(app: App) -> list[Part]:
    plan, listing = plan_of(app.fold), navigation.new_incident(app)
    not_saved = (
        "NOT SAVED on this device: its storage has failed. Keep this open until all is sent."
    )
    sample = "Sample plan: hospital figures may be out of date."
    return [
        _banner(not_saved, is_alarm=True) if app.device.store.failing else None,
        shortfall_banners(app),
        _banner(sample) if plan and plan.sample and not app.is_drill else None,
        _closed(app),
        _voided(app),
        _ToAccept(app.ticker, app) if app.rights.in_command else None,
        _ToRelease(app.ticker, app) if app.rights.in_command else None,
        _NewIncident(app, listing) if listing else None,
    ]


def shortfall_banners(app: App) -> ft.Control:
    return _Shortfalls(app, tuple(shortfalls(app)))


@memo
def _Shortfalls(app: App, found: tuple[Shortfall, ...]) -> ft.Control:
    def banner(each: Shortfall) -> ft.Control:
        if each.on_tap is None:
            return _banner(each.words)
        return _banner(each.words, button(each.remedy, each.on_tap, Look.PRIMARY, height=44))

    return column(*map(banner, found), gap=0)


def _closed(app: App) -> Part:
    if not (closed := closings(app.fold)):
        return None
    message = f"Closed at {app.clock(closed[0].time_ms)}."
    if not (late := entries_in(late_events(app.fold))):
        return _banner(f"{message} Anything recorded now is flagged as late.")
    show = _show(call(app.open, ClosingSheet), "late records")
    return _banner(f"{message} {plural(late, 'late record')}.", show)


def _voided(app: App) -> Part:
    if not voidings(app.fold, app.author.writer):
        return None
    show = _show(call(app.open, DeviceEntriesSheet, app.author.writer), "voided entries")
    return _banner("Command has voided entries of this device. They do not count.", show)


def _banner(message: str, *buttons: ft.Control, is_alarm: bool = False) -> ft.Control:
    fill, ink = (theme.ALARM, theme.ON_ALARM) if is_alarm else (theme.NOTICE, theme.ON_NOTICE)
    words = announced(text(message, 13, 600, ink, dense=metrics.is_narrow), expand=1)
    return ft.Container(
        row(ft.Icon(ft.Icons.WARNING_AMBER, ink, 16), words, *buttons, gap=6),
        bgcolor=fill,
        padding=ft.Padding.symmetric(horizontal=10, vertical=5),
    )


def _show(on_tap: OnTap, what: str = "") -> ft.Control:
    return button("Show", on_tap, Look.PRIMARY, name=f"Show {what}".strip(), height=44)


@memo
def _ToAccept(ticker: Signal, app: App) -> ft.Control:
    if not (count := app.status.to_accept):
        return ft.Container()
    show = _show(call(app.open, DevicesSheet), "waiting records")
    message = f"{plural(count, 'record')} not counted until you accept them."
    return _banner(message, show)


@memo
def _ToRelease(ticker: Signal, app: App) -> ft.Control:
    if not (count := app.status.to_release):
        return ft.Container()
    show = _show(call(app.open, ReleasesSheet), "details to release")
    return _banner(f"Details of {plural(count, 'patient')} wait for you to release them.", show)


@component
def _NewIncident(app: App, listing: Listing) -> ft.Control:
    def dismiss() -> None:
        app.dismissed_incidents.add(listing.id)
        app.redraw()

    return _banner(
        f"New {'drill' if listing.drill else 'incident'}: {listing.name}",
        _show(call(navigation.enter_listed, app, listing)),
        button("Not now", dismiss, Look.BARE, height=44),
    )
