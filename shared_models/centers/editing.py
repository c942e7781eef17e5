"""Filling in one entry: what its editor opens with, and what saving it records."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from shared_models.centers.entries import (
    WITHDRAWN,
    YES,
    Entry,
    entry_in,
    fill,
    is_undone,
    whole_number,
)
from shared_models.centers.fields import Clock, Field, Kind, doubt_about, shown, stored
from shared_models.centers.forms import Entries, Section
from shared_models.clock import MINUTE_MS
from shared_models.details.notes import Held, Values
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold


@dataclass(frozen=True)
class Edit:
    part: Entries
    row: str
    """The entry's id. A new one has a random id."""
    entry: Entry | None = None
    step: Section | None = None
    """Some of the entry's fields, such as those of a request's approval."""
    proposed: Values = field(default_factory=dict)
    """What a step sets: its fields' likely values, and others that nobody types."""
    outdated: Values = field(default_factory=dict)
    """Live fields that were typed over and whose figures have moved since, with the new ones."""

    @property
    def section(self) -> Section:
        return self.step or self.part.section

    @property
    def fields(self) -> list[Field]:
        return [field for field in self.section.fields if field.is_typed]

    @property
    def known(self) -> Values:
        return self.part.starts.get(self.row) or self.part.starts.get("", {})

    def opening(self, at: Callable[[int], str]) -> dict[str, str]:
        """As a person would type them."""
        values = ((field, self._value(field)) for field in self.fields)
        return {
            field.key: shown(field, text, at) if field.kind.is_time else text
            for field, text in values
        }

    def caught_up(self, part: Entries, typed: Values, at: Callable[[int], str]) -> "Edit":
        """With what `part` knows now, in each live field that nobody has typed over."""
        fresh = replace(self, part=part)
        before, now = self.opening(at), fresh.opening(at)
        live = [field for field in self.fields if field.is_live]
        own = [
            field for field in live if typed[field.key] not in (before[field.key], now[field.key])
        ]
        held = before.keys() - {field.key for field in live if field not in own}
        known = {key: value for key, value in fresh.known.items() if key not in held}
        known |= {key: value for key, value in self.known.items() if key in held}
        moved = (field.key for field in own if not field.kind.is_time)
        outdated = {key: now[key] for key in moved if now[key] != before[key]}
        return replace(self, part=replace(self.part, starts={self.row: known}), outdated=outdated)

    def save(self, fold: Fold, author: Author, typed: Values, clock: Clock, held: Held) -> Action:
        """Only what has changed, so that what others have entered meanwhile stays."""
        opening, entry, values = self.opening(clock.at), self.entry, dict[str, str]()
        if entry is None:
            if not any(typed.values()) and not self.section.is_single:
                raise FirstwaveError("Fill in something first.")
            values |= {key: value for key, value in self.known.items() if key not in opening}
        values |= {key: value for key, value in self.proposed.items() if key not in opening}
        now = entry_in(fold, self.section.key, self.row, held)
        for edited in self.fields:
            is_untouched = typed[edited.key] == opening[edited.key]
            was = entry.versions.get(edited.key) if entry else None
            if is_untouched and edited.key not in self.proposed:
                is_entered_since = was is None and now and edited.key in now.versions
                if is_entered_since or (was is not None and len(was) < 2):
                    continue
            # A time that is shown without its date must not be read again as another day's.
            is_kept = is_untouched and edited.kind.is_time and typed[edited.key]
            value = self._value(edited) if is_kept else stored(edited, typed[edited.key], clock)
            says = (value and not self.section.stays_live(edited)) or edited.kind is Kind.TICK
            if was is not None or not is_untouched or says:
                values[edited.key] = value
        if entry is None and now is None and not values:
            values[WITHDRAWN] = ""
        changed = (field for field in self.fields if typed[field.key] != opening[field.key])
        doubts = filter(None, (doubt_about(field, typed[field.key], clock) for field in changed))
        filled = fill(fold, author, self.section.slot(self.row), values, held, entry)
        stale = (
            f"{field.label}: the figures have changed since you typed over them."
            for field in self.fields
            if field.key in self.outdated
        )
        excesses = self._excesses(typed, clock, values, now)
        of_entry = self.section.doubt(now) if now and self.section.doubt else ""
        cautions = (of_entry, *doubts, *stale, *excesses, *self._reversals(values, now))
        return Action.of((filled, *map(caution, filter(None, cautions))))

    def withdraw(self, fold: Fold, author: Author, held: Held) -> Action:
        if self.entry and is_undone(fold, self.entry):
            return Action()
        return fill(fold, author, self.section.slot(self.row), {WITHDRAWN: YES}, held, self.entry)

    def _excesses(
        self, typed: Values, clock: Clock, saved: Values, now: Entry | None
    ) -> Iterator[str]:
        def number(of: Field) -> int | None:
            if of.key in typed:
                return whole_number(stored(of, typed[of.key], clock))
            return now.number(of.key) if now else None

        for part in self.fields:
            whole = next((limit for limit in part.at_most if number(limit) is not None), None)
            if whole and saved.keys() & {part.key, whole.key}:
                some, most = number(part) or 0, number(whole) or 0
                if some > most:
                    yield f"{part.label} is {some}, but {whole.label} is only {most}."

    def _reversals(self, saved: Values, now: Entry | None) -> Iterator[str]:
        for end in self.fields:
            if end.after and saved.keys() & {end.key, end.after}:
                times = (saved.get(key, now[key] if now else "") for key in (end.after, end.key))
                from_ms, to_ms = map(whole_number, times)
                if from_ms and to_ms and to_ms // MINUTE_MS < from_ms // MINUTE_MS:
                    yield "That ends before it begins."

    def _value(self, of: Field) -> str:
        """As it is stored. Concurrent texts are joined, so that saving loses neither."""
        if of.key in self.proposed:
            return self.proposed[of.key]
        if self.entry and self.section.has_own(self.entry, of):
            if of.choices or of.kind not in (Kind.LINE, Kind.LINES):
                return self.entry[of.key]
            joint = "\n" if of.kind is Kind.LINES else " / "
            return joint.join(filter(None, self.entry.versions[of.key]))
        # A field that was left blank on a free entry stays blank.
        is_prefilled = self.entry is None or self.section.is_single or self.section.rows
        return self.known.get(of.key, "") if is_prefilled else ""
