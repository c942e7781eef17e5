"""The text that people typed: what documents will carry of it, and leaving it out.

Nothing can tell whether a text names a patient, so a person reads it and chooses. Text is found in
the events, before any document is made, and a field counts as typed unless its type or its name
says otherwise. A new field, kind or document is therefore covered without being mentioned.
"""

import dataclasses
import enum
import functools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

from paperwork.reports.model import Builders, Source
from shared_models.centers.entries import Filled
from shared_models.details.notes import Held
from shared_models.log.detail import Detail, Sort
from shared_models.log.event import Event
from shared_models.log.facts import Fact, Unreadable
from shared_models.log.fold import Fold
from shared_models.overview.notices import Message
from shared_models.patients.tags import is_ours
from shared_models.plans.plan import Plan
from shared_models.text import is_id, name_key, natural_order

if TYPE_CHECKING:
    from shared_models.centers.forms import Center

MESSAGE, NOTE = Message.typed_as, "Activity note"

_CODE = ""
_USUAL = {
    **dict.fromkeys(("replaces", "record", "detail", "trip", "departures", "seen"), _CODE),
    "guided": _CODE,
    **dict.fromkeys(("hospital", "values.hospital"), "Hospitals"),
    "sector": "Places",
    "vehicle": "Vehicles",
    "tag": "Tags",
}
"""The fields that mean the same in every kind."""

_STAND_IN = re.compile(r"\[text ([0-9]+)", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{3}|[^\x00-\x7f]")


@dataclass(frozen=True)
class Typed:
    """Two spellings of one text are the same."""

    what: str
    key: str
    text: str = field(compare=False)


@dataclass(frozen=True)
class Carried:
    texts: list[Typed]
    """In the documents, by what they are and then by time."""
    names: dict[str, list[str]]
    """In the documents, by what they name."""
    others: list[Typed]
    """In the archive, and in no document."""


class Omission:
    """Makes copies of logs in which a numbered stand-in takes the place of each text left out.

    Equal texts share a number, so totals stay as they were. An event's stored text is unchanged.
    """

    def __init__(self, leaves_out: Callable[[Typed], bool]) -> None:
        self._leaves_out = leaves_out
        self._copies: dict[Fold, Fold] = {}
        self.numbers: dict[Typed, int] = {}
        self.names: dict[str, Typed] = {}

    def source(self, source: Source) -> Source:
        return replace(source, fold=self.fold(source.fold), held=self.held(source.held))

    def center(self, center: "Center") -> "Center":
        return replace(
            center,
            incidents=tuple(map(self.fold, center.incidents)),
            county=self.fold(center.county),
            own=self.fold(center.own),
            held=self.held(center.held),
        )

    def fold(self, fold: Fold) -> Fold:
        if fold not in self._copies:
            events = sorted(fold.events.values(), key=lambda event: (event.time_ms, event.number))
            for event in events:
                _rewritten(event, self._note_name)
            copies = [_rewritten(event, self._in_place_of) for event in events]
            self._copies[fold] = fold if _are_same(events, copies) else Fold(fold.log, copies)
        return self._copies[fold]

    def held(self, held: Held) -> Held:
        return {key: self._detail(detail) for key, detail in held.items()}

    def _detail(self, detail: Detail) -> Detail:
        contents = detail.contents
        if contents.sort != Sort.ACTIVITY:
            return detail
        values = {key: self._stand_in(NOTE, text) for key, text in contents.values.items()}
        return replace(detail, contents=replace(contents, values=values))

    def _note_name(self, fact: Fact, what: str | None, text: str) -> str:
        if what:
            self.names.setdefault(name_key(text), Typed(what, name_key(text), text))
        return text

    def _in_place_of(self, fact: Fact, names: str | None, text: str) -> str:
        if name_key(text) in self.names:
            return text
        what = fact.title if isinstance(fact, Filled) else fact.typed_as
        return self._stand_in(what, text)

    def _stand_in(self, what: str, text: str) -> str:
        typed = Typed(what, name_key(text), text)
        if not self._leaves_out(typed):
            return text
        return f"[text {self.numbers.setdefault(typed, len(self.numbers) + 1)} left out]"


Printed = tuple[Source, Builders] | bytes
"""Documents to be built, or a finished file of text."""


def carried(
    documents: Callable[[Omission], Iterable[Printed]], archived: Source | None = None
) -> Carried:
    """Makes the documents with every text left out, and sees which stand-ins they hold."""
    omission, pieces, plans = Omission(lambda typed: True), set[str](), list[Plan]()
    if archived:
        omission.fold(archived.fold)
        omission.held(archived.held if archived.with_identities else {})
    in_archive = set(omission.numbers)
    for printed in documents(omission):
        if isinstance(printed, bytes):
            pieces.add(printed.decode())
            continue
        source, builders = printed
        pieces.update(
            _strings([source.heading.line, *(builder(source) for builder in builders.values())])
        )
        plans += filter(None, [source.heading.plan])
    whole = name_key(" ".join(pieces))
    numbers = set(map(int, _STAND_IN.findall(whole)))
    names: dict[str, list[str]] = {}
    for name in sorted(
        omission.names.values(), key=lambda typed: (typed.what, natural_order(typed.text))
    ):
        is_planned = any(plan.hospital_named(name.text) for plan in plans)
        if _WORD.search(name.text) and not (is_ours(name.text) or is_planned) and name.key in whole:
            names.setdefault(name.what, []).append(name.text)
    texts = sorted(omission.numbers, key=lambda typed: typed.what)
    return Carried(
        [typed for typed in texts if omission.numbers[typed] in numbers],
        names,
        [
            typed
            for typed in texts
            if typed in in_archive and omission.numbers[typed] not in numbers
        ],
    )


@functools.cache
def _untyped(kind: type) -> dict[str, str]:
    """By field: `_CODE`, or what it names. Figures are filed under names, so none is left out."""

    def marks(hint: object) -> list[str]:
        inner = (mark for part in get_args(hint) for mark in marks(part))
        return [*getattr(hint, "__metadata__", inner)]

    hints = get_type_hints(kind, include_extras=True)
    return _USUAL | {name: mark for name, hint in hints.items() for mark in marks(hint)}


def _rewritten(event: Event[Fact], rewrite: Callable[[Fact, str | None, str], str]) -> Event[Fact]:
    """`rewrite` is given the fact, what a field names if anything, and each text in it."""
    fact = event.fact
    kind: type = type(fact)
    untyped = _untyped(kind)

    def within(name: str, value: Any) -> Any:
        if isinstance(value, (enum.Enum, Plan)) or untyped.get(name) == _CODE:
            return value
        if isinstance(value, str):
            return rewrite(fact, untyped.get(name), value) if value and not is_id(value) else value
        if isinstance(value, tuple):
            return tuple(within(name, inner) for inner in value)
        if isinstance(value, dict):
            return {key: within(name, inner) for key, inner in value.items()}
        return _with_fields(value, lambda inner, value: within(name, value))

    def of_form(key: str, value: str) -> str:
        # A phone starts without the forms. The first declares the choices of a scene's only one.
        import shared_models.agency.requests  # noqa: F401
        from shared_models.centers.fields import is_free_text

        names = untyped.get(f"values.{key}")
        return rewrite(fact, names, value) if is_free_text(key, value) else value

    if isinstance(fact, Unreadable):
        return event
    changed: Fact = _with_fields(
        fact,
        lambda name, value: (
            {key: of_form(key, inner) for key, inner in value.items()}
            if isinstance(fact, Filled) and name == "values"
            else within(name, value)
        ),
    )
    return event if changed is fact else replace(event, fact=changed)


def _with_fields(value: Any, change: Callable[[str, Any], Any]) -> Any:
    """The very same object if it has no fields, or none changes."""
    if not dataclasses.is_dataclass(value) or isinstance(value, type):
        return value
    before = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    after = {name: change(name, value) if value else value for name, value in before.items()}
    return value if after == before else replace(value, **after)


def _are_same(events: list[Event[Fact]], copies: list[Event[Fact]]) -> bool:
    return all(event is copy for event, copy in zip(events, copies, strict=True))


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _strings(list(value.items()))
    elif isinstance(value, Iterable):
        for inner in value:
            yield from _strings(inner)
    elif dataclasses.is_dataclass(value):
        yield from _strings(vars(value).values())
