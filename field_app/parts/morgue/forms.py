"""The forms of the chain of custody."""

from collections.abc import Callable
from typing import TypeVar

from field_app.ui.app import App
from field_app.ui.prompts import Prompt, PromptSheet, Typed
from shared_models.details.notes import Values
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.morgue import commands
from shared_models.morgue.chain import ItemKind
from shared_models.morgue.custody import Body, Charge, charge_of, custody_outcome, last_holder
from shared_models.patients.search import unused_tag
from shared_models.patients.tags import clean_tag

C = TypeVar("C", bound=Charge)


def _about(
    app: App, charge: C, command: Callable[[Fold, Author, C, Values], Action]
) -> Callable[[Fold, Typed], Action]:
    def decide(fold: Fold, typed: Typed) -> Action:
        now = charge_of(fold, charge.id)
        if not isinstance(now, type(charge)):
            raise FirstwaveError("That record has been taken back.")
        return command(fold, app.author, now, typed)

    return decide


def open_pronouncement(app: App, body: Body) -> None:
    def pronounce(fold: Fold, author: Author, now: Body, typed: Values) -> Action:
        at = app.time_typed(typed["time"])
        time = app.clock(at.time_ms) if typed["time"].strip() else ""
        return commands.pronounce(fold, author, now, {**typed, "time": time}) + at.question

    form = Prompt(
        title=f"Pronounce {body.label}",
        labels={"by": "Pronounced by", "time": "Time, if not now"},
        advice="Being found dead is not a pronouncement. Name the person with that authority.",
        decide=_about(app, body, pronounce),
        said=f"{body.label} is pronounced",
    )
    app.open(PromptSheet, form)


def open_handover(app: App, charge: Charge) -> None:
    holder = last_holder(charge, app.details) or app.profile.name
    form = Prompt(
        title=f"Hand over {charge.label}",
        labels={"from": "From", "to": "To"},
        start={"from": holder},
        advice="Give each person's name and agency.",
        decide=_about(app, charge, commands.hand_over),
        said=f"{charge.label} handed over",
    )
    app.open(PromptSheet, form)


def open_removal(app: App, charge: Charge) -> None:
    holder = last_holder(charge, app.details) or app.profile.name
    form = Prompt(
        title=f"Authorisation for {charge.label}" if charge.removals else f"Remove {charge.label}",
        labels={"coroner": "Coroner or deputy", "reference": "Case number", "to": "Released to"},
        start={"to": holder} if charge.removals else {},
        advice="Nothing leaves the scene without the coroner's authorisation. If it has left "
        "anyway, leave the coroner blank: it is recorded, and flagged.",
        decide=_about(app, charge, commands.remove),
        verb="Save" if charge.removals else "Record the removal",
        said=lambda: custody_outcome(charge_of(app.fold, charge.id) or charge),
    )
    app.open(PromptSheet, form)


def open_item(app: App, kind: ItemKind, body: Body | None = None) -> None:
    async def keep(typed: Typed) -> None:
        tag, with_body = (
            clean_tag(typed.pop("tag")) or unused_tag(app.fold, app.author),
            body.record if body else None,
        )
        await app.submit(
            lambda fold: commands.list_item(fold, app.author, kind, tag, with_body, typed),
            f"{kind.label.lower()} listed. Its bag is {tag}",
        )

    form = Prompt(
        title=f"{kind.label} with {body.label}" if body else f"{kind.label} found alone",
        labels={"description": "What it is", "location": "Original location", "tag": "Tag, if any"},
        advice="With no tag, it gets an id to write on its bag. It never counts as a patient.",
        keep=keep,
    )
    app.open(PromptSheet, form)
