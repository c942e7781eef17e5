"""Sectors and their three figures, which may describe the same people and so are not added."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCount, Scope, head_count
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import sector_spellings, sector_topics
from shared_models.patients.patient import patient_with_id
from shared_models.text import clean_line, name_key, natural_order, same_name
from shared_models.triage.categories import (
    Category,
    Counts,
    category_word,
    largest,
    with_known_category,
)
from shared_models.triage.protocol import Guided

FIRST_SECTOR = "Sector 1"


@dataclass(frozen=True, kw_only=True)
class AboutSector(Fact):
    sector: str

    def __post_init__(self) -> None:
        require_text(sector=self.sector)

    def topics(self, writer: str) -> Iterable[Topic]:
        return sector_topics(self.sector)


@fact("sector.added")
class SectorAdded(AboutSector):
    def words(self) -> str:
        return f"Added {self.sector}"


@dataclass(frozen=True, kw_only=True)
class AboutTally(AboutSector):
    def topics(self, writer: str) -> Iterable[Topic]:
        return [*super().topics(writer), ("tally", name_key(self.sector)), ("triage_by", writer)]


@fact("tally.made")
class Tallied(AboutTally):
    """One untagged person."""

    category: Category | None
    """None is a category that this release does not know."""
    guided: Guided | None = None
    as_known = staticmethod(with_known_category)

    def words(self) -> str:
        return f"Tallied one {category_word(self.category)} in {self.sector}"


@fact("tally.withdrawn")
class TallyWithdrawn(AboutTally):
    def words(self) -> str:
        return f"Took back a tally in {self.sector}"


@fact("sector.overlap_answered")
class OverlapAnswered(AboutSector):
    same_people: bool | None
    """Whether the tallies and the records are the same people. None reopens the question."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("overlap", name_key(self.sector))]

    def words(self) -> str:
        return f"Answered whether the tallies and tags in {self.sector} overlap"


@dataclass(frozen=True)
class Sector:
    name: str
    head_count: HeadCount | None
    tallies: Counts
    records: Counts
    answers: frozenset[bool]
    """The latest answers to "the same people?". Both at once is a conflict."""

    @property
    def if_same(self) -> Counts:
        return largest(self.records, self.counted, self.tallies)

    @property
    def if_different(self) -> Counts:
        return largest(self.records + self.tallies, self.counted)

    @property
    def reported(self) -> Counts:
        return self.if_different if False in self.answers else self.if_same

    @property
    def may_overlap(self) -> bool:
        return self.if_same.total < self.if_different.total

    @property
    def in_question(self) -> bool:
        return self.may_overlap and len(self.answers) != 1

    @property
    def counted(self) -> Counts:
        return self.head_count.counts if self.head_count else Counts()


@derived
def sector_names(fold: Fold) -> tuple[str, ...]:
    names = {key: _spelling(fold, key) for key in fold.keys_of("sector")}
    names[name_key(FIRST_SECTOR)] = FIRST_SECTOR
    return tuple(sorted(names.values(), key=natural_order))


def _finding(fold: Fold, record: str) -> tuple[str, Category | None] | None:
    patient = patient_with_id(fold, record)
    if patient is None or not patient.sectors:
        return None
    return name_key(patient.sectors[0]), patient.category


@derived
def _records(fold: Fold) -> dict[str, Counts]:
    found: dict[str, dict[Category | None, int]] = defaultdict(dict)
    for (key, category), count in Counter(fold.each("record", _finding).values()).items():
        found[key][category] = count
    return {key: Counts.by_category(numbers) for key, numbers in found.items()}


@derived
def sectors(fold: Fold) -> tuple[Sector, ...]:
    return tuple(_sector(fold, name) for name in sector_names(fold))


def sector_named(fold: Fold, name: str) -> Sector:
    known = (sector for sector in sectors(fold) if same_name(sector.name, name))
    return next(known, None) or _sector(fold, name)


def spelled_sector(fold: Fold, name: str) -> str:
    """The name as the incident already spells it."""
    name = clean_line(name, "A sector's name")
    if not name:
        raise FirstwaveError("Give the sector a name.")
    return next((known for known in sector_names(fold) if same_name(known, name)), name)


def add_sector(fold: Fold, name: str) -> Action:
    return Action([SectorAdded(sector=spelled_sector(fold, name))])


def next_sector_name(fold: Fold) -> str:
    taken = set(map(name_key, sector_names(fold)))
    numbered = (f"Sector {number}" for number in range(2, len(taken) + 3))
    return next(name for name in numbered if name_key(name) not in taken)


def answer_overlap(fold: Fold, sector: str, same_people: bool | None) -> Action:
    seen = fold.latest(("overlap", name_key(sector)), OverlapAnswered)
    return Action([OverlapAnswered(sector=sector, same_people=same_people, replaces=ids(seen))])


@derived
def _spelling(fold: Fold, key: str) -> str:
    return min(fold.keys_of(sector_spellings(key)))


@derived
def _tallies(fold: Fold, key: str) -> list[Event[Tallied]]:
    return of_kind(fold.latest(("tally", key), AboutTally), Tallied)


def _sector(fold: Fold, name: str) -> Sector:
    key = name_key(name)
    answers = {event.fact.same_people for event in fold.latest(("overlap", key), OverlapAnswered)}
    return Sector(
        name=name,
        head_count=head_count(fold, Scope.SECTOR, name),
        tallies=Counts.of(tally.fact.category for tally in _tallies(fold, key)),
        records=_records(fold).get(key, Counts()),
        answers=frozenset(answer for answer in answers if answer is not None),
    )
