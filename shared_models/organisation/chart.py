"""The organisation chart: a seat for each position, in each medical group."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_models.access.jobs import Job
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, replacing
from shared_models.log.event import of_kind
from shared_models.log.facts import Fact, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.organisation.checklist import checklist_items
from shared_models.organisation.duties import duties_of
from shared_models.organisation.positions import assignments, holders
from shared_models.organisation.posts import BRANCH, GROUP, OPERATIONS, POSTS, TRANSPORT, Post
from shared_models.organisation.rewording import key_of
from shared_models.plans.plan import NO_PLAN

GROUPS_MAX = 9

_GROUPS: Topic = ("medical_groups", "")


@fact("organisation.grouped")
class Grouped(Fact):
    topic = _GROUPS

    groups: int

    def __post_init__(self) -> None:
        if not 1 <= self.groups <= GROUPS_MAX:
            raise FirstwaveError(f"An incident has from 1 to {GROUPS_MAX} medical groups.")

    def words(self) -> str:
        return f"Medical groups: {self.groups}"


@dataclass(frozen=True)
class Seat:
    post: Post
    group: int
    is_numbered: bool
    depth: int
    superior: str

    @property
    def key(self) -> str:
        """Its name in events. The first group's has no number, so adding a second changes none."""
        key = key_of(self.post.title)
        return (self.post.worksheet_label or key) if self.group == 1 else f"{key} {self.group}"

    @property
    def title(self) -> str:
        return f"{self.post.title} {self.group}" if self.is_numbered else self.post.title

    @property
    def radio(self) -> str:
        radio = self.post.radio
        return f"{radio} {self.group}" if radio and self.is_numbered else radio


def group_count(fold: Fold) -> int:
    return max((event.fact.groups for event in fold.latest(_GROUPS, Grouped)), default=1)


def set_groups(fold: Fold, groups: int) -> Action:
    return replacing(fold, Grouped(groups=groups))


@derived
def seats(fold: Fold) -> tuple[Seat, ...]:
    """Each comes straight after its superior, or after that one's earlier staff."""
    return _chart(fold, group_count(fold))


@derived
def every_seat(fold: Fold) -> tuple[Seat, ...]:
    """With those of groups since removed, whose records remain."""
    ever = (event.fact.groups for event in of_kind(fold.about(_GROUPS), Grouped))
    return _chart(fold, max(ever, default=1))


def _chart(fold: Fold, groups: int) -> tuple[Seat, ...]:
    has_branch = groups > 1 or holders(fold, BRANCH)
    moved = {TRANSPORT: BRANCH} if has_branch else {GROUP: OPERATIONS}

    def under(above: Seat | None) -> Iterator[Seat]:
        for post in POSTS:
            if moved.get(post.title, post.superior) != (above.post.title if above else ""):
                continue
            own = [above.group] if above and above.post.in_group else range(1, groups + 1)
            for group in own if post.in_group else [1]:
                depth, named = (above.depth + 1, above.title) if above else (0, "")
                seat = Seat(post, group, post.in_group and groups > 1, depth, named)
                yield seat
                yield from under(seat)

    return tuple(under(None))


def seat_named(fold: Fold, key: str) -> Seat | None:
    return next((seat for seat in seats(fold) if seat.key == key), None)


def seats_of(fold: Fold, device: str) -> list[Seat]:
    return [
        seat
        for seat in seats(fold)
        if any(event.fact.device == device for event in assignments(fold, seat.key))
    ]


def likely_seats(fold: Fold, device: str, job: Job) -> list[Seat]:
    """Those that a device holds, or else those that work its screen."""
    return seats_of(fold, device) or [seat for seat in seats(fold) if seat.post.job is job]


def checklist_of(fold: Fold, seat: Seat) -> dict[str, str]:
    return checklist_items(seat.key, duties_of(plan_of(fold) or NO_PLAN, seat.post.title))
