"""What a device remembers beside its logs. These are stored formats: only add fields."""

from dataclasses import dataclass, field, replace

from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind, Rights, Role
from shared_models.organisation.places import FIRST_SECTOR
from shared_models.patients.facts import Area
from shared_models.plans.plan import Plan
from shared_models.sync.messages import INVITATIONS_MAX, Credential
from shared_models.transport.fleets import Fleet


@dataclass(frozen=True, kw_only=True)
class Profile:
    token: str
    name: str = ""
    """The responder's name or unit, which each new incident is told."""
    was_asked_name: bool = False
    credentials: tuple[Credential, ...] = ()
    enrolling: tuple[str, ...] = ()
    """Enrolment codes that have not yet reached the server."""
    enrolling_at: dict[str, str] = field(default_factory=dict)
    """The server of each such code that is not for the app's own."""
    servers: tuple[str, ...] = ()
    learned_servers: tuple[str, ...] = ()
    plan: Plan | None = None
    plan_unsent: bool = False
    """`plan` was made on this device, and the server has not taken it."""
    plan_draft: Plan | None = None
    plan_draft_of: str = ""
    """The digest of the plan that was in use when `plan_draft` was begun."""
    plan_draft_is_apart: bool = False
    """It came from a file or was begun blank, and so owes nothing to the plan in use."""
    own_plan: str = ""
    """The id of the agency's own plan, as the server last gave it."""
    plan_replaces: str = ""
    """What `own_plan` was when the unsent `plan` was chosen."""
    offset_ms: int | None = None
    current: str = ""
    theme: str = ""
    marks_positions: bool = False
    """Each patient whom triage finds gets this device's position."""
    text_percent: int = 0
    """0 follows the browser's own setting."""
    wants_alerts: bool | None = None
    """None until someone has chosen."""

    @property
    def enrolled_as(self) -> set[CredentialKind]:
        return {credential.kind for credential in self.credentials}


@dataclass(frozen=True, kw_only=True)
class Rest:
    """How an incident stood after this device had left it, so that it need not be read again."""

    digest: str
    look_again_ms: int
    is_linked: bool = False


@dataclass(frozen=True, kw_only=True)
class Membership:
    log: str
    name: str = ""
    drill: bool = False
    joined_ms: int = 0
    presents: tuple[str, ...] = ()
    """The invitations by which this device is a member."""
    offers: dict[Role, tuple[str, ...]] = field(default_factory=dict)
    """The invitations that it can show to others, oldest first."""
    claimed: tuple[Role, ...] = ()
    """The roles that its links named, which stand in until a server has answered."""
    rights: Rights | None = None
    server: str = ""
    server_address: str = ""
    """Of the one that last answered, which is tried first."""
    job: Job | None = None
    sector: str = FIRST_SECTOR
    site: str = ""
    """This and the next two are blank, or 0, until someone chooses."""
    morgue: str = ""
    group: int = 0
    area: Area = Area.IMMEDIATE
    hospital: str = ""
    """For which a device that is not enrolled as a hospital works that screen."""
    staging: str = ""
    """Where it checks units in. Blank is the first staging area."""
    fleet: Fleet | None = None
    """Chosen on this device, in place of its position's."""
    field_site: str = ""
    """At whose door it works."""
    protocol: str = ""
    """Chosen on this device, in place of the plan's."""
    follows: tuple[str, ...] = ()
    """For a center: the incidents from which it has its figures."""
    rest: Rest | None = None

    def offering(self, role: Role, secret: str) -> "Membership":
        earlier = (other for other in self.offers.get(role, ()) if other != secret)
        return replace(self, offers={**self.offers, role: (*earlier, secret)})

    def presenting(self, role: Role | None, secret: str) -> "Membership":
        presents = (*(other for other in self.presents if other != secret), secret)
        joined = replace(self, presents=presents[-INVITATIONS_MAX:])
        if role is None:
            return joined
        claimed = tuple(dict.fromkeys((*self.claimed, role)))
        # A watcher who scans a crew's code with no signal must be able to record at once.
        rights = self.rights if claimed == self.claimed else None
        return replace(joined, claimed=claimed, rights=rights).offering(role, secret)

    def with_link(self, link: Link) -> "Membership":
        joined = replace(
            self,
            name=self.name or link.name,
            drill=self.drill or link.drill,
            job=link.job or self.job,
            staging=link.staging or self.staging,
        )
        return joined.presenting(link.role, link.invitation) if link.invitation else joined
