"""Whether each hospital is open, what is said of it, and hospitals added during an incident."""

import enum
from collections.abc import Iterable

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, replacing
from shared_models.log.event import Event, ids
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.organisation.places import with_its_kind
from shared_models.plans.plan import Hospital
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import TRANSPORTED, Category

COMMENT_LENGTH_MAX = 300


class Status(enum.StrEnum):
    """Of concurrent accounts the earlier here stands, until someone settles it."""

    CLOSED = "closed"
    DIVERSION = "diversion"
    OPEN = "open"

    @property
    def label(self) -> str:
        return "On diversion" if self is Status.DIVERSION else self.capitalize()


@fact("hospital.status")
class StatusSet(Fact):
    typed_as = "Hospital's reason"

    hospital: str
    status: Status
    reason: str = ""
    confirm_minutes: int = 30
    """How soon a closure must be confirmed again. It stays closed meanwhile."""

    def __post_init__(self) -> None:
        require_text(hospital=self.hospital)
        if not 1 <= self.confirm_minutes <= 24 * 60:
            raise FirstwaveError("A closure must be confirmed again within 1 to 1,440 minutes.")

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("hospital_status", name_key(self.hospital))]

    def words(self) -> str:
        return f"{self.hospital} is {self.status.label}"


@fact("hospital.commented")
class Commented(Fact):
    typed_as = "Comment on a hospital"

    hospital: str
    text: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("hospital_comment", name_key(self.hospital))]

    def words(self) -> str:
        return f"Comment on {self.hospital}: {self.text}"


class FieldSiteKind(enum.StrEnum):
    TREATMENT = "treatment"
    SHELTER = "shelter"

    @property
    def label(self) -> str:
        return "Shelter" if self is FieldSiteKind.SHELTER else "Field treatment site"

    @property
    def may_take(self) -> tuple[Category, ...]:
        return (Category.MINOR,) if self is FieldSiteKind.SHELTER else TRANSPORTED


@fact("hospital.added")
class Added(Fact):
    typed_as = "Site plan"

    hospital: Hospital
    added: bool = True
    field_site: FieldSiteKind | None = None
    """It is no hospital. The first release takes it for one, and heeds its first wave."""
    where: str = ""

    def __post_init__(self) -> None:
        require_text(hospital=self.hospital.name)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("hospital_added", name_key(self.hospital.name))]

    def words(self) -> str:
        if self.field_site:
            return f"{with_its_kind(self.field_site.label, self.hospital.name)} takes patients"
        return "Changed the list of hospitals"


def statuses(fold: Fold, hospital: str) -> list[Event[StatusSet]]:
    latest = fold.latest(("hospital_status", name_key(hospital)), StatusSet)
    return sorted(latest, key=lambda event: list(Status).index(event.fact.status))


def confirm_by_ms(closure: Event[StatusSet]) -> int:
    return closure.time_ms + closure.fact.confirm_minutes * 60_000


def set_status(
    fold: Fold,
    hospital: str,
    status: Status,
    reason: str = "",
    confirm_minutes: int = 30,
    *,
    radio: bool = False,
) -> Action:
    reason = clean_line(reason, "The reason", COMMENT_LENGTH_MAX)
    if status is Status.CLOSED and not reason:
        raise FirstwaveError("Say why it is closed. A disaster plan in effect is not a closure.")
    seen = statuses(fold, hospital)
    said = StatusSet(
        hospital=hospital,
        status=status,
        reason=reason,
        confirm_minutes=confirm_minutes,
        radio=radio,
        replaces=ids(seen),
    )
    return Action([said])


def comment_on(fold: Fold, hospital: str) -> str:
    """Both, where two were written concurrently."""
    latest = fold.latest(("hospital_comment", name_key(hospital)), Commented)
    return " / ".join(dict.fromkeys(event.fact.text for event in latest if event.fact.text))


def comment(fold: Fold, hospital: str, text: str) -> Action:
    text = clean_line(text, "A comment", COMMENT_LENGTH_MAX)
    return replacing(fold, Commented(hospital=hospital, text=text))


def additions(fold: Fold) -> list[Added]:
    said = (fold.latest(("hospital_added", key), Added) for key in fold.keys_of("hospital_added"))
    added = ([event.fact for event in events if event.fact.added] for events in said)
    return [accounts[0] for accounts in added if accounts]


def add_hospital(fold: Fold, hospital: Hospital) -> Action:
    return replacing(fold, Added(hospital=hospital))
