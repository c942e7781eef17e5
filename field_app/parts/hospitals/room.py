"""Entering how many more a hospital can take, and whether it is open."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option_grid
from field_app.ui.components import Draft, call, component, use_choice, use_kept
from field_app.ui.inputs import CountsDraft, use_counts
from field_app.ui.layout import Part, beside, column, grid
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from field_app.ui.text import notice, quiet, text
from shared_models.access.jobs import Job
from shared_models.hospitals.answers import Offer, answer, last_answer
from shared_models.hospitals.decontamination import (
    Decontamination,
    decontamination_at,
    is_decontamination_asked,
    say_decontamination,
)
from shared_models.hospitals.loads import HospitalLoad, load_at
from shared_models.hospitals.status import Status, confirm_by_ms, set_status, statuses
from shared_models.incident.devices import source_of
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.triage.categories import TRANSPORTED, Category, Counts, count_typed


def remaining_in_words(load: HospitalLoad) -> str:
    left = {category: load.room[category].remaining for category in TRANSPORTED}
    return ", ".join(
        f"{'unknown' if count is None else count} {category.word}"
        for category, count in left.items()
    )


def _is_relayed(app: App, hospital: str) -> bool:
    is_at_its_door = app.job is Job.FIELD_SITE and hospital == app.party
    return hospital not in app.rights.hospitals and not is_at_its_door


@component
def AnswerForm(app: App, hospital: str, closes: bool) -> ft.Control:
    load = load_at(app.fold, hospital)
    burden = load.burden if load else Counts()
    more = use_counts(TRANSPORTED)
    own: Draft[CountsDraft | None] = use_choice(None)
    # Once a number is entered, it was given against the figures then shown, whoever leaves next.
    shown, begun = use_kept(lambda: Draft(burden)), use_kept(lambda: Draft(app.device.mark()))
    if not any(draft.value for draft in more.drafts.values()):
        shown.set(burden)
        begun.set(app.device.mark())

    def decide(fold: Fold) -> Action:
        already = own.value.counts() if own.value else shown.value
        offers: dict[Category, Offer | None] = {
            category: Offer(already=already[category], more=number)
            for category, number in more.numbers().items()
            if category
        }
        return answer(fold, hospital, offers, radio=_is_relayed(app, hospital))

    def receipt() -> str:
        now = load_at(app.fold, hospital)
        return f"answer of {hospital}. Room remaining: {remaining_in_words(now)}" if now else ""

    async def send() -> None:
        # A hospital's own form is always open, so it counts as opened when its first number was.
        saving = (
            app.submit(decide, receipt)
            if closes
            else app.record(decide, receipt, opened=begun.value)
        )
        if await saving:
            app.undone_as(f"answer of {hospital}")
            begun.set(app.device.mark())
            own.set(None)
            for draft in more.drafts.values():
                draft.set("")

    def correct() -> None:
        own.set(
            CountsDraft({category: Draft(str(shown.value[category])) for category in TRANSPORTED})
        )

    counted, recount = shown.value.in_words(), button("Count differs", correct)
    if own.value:
        recount = button("Use the app's count", call(own.set, None))
    return column(
        text("How many more can be taken?", 16, 700),
        *more.steppers(),
        quiet(
            "Besides how many, already there or on the way?"
            if own.value
            else f"Besides those already there or on the way: {counted}. A blank stays as it was."
        ),
        *(own.value.steppers() if own.value else ()),
        grid([recount, button("Send answer", send, Look.PRIMARY)]),
        _last_answer(app, hospital),
    )


def _last_answer(app: App, hospital: str) -> Part:
    """A second answer would be an update, and leave a slip in its poll's column."""
    if (given := last_answer(app.fold, hospital)) is None:
        return None
    offers = ((category, given.fact.offers.get(category)) for category in TRANSPORTED)
    more = ", ".join(f"{offer.more} {category.word}" for category, offer in offers if offer)
    what = f"answer of {app.clock(given.time_ms)}"
    take_back = call(app.take_back, [given], f"the {what}")
    undo = button("Take back", take_back, Look.BARE, name=f"Take back the {what}")
    return beside(quiet(f"The {what}: {more} more."), undo)


def status_in_words(app: App, hospital: str) -> str:
    """Blank while it is open."""
    said = next(iter(statuses(app.fold, hospital)), None)
    if said is None or said.fact.status is Status.OPEN:
        return ""
    reason = f": {said.fact.reason}" if said.fact.reason else ""
    words = (
        f"{said.fact.status.label}{reason} ({source_of(app.fold, said)}, {app.clock(said.time_ms)})"
    )
    if said.fact.status is not Status.CLOSED:
        return words
    due_ms = confirm_by_ms(said)
    verb = "NOT CONFIRMED since" if due_ms <= app.now_ms() else "Confirm by"
    return f"{words}. {verb} {app.clock(due_ms)}"


def status_choices(app: App, hospital: str) -> list[Part]:
    load, radio = load_at(app.fold, hospital), _is_relayed(app, hospital)
    now = load.status if load else Status.OPEN

    async def choose(status: Status) -> None:
        if status is Status.CLOSED:
            app.open(PromptSheet, _closure(app, hospital))
        else:
            await app.record(
                lambda fold: set_status(fold, hospital, status, radio=radio),
                lambda: _status_now(app, hospital),
            )

    words = status_in_words(app, hospital)
    hint = ". Tap Closed to confirm it." if now is Status.CLOSED else ""
    choices = option_grid({status: status.label for status in reversed(Status)}, now, choose)
    return [choices, notice(words + hint) if words else None, _decontamination(app, hospital)]


def _decontamination(app: App, hospital: str) -> Part:
    if not is_decontamination_asked(app.fold, hospital):
        return None

    async def choose(state: Decontamination) -> None:
        radio = _is_relayed(app, hospital)
        await app.record(
            lambda fold: say_decontamination(fold, hospital, state, radio=radio),
            lambda: f"decontamination at {hospital} is {decontamination_at(app.fold, hospital)}",
        )

    now = decontamination_at(app.fold, hospital)
    states = {state: f"Decon {state}" for state in reversed(Decontamination)}
    asked = text("Some patients were contaminated. Is decontamination open?", 15, 700)
    return column(asked, option_grid(states, now, choose, 2), gap=4)


def _status_now(app: App, hospital: str) -> str:
    return f"{hospital} is {statuses(app.fold, hospital)[0].fact.status.label.lower()}"


def _closure(app: App, hospital: str) -> Prompt:
    def decide(fold: Fold, typed: Typed) -> Action:
        minutes = count_typed(typed["minutes"], "Minutes") or 0
        radio = _is_relayed(app, hospital)
        return set_status(fold, hospital, Status.CLOSED, typed["reason"], minutes, radio=radio)

    closed = (
        event.fact for event in statuses(app.fold, hospital) if event.fact.status is Status.CLOSED
    )
    return Prompt(
        title=f"Close {hospital}",
        labels={"reason": "Why", "minutes": "Confirm again in (minutes)"},
        numbers=("minutes",),
        start={"minutes": "30", "reason": next((closure.reason for closure in closed), "")},
        advice=(
            "Closed means that no patient can be taken at all. Busy is diversion, or fewer places."
        ),
        decide=decide,
        verb="It is closed",
        said=lambda: _status_now(app, hospital),
    )
