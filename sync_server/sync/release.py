"""What a server gives a device that asks: pages of events, and the details that it may read."""

from collections.abc import Iterable

from shared_models.access.roles import Rights
from shared_models.details.notes import is_erased, naming_events
from shared_models.details.release import may_be_given
from shared_models.log.detail import Detail, Sort
from shared_models.sync.messages import PAGE_LENGTH, REQUEST_ITEMS_MAX, page
from shared_models.sync.replica import Replica
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import Store
from sync_server.system import now_ms

_RECORDED_SORTS = (Sort.IDENTITY, Sort.DESCRIPTION, Sort.MORGUE, Sort.INQUIRY, Sort.FORM)


def fetch_events(replica: Replica, after: dict[str, int]) -> tuple[list[str], dict[str, int]]:
    """A page of events, and the number after which each unfinished stream goes on."""
    reached = dict(after)
    for event in page(replica.after(after), lambda event: event.text):
        reached[event.writer] = event.number
    # A page never ends between two events that share a number.
    texts = [
        event.text
        for writer, number in after.items()
        if reached[writer] > number
        for event in replica.stream(writer).after(number)
        if event.number <= reached[writer]
    ]
    rest = {writer: at for writer, at in reached.items() if replica.stream(writer).highest > at}
    return texts, rest


def release_details(
    log_set: StoredLogSet, log: str, rights: Rights, wanted: Iterable[str]
) -> tuple[list[str], list[str]]:
    """A page of details, and the ids withheld. A missing one looks like a forbidden one."""
    incident = log_set.incident(log)
    released: list[Detail] = []
    withheld, length = [], 0
    for detail_id in dict.fromkeys(wanted):
        if length > PAGE_LENGTH:
            break
        detail = log_set.store.logs.detail(log, detail_id)
        if detail and not is_erased(incident, detail_id) and may_be_given(incident, rights, detail):
            released.append(detail)
            length += len(detail.text)
        else:
            withheld.append(detail_id)
    note_personal(log_set.store, log, rights.writer, released)
    return [detail.text for detail in released], withheld


def note_personal(store: Store, log: str, reader: str, given: Iterable[Detail]) -> None:
    personal = [detail for detail in given if detail.contents.sort in _RECORDED_SORTS]
    store.logs.note_reading(log, reader, personal, now_ms())


def lacking_details(
    log_set: StoredLogSet, log: str, device: str, named: list[str] | None
) -> list[str]:
    """Those of the `named` details, or of all, that this server does not hold, as after a restore.

    The device's own come first, since it surely has them.
    """
    fold, incident = log_set.replica(log).fold, log_set.incident(log)
    stored = log_set.store.logs.detail_ids(log, named)
    lacking = [
        detail_id
        for detail_id in (fold.keys_of("detail") if named is None else named)
        if detail_id not in stored and not is_erased(incident, detail_id)
    ]
    lacking.sort(
        key=lambda detail_id: all(by.writer != device for by in naming_events(fold, detail_id))
    )
    return lacking[:REQUEST_ITEMS_MAX]
