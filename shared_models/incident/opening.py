"""The event that opens an incident. Its id is the incident's id."""

from collections.abc import Callable

from shared_models.access.roles import INVITED_ROLES, Role
from shared_models.log.event import Event, Stamp, of_kind, seal
from shared_models.log.facts import Fact, IncidentName, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.plans.lengths import LengthUnit
from shared_models.plans.plan import NO_PLAN, Plan, check_position
from shared_models.text import clean_line, digest

_OPENING: Topic = ("opening", "")


@fact("incident.opened")
class Opened(Fact):
    topic = _OPENING
    can_be_undone = False
    can_be_voided = False

    name: IncidentName
    drill: bool
    plan: Plan
    invitations: dict[Role, str]
    latitude: float | None = None
    longitude: float | None = None

    def __post_init__(self) -> None:
        require_text(name=self.name)
        check_position(self.latitude, self.longitude)

    def words(self) -> str:
        return "Opened the incident"


@derived
def opening(fold: Fold) -> Event[Opened] | None:
    """None on a device that has joined and not yet reached a server."""
    events = of_kind(fold.about(_OPENING), Opened)
    return next((event for event in events if event.id == fold.log), None)


def is_drill(fold: Fold) -> bool:
    opened = opening(fold)
    return bool(opened and opened.fact.drill)


def plan_of(fold: Fold) -> Plan | None:
    opened = opening(fold)
    return opened.fact.plan if opened else None


def length_unit_of(fold: Fold) -> LengthUnit:
    return (plan_of(fold) or NO_PLAN).length_unit


def open_incident(
    stamp: Stamp,
    new_id: Callable[[], str],
    *,
    name: str,
    drill: bool,
    plan: Plan,
    latitude: float | None = None,
    longitude: float | None = None,
) -> tuple[Event[Opened], dict[Role, str]]:
    """The opening event, and the secret of each role's invitation."""
    secrets = {role: new_id() for role in INVITED_ROLES}
    body = Opened(
        name=clean_line(name, "The incident's name"),
        drill=drill,
        plan=plan,
        invitations={role: digest(secret) for role, secret in secrets.items()},
        latitude=latitude,
        longitude=longitude,
    )
    return seal(None, 1, stamp, body), secrets


def incident_name(incident: Fold) -> str:
    opened = opening(incident)
    return opened.fact.name if opened else "Incident"
