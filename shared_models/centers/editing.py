"""Filling in one entry: what its editor opens with, and what saving it records."""

from collections.abc import Callable
from dataclasses import dataclass, field

from shared_models.centers.entries import WITHDRAWN, YES, Entry, fill
from shared_models.centers.fields import Clock, Field, Kind, stored
from shared_models.centers.forms import Entries, Section
from shared_models.details.notes import Held, Values
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author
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

    @property
    def section(self) -> Section:
        return self.step or self.part.section

    @property
    def fields(self) -> list[Field]:
        return [each for each in self.section.fields if each.is_typed]

    @property
    def known(self) -> Values:
        return self.part.starts.get(self.row) or self.part.starts.get("", {})

    def opening(self, at: Callable[[int], str]) -> dict[str, str]:
        """As a person would type them."""

        def value(of: Field) -> str:
            if of.key in self.proposed:
                text = self.proposed[of.key]
            elif self.entry and of.key in self.entry.versions:
                is_text = of.kind in (Kind.LINE, Kind.LINES) and not of.choices
                joint = "\n" if of.kind is Kind.LINES else " / "
                versions = self.entry.versions[of.key]
                text = joint.join(filter(None, versions)) if is_text else self.entry[of.key]
            else:
                text = self.known.get(of.key, "") if self._is_prefilled else ""
            return (
                at(int(text)) if of.kind.is_time and text.isdecimal() and len(text) < 15 else text
            )

        return {each.key: value(each) for each in self.fields}

    def save(self, fold: Fold, author: Author, typed: Values, clock: Clock, held: Held) -> Action:
        """Only what has changed, so that what others have entered meanwhile stays."""
        opening, entry, values = self.opening(clock.at), self.entry, dict[str, str]()
        if entry is None:
            values |= {key: each for key, each in self.known.items() if key not in opening}
        values |= {key: each for key, each in self.proposed.items() if key not in opening}
        for each in self.fields:
            is_untouched = typed[each.key] == opening[each.key]
            was = entry.versions.get(each.key) if entry else None
            if is_untouched and was is not None and len(was) < 2 and each.key not in self.proposed:
                continue
            value = stored(each, typed[each.key], clock)
            # On a form that is filled in once, figures that nobody has touched stay live.
            stays_live = is_untouched and self.section.is_single and each.kind is Kind.LINES
            if was is not None or not is_untouched or (value and not stays_live):
                values[each.key] = value
        if entry is None and not any(typed.values()) and not self.section.is_single:
            raise FirstwaveError("Fill in something first.")
        if entry is None and not values:
            values[WITHDRAWN] = ""
        return fill(fold, author, self.section.place(self.row), values, held)

    def withdraw(self, fold: Fold, author: Author, held: Held) -> Action:
        return fill(fold, author, self.section.place(self.row), {WITHDRAWN: YES}, held)

    @property
    def _is_prefilled(self) -> bool:
        """A field that was left blank on a free entry stays blank."""
        return self.entry is None or self.section.is_single or bool(self.section.rows)
