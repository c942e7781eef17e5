"""Which events are worth a notification, and its words.

It is queued in the transaction that stores the event, so a crash loses neither without the other.
The words hold an incident's name and at most a count, and nothing about any patient.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, is_center
from shared_models.administration import Audience
from shared_models.agency.beds import ANSWER_WITHIN_MS
from shared_models.centers import duty_calls
from shared_models.centers.entries import Filled
from shared_models.centers.state import BED_POLLS
from shared_models.hospitals.answers import PollOpened, times_taken_back
from shared_models.incident.activation import (
    Declared,
    Stage,
    announcement,
    is_correction,
    is_over,
    level_of,
)
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.plans.plan import Hospital
from shared_models.text import clean_line, digest
from sync_server.plans import kept_plan
from sync_server.storage.log_set import SERVER, StoredLogSet
from sync_server.storage.notifications import NEWS_FOR_MS, Address, Notification
from sync_server.system import local_time

_FLOOD_FROM, _FLOOD_WITHIN_MS, _FLOOD_WAIT_MS = 8, 10 * 60_000, 60_000
"""Past so many, each waits a minute, in which a later one may overtake it."""
_OVERTAKEN = "A later one took its place"
_TITLE_LENGTH_MAX = 160
_STAGES = {
    Stage.ALERT: "MCI alert",
    Stage.ACTIVATED: "MCI activated",
    Stage.TERMINATED: "MCI terminated",
    Stage.CANCELLED: "MCI cancelled",
    None: "MCI declaration withdrawn",
}


@dataclass(frozen=True, kw_only=True)
class Words:
    series: str
    """A later one of the same series takes the place of any that is still waiting."""
    which: str = ""
    ends: str = ""
    """Another series that it makes pointless."""
    headline: str
    name: str = ""
    """The incident's."""
    body: str
    summons: str
    """In place of `body` where nothing may be said that anyone typed, or that counts patients."""
    drill: bool
    audience: Audience = Audience.HOSPITAL
    hospitals: tuple[str, ...] = ()
    """None named is all."""

    @property
    def cause(self) -> str:
        return self.series + self.which

    @property
    def title(self) -> str:
        return f"{self.headline}: {self.name}" if self.name else self.headline

    def concerns(self, hospital: Hospital) -> bool:
        return not self.hospitals or any(map(hospital.is_called, self.hospitals))

    def is_for(self, address: Address, hospital: Hospital) -> bool:
        if self.drill and not address.drills:
            return False
        is_named = self.concerns(hospital)
        return address.audience is Audience.ALL or (address.audience is self.audience and is_named)


def marked(title: str, body: str, *, drill: bool) -> tuple[str, str]:
    return (f"DRILL: {title}", f"This is a drill. {body}") if drill else (title, body)


def queue_notifications(log_set: StoredLogSet, events: Iterable[Event[Fact]], at_ms: int) -> None:
    store, tables = log_set.store, log_set.store.notifications
    causes = [
        event for event in events if may_be_cause(event) and at_ms - event.time_ms < NEWS_FOR_MS
    ]
    if not (causes and (addresses := tables.addresses())):
        return
    zone, base_url = kept_plan(store).time_zone, store.base_url
    for event in causes:
        words = words_of(log_set, event, lambda time_ms: local_time(time_ms, zone, "%H:%M"))
        if words is None or tables.has(words.cause):
            continue
        for address in addresses if words.ends else ():
            tables.give_up(address.id, words.ends, _OVERTAKEN)
        audience = [
            address
            for address in addresses
            if words.is_for(address, store.hospitals.known_as(address.hospital))
        ]
        for address in audience:
            tables.give_up(address.id, words.series, _OVERTAKEN)
        is_flood = tables.causes_since(event.log, at_ms - _FLOOD_WITHIN_MS) >= _FLOOD_FROM
        waits_ms = _FLOOD_WAIT_MS if is_flood and event.log != AGENCY_LOG else 0
        title, body = marked(
            words.title[:_TITLE_LENGTH_MAX], f"{words.body} {base_url}".strip(), drill=words.drill
        )
        tables.add(
            Notification(
                cause=words.cause,
                address=address.id,
                name=address.name,
                log=event.log,
                title=clean_line(title, "A title", 2 * _TITLE_LENGTH_MAX),
                body=body,
                made_ms=at_ms,
                next_ms=at_ms + waits_ms,
            )
            for address in audience
        )


def cause_of(log_set: StoredLogSet, event: Event[Fact]) -> str:
    """Under which its notifications are kept. Blank if it has none, or has been overtaken."""
    words = words_of(log_set, event, str) if may_be_cause(event) else None
    return words.cause if words else ""


def may_be_cause(event: Event[Fact]) -> bool:
    said = event.fact
    if isinstance(said, Filled):
        is_new = said.begun is None and said.echo is None
        return event.log == COUNTY_LOG and said.section == BED_POLLS and is_new
    if isinstance(said, duty_calls.Called):
        return event.log == AGENCY_LOG and event.position == SERVER
    return isinstance(said, (Declared, PollOpened)) and not is_center(event.log)


def words_of(
    log_set: StoredLogSet, event: Event[Fact], clock: Callable[[int], str]
) -> Words | None:
    said, at = event.fact, clock(event.time_ms)
    if isinstance(said, duty_calls.Called):
        is_second = said.officer == duty_calls.SECONDARY
        why = "The primary has not confirmed. " if is_second else ""
        return Words(
            series=f"duty {said.incident} {said.officer}",
            headline=f"{duty_calls.SECONDARY if is_second else duty_calls.PRIMARY} duty officer",
            name=said.name,
            body=f"{at}. {said.reason}. {why}Confirm in Firstwave.",
            summons=f"{at}. {why}Confirm in Firstwave.",
            drill=said.drill,
            audience=Audience.SECONDARY if is_second else Audience.PRIMARY,
        )
    if isinstance(said, Filled):
        drill, due = bool(said.values.get("drill")), clock(event.time_ms + ANSWER_WITHIN_MS)
        body = f"{at}. Give your free beds in Firstwave by {due}."
        return Words(
            series=f"beds {drill} ",
            which=event.id,
            headline="Bed poll",
            body=body,
            summons=body,
            drill=drill,
        )
    incident, first = log_set.incident(event.log), min(log_set.linked(event.log))
    # The listing has the name and the drill mark even before the opening event has come.
    listing = log_set.store.logs.listing(event.log)
    if listing and isinstance(said, PollOpened) and incident.holds(event) and not is_over(incident):
        again = times_taken_back(incident, said.poll)
        body = f"{at}. Say in Firstwave how many more patients you can take."
        return Words(
            series=f"poll {first} ",
            which=f"{said.poll} {digest(' '.join(said.hospitals))}"
            + (f" {again}" if again else ""),
            headline=f"Poll {said.poll}",
            name=listing.name,
            body=body,
            summons=body,
            drill=listing.drill,
            hospitals=said.hospitals,
        )
    if listing and isinstance(said, Declared) and announcement(incident) == event:
        # The plan's own word for the level, and nothing that a member could type.
        level = f" Level: {level_of(incident).name}." if said.stage is Stage.ACTIVATED else ""
        corrects = " This corrects the last declaration." if is_correction(said) else ""
        return Words(
            series=f"declared {first} ",
            which=event.id,
            ends=f"poll {first} " if is_over(incident) else "",
            headline=_STAGES[said.stage],
            name=listing.name,
            body=f"{at}.{level}{corrects} See Firstwave.",
            summons=f"{at}.{corrects} See Firstwave.",
            drill=listing.drill,
        )
    return None
