"""What each of a center's positions has recorded, as the rows of its activity log."""

from collections.abc import Sequence

from shared_models.centers.activations import lasts
from shared_models.centers.chart import seats_in
from shared_models.centers.forms import Center, Figures
from shared_models.centers.job_sheet import JobSheet
from shared_models.history.activity import activity_of
from shared_models.history.narration import narrate
from shared_models.incident.devices import source_of
from shared_models.organisation.positions import holder_of
from shared_models.organisation.rewording import wording_of

_COLUMNS = {"Time": 1.3, "Activity": 9, "By": 2.6}


def unit_logs(center: Center, sheets: Sequence[JobSheet]) -> list[Figures]:
    """One for each position that has anything, then one for devices that held none."""
    fold = center.own
    logs = activity_of(fold, seats_in(sheets))
    placed = {event.id for log in logs.values() for event in log}
    logs["No position"] = [event for event in fold.events.values() if event.id not in placed]
    tables = []
    for key, events in logs.items():
        taps = narrate(
            fold,
            (event for event in events if center.covers(event.time_ms) or not lasts(event)),
            center.held,
        )
        rows = [
            (center.clock.at(tap.time_ms), tap.words, source_of(fold, tap.first)) for tap in taps
        ]
        tables += [Figures(wording_of(key), _COLUMNS, rows, holder_of(fold, key))] if rows else []
    return tables or [Figures("Position and holder:", _COLUMNS, [], blank_rows=24)]
