"""Which devices an event alerts by Web Push, and in what words.

The transaction that stores an event only notes it as news. Its devices are found later and in
slices, from how things stand by then. The words are all the server's own: even an incident's name
is typed by someone, and a lock screen shows them to anyone.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from shared_models.access.jobs import Job
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import is_center
from shared_models.administration import Audience
from shared_models.incident.activation import Declared, announcement
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.orders.alerts import AT_ONCE_MAX, first_owed, new_withdrawals
from shared_models.orders.given import OrderGiven, OrderKind
from sync_server.access.credentials import standing_credentials
from sync_server.plans import kept_plan
from sync_server.storage.alerts import Lane, Push, Rank, Subscriber
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import Store
from sync_server.sync.later import Later, in_slices
from sync_server.sync.notifying import Words, marked, may_be_cause, words_of
from sync_server.sync.orders import listener_in
from sync_server.system import local_time

ALARMS_FOR_MS = 30 * 60_000
"""An event that is older when it comes wakes nobody."""

_DEVICES_A_SLICE = 50
_EVENTS_A_SLICE = 500


def note_news(store: Store, events: Iterable[Event[Fact]], at_ms: int) -> None:
    news = [
        (event.id, Lane(event.log, Rank.WITHDRAWAL if is_withdrawal else Rank.ENROLLED))
        for event in events
        if ((is_withdrawal := _is_withdrawal(event)) or may_be_cause(event))
        and _is_recent(event, at_ms)
    ]
    if news and store.alerts.has_subscriptions():
        store.alerts.add_news(news, at_ms)


def spread_news(log_set: StoredLogSet, lane: Lane, at_ms: int) -> Later[None]:
    """Queues each device's push. The news waits until all have theirs, so a crash loses none."""
    store, fold = log_set.store, log_set.incident(lane.log)
    waiting = store.alerts.waiting_news(lane)
    held = (event for key in waiting if (event := fold.events.get(key)))
    events = [event for event in held if _is_recent(event, at_ms)]
    zone = kept_plan(store).time_zone

    def clock(time_ms: int) -> str:
        return local_time(time_ms, zone, "%H:%M")

    def close() -> Later[None]:
        return in_slices(waiting, _EVENTS_A_SLICE, store.alerts.close_news, lambda: None)

    if lane.rank is Rank.WITHDRAWAL:
        return _to_the_scene(log_set, lane.log, events, clock, at_ms, close)

    def tell(some: Sequence[Event[Fact]]) -> None:
        for event in some:
            if words := words_of(log_set, event, clock):
                if words.ends:
                    store.alerts.give_up(words.ends)
                store.alerts.add_pushes(_to_the_enrolled(store, event, words, at_ms))

    # No flood of polls can hide the declaration that stands.
    declared = announcement(fold)
    kept = [event for event in events[:-AT_ONCE_MAX] if event == declared]
    return in_slices([*kept, *events[-AT_ONCE_MAX:]], 1, tell, close)


def _is_withdrawal(event: Event[Fact]) -> bool:
    said = event.fact
    is_order = isinstance(said, OrderGiven) and said.order is OrderKind.WITHDRAW
    return is_order and not is_center(event.log)


def _is_recent(event: Event[Fact], at_ms: int) -> bool:
    return at_ms - event.time_ms < ALARMS_FOR_MS


def _to_the_enrolled(store: Store, event: Event[Fact], words: Words, at_ms: int) -> Iterator[Push]:
    title, body = marked(words.headline, words.summons, drill=words.drill)
    for said in _audience(store, event, words):
        if said.endpoint and said.device != event.writer:
            yield Push(
                device=said.device,
                series=words.series,
                cause=words.cause,
                log=event.log,
                rank=Rank.ENROLLED,
                title=title,
                body=body,
                made_ms=at_ms,
                next_ms=at_ms,
            )


def _audience(store: Store, event: Event[Fact], words: Words) -> Iterator[Subscriber]:
    """Like its banner, a duty call is for every operations device. None is one officer's."""
    if words.audience is not Audience.HOSPITAL:
        yield from store.alerts.enrolled_as(CredentialKind.OPERATIONS)
        return
    if isinstance(event.fact, Declared):
        yield from store.alerts.enrolled_as(CredentialKind.COORDINATING)
    for said in store.alerts.enrolled_as(CredentialKind.HOSPITAL):
        own = (credential.hospital for credential in standing_credentials(store, said.device))
        if any(map(words.concerns, filter(None, own))):
            yield said


def _to_the_scene(
    log_set: StoredLogSet,
    log: str,
    events: Iterable[Event[Fact]],
    clock: Callable[[int], str],
    at_ms: int,
    then: Callable[[], Later[None]],
) -> Later[None]:
    store, linked = log_set.store, log_set.linked(log)
    orders = new_withdrawals(log_set.incident(log), {event.id for event in events})
    drill = bool((listing := store.logs.listing(log)) and listing.drill)

    def pushes(some: Sequence[Subscriber]) -> Iterator[Push]:
        fold = log_set.incident(log)
        for said in some:
            listener = listener_in(fold, said.device, Job(said.job), said.sector, said.site)
            if order := first_owed(fold, listener, orders):
                summons = f"{clock(order.event.time_ms)}. Get out, then answer in Firstwave."
                title, body = marked("WITHDRAW NOW", summons, drill=drill)
                yield Push(
                    device=said.device,
                    series=f"withdraw {min(linked)}",
                    cause=order.id,
                    log=said.log,
                    rank=Rank.WITHDRAWAL,
                    title=title,
                    body=body,
                    made_ms=at_ms,
                    next_ms=at_ms,
                )

    here = [said for each in linked if orders for said in store.alerts.stationed_in(each)]
    return in_slices(
        here, _DEVICES_A_SLICE, lambda some: store.alerts.add_pushes(pushes(some)), then
    )
