"""The plan being edited. Each change is kept on the device at once, so none can be lost."""

from collections.abc import Callable
from dataclasses import replace

from field_app.device.settings import Profile
from field_app.ui.app import App
from field_app.ui.components import use_kept
from shared_models.access.roles import PLANNERS
from shared_models.plans import editing
from shared_models.plans.plan import Plan, plan_id
from shared_models.plans.renaming import missing_from

_LEAVING_NAMED = 4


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
    return bool(profile.plan_draft) and profile.plan_draft_of not in ("", plan_id(plan_in_use(app)))


def doubt(app: App) -> str:
    """What using the draft would lose, for which it takes a second tap. Blank if nothing."""
    profile, in_use = app.profile, plan_in_use(app)
    if profile.plan_draft is None:
        return ""
    if is_overtaken(app):
        return (
            f"Someone has changed the plan in use, {in_use.title}, since you began "
            "these changes. Using yours replaces theirs. Discard yours to see it."
        )
    if in_use.sample:
        is_set_aside = profile.own_plan and profile.enrolled_as & PLANNERS
        lost = "The server keeps a plan of your own besides this sample. Using this one erases it."
        return lost if is_set_aside else ""
    doubts = []
    if profile.plan_draft_is_apart:
        doubts.append(f"This replaces the whole of {in_use.title}, which may be newer.")
    if leaving := [gone.name for gone in missing_from(profile.plan_draft, in_use.hospitals)]:
        named = ", ".join(leaving[:_LEAVING_NAMED])
        more = f" and {len(leaving) - _LEAVING_NAMED} more" if leaving[_LEAVING_NAMED:] else ""
        doubts.append(
            f"This leaves out {named}{more}, whose devices will show no patients of new incidents."
        )
    return " ".join(doubts)


async def keep(app: App, opened: Plan, changed: Plan, *, is_apart: bool = False) -> None:
    def with_draft(profile: Profile) -> Profile:
        is_begun = profile.plan_draft is not None
        return replace(
            profile,
            plan_draft=changed,
            plan_draft_of=profile.plan_draft_of if is_begun else plan_id(opened),
            plan_draft_is_apart=is_apart or (is_begun and profile.plan_draft_is_apart),
        )

    await app.identity.change_profile(with_draft)


async def edit(
    app: App,
    opened: Plan,
    change: Callable[[Plan], Plan],
    said: str = "",
    *,
    is_apart: bool = False,
) -> None:
    """Closes the sheet that made the change. Raises `FirstwaveError` if the plan would be wrong."""
    form = app.top_sheet
    await keep(app, opened, change(app.profile.plan_draft or opened), is_apart=is_apart)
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
        lambda profile: replace(
            profile,
            plan=own,
            plan_draft=None,
            plan_unsent=True,
            plan_replaces=profile.plan_replaces if profile.plan_unsent else profile.own_plan,
        )
    )
    app.device.enrolment.nudge()
    app.say("New incidents will use this plan.")
