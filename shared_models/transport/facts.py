"""The events of a trip, and what they say of its progress."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.text import name_key
from shared_models.triage.categories import Counts, check_count


@dataclass(frozen=True, kw_only=True)
class AboutTrip(Fact):
    trip: str
    vehicle: str | None = None

    def topics(self, writer: str) -> Iterable[Topic]:
        named = [("vehicle", name_key(self.vehicle))] if self.vehicle else []
        return [("trip", self.trip), ("trip_progress", self.trip), *named]


@fact("trip.departed")
class TripDeparted(AboutTrip):
    hospital: str | None = None
    air: bool = False
    head_count: Counts | None = None
    """Everyone aboard, with or without a record."""
    origin: str | None = None
    """The hospital that an onward transfer leaves. None for a trip from the scene."""
    minutes: int | None = None
    """How long it is expected to take."""
    left_ms: int | None = None
    """When it left, if that was not when this was recorded."""
    advised: str | None = None
    """The first advice at the time, followed or not."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle, hospital=self.hospital, origin=self.origin)
        if self.head_count:
            self.head_count.check()
        check_count(self.minutes or 0)
        if not 0 <= (self.left_ms or 0) < 2**47:
            raise FirstwaveError("left_ms is not a time.")

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return () if self.replaces else [(("trip", self.trip), Fact)]

    def words(self) -> str:
        return f"{self.vehicle or 'A vehicle'} left for {self.hospital or 'an unknown hospital'}"


@fact("trip.arrived")
class TripArrived(AboutTrip):
    hospital: str

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle, hospital=self.hospital)

    def words(self) -> str:
        return f"{self.vehicle or 'The vehicle'} arrived at {self.hospital}"


@fact("trip.withdrawn")
class TripWithdrawn(AboutTrip):
    """Takes back the departures or arrivals that it replaces."""

    def words(self) -> str:
        return "A departure or arrival was taken back"


@dataclass(frozen=True)
class Progress:
    departures: tuple[Event[TripDeparted], ...]
    arrivals: tuple[Event[TripArrived], ...]

    @property
    def begun(self) -> bool:
        """An arrival shows that a trip left, though nobody recorded it leaving."""
        return bool(self.departures or self.arrivals)

    @property
    def hospitals(self) -> list[str]:
        """Where it arrived, else where it was sent. The first counts; a second is a conflict."""
        named = [each.fact.hospital for each in self.arrivals] or [
            each.fact.hospital for each in self.departures if each.fact.hospital
        ]
        return list({name_key(each): each for each in named}.values())

    @property
    def hospital(self) -> str | None:
        return next(iter(self.hospitals), None)


@derived
def progress(fold: Fold, trip: str) -> Progress:
    events = standing(fold.about(("trip_progress", trip)))
    return Progress(tuple(of_kind(events, TripDeparted)), tuple(of_kind(events, TripArrived)))
