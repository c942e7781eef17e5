"""What of a standing log no screen shows any more, and so can go on the shelf."""

from collections.abc import Iterable, Iterator

from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.agency.beds import ANSWERS, bed_polls, staffed_key
from shared_models.agency.requests import REQUEST, requests_in
from shared_models.centers.activations import Ended, current, ending_groups, is_seen, lasts, seen_by
from shared_models.centers.duty_calls import calls
from shared_models.centers.entries import Filled, entries_of
from shared_models.centers.state import BED_POLLS, activation_of
from shared_models.clock import HOUR_MS
from shared_models.details.notes import Erased, NamesDetail
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.undone import Undone

_DAY_MS = 24 * HOUR_MS
_IN_USE_DAYS = 2
_POLLS_IN_USE = 2
"""Of each sort, since the last may yet be undone."""


def in_use_from_ms(folds: Iterable[Fold], now_ms: int) -> int:
    """Some whole days, and all since the day before any activation that is going on."""
    going_on = filter(None, (activation_of(current(fold)) for fold in folds))
    from_ms = min(
        [now_ms - _IN_USE_DAYS * _DAY_MS, *(entry.first_ms - _DAY_MS for entry in going_on)]
    )
    return from_ms - from_ms % _DAY_MS


def out_of_use(whole: Fold, before_ms: int) -> set[str]:
    """Ids of events. An entry goes whole or not at all, and an Undo with all that it names."""
    old = set(ids((_of_county if whole.log == COUNTY_LOG else _of_center)(whole, before_ms)))
    staying = [event for event in whole.events.values() if event.id not in old]
    details = {event.fact.detail for event in of_kind(staying, NamesDetail)}
    old.update(
        event.id for event in of_kind(staying, Erased) if details.isdisjoint(event.fact.details)
    )
    for undoing in sorted(of_kind(staying, Undone), key=lambda event: event.fact.redoes):
        if old.issuperset(whole.events.keys() & undoing.fact.events):
            old.add(undoing.id)
    return old


def _of_center(whole: Fold, before_ms: int) -> Iterator[Event[Fact]]:
    """Its ended activations, but for the last ending, and the calls that were confirmed."""
    groups = ending_groups(whole)
    while groups and any(ending.time_ms >= before_ms for ending in groups[-1]):
        groups = groups[:-1]
    seen = seen_by(ending for group in groups for ending in group)
    last = ids(groups[-1]) if groups else ()
    for event in whole.events.values():
        is_done = not lasts(event) or (isinstance(event.fact, Ended) and event.id not in last)
        if is_done and is_seen(seen, event):
            yield event
    for call in calls(whole):
        if call.confirmed and max(call.first.time_ms, call.confirmed.time_ms) < before_ms:
            yield from whole.history(("duty", call.first.fact.incident))


def _of_county(county: Fold, before_ms: int) -> Iterator[Event[Fact]]:
    filled = of_kind(county.events.values(), Filled)
    kept = {
        (event.fact.section, event.fact.entry) for event in filled if event.time_ms >= before_ms
    }
    kept.update(
        (REQUEST.key, asked.entry.id) for asked in requests_in([county]) if not asked.is_settled
    )
    polls = {_poll(entry) for section, entry in kept if section in (BED_POLLS, ANSWERS)}
    for drill in (False, True):
        polls.update(
            [poll.id for poll in bed_polls(county) if poll.drill == drill][-_POLLS_IN_USE:]
        )
    for answer in _last_staffings(county):
        kept.update(((ANSWERS, answer), (BED_POLLS, _poll(answer))))
    for event in filled:
        section, entry = event.fact.section, event.fact.entry
        is_of_kept_poll = section in (BED_POLLS, ANSWERS) and _poll(entry) in polls
        if not (is_of_kept_poll or (section, entry) in kept):
            yield event


def _last_staffings(county: Fold) -> set[str]:
    """The answers from which each hospital's next one takes its staffed beds."""
    places = {poll.id: (at, poll) for at, poll in enumerate(bed_polls(county))}
    answers = (entry for entry in entries_of(county, ANSWERS) if _poll(entry.id) in places)
    last: dict[tuple[bool, str, str], str] = {}
    for answer in sorted(answers, key=lambda entry: places[_poll(entry.id)][0]):
        poll, hospital = places[_poll(answer.id)][1], answer.id.partition(" ")[2]
        given = (kind for kind in poll.bed_types if answer[staffed_key(kind)])
        last |= {(poll.drill, hospital, kind): answer.id for kind in given}
    return set(last.values())


def _poll(entry: str) -> str:
    return entry.partition(" ")[0]
