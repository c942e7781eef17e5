"""A form's fields: how what is typed is stored, and how what is stored reads."""

import calendar
import enum
import re
from collections.abc import Callable
from dataclasses import dataclass

from shared_models.centers.entries import YES, Entry, whole_number
from shared_models.clock import MINUTE_MS, minute_of_day, time_on_form
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line, typed_number

_LINE_LENGTH_MAX = 300
_LINES_LENGTH_MAX = 8000
_NUMBER_MAX = 9_999_999
_DATED = re.compile(r"([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})[ T,]+(.+)")
_GROUPED = r"(?:[0-9]{1,7}|[0-9]{1,3}(?:,[0-9]{3}){1,2})"
_MONEY = re.compile(rf"\$? ?({_GROUPED})(?:\.([0-9]{{1,2}}))?")
_FIGURE = re.compile(r"[0-9]{1,7}(?:\.[0-9]{2})?")
_WRITTEN_BY_THE_APP = ("stage", "bed_types")
_CHOICES: set[tuple[str, str]] = set()
"""Of every field that has been defined, with its key."""


class Kind(enum.Enum):
    LINE = enum.auto()
    LINES = enum.auto()
    NUMBER = enum.auto()
    MONEY = enum.auto()
    PAST = enum.auto()
    """A time. Without a date, it is taken to lie behind."""
    FUTURE = enum.auto()
    NEAR = enum.auto()
    TICK = enum.auto()
    PEN = enum.auto()
    """Only on paper, such as a signature."""

    @property
    def is_time(self) -> bool:
        return self in _HOURS_BEHIND


_HOURS_BEHIND = {Kind.PAST: 22, Kind.NEAR: 12, Kind.FUTURE: 2}
"""Where the 24 hours begin within which a time without a date is taken to fall."""


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    kind: Kind = Kind.LINE
    width: float = 2
    """Its share of a printed table."""
    choices: tuple[str, ...] = ()
    required: bool = False
    personal: bool = False
    """It may name a patient or hold someone's particulars, so it is kept as a detail."""
    worked_out: Callable[[Entry], str] | None = None
    """For one that nobody types."""
    at_most: tuple["Field", ...] = ()
    """Numbers of the same entry. This one is unlikely to exceed the first that is given."""
    after: str = ""
    """For the end of a span of time, the key of its beginning."""
    is_live: bool = False
    """It starts from figures that move, and follows them until someone types over it."""

    def __post_init__(self) -> None:
        assert self.kind.is_time == self.key.endswith("_ms"), self.key
        _CHOICES.update((self.key, choice) for choice in self.choices)

    @property
    def is_typed(self) -> bool:
        return self.kind is not Kind.PEN and self.worked_out is None


@dataclass(frozen=True)
class Clock:
    now_ms: int
    local_time: Callable[[int], str]
    """As "2026-12-25 14:05", in the plan's zone."""
    is_dated: bool = False
    typed_ms: int | None = None
    """When the form was saved, if `now_ms` is when it was opened."""

    def at(self, time_ms: int | None) -> str:
        """With the date, if that is not today or the clock `is_dated`."""
        if time_ms is None:
            return ""
        today = "" if self.is_dated else self.local_time(self.now_ms)[:-5]
        return self.local_time(time_ms).removeprefix(today)


def is_free_text(key: str, value: str) -> bool:
    """Whether a stored value is in someone's own words, and not a figure, time, tick or choice."""
    is_fixed = key.endswith(("_ms", "_id")) or key in _WRITTEN_BY_THE_APP or value in ("", YES)
    return not (is_fixed or (key, value) in _CHOICES or _FIGURE.fullmatch(value))


def shown(field: Field, value: str, at: Callable[[int], str]) -> str:
    if field.kind.is_time and (time_ms := whole_number(value)):
        return at(time_ms)
    return value.capitalize() if field.kind is Kind.TICK else value


def stored(field: Field, typed: str, clock: Clock) -> str:
    if field.kind is Kind.LINES:
        if len(typed) > _LINES_LENGTH_MAX:
            raise FirstwaveError(f"{field.label} may be at most {_LINES_LENGTH_MAX:,} characters.")
        lines = (clean_line(line, field.label, _LINES_LENGTH_MAX) for line in typed.splitlines())
        text = "\n".join(filter(None, lines))
    else:
        text = clean_line(typed, field.label, _LINE_LENGTH_MAX)
    if not text and field.required:
        raise FirstwaveError(f"{field.label} is needed.")
    if text and field.kind is Kind.NUMBER:
        if (number := typed_number(text, _NUMBER_MAX)) is None:
            raise FirstwaveError(f"{field.label} must be a whole number up to {_NUMBER_MAX:,}.")
        return str(number)
    if text and field.kind is Kind.MONEY:
        if not (amount := _MONEY.fullmatch(text)):
            raise FirstwaveError(f"{field.label} must be an amount such as 1250.00.")
        return f"{int(amount[1].replace(',', ''))}.{(amount[2] or '').ljust(2, '0')}"
    return str(_moment(field, text, clock)) if text and field.kind.is_time else text


def doubt_about(field: Field, typed: str, clock: Clock) -> str:
    """Why what `stored` has accepted is unlikely to be what was meant."""
    typed = clean_line(typed, field.label, _LINE_LENGTH_MAX) if field.kind.is_time else ""
    if typed.casefold() in ("", "now") or _DATED.fullmatch(typed):
        return ""
    now = clock.local_time(clock.typed_ms or clock.now_ms)
    _, doubt = time_on_form(typed, now[-5:], _HOURS_BEHIND[field.kind])
    return doubt and f"{field.label}: {doubt}"


def cents_in(amount: str) -> int:
    found = re.fullmatch(r"([0-9]{1,9})\.([0-9]{2})", amount)
    return int(found[1] + found[2]) if found else 0


def _moment(field: Field, typed: str, clock: Clock) -> int:
    wrong = FirstwaveError(f"Write {field.label} as 14:05, or with a date as 2026-12-25 14:05.")
    if typed.casefold() == "now":
        return clock.now_ms
    try:
        if _DATED.fullmatch(typed):
            wanted_ms = _wall_ms(typed)
        else:
            now = clock.local_time(clock.now_ms)
            minutes, _ = time_on_form(typed, now[-5:], _HOURS_BEHIND[field.kind])
            wanted_ms = _wall_ms(now) + minutes * MINUTE_MS
    except (FirstwaveError, ValueError):
        raise wrong from None
    # Twice, since the zone's offset at that time may not be the present one.
    time_ms = clock.now_ms - clock.now_ms % MINUTE_MS
    for _ in range(2):
        time_ms += wanted_ms - _wall_ms(clock.local_time(time_ms))
    return time_ms


def _wall_ms(written: str) -> int:
    """A date and time, counted as if there were no zones."""
    dated = _DATED.fullmatch(written)
    year, month, day = map(int, dated.groups()[:3]) if dated else (0, 0, 0)
    if not (dated and 1971 <= year < 2200 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise ValueError(written)
    return calendar.timegm((year, month, day, 0, minute_of_day(dated[4]), 0)) * 1000
