"""Which events are worth a notification, and its words.

It is queued in the transaction that stores the event, so a crash loses neither without the other.
The words hold an incident's name and at most a count, and nothing about any patient.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from shared_models.administration import Audience
from shared_models.agency import duty
from shared_models.agency.beds import ANSWER_WITHIN_MS
from shared_models.centers.entries import Filled
from shared_models.centers.logs import AGENCY_LOG, COUNTY_LOG, is_center
from shared_models.centers.state import BED_POLLS
from shared_models.hospitals.answers import PollOpened
from shared_models.incident.activation import Declared, Stage, declaration, is_over
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.text import clean_line, name_key
from sync_server.plans import kept_plan
from sync_server.storage.notifications import Address, Notification
from sync_server.storage.store import BASE_URL
from sync_server.sync.ledger import SERVER, Ledger
from sync_server.system import local_time

_NEWS_FOR_MS = 12 * 3_600_000
"""An older event is history that a device has only now brought."""
_TITLE_LENGTH_MAX = 160
_STAGES = {
    Stage.ALERT: "MCI alert",
    Stage.ACTIVATED: "MCI activated",
    Stage.TERMINATED: "MCI terminated",
    Stage.CANCELLED: "MCI cancelled",
    None: "MCI declaration withdrawn",
}


@dataclass(frozen=True)
class _Words:
    title: str
    body: str
    drill: bool
    audience: Audience
    hospitals: tuple[str, ...] = ()
    """None named is all."""

    def is_for(self, address: Address) -> bool:
        if self.drill and not address.drills:
            return False
        is_named = not self.hospitals or name_key(address.hospital) in map(name_key, self.hospitals)
        return address.audience is Audience.ALL or (address.audience is self.audience and is_named)


def queue_notifications(ledger: Ledger, events: Iterable[Event[Fact]], at_ms: int) -> None:
    store = ledger.store
    causes = [
        each for each in events if _may_be_cause(each) and at_ms - each.time_ms < _NEWS_FOR_MS
    ]
    if not (causes and (addresses := store.notifications.addresses())):
        return
    zone, base_url = kept_plan(store).time_zone, store.setting(BASE_URL) or ""
    for event in causes:
        if words := _words(ledger, event, lambda time_ms: local_time(time_ms, zone, "%H:%M")):
            mark = "DRILL: " * words.drill
            title = clean_line(
                mark + words.title[:_TITLE_LENGTH_MAX], "A title", 2 * _TITLE_LENGTH_MAX
            )
            store.notifications.add(
                [
                    Notification(
                        cause=event.id,
                        address=each.id,
                        name=each.name,
                        log=event.log,
                        title=title,
                        body=f"{'This is a drill. ' * words.drill}{words.body} {base_url}".strip(),
                        made_ms=at_ms,
                        next_ms=at_ms,
                    )
                    for each in addresses
                    if words.is_for(each)
                ]
            )


def _may_be_cause(event: Event[Fact]) -> bool:
    said = event.fact
    if isinstance(said, Filled):
        return event.log == COUNTY_LOG and said.section == BED_POLLS and said.begun is None
    if isinstance(said, duty.Called):
        return event.log == AGENCY_LOG and event.position == SERVER
    return isinstance(said, (Declared, PollOpened)) and not is_center(event.log)


def _words(ledger: Ledger, event: Event[Fact], clock: Callable[[int], str]) -> _Words | None:
    said, at = event.fact, clock(event.time_ms)
    if isinstance(said, duty.Called):
        is_second = said.officer == duty.SECONDARY
        why = "The primary has not confirmed. " * is_second
        return _Words(
            f"{said.officer} duty officer: {said.name}",
            f"{at}. {said.reason}. {why}Confirm in Firstwave.",
            said.drill,
            Audience.SECONDARY if is_second else Audience.PRIMARY,
        )
    if isinstance(said, Filled):
        body = (
            f"{at}. Give your free beds in Firstwave by {clock(event.time_ms + ANSWER_WITHIN_MS)}."
        )
        return _Words("Bed poll", body, bool(said.values.get("drill")), Audience.HOSPITAL)
    incident = ledger.shelf.incident(event.log)
    # The listing has the name and the drill mark even before the opening event has come.
    listing = next((e for e in ledger.store.logs.listings() if e.id == event.log), None)
    if listing is None:
        return None
    if isinstance(said, PollOpened) and not is_over(incident):
        body = f"{at}. Say in Firstwave how many more patients you can take."
        title = f"Poll {said.poll}: {listing.name}"
        return _Words(title, body, listing.drill, Audience.HOSPITAL, said.hospitals)
    if isinstance(said, Declared) and declaration(incident) == event:
        level = f" Level: {said.level[:80]}." * (said.stage is Stage.ACTIVATED)
        title = f"{_STAGES[said.stage]}: {listing.name}"
        return _Words(title, f"{at}.{level} See Firstwave.", listing.drill, Audience.HOSPITAL)
    return None
