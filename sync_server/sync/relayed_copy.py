"""One of this server's logs, seen as a device's, so that it can hold the same conversation."""

from collections.abc import Iterable

from shared_models.access.roles import Rights
from shared_models.log.detail import Detail
from shared_models.sync.working_copy import Changes, WorkingCopy
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery
from sync_server.sync.intake import Intake
from sync_server.system import now_ms

UPSTREAM = "upstream"
"""Stands as the deliverer of all that comes down."""


class RelayedCopy(WorkingCopy):
    """Used only on the hub's thread. Details stay in the database."""

    def __init__(self, log_set: StoredLogSet, log: str, rights: Rights) -> None:
        super().__init__(log_set, log, rights)
        self._log_set = log_set
        self._stored = log_set.store.logs.detail_ids(log)

    @property
    def is_current(self) -> bool:
        """False once a failed transaction or a restore has made the log set read the log afresh."""
        return self.log_set.replicas.get(self.log) is self.replica

    def note_stored(self, details: Iterable[str]) -> None:
        self._stored.update(details)

    def detail_ids(self) -> set[str]:
        return self._stored

    def detail(self, detail: str) -> Detail | None:
        return self._log_set.store.logs.detail(self.log, detail)

    def take(self, events: Iterable[str] = (), details: Iterable[str] = ()) -> Changes:
        intake = Intake(self._log_set, Delivery(self.log, UPSTREAM, now_ms()))
        intake.from_trusted(events, details)
        self.note_stored(intake.stored_details)
        return Changes()

    def drop_unreadable(self) -> list[str]:
        """The log set erases for itself, and a server keeps what it may not release."""
        return []
