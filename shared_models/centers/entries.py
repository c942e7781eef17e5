"""Entries on forms. Two kinds of event serve every form, so a new form is only data.

An event sets some fields of one entry. Each field is a value of its own: edits to different fields
merge, and concurrent edits to one field both show until someone saves it again.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from shared_models.details.notes import Held, NamesDetail, Values, new_detail
from shared_models.log.action import Action, Author
from shared_models.log.detail import Sort
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Code, Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.text import is_id

YES = "yes"
WITHDRAWN = "withdrawn"
"""The field that takes an entry off its form."""

_VALUES_IN_WORDS = 3
_PARTS = "entry_parts"
"""Entries whose ids begin with another's, as an answer's does with its bed poll's."""


@dataclass(frozen=True, kw_only=True)
class Begun:
    """The first event of the entry that an event edits. The edit is of the same activation."""

    writer: str
    number: int


@fact("form.filled")
class Filled(Fact):
    section: Code
    entry: Code
    values: dict[str, str]
    """A key that ends in `_ms` holds a time."""
    lasting: bool = False
    """It outlasts the activation."""
    begun: Begun | None = None

    def __post_init__(self) -> None:
        require_text(section=self.section)

    @property
    def fields(self) -> Collection[str]:
        return self.values.keys()

    def topics(self, writer: str) -> Iterable[Topic]:
        whole, is_part, _ = self.entry.partition(" ")
        parts = [(_PARTS, whole)] if is_part and is_id(whole) else []
        return [(f"entry {self.section}", self.entry), *parts]

    def values_set(self) -> Collection[str]:
        return self.fields

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        topics = ((f"entry {self.section}", self.entry), (_PARTS, self.entry))
        return () if self.begun else [(topic, Fact) for topic in topics]

    @property
    def title(self) -> str:
        return self.section.replace("_", " ").capitalize()

    def words(self) -> str:
        if self.values.get(WITHDRAWN):
            return f"{self.title}: an entry was taken back"
        shown = [
            value.partition("\n")[0].replace("_", " ")
            for key, value in self.values.items()
            if value and value != YES and not key.endswith(("_ms", "_id"))
        ]
        return f"{self.title}: {', '.join(shown[:_VALUES_IN_WORDS]) or 'changed'}"


@fact("form.detailed")
class FilledPrivately(NamesDetail):
    """Fields that may name someone. Their values are in the detail, and `record` is the entry."""

    section: Code
    fields: tuple[Code, ...]
    sort: Sort = Sort.FORM
    begun: Begun | None = None

    def topics(self, writer: str) -> Iterable[Topic]:
        return [(f"entry {self.section}", self.record), ("detail", self.detail)]

    def values_set(self) -> Collection[str]:
        return self.fields

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return () if self.begun else [((f"entry {self.section}", self.record), Fact)]


def whole_number(value: str) -> int | None:
    """None where it is blank, or where another program has written something else."""
    return int(value) if value.isdecimal() and len(value) < 15 else None


Filling = Event[Filled | FilledPrivately]


@dataclass(frozen=True)
class Entry:
    log: str
    id: str
    events: tuple[Filling, ...]
    """Oldest first."""
    versions: Mapping[str, tuple[str, ...]]
    """Each field's latest values. Two are a conflict."""

    def __getitem__(self, key: str) -> str:
        return next(iter(self.versions.get(key, ())), "")

    def number(self, key: str) -> int | None:
        return whole_number(self[key])

    @property
    def first(self) -> Filling:
        """Of one that was taken back and then entered afresh, the fresh start."""
        starts = (event for event in reversed(self.events) if event.fact.begun is None)
        return next((event for event in starts if WITHDRAWN in event.fact.fields), self.events[0])

    @property
    def first_ms(self) -> int:
        return self.first.time_ms

    @property
    def last_ms(self) -> int:
        return self.events[-1].time_ms

    @property
    def conflicts(self) -> list[str]:
        return [key for key, version in self.versions.items() if len(version) > 1]


def entry_in(fold: Fold, section: str, entry: str = "", held: Held | None = None) -> Entry | None:
    """None if nothing is entered, or it was taken back. Personal fields need `held`."""
    found = _entry(fold, section, entry, held or {})
    if found.versions.get(WITHDRAWN) != (YES,):
        return found if found.events else None
    # A taking back holds only while it has seen all that the entry says.
    latest = _history(fold, section, entry)[1]
    seen = {earlier for event in latest[WITHDRAWN] for earlier in (event.id, *event.fact.replaces)}
    holds = all(event.id in seen for events in latest.values() for event in events)
    return None if holds else found


def entries_of(fold: Fold, section: str, held: Held | None = None) -> list[Entry]:
    """Oldest first."""
    found = (entry_in(fold, section, key, held) for key in fold.keys_of(f"entry {section}"))
    return sorted(filter(None, found), key=lambda entry: (entry.first_ms, entry.id))


def is_undone(fold: Fold, entry: Entry) -> bool:
    events, _ = _history(fold, entry.first.fact.section, entry.id)
    return entry.first not in events and bool(fold.undoing(entry.first.id))


@dataclass(frozen=True, kw_only=True)
class EntrySlot:
    """One entry, and how its fields are stored."""

    section: str
    entry: str
    personal: frozenset[str] = frozenset()
    lasting: bool = False


def fill(
    fold: Fold,
    author: Author,
    slot: EntrySlot,
    values: Values,
    held: Held,
    opened: Entry | None = None,
) -> Action:
    """Set these fields, and leave the others.

    `opened` is the entry that a form showed. It is still the one that is edited, though it may
    since have been taken off the form, or its activation have ended.
    """
    before = _entry(fold, slot.section, slot.entry, held)
    _, latest = _history(fold, slot.section, slot.entry)
    is_new = entry_in(fold, slot.section, slot.entry) is None
    if is_new and opened and is_undone(fold, opened):
        values = {key: opened[key] for key in opened.versions} | dict(values)
    elif is_new and opened:
        before, latest, is_new = opened, _by_field(opened.events), False
    if is_new:
        # What was taken back must not come back with the new values.
        values = dict.fromkeys(latest, "") | dict(values)
    if not values:
        return Action()
    begun = None if is_new else Begun(writer=before.first.writer, number=before.first.number)

    def seen(fields: Collection[str]) -> tuple[str, ...]:
        keys = latest if WITHDRAWN in fields else fields
        return tuple(sorted({event.id for key in keys for event in latest.get(key, ())}))

    plain = {key: value for key, value in values.items() if key not in slot.personal}
    personal = {key: value for key, value in values.items() if key in slot.personal}
    action = Action()
    if plain:
        action.facts.append(
            Filled(
                section=slot.section,
                entry=slot.entry,
                values=plain,
                lasting=slot.lasting,
                begun=begun,
                replaces=seen(plain),
            )
        )
    if personal:
        assert not slot.lasting, "only plain fields can outlast an activation"
        detail = new_detail(fold, author, slot.entry, Sort.FORM, personal)
        action.details.append(detail)
        action.facts.append(
            FilledPrivately(
                record=slot.entry,
                detail=detail.id,
                section=slot.section,
                fields=tuple(personal),
                begun=begun,
                replaces=seen(personal),
            )
        )
    return action


@derived
def _history(
    fold: Fold, section: str, entry: str
) -> tuple[tuple[Filling, ...], dict[str, list[Filling]]]:
    """All its events, and by field those that nobody has replaced."""
    topic = (f"entry {section}", entry)
    events = _fillings(fold.about(topic))
    events += _built_on(events, _fillings(fold.history(topic)))
    events.sort(key=lambda event: (event.time_ms, event.number, event.id))
    return tuple(events), _by_field(events)


def _fillings(events: Sequence[Event[Fact]]) -> list[Filling]:
    return [*of_kind(events, Filled), *of_kind(events, FilledPrivately)]


def _built_on(edits: list[Filling], history: list[Filling]) -> list[Filling]:
    """An entry's beginning that was undone while someone else was editing it. Their work stands."""
    begun = {(edit.fact.begun.writer, edit.fact.begun.number) for edit in edits if edit.fact.begun}
    starts = (event for event in history if event.fact.echo is None and not event.fact.begun)
    undone = [event for event in starts if event not in edits]
    taps = {
        (event.writer, event.time_ms) for event in undone if (event.writer, event.number) in begun
    }
    return [event for event in undone if (event.writer, event.time_ms) in taps]


def _by_field(events: Iterable[Filling]) -> dict[str, list[Filling]]:
    by_field: dict[str, list[Filling]] = {}
    for event in events:
        for key in event.fact.fields:
            by_field.setdefault(key, []).append(event)
    return {key: standing(events) for key, events in by_field.items()}


def _entry(fold: Fold, section: str, entry: str, held: Held) -> Entry:
    def value(said: Filled | FilledPrivately, key: str) -> str | None:
        if isinstance(said, Filled):
            return said.values[key]
        return held[said.detail].contents.values.get(key) if said.detail in held else None

    def versions(key: str) -> tuple[str, ...]:
        values = {value(event.fact, key) for event in latest[key]}
        return tuple(sorted((text for text in values if text is not None), reverse=True))

    events, latest = _history(fold, section, entry)
    return Entry(fold.log, entry, events, {key: versions(key) for key in latest})
