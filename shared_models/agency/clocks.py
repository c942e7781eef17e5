"""What the operations center has coming due."""

from shared_models.agency.beds import bed_totals, poll_of
from shared_models.agency.operations import REPORTS, RESOURCE_LOG, period_of
from shared_models.centers.entries import Entry, entries_of
from shared_models.centers.forms import (
    Center,
    Due,
)
from shared_models.centers.state import (
    activation_of,
    began_ms,
)
from shared_models.clock import HOUR_MS, MINUTE_MS

_RESOURCE_LOG_EVERY_MS = 30 * MINUTE_MS
_FIRST_REPORT_WITHIN_MS = 2 * HOUR_MS


def clocks(center: Center) -> list[Due]:
    """Soonest first."""
    due, poll, activation = [], poll_of(center), activation_of(center.own)
    if poll:
        region = bed_totals(center.county, poll, center.plan)[-1]
        if region.answered < region.asked:
            words = f"Bed poll: {region.answered} of {region.asked} answered"
            due.append(Due(words, poll.due_ms, "bed-poll"))
    if activation:
        logged = (entry.first_ms for entry in center.entries(RESOURCE_LOG))
        due_ms = max(logged, default=activation.first_ms) + _RESOURCE_LOG_EVERY_MS
        due.append(Due("Log committed resources", due_ms, "committed-resources"))
        due += _report_due(center, activation)
        if (period := period_of(center)) and (ends_ms := period.number("to_ms")):
            due.append(Due("Operational period ends", ends_ms, "activation"))
    return sorted(due, key=lambda due: due.due_ms)


def _report_due(center: Center, activation: Entry) -> list[Due]:
    """The first runs from the activation or the event, whichever is earlier. Then one a period."""
    issued = entries_of(center.own, REPORTS)
    if not issued:
        began = began_ms(center) or activation.first_ms
        return [Due("First situation report", began + _FIRST_REPORT_WITHIN_MS, "situation-report")]
    period = period_of(center)
    if period and issued[-1].first_ms < (period.number("from_ms") or 0):
        ends_ms = period.number("to_ms") or 0
        return [Due("This period's situation report", ends_ms, "situation-report")]
    return []
