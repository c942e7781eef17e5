"""A center's screen: panels side by side where they fit, and as tabs where they do not."""

from collections.abc import Callable, Mapping

import flet as ft

from field_app.parts.centers.editor import open_entry
from field_app.parts.freshness.age import stale_note
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import Draft, call, component, keyed, use_kept
from field_app.ui.inputs import use_second_tap
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, sheet
from field_app.ui.taps import OnTap
from field_app.ui.widgets import (
    Look,
    Part,
    button,
    card,
    column,
    grid,
    named,
    notice,
    option,
    quiet,
    row,
    text,
)
from shared_models.centers.activations import end_activation, endings
from shared_models.centers.forms import Center, Entries
from shared_models.centers.state import leaves_out_a_real_incident
from shared_models.log.action import Action
from shared_models.log.fold import Fold

_SIDE_BY_SIDE_FROM = 960

Panels = Mapping[str, Callable[[], list[Part]]]


def framed(app: App, tab: Draft[str], panels: Panels, tools: Mapping[str, OnTap]) -> ft.Control:
    buttons = [button(*entry, Look.TINTED) for entry in tools.items()]
    stale = stale_note(app)
    if metrics.span < _SIDE_BY_SIDE_FROM:
        shown = tab.value or next(iter(panels))
        tabs = [option(panel, panel == shown, call(tab.set, panel), of="tab") for panel in panels]
        top = keyed("tabs", grid(tabs, len(tabs)))
        foot = keyed("tools", grid(buttons, len(buttons)))
        receipt = keyed("receipt", ReceiptBar(app, app.receipt)) if app.receipt else None
        if metrics.is_narrow or app.is_sideways:
            return column(
                column(top, stale, *panels[shown](), foot, expand=1, scroll=True), receipt, expand=1
            )
        body = keyed(shown, column(stale, *_sound(app), *panels[shown](), expand=1, scroll=True))
        return column(top, body, receipt, foot, expand=1)
    cards = [card(column(*panel(), expand=1, scroll=True), expand=1) for panel in panels.values()]
    hint = "" if app.has_sound else "Click anywhere once, so that alerts can sound."
    foot = row(
        ft.Container(keyed("receipt", ReceiptBar(app, app.receipt, hint)), expand=1),
        ft.Container(grid(buttons, len(buttons)), expand=1),
        gap=12,
    )
    return column(stale, keyed("panels", row(*cards, gap=12, expand=1, fill=True)), foot, expand=1)


def _sound(app: App) -> list[Part]:
    return [] if app.has_sound else [quiet("Tap anywhere once, so that alerts can sound.")]


def activation_card(
    app: App, center: Center, form: Entries, state: str, note: str, ending: OnTap
) -> ft.Control:
    entry = form.lines()[0][1]
    change = call(open_entry, app, form, "", entry)
    buttons = [
        button(
            "Change" if entry else "Activate",
            change,
            Look.TINTED if entry else Look.PRIMARY,
            height=48,
        )
    ]
    buttons += [button("Stand down", ending, Look.TINTED, height=48)] if entry else []
    words = column(text(state, 18, 700), quiet(note) if note else None, gap=2)
    warning = notice("A real incident is running. These forms leave it out while this is a drill.")
    return keyed(
        "activation",
        card(
            column(
                named(f"{state}. {note}", words),
                warning if leaves_out_a_real_incident(center) else None,
                grid(buttons, len(buttons)),
            ),
            colour=theme.SHADE,
        ),
    )


@component
def StandDownSheet(
    app: App, body: Callable[[], list[Part]], open_matters: Callable[[], list[str]]
) -> ft.Control:
    second_tap, earlier = use_second_tap(), use_kept(lambda: len(endings(app.fold)))

    def decide(fold: Fold) -> Action:
        has_ended = len(endings(fold)) > earlier
        return Action() if has_ended else end_activation(fold, app.membership.follows)

    async def end() -> None:
        if second_tap.confirms("end"):
            await app.submit(decide, "the activation has ended")

    if len(endings(app.fold)) > earlier:
        return sheet(app, "Stand down", notice("This activation has been ended already."))
    return sheet(
        app,
        "Stand down",
        *map(notice, open_matters()),
        quiet(
            "Ending clears the positions, checklists and forms for the next activation. Nothing is "
            "deleted: print it later from Forms. Open requests stay open."
        ),
        *body(),
        foot=button("Tap again to end it", end, Look.ALARM)
        if second_tap.value
        else button("End the activation", end, Look.PRIMARY),
    )
