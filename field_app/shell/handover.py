"""Handing records to another device, and taking them, with no network."""

import asyncio

import flet as ft

from field_app.parts.tags.entry import scan_button
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_choice, use_kept
from field_app.ui.files import download, read_chosen
from field_app.ui.inputs import Tick
from field_app.ui.layout import grid
from field_app.ui.qr import code_side, qr_code
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, notice, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.sync.hand_over import (
    CodeCollector,
    HandOver,
    as_codes,
    as_file,
    pack,
    read_hand_over,
)
from shared_models.text import plural

_SHOWN_S = 0.6


@component
def HandOverSheet(app: App) -> ft.Control:
    everything, waiting = use_choice(False), app.device.waiting(app.log)

    def packed(*, photos: bool) -> HandOver:
        copy = app.local_log.working_copy
        hand_over = pack(copy, app.incident_name, everything=everything.value, photos=photos)
        if not (hand_over.events or hand_over.details):
            raise FirstwaveError("Nothing is waiting here. Tick the box to give all records.")
        return hand_over

    async def show() -> None:
        app.open(_CodesSheet, as_codes(packed(photos=False)))

    async def save() -> None:
        name = f"firstwave-records-{app.clock(app.now_ms()).replace(':', '')}.json"
        download(app, name, "application/json", as_file(packed(photos=True)))

    async def take_file() -> None:
        if hand_over := await read_chosen(app, lambda name, data: read_hand_over(data)):
            await _take(app, hand_over)

    def scan() -> None:
        app.scanner.is_on = True
        app.open(TakeCodesSheet, "")

    codes = button("Show as codes", call(app.attempt, show), Look.PRIMARY)
    file = button("Open their file", call(app.attempt, take_file), Look.TINTED)
    return sheet(
        app,
        "Sync with no signal",
        quiet(
            "With no network, another device can count your records and send them on. They stay "
            "here too."
        ),
        heading(f"Give: {plural(waiting, 'entry', 'entries')} not sent yet"),
        Tick(everything, "Also all that has been sent, without its names and notes"),
        grid([codes, button("Save as a file", call(app.attempt, save), Look.TINTED)]),
        quiet("Both can hold names, and are not encrypted. Only the file holds photos."),
        heading("Take from another device"),
        grid([button("Scan their codes", scan, Look.PRIMARY), file]),
    )


@component
def _CodesSheet(app: App, codes: list[str]) -> ft.Control:
    shown = use_choice(0)

    async def turn() -> None:
        await asyncio.sleep(_SHOWN_S)
        shown.set((shown.value + 1) % len(codes))

    ft.use_effect(turn, [shown.value])
    side = code_side(app, 480, spare=0 if app.is_sideways else 102)
    return sheet(
        app,
        "Show this to their camera",
        qr_code(codes[shown.value], side, "QR code of your records"),
        text(f"Code {shown.value + 1} of {len(codes)}", 16, 700, centred=True),
        quiet(
            "On their device: Menu, Sync with no signal, Scan their codes. Hold still until it "
            "says Saved."
        ),
    )


@component
def TakeCodesSheet(app: App, first: str) -> ft.Control:
    """`first` is a code that was scanned before this opened."""
    collector, seen = use_kept(CodeCollector), use_choice(0)

    async def hear(code: str) -> None:
        is_done = collector.total and len(collector.pieces) == collector.total
        if is_done and collector.run in code:
            return
        hand_over = collector.take(code)
        seen.set(seen.value + 1)
        if hand_over:
            await _take(app, hand_over)

    async def begin() -> None:
        if first:
            await app.attempt(lambda: hear(first))

    ft.use_effect(begin, [])
    app.hear_scans(lambda code: app.attempt(lambda: hear(code)), in_sheet=True)
    got, total = len(collector.pieces), collector.total
    return sheet(
        app,
        "Scan their codes",
        text(f"{got} of {plural(total, 'code')} read", 20, 700) if total else None,
        ft.ProgressBar(got / total, bar_height=8) if total else None,
        None if total else notice("Point the camera at the other device's screen, and hold still."),
        foot=scan_button(app)
        if not total or got < total
        else button("Done", call(_done, app), Look.PRIMARY),
    )


def _done(app: App) -> None:
    app.sheets, app.scanner.is_on = [], False
    app.redraw()


async def _take(app: App, hand_over: HandOver) -> None:
    count = await app.device.take_hand_over(hand_over)
    new = plural(count, "new entry", "new entries") + (
        f" of {hand_over.name}" if hand_over.log != app.log else ""
    )
    if app.device.store.failing:
        app.say(f"Not saved: {new}", failed=True)
    else:
        app.say(f"Saved: {new}" if count else "Saved already: this device had every entry.")
