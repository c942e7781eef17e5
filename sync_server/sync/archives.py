"""Taking an archive into a data folder."""

from paperwork.exports.archive import Archive
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.log.fold import Fold
from shared_models.sync.messages import Listing
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery, listing_of
from sync_server.storage.store import Store
from sync_server.sync.intake import Intake
from sync_server.system import now_ms

ARCHIVE = "archive"


def take_archive(store: Store, archive: Archive) -> Listing:
    """All or nothing. What the folder has already stays, and so does what it has erased."""
    log_set = StoredLogSet(store)
    # The incident itself goes last, which makes it the latest.
    logs = [*{event.log for event in archive.events} - {archive.incident}, archive.incident]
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
            listing = listing_of(opened)
            store.logs.adopt(listing, ARCHIVE)
            intake = Intake(log_set, Delivery(log, ARCHIVE, now_ms()))
            details = (detail.text for detail in archive.details if detail.contents.log == log)
            intake.from_trusted((event.text for event in events), details)
            for reason in intake.rejected.values():
                raise FirstwaveError(f"Nothing was imported. {reason}")
    return listing
