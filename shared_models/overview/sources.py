"""Which records come from the scene. A hospital's tap says nothing of how fresh those are."""

from shared_models.access.jobs import Job, Where
from shared_models.incident.opening import Opened, plan_of
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.plans.plan import NO_PLAN

SILENT_AFTER_MS = 3 * 60_000

_AFAR = {"Server", *(job.position for job in Job if job.where is not Where.SCENE)}


def is_from_scene(fold: Fold, event: Event[Fact]) -> bool:
    """By the position that recorded it. An incident may be opened from anywhere."""
    return not (
        event.position in _AFAR
        or isinstance(event.fact, Opened)
        or (plan_of(fold) or NO_PLAN).hospital_named(event.position)
    )


def is_believable(time_ms: int, now_ms: int) -> bool:
    """A record from the future has a wrong clock, and says nothing of when it was made."""
    return time_ms <= now_ms + 60_000


def is_silent(heard_ms: int, now_ms: int) -> bool:
    return now_ms - heard_ms > SILENT_AFTER_MS
