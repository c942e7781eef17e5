"""What litter teams say: for whom they are going, and whom they have carried with no tag."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.incident.devices import device_label
from shared_models.log.context import Context
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact, PlaceName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.patients.patient import Patient, patient_of
from shared_models.text import name_key, same_name
from shared_models.triage.categories import (
    Category,
    category_word,
    check_count,
)
from shared_models.triage.written import with_known_category, with_released_category

TEAM = "litter_team"
"""A family with a key for each device that has said any of this."""


@dataclass(frozen=True, kw_only=True)
class SaidByTeam(Fact):
    sector: str = ""
    """Blank for those whom no sector's figure has."""
    category: Category | None = None
    as_known = staticmethod(with_known_category)
    as_written = staticmethod(with_released_category)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [(TEAM, writer), untagged_topic(self.sector, self.category)]

    @property
    def who(self) -> str:
        return f"{category_word(self.category)} with no tag in {self.sector or 'no known sector'}"


@fact("litter.claimed")
class Claimed(SaidByTeam):
    """The writer's team has gone for a patient, or with no `record` for one of the untagged."""

    record: str = ""
    site: PlaceName = ""
    """The treatment site from which they are fetched. Blank is where they were found."""
    going: bool = True

    def topics(self, writer: str) -> Iterable[Topic]:
        return [(TEAM, writer)]

    def words_in(self, context: Context) -> str:
        patient = patient_of(context.fold, self.record) if self.record else None
        whom = patient.label if patient else "a patient" if self.record else f"one {self.who}"
        return f"Went for {whom}" if self.going else ""


@fact("litter.carried")
class Carried(SaidByTeam):
    """One person. It changes no count, since they are on scene as they were."""

    site: PlaceName

    def words(self) -> str:
        return f"Carried one {self.who} to {self.site}"


@fact("litter.cleared")
class Cleared(SaidByTeam):
    number: int
    """How many in all have been brought in some other way, or have walked."""

    def __post_init__(self) -> None:
        check_count(self.number)

    def words(self) -> str:
        return f"Found no more {self.who}"


def untagged_topic(sector: str, category: Category | None) -> Topic:
    return "litter_untagged", f"{name_key(sector)}\n{category or ''}"


def claims_on(fold: Fold, patient: Patient) -> tuple[Event[Claimed], ...]:
    """Those made to fetch them from where they are now."""
    return tuple(
        claim
        for record in patient.records
        for claim in _claims(fold, record)
        if same_name(claim.fact.site, patient.whereabouts.site)
    )


def claims_on_untagged(
    fold: Fold, sector: str, category: Category | None
) -> tuple[Event[Claimed], ...]:
    return _claims(fold, untagged_topic(sector, category))


def teams_in_words(fold: Fold, claims: Iterable[Event[Claimed]]) -> str:
    teams = {device_label(fold, claim.writer, claim.position) for claim in claims}
    return " and ".join(sorted(teams))


@listed(TEAM)
def _claims(fold: Fold, writer: str) -> Ranked[Event[Claimed]]:
    """By the record, or by the topic of the untagged."""
    for claim in of_kind(fold.latest((TEAM, writer), SaidByTeam), Claimed):
        if (said := claim.fact).going:
            yield said.record or untagged_topic(said.sector, said.category), None, claim
