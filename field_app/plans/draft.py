"""The plan being edited. Each change is kept on the device at once, so none can be lost."""

from collections.abc import Callable
from dataclasses import replace

from field_app.ui.app import App
from shared_models.plans.plan import Plan, plan_name_for


def plan_in_use(app: App) -> Plan:
    return app.identity.profile.plan or app.host.arrival.site.plan


def drafted(app: App) -> Plan:
    return app.identity.profile.plan_draft or plan_in_use(app)


async def edit(app: App, change: Callable[[Plan], Plan], said: str = "") -> None:
    """Closes the sheet that made the change. Raises `FirstwaveError` if the plan would be wrong."""
    changed = change(drafted(app))
    await app.identity.change_profile(lambda each: replace(each, plan_draft=changed))
    app.close()
    app.receipt = None
    if said:
        app.say(said)


async def discard(app: App) -> None:
    await app.identity.change_profile(lambda each: replace(each, plan_draft=None))
    app.say("The changes are discarded.")


async def adopt(app: App) -> None:
    """Whoever adopts a sample's figures has taken them as their own."""
    plan = drafted(app)
    own = replace(
        plan, name=plan_name_for(plan.title), sample=False, note="" if plan.sample else plan.note
    )
    await app.identity.change_profile(
        lambda each: replace(each, plan=own, plan_draft=None, plan_unsent=True)
    )
    app.station.enrolment.nudge()
    app.say("New incidents will use this plan.")
