"""Times of day, as people write them."""

import re
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution

MINUTE_MS = 60_000
HOUR_MS = 60 * MINUTE_MS

_HOUR = 60
_DAY = 24 * _HOUR
_WATCH_FAST_BY = 3
_A_LITTLE_AHEAD = 2 * _HOUR
_RECENT = 4 * _HOUR
_CLOCK = re.compile(
    r"([0-9]{1,2})(?:[:.h ]?([0-5][0-9])(?::[0-9]{2})?)?\s*(?:([ap])\.?m\.?|hrs?|h)?"
)


@dataclass(frozen=True)
class TimeWritten:
    time_ms: int
    doubt: str = ""
    """Why it is unlikely to be what was meant."""

    @property
    def question(self) -> Action:
        """To add to the action that records it."""
        return caution(self.doubt, when=self.doubt)


def minute_of_day(written: str) -> int:
    return _readings(written)[0]


def time_written(written: str, now_ms: int, now_clock: str) -> TimeWritten:
    """When something happened that is recent, as a departure or a tourniquet is. Blank is now."""
    if not written.strip():
        return TimeWritten(now_ms)
    now = minute_of_day(now_clock)
    offsets = [_offset(minute, now, _DAY - _A_LITTLE_AHEAD) for minute in _readings(written)]
    offset = next((offset for offset in offsets if offset >= -_RECENT), offsets[0])
    if 0 <= offset <= _WATCH_FAST_BY:
        return TimeWritten(now_ms)
    doubt = _if_ahead(now, offset)
    if offset < -_RECENT:
        day = " yesterday" if now + offset < 0 else ""
        doubt = f"{_on_clock(now + offset)}{day} is {-offset // _HOUR} hours ago."
    return TimeWritten(now_ms + offset * 60_000, doubt)


def time_on_paper(written: str, now_ms: int, now_clock: str) -> TimeWritten:
    """The last time that the clock read as written, for a log that may be a day old."""
    now = minute_of_day(now_clock)
    offset = _offset(minute_of_day(written), now, _DAY - _WATCH_FAST_BY - 1)
    doubt = _if_other_half(written, now, offset)
    if offset <= _A_LITTLE_AHEAD - _DAY:
        doubt = f"{_on_clock(now + offset)} is still to come today, so it is taken as yesterday's."
    return TimeWritten(now_ms + min(offset, 0) * 60_000, doubt)


def time_on_form(written: str, now_clock: str, hours_behind: int) -> tuple[int, str]:
    """Minutes from now, within the 24 hours that begin `hours_behind` ago, and any doubt."""
    now, behind = minute_of_day(now_clock), hours_behind * _HOUR
    offset = _offset(minute_of_day(written), now, behind)
    ahead = _if_ahead(now, offset) if behind >= _DAY - _A_LITTLE_AHEAD else ""
    return offset, ahead or _if_other_half(written, now, offset)


def _readings(written: str) -> tuple[int, ...]:
    """On the 24-hour clock and then, if it could be, on the 12-hour clock."""
    read = _CLOCK.fullmatch(written.strip().lower())
    if read is None or not (read[2] or read[3]) or int(read[1]) > (12 if read[3] else 23):
        raise FirstwaveError("Write the time on the 24-hour clock, as 14:05 or 1405.")
    hour = int(read[1]) % 12 + (12 if read[3] == "p" else 0) if read[3] else int(read[1])
    minute = hour * _HOUR + int(read[2] or 0)
    is_plain = read[3] or read[1].startswith("0") or hour > 12
    return (minute,) if is_plain else (minute, (minute + _DAY // 2) % _DAY)


def _offset(minute: int, now: int, behind: int) -> int:
    return (minute - now + behind) % _DAY - behind


def _if_ahead(now: int, offset: int) -> str:
    return f"{_on_clock(now + offset)} is still to come." if offset > _WATCH_FAST_BY else ""


def _if_other_half(written: str, now: int, offset: int) -> str:
    for other in _readings(written)[1:]:
        if abs(_offset(other, now, _DAY // 2)) <= _RECENT:
            return (
                f"{written.strip()} is taken as {_on_clock(now + offset)}, not {_on_clock(other)}."
            )
    return ""


def _on_clock(minute: int) -> str:
    return f"{minute % _DAY // _HOUR:02}:{minute % _HOUR:02}"
