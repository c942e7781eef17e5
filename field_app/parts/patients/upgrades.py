"""Showing and sounding that someone who waits has become more urgent."""

import bisect

from field_app.device.status import duration
from field_app.ui.app import App
from field_app.ui.components import keyed
from field_app.ui.job import Calls
from field_app.ui.layout import Part
from field_app.ui.text import alarm
from shared_models.patients.patient import Patient
from shared_models.patients.upgrades import Upgrade, upgrade_of, upgraded_by_others, upgrades
from shared_models.triage.categories import category_word

_FRESH_MS = 10 * 60_000
_NAMED_MAX = 2


def _was(app: App, upgrade: Upgrade) -> str:
    return f"was {upgrade.was.word}, {duration(app.now_ms() - upgrade.triage.time_ms)} ago"


def _sentence(app: App, upgrade: Upgrade) -> str:
    patient = upgrade.patient
    return f"{patient.label} is now {category_word(patient.category)} ({_was(app, upgrade)})."


def upgrade_marks(app: App, patient: Patient) -> list[str]:
    upgrade = upgrade_of(patient)
    return [f"Worse: {_was(app, upgrade)}"] if upgrade else []


def latest_upgrades(app: App) -> Part:
    """Over a list, in which the patient's own row may be out of sight."""
    latest = upgrades(app.fold)
    fresh = bisect.bisect_left(
        latest, _FRESH_MS - app.now_ms(), key=lambda one: -one.triage.time_ms
    )
    named = [_sentence(app, upgrade) for upgrade in latest[: min(fresh, _NAMED_MAX)]]
    more = [f"{fresh - _NAMED_MAX} more are worse."] if fresh > _NAMED_MAX else []
    return keyed("upgrades", alarm(" ".join(named + more), 13)) if fresh else None


def upgrade_calls(app: App) -> Calls:
    """Each that another device records sounds once."""
    return Calls(once=upgraded_by_others(app.fold, app.author.writer))
