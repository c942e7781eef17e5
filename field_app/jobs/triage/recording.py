"""What the triage screen's taps and scans record."""

from dataclasses import dataclass
from functools import partial

from field_app.parts.patients.guided import GuidedSheet
from field_app.parts.tags.entry import OnTag, take_tag
from field_app.ui.app import App
from field_app.ui.components import Draft
from shared_models.counting.commands import find, tally, triage
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.maps.patients import with_fix
from shared_models.patients.patient import patient_tagged
from shared_models.patients.search import unused_tag
from shared_models.patients.tags import tag_preview
from shared_models.patients.traits import Trait, trait_of
from shared_models.patients.wording import category_outcome, state_of
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Guided


@dataclass(frozen=True)
class Recorder:
    app: App
    typed: Draft[str]
    scanned: Draft[str]
    """The tag that was last scanned or issued, until it has a category."""
    asked: Draft[tuple[str, Category] | None]
    """The tag and the key that wait for a second tap."""

    @property
    def tag(self) -> str:
        """Whom the next tap is about. Blank is a tally."""
        return self.awaiting or tag_preview(self.typed.value)

    @property
    def awaiting(self) -> str:
        """The scanned tag, unless its record has gone. While the log loads, that is not known."""
        app, scanned = self.app, self.scanned.value
        stands = scanned and (
            patient_tagged(app.fold, scanned) or not app.device.is_loaded(app.log)
        )
        return scanned if stands else ""

    def take_from_pad(self) -> None:
        if (tag := self.app.pad.take(self.app.log)) is None:
            return
        if self.app.device.is_loaded(self.app.log):
            self.resume(tag)
        else:
            self.scanned.set(tag)

    def clear(self) -> None:
        self.typed.set("")
        self.scanned.set("")

    def skip(self) -> None:
        self.clear()
        self._unless_confirmed("")

    async def take(self, tag: str, said: str = "") -> None:
        app, sector = self.app, self.app.membership.sector
        self.typed.set("")
        self.scanned.set(tag)
        if known := patient_tagged(app.fold, tag):
            app.say(f"{state_of(known)} Tap a category to re-triage.")
        else:
            await app.record(
                lambda fold: self._here(fold, find(fold, app.author, tag, sector)),
                said or f"{tag}, new",
            )
        self._unless_confirmed(tag)

    def _here(self, fold: Fold, action: Action) -> Action:
        app = self.app
        fix = app.fix if app.profile.marks_positions else None
        return with_fix(fold, app.author, action, fix, app.now_ms())

    def _unless_confirmed(self, now_about: str) -> None:
        """Going on to someone else must not pass over a tap that was never saved."""
        asked = self.asked.value
        self.asked.set(None)
        if asked and asked[0] != now_about:
            words = f"{asked[0]} was NOT SAVED as {asked[1].word}: it needed a second tap."
            if self.app.asks_again and not now_about:
                self.app.say(words, failed=True)
            else:
                self.app.warn_too(words)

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
        tag = unused_tag(self.app.fold, self.app.author)
        await self.take(tag, f"write {tag} on tape")

    async def choose(self, category: Category) -> None:
        if self.tag:
            await self._with_tag(lambda tag: self._record(tag, category))
        else:
            await self._record("", category)

    async def guide(self) -> None:
        async def open_for(tag: str) -> None:
            known = patient_tagged(self.app.fold, tag)
            age_group = trait_of(known, Trait.AGE_GROUP) if known else None
            self.app.open(GuidedSheet, tag or "no tag", age_group, partial(self._record, tag))

        await (self._with_tag(open_for) if self.tag else open_for(""))

    async def _with_tag(self, on_tag: OnTag) -> None:
        is_checked = self.tag in (self.scanned.value, self.asked.value and self.asked.value[0])
        await (on_tag(self.tag) if is_checked else take_tag(self.app, self.typed.value, on_tag))

    async def _record(
        self, tag: str, category: Category, guided: Guided | None = None, age: str | None = None
    ) -> None:
        app, sector = self.app, self.app.membership.sector
        # Cleared before the wait, so that the next tag can be entered at once.
        self.clear()
        was = known.category if (known := patient_tagged(app.fold, tag)) else None

        def decide(fold: Fold) -> Action:
            if tag:
                given = triage(fold, app.author, tag, category, sector, guided, age, wary=True)
                return self._here(fold, given)
            return tally(fold, sector, category, guided)

        def said() -> str:
            now = patient_tagged(app.fold, tag)
            return category_outcome(now, category, was) if now else f"one {category.word}, no tag"

        is_saved = await (app.submit if guided else app.record)(decide, said)
        self._unless_confirmed(tag)
        if is_saved and tag:
            app.after_undo(lambda: self.resume(tag))
        elif not is_saved:
            self.asked.set((tag, category) if app.asks_again else None)
            if not self.tag:
                self.resume(tag)
