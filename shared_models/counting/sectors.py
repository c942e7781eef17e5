"""Sectors and their three figures, which may describe the same people and so are not added."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.counting.head_counts import HeadCount, Scope, head_count
from shared_models.counting.leavers import (
    Gone,
    Leavers,
    leavers,
    sector_left,
    sectors_served,
    site_treated_at,
)
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.organisation.places import (
    PlaceKind,
    group_if_new,
    next_place_name,
    place_names,
    place_topics,
    spelled_place,
)
from shared_models.patients.patient import Patient, patient_with_id
from shared_models.patients.whereabouts import Place
from shared_models.text import name_key, same_name
from shared_models.triage.categories import (
    NOBODY,
    Category,
    Counts,
    category_word,
    largest,
    with_known_category,
)
from shared_models.triage.protocol import Guided


@dataclass(frozen=True, kw_only=True)
class AboutSector(Fact):
    sector: str

    def __post_init__(self) -> None:
        require_text(sector=self.sector)

    def topics(self, writer: str) -> Iterable[Topic]:
        return place_topics(PlaceKind.SECTOR, self.sector)


@fact("sector.added")
class SectorAdded(AboutSector):
    def words(self) -> str:
        return f"Added {self.sector}"


@dataclass(frozen=True, kw_only=True)
class AboutTally(AboutSector):
    def topics(self, writer: str) -> Iterable[Topic]:
        key = name_key(self.sector)
        withdrawing = [("tallies_withdrawn", key)] if self.replaces else []
        return [*super().topics(writer), ("tally", key), ("triage_by", writer), *withdrawing]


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
    added_elsewhere: Counts = NOBODY
    """Leavers of no known sector who are in another's count, and who may have been tallied here."""

    @property
    def if_same(self) -> Counts:
        return largest(self.records, self.counted, self._own_tallies)

    @property
    def if_different(self) -> Counts:
        return largest(self.records + self._own_tallies, self.counted)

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

    @property
    def _own_tallies(self) -> Counts:
        return (
            self.tallies.less(self.added_elsewhere) if self.added_elsewhere.total else self.tallies
        )


def sector_names(fold: Fold) -> tuple[str, ...]:
    return place_names(fold, PlaceKind.SECTOR)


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


def sectors(fold: Fold) -> tuple[Sector, ...]:
    return sectors_if(fold, None)


@derived
def sectors_if(fold: Fold, lean: bool | None) -> tuple[Sector, ...]:
    """A count of those still here has those who had gone added to it.

    `lean` says whether it has those of whom that is in doubt.
    """

    def in_all(sector: Sector) -> Sector:
        if not (sector.head_count and sector.head_count.source.fact.here):
            return sector
        left, named = sectors_left(fold, lean), frozenset(sector.head_count.source.fact.gone)
        own = (gone for gone, name in left if name == sector.name)
        elsewhere = (
            gone.counts
            for gone, name in left
            if not gone.sector and name not in (None, sector.name) and gone.are_in(named)
        )
        counted = _with_leavers(sector.head_count, own, lean)
        return replace(sector, head_count=counted, added_elsewhere=Counts.sum(elsewhere))

    return tuple(map(in_all, _as_given(fold)))


@derived
def scene_count(fold: Fold, lean: bool | None) -> HeadCount | None:
    """The same for the head count of the whole scene."""
    counted = head_count(fold, Scope.SCENE)
    is_of_here = counted and counted.source.fact.here
    return _with_leavers(counted, leavers(fold), lean) if counted and is_of_here else counted


@derived
def sectors_in_use(fold: Fold) -> dict[str, Gone]:
    """Those in which anyone was reported, each with the keys that its count names."""
    return {
        sector.name: frozenset(sector.head_count.source.fact.gone if sector.head_count else ())
        for sector in _as_given(fold)
        if sector.head_count or sector.if_same.total
    }


@derived
def sectors_left(fold: Fold, lean: bool | None) -> tuple[tuple[Leavers, str | None], ...]:
    in_use = sectors_in_use(fold)
    return tuple((gone, sector_left(fold, gone, in_use, lean)) for gone in leavers(fold))


@derived
def first_tagged_in_treatment(fold: Fold) -> dict[str, tuple[Patient, ...]]:
    """By sector: the living on scene who were found in none, and can be from only that one."""
    in_use, found = sectors_in_use(fold), defaultdict(list)
    for _, patient in sorted(fold.each("record", _if_in_no_sector).items()):
        if len(served := sectors_served(fold, site_treated_at(patient), in_use)) == 1:
            found[served[0]].append(patient)
    return {sector: tuple(patients) for sector, patients in found.items()}


def _if_in_no_sector(fold: Fold, record: str) -> Patient | None:
    patient = patient_with_id(fold, record)
    is_here = patient and patient.place is Place.ON_SCENE and not patient.dead
    return patient if patient and is_here and not patient.sectors else None


@derived
def is_counted_after_leaving(fold: Fold) -> bool:
    counted = (*(sector.head_count for sector in _as_given(fold)), head_count(fold, Scope.SCENE))
    return any(count and count.source.fact.gone for count in counted)


def _with_leavers(counted: HeadCount, own: Iterable[Leavers], lean: bool | None) -> HeadCount:
    said, named = counted.source.fact, frozenset(counted.source.fact.gone)
    before = (
        gone.counts for gone in own if gone.are_in(named) and (lean or not gone.may_be_in_a_count)
    )
    return replace(counted, counts=Counts.sum((said.here or Counts(), *before)))


@derived
def _as_given(fold: Fold) -> tuple[Sector, ...]:
    return tuple(_sector(fold, name) for name in sector_names(fold))


def sector_named(fold: Fold, name: str) -> Sector:
    known = (sector for sector in sectors(fold) if same_name(sector.name, name))
    return next(known, None) or _sector(fold, name)


def spelled_sector(fold: Fold, name: str) -> str:
    return spelled_place(fold, PlaceKind.SECTOR, name)


def add_sector(fold: Fold, name: str, group: int = 1) -> Action:
    name = spelled_sector(fold, name)
    return Action([SectorAdded(sector=name)]) + group_if_new(fold, PlaceKind.SECTOR, name, group)


def next_sector_name(fold: Fold) -> str:
    return next_place_name(fold, PlaceKind.SECTOR)


def answer_overlap(fold: Fold, sector: str, same_people: bool | None) -> Action:
    seen = fold.latest(("overlap", name_key(sector)), OverlapAnswered)
    return Action([OverlapAnswered(sector=sector, same_people=same_people, replaces=ids(seen))])


@derived
def tallies_in(fold: Fold, key: str) -> list[Event[Tallied]]:
    return of_kind(fold.latest(("tally", key), AboutTally), Tallied)


def _sector(fold: Fold, name: str) -> Sector:
    key = name_key(name)
    answers = {event.fact.same_people for event in fold.latest(("overlap", key), OverlapAnswered)}
    return Sector(
        name=name,
        head_count=head_count(fold, Scope.SECTOR, name),
        tallies=Counts.of(tally.fact.category for tally in tallies_in(fold, key)),
        records=_records(fold).get(key, Counts()),
        answers=frozenset(answer for answer in answers if answer is not None),
    )
