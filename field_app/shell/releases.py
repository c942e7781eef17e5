"""Command's list of the details that the morgue or a hospital asks for on its own record alone."""

import flet as ft

from field_app.device.ports import Unreachable
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, keyed, use_choice
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import Part, card, column, grid
from field_app.ui.lists import Rows
from field_app.ui.server_answers import OUT_OF_REACH, use_answer
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, notice, quiet, text
from shared_models.errors import FirstwaveError
from shared_models.patients.patient import patient_of
from shared_models.patients.wording import state_of
from shared_models.sync.waiting import Reader, Ruling
from shared_models.text import natural_order, plural

_ASK_EVERY_S = 4
_FIRST_ROWS = 5


@component
def ReleasesSheet(app: App) -> ft.Control:
    server, rulings, second_tap = app.device.server, use_choice(0), use_second_tap()
    answer = use_answer(lambda: server.readers(app.log), _ASK_EVERY_S, rulings.value)

    async def rule(reader: Reader, records: tuple[str, ...], release: bool) -> None:
        # The second tap confirms these records, and none that have come since the first.
        if release and not second_tap.confirms((reader.name, records)):
            return
        ruling = Ruling(reader=reader.name, records=records, release=release)
        try:
            await server.rule_on_release(app.log, ruling)
        except (Unreachable, FirstwaveError) as failure:
            why = failure.message if isinstance(failure, FirstwaveError) else OUT_OF_REACH
            app.say(f"Not {'released' if release else 'refused'}. {why}", failed=True)
        else:
            rulings.set(rulings.value + 1)
            app.device.ask_now(app.log)
            ruled, may = ("Released", "can now") if release else ("Refused", "cannot")
            app.say(f"{ruled}. {reader.name} {may} read those details.")

    def line(record: str) -> ft.Control:
        patient = patient_of(app.fold, record)
        return keyed(record, text(state_of(patient) if patient else "A record since deleted", 15))

    def tag_order(record: str) -> tuple[tuple[int, str], ...]:
        patient = patient_of(app.fold, record)
        return natural_order(patient.label if patient else "")

    def listed(title: str, records: tuple[str, ...]) -> list[Part]:
        rows = keyed(title, Rows(sorted(records, key=tag_order), line, "", _FIRST_ROWS))
        return [heading(f"{title} ({len(records)})"), rows] if records else []

    def release_button(reader: Reader, records: tuple[str, ...], label: str) -> ft.Control:
        on_tap = call(rule, reader, records, True)
        if second_tap.value == (reader.name, records):
            return button("Tap again to release", on_tap, Look.ALARM)
        return button(label, on_tap, Look.PRIMARY)

    def reader_card(reader: Reader) -> ft.Control:
        waiting, refused = reader.waiting, reader.refused
        choices = [
            button("Refuse", call(rule, reader, waiting, False)),
            release_button(reader, waiting, f"Release {len(waiting)}"),
        ]
        parts = column(
            text(reader.name, 17, 700),
            *listed("Waiting for you", waiting),
            grid(choices, 2) if waiting else None,
            *listed("Refused", refused),
            release_button(reader, refused, "Release after all") if refused else None,
            *listed("Released", reader.given),
            quiet(f"{plural(reader.unlisted, 'more patient')} not listed.")
            if reader.unlisted
            else None,
        )
        return keyed(reader.name, card(parts))

    readers = answer.value.readers if answer.value else ()
    return sheet(
        app,
        "Release of details",
        notice(answer.trouble) if answer.trouble else None,
        quiet(
            "The morgue reads the names of the dead, and a hospital those of its patients. "
            "Listed here are those whom nobody else has recorded so. A release cannot be undone."
        ),
        *map(reader_card, readers),
        text("Nobody has asked for any.") if answer.value and not readers else None,
        tall=True,
    )
