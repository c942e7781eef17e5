"""What peers say to each other, over a WebSocket or plain HTTP alike."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from shared_models import codec
from shared_models.access.jobs import Job
from shared_models.access.roles import CredentialKind, Rights, Role
from shared_models.errors import FirstwaveError
from shared_models.organisation.places import FIRST_SECTOR, FIRST_SITE
from shared_models.plans.plan import Hospital, Plan
from shared_models.triage.categories import Counts

PAGE_ITEMS = 200
PAGE_LENGTH = 64 * 1024
"""A page is small enough to cross a weak link before a request times out."""

REQUEST_ITEMS_MAX = 1000
MESSAGE_BYTES_MAX = 4 * 1024 * 1024
INVITATIONS_MAX = 50
STREAMS_MAX = 10_000
"""In one reply, which then stays within what `codec` reads."""

T = TypeVar("T")


def page(items: Iterable[T], text_of: Callable[[T], str]) -> list[T]:
    """As many of the first items as fit in one message, and always at least one."""
    taken: list[T] = []
    length = 0
    for item in items:
        length += len(text_of(item))
        if taken and (len(taken) >= PAGE_ITEMS or length > PAGE_LENGTH):
            break
        taken.append(item)
    return taken


@dataclass(frozen=True, kw_only=True)
class StreamSummary:
    highest: int
    digest: str


@dataclass(frozen=True, kw_only=True)
class SyncRequest:
    """One turn of the sync protocol. An empty request asks only for the log's digest."""

    events: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    summary: bool = False
    fetch: dict[str, int] = field(default_factory=dict)
    want: tuple[str, ...] = ()
    streams_from: int = 0

    def __post_init__(self) -> None:
        if not 0 <= self.streams_from < 2**31:
            raise FirstwaveError("streams_from must be a reply's more_streams_from.")
        lists = (self.events, self.details, self.fetch, self.want)
        if any(len(items) > REQUEST_ITEMS_MAX for items in lists):
            raise FirstwaveError(
                f"A request may hold at most {REQUEST_ITEMS_MAX} items of each sort.",
                code="too_large",
            )


@dataclass(frozen=True, kw_only=True)
class SyncReply:
    """Sent only after the server's commit. docs/api.md explains each field."""

    time_ms: int
    digest: str
    stored: tuple[str, ...] = ()
    held: tuple[str, ...] = ()
    rejected: dict[str, str] = field(default_factory=dict)
    streams: dict[str, StreamSummary] | None = None
    lacks: tuple[str, ...] = ()
    events: tuple[str, ...] = ()
    rest: dict[str, int] = field(default_factory=dict)
    details: tuple[str, ...] = ()
    withheld: tuple[str, ...] = ()
    to_accept: int = 0
    relay_trouble: str = ""
    more_streams_from: int = 0
    why_held: str = ""
    own_waiting: int = 0
    own_set_aside: int = 0
    to_release: int = 0
    own_unreleased: int = 0


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The one shape of every error."""

    code: str
    message: str

    @classmethod
    def of(cls, error: FirstwaveError) -> "Problem":
        return cls(code=error.code, message=error.message)


@dataclass(frozen=True, kw_only=True)
class Refusal:
    error: Problem


@dataclass(frozen=True, kw_only=True)
class Frame:
    """A server's message on a WebSocket: a reply, a live push, or an error before it closes."""

    reply: SyncReply | None = None
    push: tuple[str, ...] = ()
    error: Problem | None = None


@dataclass(frozen=True, kw_only=True)
class Hello:
    """A device's first message on a WebSocket, which can carry no Authorization header."""

    token: str


@dataclass(frozen=True, kw_only=True)
class JoinRequest:
    """The invitations that a device holds, and what a server needs to adopt the incident.

    That is the opening event, or else the name and drill mark from a scanned link.
    """

    invitations: tuple[str, ...] = ()
    opening: str | None = None
    name: str = ""
    drill: bool = False

    def __post_init__(self) -> None:
        if len(self.invitations) > INVITATIONS_MAX:
            raise FirstwaveError(f"Present at most {INVITATIONS_MAX} invitations.")


@dataclass(frozen=True, kw_only=True)
class Welcome:
    server: str
    rights: Rights
    other_servers: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class EnrolRequest:
    code: str


@dataclass(frozen=True, kw_only=True)
class Credential:
    kind: CredentialKind
    name: str
    former_names: tuple[str, ...] = ()
    """Of a hospital, as a plan gives them."""

    @property
    def hospital(self) -> Hospital | None:
        if self.kind is not CredentialKind.HOSPITAL:
            return None
        return Hospital(name=self.name, former_names=self.former_names)

    @property
    def center_roles(self) -> dict[str, Role]:
        """A hospital's standing log stays that of its first name."""
        return self.kind.center_roles((*self.former_names, self.name)[0])


@dataclass(frozen=True, kw_only=True)
class Listing:
    id: str
    name: str
    drill: bool
    opened_ms: int


@dataclass(frozen=True, kw_only=True)
class Directory:
    """What a standing credential learns unasked: the server's plan and incidents, newest first."""

    credentials: tuple[Credential, ...]
    plan: Plan
    incidents: tuple[Listing, ...]
    other_servers: tuple[str, ...] = ()
    running: tuple[str, ...] = ()
    """The ids of those of which something was heard lately."""
    declared: tuple[str, ...] = ()
    """Of those, the ones that are on alert or activated."""
    own_plan: str = ""
    """The id of the agency's own plan, in use or not. Blank if it has none."""


@dataclass(frozen=True, kw_only=True)
class DirectoryFrame:
    """Sent at first, and at each change. An empty one is a sign of life."""

    directory: Directory | None = None
    error: Problem | None = None


@dataclass(frozen=True, kw_only=True)
class Standing:
    id: str
    device: str
    kind: CredentialKind
    name: str
    revoked: bool = False


@dataclass(frozen=True, kw_only=True)
class Briefing:
    """What a server that relays needs in order to stand in for this one."""

    server: str
    plan: Plan
    running: tuple[Listing, ...] = ()
    enrolled: tuple[Standing, ...] = ()
    renamed: tuple[Hospital, ...] = ()
    """Each hospital that has had another name, with nothing but its names."""
    centers: tuple[str, ...] = ()
    """The standing logs for which that server is enrolled too, and which it relays."""


@dataclass(frozen=True, kw_only=True)
class BriefRequest:
    address: str = ""
    """At which phones reach the server that asks."""
    known: str = ""
    """The hash of the briefing that it has."""


@dataclass(frozen=True, kw_only=True)
class Briefed:
    briefing: Briefing | None = None
    """None if it is the one that the asker has."""


@dataclass(frozen=True, kw_only=True)
class Member:
    device: str
    roles: tuple[Role, ...]
    invitations: tuple[str, ...]
    revoked: bool
    waiting: int
    """Events that it delivered and that wait for a supervisor's acceptance."""
    elsewhere: bool = False
    """It has recorded, but joined at another server. It may know any of the invitations."""
    enrolled_as: tuple[str, ...] = ()
    """The names of its standing credentials, as the administrator gave them."""
    set_aside: int = 0
    """Records that it delivered and that a supervisor did not accept."""


@dataclass(frozen=True, kw_only=True)
class Contacts:
    """When each device last reached the server, by the server's clock, since the server started."""

    heard_ms: dict[str, int]


@dataclass(frozen=True, kw_only=True)
class SceneDevices:
    """Those that joined to work at the scene, whether or not they have recorded anything."""

    devices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class OrdersRequest:
    """From the joining page, which holds no log. It says where it works."""

    job: Job | None = None
    sector: str = FIRST_SECTOR
    site: str = FIRST_SITE


@dataclass(frozen=True, kw_only=True)
class ShownOrder:
    id: str
    words: str
    giver: str
    withdraw: bool = False
    acknowledged: bool = False
    """It is a withdrawal, and the device has yet to say that it is out."""


@dataclass(frozen=True, kw_only=True)
class ShownOrders:
    orders: tuple[ShownOrder, ...]


@dataclass(frozen=True, kw_only=True)
class Neighbour:
    """Another incident that is running, and drawing on the same hospitals."""

    listing: Listing | None = None
    """Given only to an enrolled device."""
    total: int
    still_on_scene: int
    total_most: int = 0
    still_on_scene_most: int = 0
    """The upper ends, while a question is open. The first release gives neither."""
    sent: dict[str, Counts]


@dataclass(frozen=True, kw_only=True)
class Neighbours:
    incidents: tuple[Neighbour, ...]


@dataclass(frozen=True, kw_only=True)
class Members:
    members: tuple[Member, ...]
    unlisted: int = 0
    """How many more there are than one reply can hold."""


@dataclass(frozen=True, kw_only=True)
class SearchRequest:
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        if len(self.name) > 200 or len(self.description) > 2000:
            limit = "A search may have 200 characters of name, and 2,000 of description."
            raise FirstwaveError(limit)


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    record: str
    likeness: float
    """From 0 to 1."""
    name: str = ""
    description: str = ""
    why: str = ""
    """As "a nickname, another order"."""


@dataclass(frozen=True, kw_only=True)
class Suggestions:
    suggestions: tuple[Suggestion, ...]


def refusal_in(status: int, text: str) -> FirstwaveError:
    """`unreachable` for what no server of ours wrote, such as a proxy's or guest network's page."""
    try:
        problem = codec.loads(Refusal, text).error
    except FirstwaveError:
        why = f"That address answered {status}, and not as a Firstwave server does."
        return FirstwaveError(why, code="unreachable")
    return FirstwaveError(problem.message, code=problem.code)


def read_reply(shape: type[T], status: int, text: str) -> T:
    """Raises the server's refusal, or `unreachable` if something else answered."""
    if status == 200:
        with contextlib.suppress(FirstwaveError):
            return codec.loads(shape, text)
    raise refusal_in(status, text)
