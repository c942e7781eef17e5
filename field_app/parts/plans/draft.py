"""The plan being edited. Each change is kept on the device at once, so none can be lost."""

from collections.abc import Callable
from dataclasses import replace

from field_app.device.settings import Profile
from field_app.ui.app import App
from field_app.ui.components import use_kept
from shared_models import codec
from shared_models.plans import editing
from shared_models.plans.plan import Plan
from shared_models.text import digest


def plan_in_use(app: App) -> Plan:
    return app.profile.plan or app.host.start.site.plan


def drafted(app: App) -> Plan:
    return app.profile.plan_draft or plan_in_use(app)


def use_opened(app: App) -> Plan:
    """The plan as it was when the form was opened."""
    return use_kept(lambda: drafted(app))


def is_overtaken(app: App) -> bool:
    """Another plan has come into use since the draft was begun."""
    profile = app.profile
    return bool(profile.plan_draft) and profile.plan_draft_of not in ("", _id(plan_in_use(app)))


def _id(plan: Plan) -> str:
    return digest(codec.dumps(plan))


async def keep(app: App, opened: Plan, changed: Plan) -> None:
    def with_draft(profile: Profile) -> Profile:
        begun_on = profile.plan_draft_of if profile.plan_draft else _id(opened)
        return replace(profile, plan_draft=changed, plan_draft_of=begun_on)

    await app.identity.change_profile(with_draft)


async def edit(app: App, opened: Plan, change: Callable[[Plan], Plan], said: str = "") -> None:
    """Closes the sheet that made the change. Raises `FirstwaveError` if the plan would be wrong."""
    form = app.top_sheet
    await keep(app, opened, change(app.profile.plan_draft or opened))
    app.dismiss(form)
    app.receipt = None
    if said:
        app.say(said)


async def discard(app: App) -> None:
    await app.identity.change_profile(lambda profile: replace(profile, plan_draft=None))
    app.say("The changes are discarded.")


async def adopt(app: App) -> None:
    own = editing.adopted(drafted(app))
    await app.identity.change_profile(
        lambda profile: replace(profile, plan=own, plan_draft=None, plan_unsent=True)
    )
    app.device.enrolment.nudge()
    app.say("New incidents will use this plan.")
