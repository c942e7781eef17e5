"""Whom an order is for, and whether a device is among them."""

from dataclasses import dataclass

from shared_models.access.jobs import Job
from shared_models.incident.crews import unit_of
from shared_models.incident.devices import device_name
from shared_models.log.fold import Fold
from shared_models.organisation.chart import (
    Seat,
    every_seat,
    group_count,
    likely_seats,
    seats,
    seats_of,
)
from shared_models.organisation.places import FIRST_SECTOR, FIRST_SITE, PlaceKind, group_of
from shared_models.organisation.positions import holders
from shared_models.organisation.posts import POSTS
from shared_models.text import same_name
from shared_models.transport.vehicles import Vehicle, vehicles, vehicles_here_or_coming


@dataclass(frozen=True, kw_only=True)
class Audience:
    """At most one of these is given. With none, it is everyone at the scene."""

    group: int = 0
    position: str = ""
    vehicle: str = ""
    device: str = ""


EVERYONE = Audience()


@dataclass(frozen=True)
class Listener:
    """A device at the scene, and where it works."""

    device: str
    job: Job | None
    sector: str = FIRST_SECTOR
    site: str = FIRST_SITE


def is_among(fold: Fold, listener: Listener, audience: Audience) -> bool:
    """A device that holds no position hears for those that work its screen."""
    if audience.device:
        return audience.device == listener.device
    if audience.vehicle:
        return same_name(audience.vehicle, unit_name(fold, listener.device))
    if audience.position:
        held = seats_of(fold, listener.device)
        worked = likely_seats(fold, listener.device, listener.job) if listener.job else held
        return any(
            seat in held or not seat.post.in_group or seat.group in _groups(fold, listener)
            for seat in worked
            if seat.key == audience.position
        )
    return not audience.group or audience.group in _groups(fold, listener)


def unit_name(fold: Fold, device: str) -> str:
    """A phone on another job than Crew may simply carry its unit's call sign as its name."""
    return unit_of(fold, device) or device_name(fold, device)


def seats_among(fold: Fold, audience: Audience) -> list[Seat]:
    def is_meant(seat: Seat) -> bool:
        in_group = seat.post.in_group and seat.group == audience.group
        return audience == EVERYONE or in_group or seat.key == audience.position

    return [seat for seat in _scene_seats(fold) if is_meant(seat)]


def units_in_earshot(fold: Fold) -> list[Vehicle]:
    """Those at the scene, and those that are driving into it."""
    return list(vehicles_here_or_coming(fold))


def group_audiences(fold: Fold) -> list[Audience]:
    """None while there is only one group."""
    groups = group_count(fold)
    return [Audience(group=group) for group in range(1, groups + 1) if groups > 1]


def position_audiences(fold: Fold) -> list[Audience]:
    """Those that are held come first. One with no holder and no screen could reach nobody."""
    held = [seat for seat in _scene_seats(fold) if holders(fold, seat.key)]
    others = [seat for seat in _scene_seats(fold) if seat.post.job and seat not in held]
    return [Audience(position=seat.key) for seat in (*held, *others)]


def unit_audiences(fold: Fold) -> list[Audience]:
    return [Audience(vehicle=unit.name) for unit in vehicles(fold)]


def audience_name(fold: Fold, audience: Audience) -> str:
    if audience.position:
        titles = (seat.title for seat in every_seat(fold) if seat.key == audience.position)
        return next(titles, "A position")
    return audience.vehicle or (f"Medical group {audience.group}" if audience.group else "Everyone")


def _scene_seats(fold: Fold) -> list[Seat]:
    return [seat for seat in seats(fold) if seat.post.job is not Job.COORDINATING]


def _groups(fold: Fold, listener: Listener) -> set[int]:
    """A device that may be of any group hears them all."""
    held = {seat.group for seat in seats_of(fold, listener.device) if seat.post.in_group}
    if listener.job is Job.TRIAGE:
        return held | {group_of(fold, PlaceKind.SECTOR, listener.sector)}
    if listener.job is Job.TREATMENT:
        return held | {group_of(fold, PlaceKind.TREATMENT_SITE, listener.site)}
    may_be_any = any(post.in_group and post.job is listener.job for post in POSTS if post.job)
    return held or set(range(1, group_count(fold) + 1) if may_be_any else ())
