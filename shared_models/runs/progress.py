"""The events of a trip, and what they say of its progress."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

from shared_models.errors import FirstwaveError
from shared_models.log.context import Context
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, Fact, HospitalName, PlaceName, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.log.merging import Lineage
from shared_models.organisation.places import PlaceKind, place_topics
from shared_models.text import name_key, same_name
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
    origin: HospitalName | None = None
    """The hospital that an onward transfer leaves. None for a trip from the scene."""
    minutes: int | None = None
    """How long it is expected to take."""
    left_ms: int | None = None
    """When it left, if that was not when this was recorded."""
    advised: HospitalName | None = None
    """The first advice at the time, followed or not."""
    formerly: Code | None = None
    """The trip as which this run was recorded until its vehicle was corrected."""
    continues: tuple[str, ...] = ()
    """That trip's departures."""
    sector: str | None = None
    """In whose figures those aboard were reported. Blank says that it is not known."""
    site: PlaceName | None = None
    """The treatment site that it left. Blank says that it left none."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle, hospital=self.hospital, origin=self.origin)
        if self.head_count:
            self.head_count.check()
        check_count(self.minutes or 0)
        if not 0 <= (self.left_ms or 0) < 2**47:
            raise FirstwaveError("left_ms is not a time.")

    def topics(self, writer: str) -> Iterable[Topic]:
        both = (self.trip, self.formerly) if self.formerly else ()
        return [
            *super().topics(writer),
            *(("trip_moved", trip_id) for trip_id in both),
            *place_topics(PlaceKind.SECTOR, self.sector),
            *place_topics(PlaceKind.TREATMENT_SITE, self.site),
        ]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return () if self.replaces else [(("trip", self.trip), Fact)]

    def words(self) -> str:
        return f"{self.vehicle or 'A vehicle'} left for {self.hospital or 'an unknown hospital'}"

    def words_in(self, context: Context) -> str:
        """A departure that is said afresh is a diversion or a correction, and no second trip."""
        seen = filter(None, map(context.fold.events.get, (*self.replaces, *self.continues)))
        earlier = [departure.fact for departure in of_kind(seen, TripDeparted)]
        if not earlier or self.keeps:
            return self.words()
        who, whither = self.vehicle or "A vehicle", self.hospital or "an unknown hospital"
        others = (said.hospital for said in earlier if not same_name(said.hospital, self.hospital))
        if self.hospital and (was := next(filter(None, others), None)):
            return f"{who} was diverted from {was} to {whither}"
        before = earlier[0]
        is_same_run = (before.vehicle, before.head_count) == (self.vehicle, self.head_count)
        if is_same_run and self.minutes is not None and self.minutes != before.minutes:
            return f"New ETA: {who} to {whither}, {self.minutes} min from leaving"
        return f"Corrected: {self.words()}"


@fact("trip.arrived")
class TripArrived(AboutTrip):
    hospital: str
    departures: tuple[str, ...] = ()
    """Those that its author could see. It follows their run to a corrected vehicle."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle, hospital=self.hospital)

    def words(self) -> str:
        return f"{self.vehicle or 'The vehicle'} arrived at {self.hospital}"


@fact("trip.withdrawn")
class TripWithdrawn(AboutTrip):
    """Takes back the departures or arrivals that it replaces."""

    def words(self) -> str:
        return "A departure or arrival was taken back"


KEY_LENGTH = 8
_LINKED_MAX = 8
"""So that no chain of corrections makes the fold costly."""
_ACCOUNTS_MAX = 12
"""Of one run's concurrent departures. The rest, with smaller loads, show as these are settled."""
_CORRECTABLE = sorted(
    {field.name for field in fields(TripDeparted)}
    - {field.name for field in fields(Fact)}
    - {"formerly", "continues"},
    # The minutes to one hospital say nothing of another, so a new hospital brings its own.
    key=lambda name: name == "hospital",
)


@dataclass(frozen=True)
class Progress:
    departures: tuple[Event[TripDeparted], ...]
    """Each holds what was changed apart from it, so they differ only where they conflict."""
    arrivals: tuple[Event[TripArrived], ...]
    separable: tuple[Event[TripDeparted], ...] = ()
    """Those that may be of another run, since they share no history with the first."""

    @property
    def begun(self) -> bool:
        """An arrival shows that a trip left, though nobody recorded it leaving."""
        return bool(self.departures or self.arrivals)

    @property
    def hospitals(self) -> list[str]:
        """Where it arrived, else where it was sent. The first counts; a second is a conflict."""
        named = [arrival.fact.hospital for arrival in self.arrivals] or [
            departure.fact.hospital for departure in self.departures if departure.fact.hospital
        ]
        return list({name_key(hospital): hospital for hospital in named}.values())

    @property
    def hospital(self) -> str | None:
        return next(iter(self.hospitals), None)


@derived
def progress(fold: Fold, trip: str) -> Progress:
    told = told_of_run(fold, trip).values()
    followed = (_with_its_run(fold, event) for event in of_kind(standing(told), TripArrived))
    arrivals = tuple(
        sorted((event for event in followed if event.fact.trip == trip), key=lambda event: event.id)
    )
    own = [departure for departure in _departures(fold, trip) if departure.fact.trip == trip]
    if len(own) < 2:
        return Progress(tuple(own), arrivals)
    lineage = _lineage(of_kind(told, TripDeparted))
    others = [event for event in own if not lineage.are_related(event.id, own[0].id)]
    separable = (event for event in others if lineage.are_related(event.id, others[-1].id))
    return Progress(tuple(own), arrivals, tuple(separable))


def run_now(fold: Fold, trip: str, departures: Sequence[str]) -> TripDeparted | None:
    """What stands in place of these departures of a trip. None once that run is taken back.

    A trip's id will not name a run for good: its vehicle's next run has it after a correction.
    """
    ever, lineage = _ever_departed(fold, trip)
    seen = [departure for departure in departures if departure in ever]
    same = (
        now.fact
        for now in _departures(fold, trip)
        if any(lineage.are_related(now.id, seen_id) for seen_id in seen)
        and trip in linked_trips(fold, now.fact.trip)
    )
    return min(same, key=lambda said: said.trip != trip, default=None)


@derived
def _ever_departed(fold: Fold, trip: str) -> tuple[frozenset[str], Lineage]:
    topics = [("trip_progress", other) for other in linked_trips(fold, trip)]
    ever = [event for topic in topics for event in of_kind(fold.history(topic), TripDeparted)]
    return frozenset(ids(ever)), _lineage(ever)


def moved_run(fold: Fold, trip: str, departures: Sequence[str]) -> TripDeparted | None:
    """As `run_now`, if the run has since been given to another vehicle."""
    is_possible = departures and len(linked_trips(fold, trip)) > 1
    run = run_now(fold, trip, departures) if is_possible else None
    return run if run and run.trip != trip else None


def first_accounts(fold: Fold, trip: str) -> list[Event[TripDeparted]]:
    """The departures as they were recorded, before any correction or diversion."""
    told = of_kind(told_of_run(fold, trip).values(), TripDeparted)
    lineage, now, known = _lineage(told), ids(progress(fold, trip).departures), set(ids(told))
    return [
        departure
        for departure in told
        if known.isdisjoint((*departure.fact.replaces, *departure.fact.continues))
        and any(lineage.are_related(departure.id, standing_id) for standing_id in now)
    ]


def _with_its_run(fold: Fold, arrival: Event[TripArrived]) -> Event[TripArrived]:
    if run := moved_run(fold, arrival.fact.trip, arrival.fact.departures):
        return replace(arrival, fact=replace(arrival.fact, trip=run.trip, vehicle=run.vehicle))
    return arrival


@derived
def _departures(fold: Fold, trip: str) -> list[Event[TripDeparted]]:
    """Those that stand, of a trip and of the trips linked to it."""
    told = told_of_run(fold, trip)
    latest = sorted(of_kind(standing(told.values()), TripDeparted), key=lambda event: event.id)
    if len(latest) < 2:
        return latest
    largest = sorted(latest, key=lambda event: -(event.fact.head_count or Counts()).total)
    latest = sorted(largest[:_ACCOUNTS_MAX], key=lambda event: event.id)
    every = {event.id: event for event in of_kind(told.values(), TripDeparted)}
    return _merged(latest, every, _lineage(every.values()))


def _lineage(departures: Iterable[Event[TripDeparted]]) -> Lineage:
    return Lineage(
        {
            departure.id: (*departure.fact.replaces, *departure.fact.continues)
            for departure in departures
        }
    )


def told_of_run(fold: Fold, trip: str) -> dict[str, Event[Fact]]:
    """By id: a trip's departures and arrivals, with those under a vehicle since corrected."""
    linked = linked_trips(fold, trip)
    return {event.id: event for other in linked for event in fold.about(("trip_progress", other))}


def linked_trips(fold: Fold, trip: str) -> list[str]:
    """With the trips to or from which a correction of the vehicle has ever moved a run."""
    linked = [trip]
    for reached in linked:
        mutual = (end for end in _moved_with(fold, reached) if reached in _moved_with(fold, end))
        linked += [end for end in mutual if end not in linked][: _LINKED_MAX - len(linked)]
    return linked


@derived
def _moved_with(fold: Fold, trip: str) -> tuple[str, ...]:
    moves = of_kind(fold.history(("trip_moved", trip)), TripDeparted)
    ends = (end for moved in moves for end in (moved.fact.trip, moved.fact.formerly or trip))
    return tuple(dict.fromkeys(end for end in ends if end != trip))[:_LINKED_MAX]


def _merged(
    latest: list[Event[TripDeparted]], every: dict[str, Event[TripDeparted]], lineage: Lineage
) -> list[Event[TripDeparted]]:
    merged = {event.id: event.fact for event in latest}
    for name in _CORRECTABLE:
        values = {event.id: getattr(event.fact, name) for event in every.values()}
        if name == "left_ms":
            values = {event.id: event.fact.left_ms or event.time_ms for event in every.values()}
        for event, change in lineage.overtaken(values, list(merged)).items():
            taken = {name: values[change]}
            if name == "hospital":
                taken["minutes"] = every[change].fact.minutes
            merged[event] = replace(merged[event], **taken)
    if len({departure.trip for departure in merged.values()}) > 1:
        # Two devices that give one run to different vehicles have still made no second run.
        for event, said in merged.items():
            first = next(merged[other] for other in merged if lineage.are_related(other, event))
            merged[event] = replace(said, trip=first.trip, vehicle=first.vehicle)
    return [replace(event, fact=merged[event.id]) for event in latest]


@derived
def departure_keys(fold: Fold, trip: str) -> frozenset[str]:
    """How the ids of its departure begin, and of those that this one corrected.

    A trip's id will not name a run for good: one that is taken back is used again.
    """
    return frozenset(departure.id[:KEY_LENGTH] for departure in _newest_first(fold, trip))


def left_from(fold: Fold, trip: str) -> tuple[str, str]:
    """The sector and the site. A correction by the first release leaves both unsaid."""
    said = [departure.fact for departure in progress(fold, trip).departures]
    if any(departure.replaces or departure.continues for departure in said):
        said += [departure.fact for departure in _newest_first(fold, trip)]
    sectors = (departure.sector for departure in said if departure.sector is not None)
    sites = (departure.site for departure in said if departure.site is not None)
    return next(sectors, ""), next(sites, "")


def _newest_first(fold: Fold, trip: str) -> list[Event[TripDeparted]]:
    told = {event.id: event for event in of_kind(told_of_run(fold, trip).values(), TripDeparted)}
    reached, named = [], list(ids(progress(fold, trip).departures))
    for event_id in named:
        if departure := told.pop(event_id, None):
            reached.append(departure)
            named += (*departure.fact.replaces, *departure.fact.continues)
    return reached
