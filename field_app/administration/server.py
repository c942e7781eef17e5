"""The plan in use, HTTPS and backups."""

import flet as ft

from field_app.administration.calls import change, once_known, send, use_overview
from field_app.plans.editor import PlanSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button
from field_app.ui.components import call, component, use_choice
from field_app.ui.inputs import use_second_tap
from field_app.ui.layout import Part
from field_app.ui.lists import InfoRow
from field_app.ui.sheets import sheet
from field_app.ui.text import applicable, heading, joined, notice, quiet, text
from shared_models.administration import BackedUp, ListedPlan, Overview, PlanChoice
from shared_models.text import plural

_WAYS_TO_HTTPS = {
    "With your own certificate": "--host 0.0.0.0 --port 443 --cert CHAIN.pem --key KEY.pem "
    "--public-url https://HOST",
    "Behind an HTTPS proxy": "--public-url https://HOST",
    "On a laptop at the scene": "--host 0.0.0.0 --local-https",
}


def _state(overview: Overview, key: str) -> ft.Control:
    return text(next(step.state for step in overview.steps if step.key == key), 16, 600)


@component
def PlansSheet(app: App) -> ft.Control:
    shown, second_tap = use_overview(app), use_second_tap()

    async def use(plan: ListedPlan) -> None:
        listed = shown.value.plans if shown.value else ()
        sets_aside_own = plan.sample and any(own.in_use and not own.sample for own in listed)
        if sets_aside_own and not second_tap.confirms(plan):
            return
        choice = PlanChoice(name=plan.name, sample=plan.sample)
        await change(app, shown, "/plan", f"New incidents will use {plan.title}.", choice)
        app.device.enrolment.nudge()

    def line(plan: ListedPlan) -> ft.Control:
        note = joined("A sample" if plan.sample else "Your own", plural(plan.hospitals, "hospital"))
        marks = {"In use": plan.in_use, "Tap again to set your own aside": second_tap.value == plan}
        return InfoRow(plan.title, note, call(use, plan), applicable(marks))

    return sheet(
        app,
        "Your plan",
        quiet(
            "A plan has your hospitals and their first wave. Import your own table of them, "
            "or edit a sample. Tap a plan to use it for new incidents."
        ),
        *once_known(shown, lambda overview: [*map(line, overview.plans)]),
        foot=button("Edit or import", call(app.open, PlanSheet), Look.PRIMARY),
    )


@component
def HttpsSheet(app: App) -> ft.Control:
    def parts(overview: Overview) -> list[Part]:
        if overview.base_url.startswith("https:"):
            return [
                _state(overview, "https"),
                quiet("Keep this address: what a phone has stored belongs to it."),
                button("Check this device", call(app.host.tell, "visit", "ready"), Look.TINTED),
            ]
        return [
            _state(overview, "https"),
            quiet(
                "Without HTTPS a phone can neither scan live nor reopen the app offline. Stop the "
                "server, and start it again in one of these ways."
            ),
            *(
                part
                for way, options in _WAYS_TO_HTTPS.items()
                for part in (heading(way), ft.Text(f"firstwave serve {options}", selectable=True))
            ),
            notice(
                "Do this before you enrol devices. At the new address, this browser needs a "
                "new link too: run firstwave credentials enrol administrator NAME."
            ),
        ]

    return sheet(app, "HTTPS", *once_known(use_overview(app), parts))


@component
def BackupSheet(app: App) -> ft.Control:
    shown, is_working = use_overview(app), use_choice(False)

    async def back_up() -> None:
        if not is_working.value:
            is_working.set(True)
            if done := await send(app, BackedUp, "/backup"):
                app.say(f"Written and checked: {done.path}")
            is_working.set(False)

    return sheet(
        app,
        "A backup",
        *once_known(shown, lambda overview: [_state(overview, "backup")]),
        quiet(
            "This writes backup.db in the server's data folder. Copy it to another machine, and "
            "keep it as you would patients' records: erasure does not reach it. For a nightly one, "
            "schedule firstwave backup."
        ),
        foot=button("Backing up" if is_working.value else "Back up now", back_up, Look.PRIMARY),
    )
