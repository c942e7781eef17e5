"""What is said of a vehicle: its type, and where it stands before a run.

The first release reads these events, so they hold only its types and states. A later state is one
of those with another field, or follows from the vehicle's trips.
"""

import enum
import re
from collections.abc import Iterable

from shared_models.errors import FirstwaveError
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Code, Fact, PlaceName, Topic, VehicleName, fact, require_text
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind, place_topics
from shared_models.plans.plan import Weight
from shared_models.text import Labelled, name_key

SEATS_MAX = 200
KNOWN_MAX = 1000
TURN_MAX = 2**31


class VehicleKind(enum.StrEnum):
    ALS = "als"
    BLS = "bls"
    AIR = "air"
    BUS = "bus"
    POLICE = "police"
    OTHER = "private"

    @property
    def label(self) -> str:
        return self.name if self in GROUND_AMBULANCES else self.name.capitalize()


GROUND_AMBULANCES = (VehicleKind.ALS, VehicleKind.BLS)


def is_ambulance(kind: VehicleKind | None) -> bool:
    """A unit of no known type is taken for a ground ambulance."""
    return kind in (*GROUND_AMBULANCES, VehicleKind.AIR, None)


class VehicleState(Labelled):
    """In order."""

    REQUESTED = "requested"
    ON_ITS_WAY = "en_route"
    STAGED = "staged"
    CALLED_UP = "called_up"
    LOADING = "loading"
    DEPARTED = "departed"
    ARRIVED = "arrived"
    RETURNING = "returning"
    RELEASED = "released"

    @property
    def label(self) -> str:
        is_under_way = self is VehicleState.DEPARTED
        return "En route" if is_under_way else self.name.replace("_", " ").capitalize()

    @property
    def is_here(self) -> bool:
        return self in (VehicleState.STAGED, VehicleState.CALLED_UP, VehicleState.LOADING)

    @property
    def is_coming(self) -> bool:
        return self in (VehicleState.REQUESTED, VehicleState.ON_ITS_WAY, VehicleState.RETURNING)

    @property
    def is_away(self) -> bool:
        return self in (VehicleState.DEPARTED, VehicleState.ARRIVED)

    @property
    def turn(self) -> int:
        """Lowest for a vehicle that can leave soonest. Those coming are alike, as are the rest."""
        soonest = (VehicleState.LOADING, VehicleState.CALLED_UP, VehicleState.STAGED)
        return soonest.index(self) if self.is_here else len(soonest) + (not self.is_coming)

    @property
    def as_first_released(self) -> "VehicleState":
        return {
            VehicleState.CALLED_UP: VehicleState.STAGED,
            VehicleState.RETURNING: VehicleState.ON_ITS_WAY,
        }.get(self, self)


@fact("vehicle.listed")
class VehicleListed(Fact):
    vehicle: str
    sort: VehicleKind | None = None
    attached: bool = True
    run: int = 1
    """The run for which it stands ready."""
    state: VehicleState = VehicleState.STAGED
    weight: Weight | None = None
    seats: int | None = None
    """None leaves them as they were, and 0 says that they are not known."""
    area: PlaceName | None = None
    """Its staging area. None leaves it as it was, and a blank is the first."""
    called_to: PlaceName | None = None
    """The loading area or helispot to which it is called up."""
    due_ms: int | None = None
    turn: int = 0
    """On checking in: one more than the highest that its author knew. 0 is not known."""
    came_ms: int | None = None
    """When it checked in, if that was under another call sign."""
    known: tuple[Code, ...] | None = None
    """On a request: the units that its author knew of, which therefore do not answer it."""
    became: VehicleName | None = None
    """The unit that a request or a wrong call sign turned out to be. Blank says that none did."""

    def __post_init__(self) -> None:
        require_text(vehicle=self.vehicle, called_to=self.called_to)
        if not 0 <= (self.seats or 0) <= SEATS_MAX:
            raise FirstwaveError(f"Seats must be from 0 to {SEATS_MAX}.")
        if not all(0 <= (time_ms or 0) < 2**47 for time_ms in (self.due_ms, self.came_ms)):
            raise FirstwaveError("due_ms or came_ms is not a time.")
        if not 0 <= self.turn <= TURN_MAX or len(self.known or ()) > KNOWN_MAX:
            raise FirstwaveError("turn or known is too large.")

    def topics(self, writer: str) -> Iterable[Topic]:
        named = place_topics(PlaceKind.STAGING_AREA, self.area)
        return [vehicle_topic(self.vehicle), *named]

    def words(self) -> str:
        if self.became:
            return f"{self.vehicle} is {self.became}"
        if not self.attached:
            return f"{self.vehicle}: {'Cancelled' if is_request(self.vehicle) else 'Released'}"
        if self.called_to:
            return f"{self.vehicle}: Called up to {self.called_to}"
        is_returning = self.state is VehicleState.ON_ITS_WAY and self.run > 1
        state = VehicleState.RETURNING if is_returning else self.state
        return f"{self.vehicle}: {state.label}" + (f" at {self.area}" if self.area else "")


def vehicle_topic(name: str) -> Topic:
    return "vehicle", name_key(name)


def listings_of(fold: Fold, name: str) -> list[Event[VehicleListed]]:
    """With those since replaced."""
    return of_kind(fold.about(vehicle_topic(name)), VehicleListed)


def request_name(kind: VehicleKind, number: int) -> str:
    """A request is listed under a made-up name, which is how the first release knows it."""
    return f"{kind.label} request {number}"


def is_request(name: str) -> bool:
    return re.fullmatch(r"\w+ request [0-9]+", name) is not None
