"""How long a device keeps an incident that a server holds."""

from shared_models.access.roles import needs_command
from shared_models.clock import HOUR_MS
from shared_models.incident.activation import is_over
from shared_models.log.fold import Fold

DAY_MS = 24 * HOUR_MS
ENDED_KEPT_DAYS, UNENDED_KEPT_DAYS = 30, 180


def kept_until_ms(incident: Fold, now_ms: int) -> int:
    days = ENDED_KEPT_DAYS if is_over(incident) else UNENDED_KEPT_DAYS
    return _last_news_ms(incident, now_ms) + days * DAY_MS


def may_be_running(incident: Fold, now_ms: int) -> bool:
    return not is_over(incident) and now_ms - _last_news_ms(incident, now_ms) < DAY_MS


def _last_news_ms(incident: Fold, now_ms: int) -> int:
    """An erasure is no news, and a clock that is far ahead must not keep it for ever."""
    times = (event.time_ms for event in incident.events.values() if not needs_command(event))
    return max((time_ms for time_ms in times if time_ms < now_ms + DAY_MS), default=0)
