"""What a server gives a device that asks: pages of events, and the details that it may read."""

from collections import Counter
from collections.abc import Container, Iterable

from shared_models.access.roles import Rights
from shared_models.details.notes import is_erased, naming_events
from shared_models.details.release import may_be_given
from shared_models.log.detail import Detail, Sort
from shared_models.log.event import NUMBER_MAX
from shared_models.sync.messages import PAGE_ITEMS, PAGE_LENGTH, REQUEST_ITEMS_MAX, page
from shared_models.sync.replica import Replica, Stream
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import Store
from sync_server.sync.own_word import OwnWord
from sync_server.system import now_ms

_RECORDED_SORTS = (Sort.IDENTITY, Sort.DESCRIPTION, Sort.MORGUE, Sort.INQUIRY, Sort.FORM)


def fetch_events(replica: Replica, after: dict[str, int]) -> tuple[list[str], dict[str, int]]:
    """A page of events, and the mark after which each unfinished stream goes on."""
    starts = {writer: _place_of(replica.stream(writer), mark) for writer, mark in after.items()}
    following = (
        event
        for writer, start in starts.items()
        for event in replica.stream(writer).events[start : start + PAGE_ITEMS]
    )
    events = page(following, lambda event: event.text)
    given, rest = Counter(event.writer for event in events), {}
    for writer, start in starts.items():
        stream, place = replica.stream(writer), start + given[writer]
        if place < len(stream.events):
            rest[writer] = _mark_of(stream, place) if given[writer] else after[writer]
    return [event.text for event in events], rest


def _mark_of(stream: Stream, place: int) -> int:
    """The last number given whole. Above it is how many of those that share the next were given.

    A device only hands a mark back, so every release can follow a page that ends within a number.
    """
    whole = stream.count_through(stream.events[place].number - 1)
    return (stream.events[whole - 1].number if whole else 0) + (place - whole) * NUMBER_MAX


def _place_of(stream: Stream, mark: int) -> int:
    more, number = divmod(max(mark, 0), NUMBER_MAX)
    return min(stream.count_through(number) + more, len(stream.events))


def release_details(
    log_set: StoredLogSet, log: str, rights: Rights, wanted: Iterable[str], own_word: OwnWord
) -> tuple[list[str], list[str]]:
    """A page of details, and the ids withheld. A missing one looks like a forbidden one."""
    incident = log_set.incident(log)
    released: list[Detail] = []
    withheld, length = [], 0
    for detail_id in dict.fromkeys(wanted):
        if length > PAGE_LENGTH:
            break
        detail = log_set.store.logs.detail(log, detail_id)
        if (
            detail
            and not is_erased(incident, detail_id)
            and may_be_given(incident, rights, detail)
            and own_word.lets_through(detail)
        ):
            released.append(detail)
            length += len(detail.text)
        else:
            withheld.append(detail_id)
    note_personal(log_set.store, log, rights.writer, released, own_word.given)
    return [detail.text for detail in released], withheld


def note_personal(
    store: Store, log: str, reader: str, given: Iterable[Detail], also: Container[str] = ()
) -> None:
    """`also` are noted whatever their sort."""
    noted = [
        detail for detail in given if detail.contents.sort in _RECORDED_SORTS or detail.id in also
    ]
    store.logs.note_reading(log, reader, noted, now_ms())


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
        for detail_id in (fold.keys_in_history("detail") if named is None else named)
        if detail_id not in stored and not is_erased(incident, detail_id)
    ]
    lacking.sort(
        key=lambda detail_id: all(by.writer != device for by in naming_events(fold, detail_id))
    )
    return lacking[:REQUEST_ITEMS_MAX]
