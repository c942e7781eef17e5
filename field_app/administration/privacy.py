"""Who has read personal details, and how long those are kept."""

import flet as ft

from field_app.administration.calls import ask, change, once_known, use_overview, when
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_draft
from field_app.ui.inputs import Field, use_second_tap
from field_app.ui.layout import Part, column
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.server_answers import use_answer
from field_app.ui.sheets import sheet
from field_app.ui.text import joined, quiet, text
from shared_models.administration import Overview, Reading, Readings, RetentionRequest
from shared_models.errors import FirstwaveError
from shared_models.text import plural
from shared_models.triage.categories import count_typed

_ASK_EVERY_S = 30
_DETAILS_SHOWN = 12


@component
def ReadingsSheet(app: App) -> ft.Control:
    shown = use_answer(lambda: ask(app, Readings, "/readings"), _ASK_EVERY_S)

    def line(reading: Reading) -> ft.Control:
        note = joined(when(app, reading.time_ms), reading.where, reading.in_words(_DETAILS_SHOWN))
        return InfoRow(f"{reading.reader}, {reading.device[:4].upper()}", note, None)

    return sheet(
        app,
        "Who read details",
        quiet(
            "Each time that a device was given a name, a description, an inquiry, morgue "
            "particulars or a form's personal fields. These are the latest; firstwave readings "
            "lists all."
        ),
        *once_known(shown, lambda found: [Rows(found.readings, line, "Nobody yet.")]),
        wide=True,
        tall=True,
    )


@component
def RetentionSheet(app: App) -> ft.Control:
    shown, typed, second_tap = use_overview(app), use_draft(""), use_second_tap()

    async def save() -> None:
        if (days := count_typed(typed.value, "The days")) is None:
            raise FirstwaveError("Type the number of days, or 0 to keep details.")
        if not days or second_tap.confirms(days):
            await change(
                app, shown, "/retention", "The period is set.", RetentionRequest(days=days)
            )

    def parts(overview: Overview) -> list[Part]:
        erased = f"erased after {plural(overview.retain_days, 'quiet day')}"
        return [
            text(f"Personal details are {erased if overview.retain_days else 'kept'}.", 16, 600)
        ]

    again = ("Tap again to erase older ones", Look.ALARM)
    verb, look = again if second_tap.value else ("Save", Look.PRIMARY)
    return sheet(
        app,
        "Retention",
        column(*once_known(shown, parts)),
        quiet(
            "Names, notes and photos of an incident with no record for this long are erased from "
            "the server and from devices, for good. The counts and the log stay. 0 keeps them."
        ),
        keyed("days", Field(typed, "Days", is_number=True)),
        foot=button(verb, call(app.attempt, save), look),
    )
