"""Who has an order, who has answered it, and whom only the radio can reach.

A device counts as reached only by its own record. One that says nothing is not reached, whatever
the cause, so a phone whose release knows no orders is never taken to have one.
"""

import enum
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from shared_models.access.jobs import job_at
from shared_models.counting.sectors import Tallied
from shared_models.incident.devices import device_label, device_name
from shared_models.incident.invitations import is_revoked
from shared_models.incident.opening import Opened, is_drill
from shared_models.log.action import Action
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.orders.answers import OrderAcknowledged, answers_to
from shared_models.orders.audience import (
    EVERYONE,
    Listener,
    audience_name,
    is_among,
    seats_among,
    unit_name,
    units_in_earshot,
)
from shared_models.orders.given import Order
from shared_models.organisation.chart import group_count, seat_named, seats, seats_of
from shared_models.organisation.places import FIRST_SECTOR, FIRST_SITE
from shared_models.organisation.positions import assignments
from shared_models.overview.sources import is_from_scene
from shared_models.patients.facts import Found, Moved
from shared_models.text import as_sentence, name_key, natural_order

_SHOULD_HAVE_COME_MS = 30_000

Latest = Mapping[str, Event[Fact]]
"""Each device's last record."""


class Progress(enum.IntEnum):
    NOT_REACHED = enum.auto()
    ON_DEVICE = enum.auto()
    ACKNOWLEDGED = enum.auto()
    OUT = enum.auto()


@dataclass(frozen=True)
class Called:
    """One line of a roll call."""

    name: str
    post: str
    device: str
    """Blank for a holder or a unit that has none."""
    progress: Progress
    answer: Event[OrderAcknowledged] | None

    @property
    def key(self) -> str:
        return self.device or name_key(self.name)

    @property
    def in_words(self) -> str:
        words = {
            Progress.NOT_REACHED: "Not reached" if self.device else "Not reached: no device",
            Progress.ON_DEVICE: "On their device, not acknowledged",
            Progress.ACKNOWLEDGED: "Acknowledged",
            Progress.OUT: "Out",
        }[self.progress]
        return f"{words}, by radio" if self.answer and self.answer.fact.radio else words


@dataclass(frozen=True)
class Roll:
    order: Order
    called: tuple[Called, ...]

    def is_done(self, called: Called) -> bool:
        """To have heard a withdrawal is not yet to be out."""
        enough = Progress.OUT if self.order.is_withdrawal else Progress.ACKNOWLEDGED
        return called.progress >= enough

    @property
    def acknowledged(self) -> list[Called]:
        return [called for called in self.called if called.answer]

    @property
    def waiting(self) -> list[Called]:
        """An order that no longer stands waits for nobody."""
        return [called for called in self.called if self.order.stands and not called.answer]

    @property
    def unreached(self) -> list[Called]:
        return [called for called in self.waiting if called.progress is Progress.NOT_REACHED]

    @property
    def in_words(self) -> str:
        if not self.called:
            return "Nobody else is known to be listening"
        heard = f"{len(self.acknowledged)} of {len(self.called)} acknowledged"
        out = sum(map(self.is_done, self.called))
        return f"{heard}, {out} out" if self.order.is_withdrawal else heard


def latest_records(fold: Fold) -> Latest:
    return dict(sorted(fold.last_by.items()))


def roll_call(fold: Fold, order: Order, latest: Latest, joined: Collection[str] = ()) -> Roll:
    """`joined` are the scene's devices as a server knows them, some of which have no record."""
    answers = defaultdict[str, list[Event[OrderAcknowledged]]](list)
    named: dict[str, tuple[str, str]] = {}
    for event in of_kind(answers_to(fold, order.id), OrderAcknowledged):
        if name := event.fact.name:
            named[name_key(name)] = name, ""
        answers[name_key(name) or event.fact.device or event.writer].append(event)
    holding = {
        event.writer
        for event in answers_to(fold, order.id)
        if not (isinstance(event.fact, OrderAcknowledged) and event.fact.is_for_another)
    }
    devices = {*_addressed(fold, order, latest, joined), *holding, *(answers.keys() - named.keys())}
    devices = {device for device in devices if not is_revoked(fold, device)}
    named |= _without_a_device(fold, order, devices | {order.event.writer})
    posts = {
        event.fact.device: seat.title
        for seat in reversed(seats(fold))
        for event in assignments(fold, seat.key)
    }

    def line(name: str, post: str, device: str = "") -> Called:
        said = answers[device or name_key(name)]
        best = max(said, key=lambda event: (event.fact.out, not event.fact.radio), default=None)
        if best is None:
            progress = Progress.ON_DEVICE if device in holding else Progress.NOT_REACHED
        else:
            progress = Progress.OUT if best.fact.out else Progress.ACKNOWLEDGED
        return Called(name, post, device, progress, best)

    lines = [line(*who) for who in named.values()]
    lines += [
        line(_label(fold, device, latest), posts.get(device, ""), device)
        for device in devices - {order.event.writer}
    ]
    return Roll(order, tuple(sorted(lines, key=lambda one: (natural_order(one.name), one.key))))


def may_be_outdated(order: Order, heard_ms: int, now_ms: int) -> bool:
    """Of a device that lacks an order although it is in touch, as one on the first release is."""
    return now_ms - heard_ms < _SHOULD_HAVE_COME_MS < now_ms - order.event.time_ms


def answer_by_radio(order: Order, called: Called) -> Action:
    said = OrderAcknowledged(
        order=order.id,
        out=order.is_withdrawal,
        device=called.device,
        name="" if called.device else called.name,
        radio=True,
    )
    return Action([said])


def radio_call(fold: Fold, order: Order) -> str:
    """The words to read to those whom the app has not reached."""
    giver, seat = order.event, seat_named(fold, order.audience.position)
    radios = (held.radio for held in seats_of(fold, giver.writer) if held.radio)
    caller = next(radios, device_name(fold, giver.writer))
    callee = (seat and seat.radio) or audience_name(fold, order.audience)
    call = "All stations" if order.audience == EVERYONE else callee
    drill = "This is a drill. " if is_drill(fold) else ""
    reply = "Report when you are out." if order.is_withdrawal else "Acknowledge."
    return f"{drill}{call}{f' from {caller}' if caller else ''}: {as_sentence(order.words)} {reply}"


def _label(fold: Fold, device: str, latest: Latest) -> str:
    last = latest.get(device)
    return device_label(fold, device, last.position if last and _shows_its_job(last) else "")


def _shows_its_job(last: Event[Fact]) -> bool:
    return not isinstance(last.fact, Opened)


def _addressed(fold: Fold, order: Order, latest: Latest, joined: Collection[str]) -> Iterator[str]:
    """A device is taken to be on the job and in the place of its last record."""
    working = {device: last for device, last in latest.items() if _shows_its_job(last)}
    listeners = {device: Listener(device, None) for device in joined if device not in working}
    sectors, sites = _workplaces(fold) if order.audience != EVERYONE else ({}, {})
    listeners |= {
        device: Listener(
            device,
            job_at(last.position),
            sectors.get(device) or FIRST_SECTOR,
            sites.get(device) or FIRST_SITE,
        )
        for device, last in working.items()
        if is_from_scene(fold, last)
    }
    return (device for device, one in listeners.items() if is_among(fold, one, order.audience))


def _workplaces(fold: Fold) -> tuple[dict[str, str | None], dict[str, str | None]]:
    """Each device's sector and treatment site, which matter only where there are several groups."""
    events = fold.events.values() if group_count(fold) > 1 else ()
    placing = sorted(of_kind(events, Tallied, Found, Moved), key=lambda event: event.number)
    sectors: dict[str, str | None] = {}
    sites: dict[str, str | None] = {}
    for event in placing:
        if isinstance(event.fact, Moved):
            sites[event.writer] = event.fact.site
        elif isinstance(event.fact, (Tallied, Found)):
            sectors[event.writer] = event.fact.sector
    return sectors, sites


def _without_a_device(
    fold: Fold, order: Order, devices: Collection[str]
) -> dict[str, tuple[str, str]]:
    """Each holder's or unit's name and post, by the name's key."""
    units = [unit.name for unit in units_in_earshot(fold)] if order.audience == EVERYONE else []
    found = {name: "Unit" for name in (*units, order.audience.vehicle) if name}
    found |= {
        event.fact.holder: seat.title
        for seat in reversed(seats_among(fold, order.audience))
        for event in assignments(fold, seat.key)
        if event.fact.holder and event.fact.device not in devices
    }
    carried = {
        name_key(name)
        for device in devices
        for name in (device_name(fold, device), unit_name(fold, device))
    }
    return {
        name_key(name): (name, post)
        for name, post in found.items()
        if name_key(name) not in carried
    }
