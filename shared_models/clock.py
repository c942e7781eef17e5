"""Times of day, as people write them."""

import re

from shared_models.errors import FirstwaveError

_DAY_MINUTES = 24 * 60
_WATCH_FAST_BY_MINUTES = 10
_CLOCK = re.compile(
    r"([0-9]{1,2})(?:[:.h ]?([0-5][0-9])(?::[0-9]{2})?)?\s*(?:([ap])\.?m\.?|hrs?|h)?"
)


def minute_of_day(written: str) -> int:
    read = _CLOCK.fullmatch(written.strip().lower())
    if read is None or not (read[2] or read[3]) or int(read[1]) > (12 if read[3] else 23):
        raise FirstwaveError("Write the time on the 24-hour clock, as 14:05 or 1405.")
    hour = int(read[1]) % 12 + 12 * (read[3] == "p") if read[3] else int(read[1])
    return hour * 60 + int(read[2] or 0)


def time_written(written: str, now_ms: int, now_clock: str) -> int:
    """The latest moment at which the clock read as written. Blank is now."""
    if not written.strip():
        return now_ms
    minutes_ago = (minute_of_day(now_clock) - minute_of_day(written)) % _DAY_MINUTES
    is_ahead = minutes_ago > _DAY_MINUTES - _WATCH_FAST_BY_MINUTES
    return now_ms if is_ahead else now_ms - minutes_ago * 60_000
