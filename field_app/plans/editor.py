"""Making and editing a plan."""

import flet as ft

from field_app.parts.hospitals.editor import HospitalEditor
from field_app.parts.plans import draft
from field_app.plans.checklists import ChecklistsSheet
from field_app.plans.hospital_row import hospital_row
from field_app.plans.preview import PreviewSheet
from field_app.plans.settings import LevelsSheet, RulesSheet, open_title
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component
from field_app.ui.files import download, read_chosen
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import grid
from field_app.ui.lists import Rows
from field_app.ui.sheets import sheet
from field_app.ui.text import heading, joined, notice, quiet, text
from paperwork.readers.hospital_area import Area
from paperwork.readers.plan_files import PlanFile, plans_in, saved_plan
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models import codec
from shared_models.access.roles import PLANNERS
from shared_models.plans import editing
from shared_models.plans.plan import PLAN_VERSION, Hospital, Plan
from shared_models.plans.renaming import as_edited


@component
def PlanSheet(app: App) -> ft.Control:
    plan, profile = draft.drafted(app), app.profile
    is_changed, second_tap = profile.plan_draft is not None, use_second_tap()
    # A plan that comes between the two taps is asked about afresh.
    asked = ("adopt", profile.own_plan)

    async def adopt() -> None:
        if not draft.doubt(app) or second_tap.confirms(asked):
            await draft.adopt(app)

    async def begin() -> None:
        blank = Plan(v=PLAN_VERSION, name="plan", title="Our plan", time_zone=plan.time_zone)
        await draft.keep(app, plan, blank, is_apart=True)
        open_title(app)

    def line(hospital: Hospital) -> ft.Control:
        return hospital_row(hospital, call(_open_hospital, app, hospital))

    def as_guessed(name: str, data: bytes) -> PlanFile:
        saved = saved_plan(name, data)
        return saved or plans_in(TableFile(name, data), Choices(), Area(), plan.time_zone)

    async def take_file() -> None:
        if read := await read_chosen(app, as_guessed):
            app.open(PreviewSheet, read)

    actions = {
        "Title and time zone": call(open_title, app),
        "Protocols and rules": call(app.open, RulesSheet),
        f"Levels ({len(plan.levels)})": call(app.open, LevelsSheet),
        "Checklists": call(app.open, ChecklistsSheet),
        "Import a file": take_file,
        "Save as a file": call(
            download, app, f"{plan.name}.json", "application/json", codec.dumps(plan).encode()
        ),
    }
    last = button("Start a new plan", begin, Look.TINTED)
    if is_changed:
        discard = call(draft.discard, app)
        last = second_tap.button("Discard changes", "Tap again to discard", discard, Look.TINTED)
    foot = button("Use this plan for new incidents", adopt, Look.PRIMARY)
    if second_tap.value == asked:
        foot = button("Tap again to replace the plan", adopt, Look.ALARM)
    return sheet(
        app,
        "Plan",
        text(joined(plan.title, plan.time_zone), 17, 700),
        notice(_standing(app)),
        grid(
            [*(button(label, on_tap, Look.TINTED) for label, on_tap in actions.items()), last],
            2 if app.is_phone else 3,
        ),
        heading(f"Hospitals ({len(plan.hospitals)})"),
        quiet("List the nearest first: advice goes by this order where it has no distance."),
        Rows(plan.hospitals, line, "None yet.", 40),
        button("Add a hospital", call(_open_hospital, app, None), icon=ft.Icons.ADD),
        foot=foot if is_changed else None,
        wide=True,
        tall=True,
    )


def _standing(app: App) -> str:
    profile = app.profile
    if doubt := draft.doubt(app):
        return doubt
    if profile.plan_draft:
        alone = "on this device alone, which is not the agency's"
        where = "on every enrolled device" if profile.enrolled_as & PLANNERS else alone
        return (
            f"These changes are not in use yet. Using them applies {where}. "
            "Open incidents keep their own plan."
        )
    if profile.plan_unsent:
        refusal = app.device.enrolment.plan_refusal
        return (
            "In use on this device. "
            f"The server does not have it{f': {refusal}' if refusal else ' yet.'}"
        )
    return f"In use for new incidents. {draft.plan_in_use(app).note}".strip()


def _open_hospital(app: App, was: Hospital | None) -> None:
    opened = draft.drafted(app)

    async def keep(now: Hospital | None) -> None:
        if was and now:
            now = as_edited(was, now, draft.plan_in_use(app))
        await draft.edit(app, opened, lambda plan: editing.with_hospital(plan, was, now))

    async def move(by: int) -> None:
        await draft.edit(app, opened, lambda plan: editing.with_hospital_moved(plan, was, by))

    more = {
        "Move up": call(move, -1),
        "Move down": call(move, 1),
        "Remove this hospital": call(keep, None),
    }
    app.open(HospitalEditor, was, keep, more if was else {})
