"""What was read from a file, and which of its hospitals are old ones under a new name."""

from functools import partial

import flet as ft

from field_app.parts.plans import draft
from field_app.parts.tables.choosing import TableChoices, remarks
from field_app.plans.area import AreaChoice
from field_app.plans.hospital_row import hospital_row
from field_app.plans.settings import open_title
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, call, component, keyed, use_choice
from field_app.ui.files import read_again
from field_app.ui.layout import Part, column, grid
from field_app.ui.lists import InfoRow, Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, quiet, text
from paperwork.readers.hospital_area import Area
from paperwork.readers.plan_files import PlanFile, plans_in
from paperwork.tables.columns import Choices
from shared_models.plans import editing
from shared_models.plans.plan import NO_PLAN, Hospital, Plan
from shared_models.plans.renaming import missing_from, with_renames
from shared_models.text import plural

_SHORT_LIST = 20


@component
def PreviewSheet(app: App, guessed: PlanFile) -> ft.Control:
    shown, chosen = use_choice(guessed), use_choice("")
    read = shown.value
    found = next((plan for plan in read.plans if plan.name == chosen.value), None)
    found = found or next(iter(read.plans), NO_PLAN)
    new_names: Draft[dict[str, str]] = use_choice({})

    async def take(adds: bool) -> None:
        was = draft.drafted(app)

        def change(plan: Plan) -> Plan:
            given = {old: new for old, new in new_names.value.items() if found.hospital_named(new)}
            taken = with_renames(found, given)
            if read.is_whole:
                return editing.with_known_names(taken, plan.hospitals)
            return editing.with_table(plan, taken, adds=adds)

        title = change(was).title
        renamed = f" The plan is now titled {title}." if title != was.title else ""
        said = f"{counted} taken in.{renamed}"
        await draft.edit(app, was, change, said, is_apart=read.is_whole)
        if was.sample and not (adds or read.is_whole):
            # A table has neither, and the sample's are another county's.
            open_title(app)

    counted = plural(len(found.hospitals), "hospital")
    verb = "Take this whole plan" if read.is_whole else "Replace the hospitals"
    instead = button(verb, call(app.attempt, lambda: take(False)), Look.PRIMARY)
    besides = button("Add to them", call(app.attempt, lambda: take(True)), Look.TINTED)
    refusal = read.read.refusal if read.read else None
    area, columns = _choosing(app, shown)
    titles = {plan.name: plan.title for plan in read.plans}
    return sheet(
        app,
        "What was read",
        keyed("count", text(refusal.message if refusal else f"{counted}.", 18, 700)),
        area,
        quiet("The file holds several plans. Choose one.") if read.plans[1:] else None,
        option_grid(titles, found.name, chosen.set, 3) if read.plans[1:] else None,
        remarks(read.read.table) if read.read else None,
        keyed("renames", _Renames(draft.drafted(app), found, new_names)),
        columns,
        heading("Hospitals") if read.plans else None,
        keyed("hospitals", Rows(found.hospitals, lambda one: hospital_row(one, None), "", 40)),
        foot=grid([instead, None if read.is_whole else besides]) if read.plans else None,
        wide=True,
        tall=True,
    )


def _choosing(app: App, shown: Draft[PlanFile]) -> tuple[Part, Part]:
    """The area and the columns, for a table."""
    if (read := shown.value.read) is None:
        return None, None
    table, plan = read.table, draft.drafted(app)

    def again(choices: Choices, area: Area) -> None:
        read_again(app, shown, lambda: plans_in(table.file, choices, area, plan.time_zone))

    def with_columns(choices: Choices) -> None:
        again(choices, read.area)

    narrow = partial(again, table.choices)
    area = AreaChoice(app, read.counties, read.area, plan.length_unit, narrow)
    is_long = table.suffices and (len(table.rows) > _SHORT_LIST or len(read.counties) > 1)
    columns = TableChoices(app, table, read.rows, with_columns)
    return keyed("area", area) if is_long else None, keyed("columns", columns)


@component
def _Renames(plan: Plan, found: Plan, new_names: Draft[dict[str, str]]) -> ft.Control:
    asked = use_choice("")
    leaving = missing_from(found, plan.hospitals)
    arriving = [hospital.name for hospital in missing_from(plan, found.hospitals)]
    is_another_county = plan.sample and len(leaving) == len(plan.hospitals)

    def choose(old: str, new: str) -> None:
        others = {was: now for was, now in new_names.value.items() if was != old and now != new}
        new_names.set(others | ({old: new} if new else {}))
        asked.set("")

    def line(hospital: Hospital) -> ft.Control:
        old, new = hospital.name, new_names.value.get(hospital.name, "")
        note = f"Is now {new}" if new in arriving else "Tap if it has a new name"
        choices = {name: f"Now {name}" for name in arriving} | {"": "None of these"}
        return keyed(
            old,
            column(
                InfoRow(old, note, call(asked.set, old)),
                option_grid(choices, new, partial(choose, old), 1) if asked.value == old else None,
            ),
        )

    if not (leaving and arriving) or is_another_county:
        return column()
    return column(
        heading(f"Not in this file ({len(leaving)})"),
        quiet("One that has only been renamed keeps its devices, addresses and logs."),
        Rows(leaving, line, "", 6),
    )
