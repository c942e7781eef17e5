"""Forms as data. One description gives a form's screen, its editor, its PDF and its blank."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from shared_models.centers.activations import last_endings, was_held
from shared_models.centers.entries import Entry, EntrySlot, entries_of, entry_in
from shared_models.centers.fields import Clock, Field, Kind, shown
from shared_models.details.notes import Held, Values
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import checklist_items
from shared_models.plans.plan import Hospital, Plan

Cell = str | int | None


@dataclass(frozen=True)
class Section:
    """A part of a form that people fill in. Its key and its fields' keys are a stored format."""

    key: str
    title: str
    fields: tuple[Field, ...]
    is_single: bool = False
    rows: tuple[str, ...] = ()
    """For one with a fixed entry for each of these. Any other gains entries freely."""
    row_label: str = ""
    lasting: bool = False
    as_pages: bool = False
    """Each entry is printed as a form of its own, and not as a row."""
    is_final: bool = False
    """An entry is not edited. A correction is a new one."""
    can_withdraw: bool = True
    verb: str = "Add"
    outcome: Callable[[Entry], str] | None = None
    """A receipt's words for the entry as it then stands, where the title is too little."""
    doubt: Callable[[Entry], str] | None = None
    """Why saving should be questioned, from the entry as it stands by then."""

    def stays_live(self, field: Field) -> bool:
        """On a form that is filled in once, figures follow events until someone overwrites them."""
        return self.is_single and field.kind is Kind.LINES

    def has_own(self, entry: Entry, field: Field) -> bool:
        """Whether the entry's value stands in place of what is known."""
        return bool(entry[field.key]) if self.stays_live(field) else field.key in entry.versions

    def slot(self, entry: str) -> EntrySlot:
        personal = frozenset(field.key for field in self.fields if field.personal)
        return EntrySlot(section=self.key, entry=entry, personal=personal, lasting=self.lasting)


@dataclass(frozen=True, kw_only=True)
class Center:
    """All that a form may draw on."""

    own: Fold
    """One activation of the agency's or the hospital's log."""
    county: Fold
    incidents: tuple[Fold, ...] = ()
    plan: Plan
    clock: Clock
    hospital: str = ""
    """Blank for the agency."""
    held: Held = field(default_factory=dict)
    device: str = ""
    since_ms: int = 0
    """When the activation before this one ended."""
    until_ms: int | None = None
    not_before_ms: int = 0
    """For a caller that wants less of the county's log than all since the last activation."""
    drill: bool | None = None
    """For a caller that says itself whether it wants drills, and has no activation."""

    @property
    def own_hospital(self) -> Hospital:
        """With each name under which a record may have it."""
        return self.plan.known_as(self.hospital)

    def covers(self, time_ms: int) -> bool:
        return self.since_ms <= time_ms <= (self.until_ms or time_ms)

    def is_earlier(self, event: Event[Fact]) -> bool:
        """Whether an event of another log, such as the county's, is of an earlier activation."""
        return event.time_ms < self.not_before_ms or was_held(last_endings(self.own), event)

    def entries(self, section: Section) -> list[Entry]:
        return entries_of(self.own, section.key, self.held)

    def entry(self, section: Section, row: str = "") -> Entry | None:
        return entry_in(self.own, section.key, row, self.held)


@dataclass(frozen=True)
class Figures:
    """A table that is worked out, and not typed."""

    title: str
    columns: Mapping[str, float]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    blank_rows: int = 8
    starts_page: bool = False


@dataclass(frozen=True)
class Entries:
    section: Section
    log: str
    entries: Sequence[Entry]
    starts: Mapping[str, Values] = field(default_factory=dict)
    """What is known already: by fixed row, or under "" for a single or a new entry."""
    suggestions: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By field."""
    note: str = ""

    def lines(self) -> list[tuple[str, Entry | None]]:
        """Each entry's id and the entry, with the fixed ones that nobody has filled."""
        found = {entry.id: entry for entry in self.entries}
        fixed = ("",) if self.section.is_single else self.section.rows
        return [(entry_id, found.get(entry_id)) for entry_id in fixed or found]

    def value(self, row: str, entry: Entry | None, of: Field, at: Callable[[int], str]) -> str:
        """Both, where two were entered concurrently. What is known stands in for the rest."""
        if of.worked_out:
            return of.worked_out(entry) if entry else ""
        if entry and self.section.has_own(entry, of):
            return " / ".join(shown(of, value, at) for value in entry.versions[of.key] if value)
        return shown(of, self.starts.get(row, {}).get(of.key, ""), at)


@dataclass(frozen=True)
class Ticks:
    title: str
    items: Mapping[str, str]
    """Each one's words, by the item that is ticked."""
    note: str = ""


Part = Figures | Entries | Ticks


@dataclass(frozen=True)
class Form:
    title: str
    parts: Callable[[Center], Sequence[Part]]
    landscape: bool = False
    credit: str = ""


@dataclass(frozen=True)
class Due:
    """Something with a clock on it."""

    what: str
    due_ms: int
    form: str


def own(
    center: Center,
    section: Section,
    start: Values | None = None,
    *,
    starts: Mapping[str, Values] | None = None,
    suggestions: Mapping[str, Sequence[str]] | None = None,
    note: str = "",
) -> Entries:
    """A section that is kept in the center's own log."""
    known = {"": start or {}, **(starts or {})}
    return Entries(section, center.own.log, center.entries(section), known, suggestions or {}, note)


def ticks(title: str, tasks: Sequence[str], note: str = "") -> Ticks:
    return Ticks(title, checklist_items(title, tasks), note)


def one_entry(form: Form, entry_id: str) -> Form:
    """For printing one version of a report alone."""

    def parts(center: Center) -> list[Part]:
        return [
            replace(part, entries=[entry for entry in part.entries if entry.id == entry_id])
            for part in form.parts(center)
            if isinstance(part, Entries) and part.section.as_pages
        ]

    return replace(form, parts=parts)
