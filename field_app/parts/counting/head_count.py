"""Entering the head count of a sector or of the whole scene."""

import flet as ft

from field_app.ui.app import App
from field_app.ui.buttons import Look, button, option
from field_app.ui.components import (
    Draft,
    call,
    component,
    keyed,
    use_choice,
    use_draft,
    use_kept,
    use_watching,
    values_of,
)
from field_app.ui.inputs import CountsDraft, Field, Tick, use_counts
from field_app.ui.layout import column, grid
from field_app.ui.prompts import save_button
from field_app.ui.sheets import sheet
from field_app.ui.text import announced, notice, quiet, text
from shared_models.counting.head_counts import HeadCount, Scope, head_counts
from shared_models.counting.sectors import scene_count, sector_named, sector_names
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from shared_models.overview.recount import WHOLE_SCENE, Recount, has_anyone_left, place_to_count
from shared_models.overview.totals import totals
from shared_models.triage.categories import RARE, TRANSPORTED, Category, Counts


def _title(place: str) -> str:
    return place or "Whole scene"


def _last(fold: Fold, place: str | None) -> HeadCount | None:
    if place is None:
        return None
    return sector_named(fold, place).head_count if place else scene_count(fold, None)


def _start(fold: Fold, place: str | None) -> Counts:
    """Once anyone has left, the living in the last count would suit only one of the two answers."""
    counts = last.counts if (last := _last(fold, place)) else Counts()
    return Counts(deceased=counts.deceased) if has_anyone_left(fold) else counts


@component
def HeadCountSheet(app: App, sector: str | None = None, radioed: bool = False) -> ft.Control:
    """With no `sector`, it opens on the place that this device counted last."""
    likely = use_kept(lambda: place_to_count(app.fold, app.author.writer, app.membership.sector))
    chosen, is_new, new_name = use_choice(sector or likely), use_choice(False), use_choice("")
    place = (new_name.value.strip() or None) if is_new.value else chosen.value
    started = use_draft(_start(app.fold, place))
    rare = [kind for kind in (*RARE, None) if _is_reported(app.fold, kind)]
    rare += [Category.NOT_BREATHING] * (Category.NOT_BREATHING in app.categories)
    draft = use_counts((*TRANSPORTED, Category.DECEASED, *rare), started.value)
    radio, last = use_draft(radioed), _last(app.fold, place)

    def choose(name: str | None) -> None:
        """What has been typed stays, since it was the place that was wrong."""
        start, was = _start(app.fold, name), started.value
        for kind, field in draft.drafts.items():
            if field.value == str(was[kind] or ""):
                field.set(str(start[kind] or ""))
        started.set(start)
        chosen.set(name)
        is_new.set(name is None)

    named = dict.fromkeys((*sector_names(app.fold), app.membership.sector, WHOLE_SCENE))
    choices = [option(_title(name), name == chosen.value, call(choose, name)) for name in named]
    choices.append(option("New sector", is_new.value, call(choose, None)))
    earlier = (
        last and f"Last counted {app.when_and_who(last.source)}: {last.source.fact.in_words()}."
    )
    return sheet(
        app,
        "Head count: where?" if place is None else f"Head count: {_title(place)}",
        grid(choices, (4 if len(choices) == 4 else 3) if app.is_phone else 5),
        keyed("name", Field(new_name, "The sector's name")) if is_new.value else None,
        notice("This is everyone, in every sector.") if place == WHOLE_SCENE else None,
        keyed("counts", grid(draft.steppers(), 1 if app.is_phone else 2)),
        quiet(
            f"Count everyone, tagged or not, with those now in treatment. {earlier or ''}".strip()
        ),
        Tick(radio, "Heard on the radio"),
        foot=_Saving(app, place, draft, radio),
        width=680,
    )


def _is_reported(fold: Fold, category: Category | None) -> bool:
    counted = (count for scope in (Scope.SCENE, Scope.SECTOR) for count in head_counts(fold, scope))
    return any(count.counts[category] for count in counted)


@component
def _Saving(app: App, place: str | None, draft: CountsDraft, radio: Draft[bool]) -> ft.Control:
    """Each way to save says what the total will become."""
    use_watching(*draft.drafts.values())
    tapped, asks_basis = use_draft(False), has_anyone_left(app.fold)

    def recount(fold: Fold, is_of_here: bool) -> Recount:
        numbers = draft.numbers()
        if place is None:
            raise FirstwaveError("Say which place was counted.")
        if not (
            numbers.keys() - {Category.DECEASED} if asks_basis else numbers or _last(fold, place)
        ):
            raise FirstwaveError("Enter a number for at least one category. 0 is nobody.")
        return Recount(place, draft.counts(), is_of_here, radio.value)

    def total_after(is_of_here: bool) -> str:
        try:
            return str(recount(app.fold, is_of_here).total_after(app.fold))
        except FirstwaveError:
            return ""

    async def save(is_of_here: bool) -> None:
        def said() -> str:
            basis = (" still here" if is_of_here else " in all") if asks_basis else ""
            figures = totals(app.fold)
            counted = f"{_title(place or '')}, head count of {draft.counts().total}{basis}"
            return (
                f"{counted}. Total {figures.total_range}, {figures.still_on_scene_range} on scene"
            )

        tapped.set(is_of_here)
        if await app.submit(lambda fold: recount(fold, is_of_here).decide(fold), said):
            app.undone_as(f"the head count of {_title(place or '')}")

    # A preview refolds the totals twice over, so it is made only when something has changed.
    previews = ft.use_memo(
        lambda: {basis: total_after(basis) for basis in {False, asks_basis}},
        [place, values_of(draft.drafts), len(app.fold.events)],
    )
    now = f"The total is now {totals(app.fold).total_range}."
    if not asks_basis:
        becomes = previews[False] and f" It will be {previews[False]}."
        saving = save_button(app, "Save head count", call(save, False))
        return column(announced(text(now + becomes, 14, 600)), saving, gap=4)

    def answer(label: str, is_of_here: bool) -> ft.Control:
        if app.asks_again and tapped.value == is_of_here:
            return button(f"{label}: tap again", call(save, is_of_here), Look.ALARM)
        words = f"{label}\nTotal {previews[is_of_here]}" if previews[is_of_here] else label
        return button(words, call(save, is_of_here), Look.TINTED, name=words.replace("\n", ". "))

    question = text(f"{now} Does this count include those who have left?", 14, 600)
    return column(question, grid([answer("In all", False), answer("Still here", True)]), gap=4)
