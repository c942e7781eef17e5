"""Taking an archive into a data folder."""

from paperwork.exports.archive import Archive
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.log.fold import Fold
from shared_models.sync.messages import Listing
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery
from sync_server.storage.store import Store
from sync_server.sync.intake import Intake
from sync_server.system import now_ms

ARCHIVE = "archive"


def take_archive(store: Store, archive: Archive) -> Listing:
    """All or nothing. What the folder has already stays, and so does what it has erased."""
    log_set, listings = StoredLogSet(store), []
    # The incident itself goes last, which makes it the latest.
    logs = sorted(
        {archive.incident, *(event.log for event in archive.events)}, key=archive.incident.__eq__
    )
    with log_set.transaction():
        for log in logs:
            events = [event for event in archive.events if event.log == log]
            opened = opening(Fold(log, (event for event in events if event.id == log)))
            opened = opened or opening(log_set.replica(log).fold)
            if opened is None:
                raise FirstwaveError(
                    "The device that made this archive never reached a server. "
                    "Import it where the incident already is."
                )
            body = opened.fact
            listings.append(
                Listing(id=log, name=body.name, drill=body.drill, opened_ms=opened.time_ms)
            )
            store.logs.adopt(listings[-1], ARCHIVE)
            intake = Intake(log_set, Delivery(log, ARCHIVE, now_ms()))
            details = (detail.text for detail in archive.details if detail.contents.log == log)
            intake.from_trusted((event.text for event in events), details)
            if intake.rejected:
                raise FirstwaveError(
                    f"Nothing was imported. {next(iter(intake.rejected.values()))}"
                )
    return listings[-1]
