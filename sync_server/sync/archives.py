"""Taking an archive into a data folder."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing

from paperwork.exports.archive import Archive
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import opening
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.sync.log_set import LogSet
from shared_models.sync.messages import PAGE_ITEMS, Listing, page
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery, listing_of
from sync_server.storage.store import Store
from sync_server.sync.intake import Intake
from sync_server.system import now_ms

ARCHIVE = "archive"

_GIVE_WAY_S = 0.02
"""SQLite keeps no queue for its lock: whoever waits tries again about this often."""


def take_archive(store: Store, archive: Archive) -> Listing | None:
    """What the folder has already stays, and so does what it has erased. A center has no listing.

    It is first tried on a copy, so a bad archive changes nothing. It is then written a page at a
    time, since a running server can store nothing meanwhile.
    """
    # The incident itself goes last, which makes it the latest.
    logs = [*{event.log for event in archive.events} - {archive.incident}, archive.incident]
    with closing(Store()) as trial:
        present = LogSet(store.logs.events)
        for log in {linked for imported in logs for linked in present.linked(imported)}:
            held = list(present.replica(log).fold.events.values())
            trial.logs.add_events(Delivery(log, ARCHIVE, now_ms()), held)
        _write(trial, archive, logs, give_way=lambda: None)
    return _write(store, archive, logs, give_way=lambda: time.sleep(_GIVE_WAY_S))


def _write(
    store: Store, archive: Archive, logs: list[str], give_way: Callable[[], None]
) -> Listing | None:
    log_set, listing = StoredLogSet(store), None

    def take(log: str, events: Sequence[str] = (), details: Sequence[str] = ()) -> None:
        # Whatever has to be read is read before the lock is taken.
        log_set.incident(log)
        with log_set.transaction():
            intake = Intake(log_set, Delivery(log, ARCHIVE, now_ms()))
            intake.from_trusted(events, details)
            for reason in intake.rejected.values():
                raise FirstwaveError(f"Nothing was imported. {reason}")
        give_way()

    for log in logs:
        events = [event for event in archive.events if event.log == log]
        if not is_center(log):
            listing = _listing(log_set, log, events)
            store.logs.adopt(listing, ARCHIVE)
        for texts in _pages(event.text for event in events):
            take(log, events=texts)
    for log in logs:
        for texts in _pages(held.text for held in archive.details if held.contents.log == log):
            take(log, details=texts)
    return listing


def _listing(log_set: StoredLogSet, log: str, events: list[Event[Fact]]) -> Listing:
    opened = opening(Fold(log, (event for event in events if event.id == log)))
    opened = opened or opening(log_set.replica(log).fold)
    if opened is None:
        raise FirstwaveError(
            "The device that made this archive never reached a server. "
            "Import it where the incident already is."
        )
    return listing_of(opened)


def _pages(texts: Iterable[str]) -> Iterator[list[str]]:
    listed, start = list(texts), 0
    while taken := page(listed[start : start + PAGE_ITEMS], str):
        start += len(taken)
        yield taken
