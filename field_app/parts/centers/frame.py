"""A center's screen: panels side by side where they fit, and as tabs where they do not."""

from collections.abc import Callable, Mapping

import flet as ft

from field_app.parts.centers.editor import open_entry
from field_app.parts.centers.incidents import IncidentsSheet
from field_app.parts.centers.view import center_of
from field_app.parts.freshness.age import stale_note
from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid, option_grid
from field_app.ui.components import Draft, call, component, keyed, use_kept
from field_app.ui.double_taps import OnTap
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import Part, card, column, scroller
from field_app.ui.metrics import metrics
from field_app.ui.sheets import ReceiptBar, halves, panels, sheet
from field_app.ui.text import named, notice, quiet, text
from shared_models.centers.activations import last_endings
from shared_models.centers.forms import Center, Entries
from shared_models.centers.state import counted_incidents, leaves_out_a_real_incident, stand_down
from shared_models.log.action import Action
from shared_models.log.fold import Fold

Panels = Mapping[str, Callable[[], list[Part]]]


def framed(app: App, tab: Draft[str], pages: Panels, tools: Mapping[str, OnTap]) -> ft.Control:
    buttons, stale = button_grid(tools), stale_note(app)
    if not metrics.is_wide:
        shown = tab.value or next(iter(pages))
        top = keyed("tabs", option_grid({page: page for page in pages}, shown, tab.set, of="tab"))
        foot = keyed("tools", buttons)
        receipt = keyed("receipt", ReceiptBar(app, app.receipt)) if app.receipt else None
        if metrics.is_narrow or app.is_sideways:
            return column(scroller(top, stale, *pages[shown](), foot), receipt, expand=1)
        body = keyed(shown, scroller(stale, *_sound(app), *pages[shown]()))
        return column(top, body, receipt, foot, expand=1)
    cards = keyed("panels", panels(*(page() for page in pages.values())))
    hint = "" if app.has_sound else "Click anywhere once, so that alerts can sound."
    receipt = keyed("receipt", ReceiptBar(app, app.receipt, hint))
    return column(stale, cards, halves(receipt, buttons), expand=1)


def _sound(app: App) -> list[Part]:
    return [] if app.has_sound else [quiet("Tap anywhere once, so that alerts can sound.")]


def activation_card(
    app: App, center: Center, form: Entries, state: str, note: str, ending: OnTap
) -> ft.Control:
    entry = form.lines()[0][1]
    change = call(open_entry, app, form, "", entry)
    buttons = button_grid({"Activate": change}, look=Look.PRIMARY, height=48)
    if entry:
        label = f"Incidents: {len(counted_incidents(center)) or 'none'} counted"
        choose = button(label, call(app.open, IncidentsSheet), Look.TINTED, height=48)
        buttons = column(button_grid({"Change": change, "Stand down": ending}, height=48), choose)
    words = column(text(state, 18, 700), quiet(note) if note else None, gap=2)
    warning = notice("A real incident is running. These forms leave it out while this is a drill.")
    is_missed = leaves_out_a_real_incident(center)
    content = column(named(f"{state}. {note}", words), warning if is_missed else None, buttons)
    return keyed("activation", card(content, colour=theme.SHADE))


@component
def StandDownSheet(
    app: App, body: Callable[[], list[Part]], open_matters: Callable[[], list[str]]
) -> ft.Control:
    second_tap, earlier = use_second_tap(), use_kept(lambda: last_endings(app.fold))

    def decide(fold: Fold) -> Action:
        return stand_down(center_of(app)) if last_endings(fold) == earlier else Action()

    end = call(app.submit, decide, "the activation has ended")

    if last_endings(app.fold) != earlier:
        return sheet(app, "Stand down", notice("This activation has been ended already."))
    return sheet(
        app,
        "Stand down",
        *map(notice, open_matters()),
        quiet(
            "Ending clears the positions, checklists and forms for the next activation. Nothing is "
            "deleted: print it later from Forms. Requests stay listed until they are settled "
            "or released."
        ),
        *body(),
        foot=second_tap.button("End the activation", "Tap again to end it", end),
    )
