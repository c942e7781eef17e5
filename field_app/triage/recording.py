"""What the triage screen's taps and scans record."""

from dataclasses import dataclass
from functools import partial

from field_app.tags.entry import OnTag, new_tag, take_tag
from field_app.triage.guided import GuidedSheet
from field_app.ui.app import App
from field_app.ui.components import Draft
from field_app.ui.inputs import SecondTap
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_tagged
from shared_models.patients.tags import tag_preview
from shared_models.patients.traits import Trait, trait_of
from shared_models.triage.categories import Category, category_word
from shared_models.triage.commands import find, own_entries, tally, triage, undo_entry
from shared_models.triage.protocols import Guided


@dataclass(frozen=True)
class Recorder:
    app: App
    typed: Draft[str]
    scanned: Draft[str]
    """The tag that was last scanned or issued, until it has a category."""
    second_tap: SecondTap

    @property
    def tag(self) -> str:
        """Whom the next tap is about. Blank is a tally."""
        has_record = self.scanned.value and patient_tagged(self.app.fold, self.scanned.value)
        return self.scanned.value if has_record else tag_preview(self.typed.value)

    def clear(self) -> None:
        self.typed.set("")
        self.scanned.set("")

    async def take(self, tag: str, said: str = "") -> None:
        app, sector = self.app, self.app.membership.sector
        self.typed.set("")
        self.scanned.set(tag)
        if patient_tagged(app.fold, tag):
            app.say(f"{tag} is known. Tap a category to re-triage.")
        else:
            await app.record(
                lambda fold: find(fold, app.author, tag, sector), said or f"{tag}, new"
            )

    async def hear(self, text: str) -> None:
        """Whatever comes of this scan, the next tap is not about the patient before it."""
        self.clear()
        await take_tag(self.app, text, self.take, typed=False)

    def resume(self, tag: str) -> None:
        """After an undo, the next tap is the right category for the same patient."""
        self.clear()
        (self.scanned if patient_tagged(self.app.fold, tag) else self.typed).set(tag)

    async def enter(self) -> None:
        await take_tag(self.app, self.typed.value, self.take)

    async def issue(self) -> None:
        tag = new_tag(self.app)
        await self.take(tag, f"write {tag} on tape")

    async def choose(self, category: Category) -> None:
        if not self.tag:
            await self._record("", category)
        elif category is not Category.DECEASED or self.second_tap.confirms(self.tag):
            await self._with_tag(lambda tag: self._record(tag, category))

    async def guide(self) -> None:
        async def open_for(tag: str) -> None:
            known = patient_tagged(self.app.fold, tag)
            age_group = trait_of(known, Trait.AGE_GROUP) if known else None
            self.app.open(GuidedSheet, tag or "no tag", age_group, partial(self._record, tag))

        await (self._with_tag(open_for) if self.tag else open_for(""))

    async def _with_tag(self, on_tag: OnTag) -> None:
        is_checked = self.tag == self.scanned.value
        await (on_tag(self.tag) if is_checked else take_tag(self.app, self.typed.value, on_tag))

    async def _record(
        self, tag: str, category: Category, guided: Guided | None = None, age: str | None = None
    ) -> None:
        app, sector, typed = self.app, self.app.membership.sector, self.typed.value
        # Cleared before the wait, so that the next tag can be entered at once.
        self.clear()
        known = patient_tagged(app.fold, tag)
        was = f" (was {known.category.word})" if known and known.category else ""

        def decide(fold: Fold) -> Action:
            if tag:
                return triage(fold, app.author, tag, category, sector, guided, age, wary=True)
            return tally(fold, sector, category, guided)

        said = f"{tag} is {category.word}{was}" if tag else f"one {category.word}, no tag"
        if not await app.record(decide, said):
            self.typed.set(self.typed.value or typed)
        elif tag:
            app.after_undo(lambda: self.resume(tag))
        else:
            entry = own_entries(app.fold, app.author.writer)[0]
            app.offer_undo(lambda fold: undo_entry(fold, entry))


async def take_back(app: App, event_id: str, title: str, category: Category | None) -> None:
    def decide(fold: Fold) -> Action:
        entries = own_entries(fold, app.author.writer)
        entry = next((each for each in entries if each.event.id == event_id), None)
        return undo_entry(fold, entry) if entry else Action()

    await app.record(decide, f"took back {title}, {category_word(category)}")
