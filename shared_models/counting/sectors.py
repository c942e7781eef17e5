"""Sectors and their three figures, which may describe the same people and so are not added."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from shared_models.counting.as_counted import as_counted
from shared_models.counting.head_counts import HeadCount, Scope, head_count
from shared_models.counting.leavers import (
    Gone,
    Leavers,
    every_leaver,
    leavers,
    sector_left,
    sectors_served,
    site_treated_at,
    unplaced_leavers,
    untagged_leavers,
)
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, steady, summed
from shared_models.organisation.places import (
    PlaceKind,
    group_if_new,
    next_place_name,
    place_names,
    place_topics,
    spelled_place,
)
from shared_models.patients.patient import Patient, every_patient
from shared_models.text import name_key
from shared_models.triage.categories import (
    NOBODY,
    Category,
    Counts,
    category_word,
    largest,
)
from shared_models.triage.protocol import Guided
from shared_models.triage.written import as_released_tally, with_known_category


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
    as_written = staticmethod(as_released_tally)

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

    @cached_property
    def if_same(self) -> Counts:
        return largest(self.records, self.counted, self._own_tallies)

    @cached_property
    def if_different(self) -> Counts:
        return largest(self.records + self._own_tallies, self.counted)

    @cached_property
    def reported(self) -> Counts:
        return self.if_different if False in self.answers else self.if_same

    @cached_property
    def is_in_use(self) -> bool:
        return bool(self.head_count or self.if_same.total)

    @cached_property
    def may_overlap(self) -> bool:
        return self.if_same.total < self.if_different.total

    @cached_property
    def in_question(self) -> bool:
        return self.may_overlap and len(self.answers) != 1

    @cached_property
    def counted(self) -> Counts:
        return self.head_count.counts if self.head_count else Counts()

    @cached_property
    def _own_tallies(self) -> Counts:
        return (
            self.tallies.less(self.added_elsewhere) if self.added_elsewhere.total else self.tallies
        )


def sector_names(fold: Fold) -> tuple[str, ...]:
    return place_names(fold, PlaceKind.SECTOR)


@summed(every_patient)
def _records(fold: Fold, patient: Patient) -> Counted[Category | None]:
    if patient.sectors:
        yield name_key(patient.sectors[0]), patient.category, 1


def sectors(fold: Fold) -> tuple[Sector, ...]:
    return sectors_if(fold, None)


@derived
def sectors_if(fold: Fold, lean: bool | None) -> tuple[Sector, ...]:
    return tuple(sector_if(fold, name, lean) for name in sector_names(fold))


@derived
def sector_if(fold: Fold, name: str, lean: bool | None) -> Sector:
    """A count of those still here has those who had gone added to it.

    `lean` says whether it has those of whom that is in doubt.
    """
    sector = _as_given(fold, name)
    if not (sector.head_count and sector.head_count.source.fact.here):
        return sector
    left, named = unplaced_left(fold, lean), _named_by_count(fold, name_key(name))
    own = (gone for gone, whose in left if whose == name)
    elsewhere = (
        gone.counts
        for gone, whose in left
        if not gone.sector and whose not in (None, name) and gone.are_in(named)
    )
    counted = _with_leavers(fold, sector.head_count, name_key(name), own, lean)
    return replace(sector, head_count=counted, added_elsewhere=Counts.sum(elsewhere))


@derived
def scene_count(fold: Fold, lean: bool | None) -> HeadCount | None:
    """The same for the head count of the whole scene."""
    counted = head_count(fold, Scope.SCENE)
    if not (counted and counted.source.fact.here):
        return counted
    return _with_leavers(fold, counted, None, untagged_leavers(fold), lean)


@derived
def _named_by_count(fold: Fold, key: str | None) -> Gone:
    """Of a sector, or with None, of the whole scene."""
    counted = head_count(fold, Scope.SCENE if key is None else Scope.SECTOR, key or "")
    return frozenset(counted.source.fact.gone if counted else ())


@steady
def _names_in_use(fold: Fold) -> tuple[str, ...]:
    given = (_as_given(fold, name) for name in sector_names(fold))
    return tuple(sector.name for sector in given if sector.is_in_use)


@derived
def sectors_in_use(fold: Fold) -> dict[str, Gone]:
    """Those in which anyone was reported, each with the keys that its count names."""
    return {name: _named_by_count(fold, name_key(name)) for name in _names_in_use(fold)}


def sectors_left(fold: Fold, lean: bool | None) -> list[tuple[Leavers, str | None]]:
    in_use = sectors_in_use(fold)
    return [(gone, sector_left(fold, gone, in_use, lean)) for gone in leavers(fold)]


@derived
def unplaced_left(fold: Fold, lean: bool | None) -> tuple[tuple[Leavers, str | None], ...]:
    """As `sectors_left`, without the records whose sector is known."""
    in_use = sectors_in_use(fold)
    return tuple((gone, sector_left(fold, gone, in_use, lean)) for gone in unplaced_leavers(fold))


def sector_waiting_in(fold: Fold, patient: Patient) -> str:
    """The key of the one where they were found, or else of the only one that they can be from."""
    if patient.sectors:
        return name_key(patient.sectors[0])
    served = sectors_served(fold, site_treated_at(patient), _names_in_use(fold))
    return name_key(served[0]) if len(served) == 1 else ""


@summed(every_patient)
def _first_tagged(fold: Fold, patient: Patient) -> Counted[Category | None]:
    if not patient.sectors and patient.is_living_on_scene:
        yield sector_waiting_in(fold, patient), as_counted(fold, patient, frozenset()), 1


@derived
def first_tagged_in_treatment(fold: Fold) -> dict[str, Counts]:
    """By sector: the living on scene who were found in none, and can be from only that one."""
    found = ((name, _first_tagged(fold, name_key(name))) for name in _names_in_use(fold))
    return {name: Counts.by_category(numbers) for name, numbers in found if numbers}


@derived
def is_counted_after_leaving(fold: Fold) -> bool:
    return any(_named_by_count(fold, key) for key in (None, *map(name_key, sector_names(fold))))


@summed(every_leaver)
def _gone_before(fold: Fold, gone: Leavers) -> Counted[tuple[Counts, bool]]:
    """The records that the count of the scene, or of the sector where they were found, names."""
    found_in = gone.patient.sectors[:1] if gone.patient else ()
    for key in (None, *map(name_key, found_in)):
        if gone.are_in(_named_by_count(fold, key)):
            yield key, (gone.counts, gone.may_be_in_a_count), 1


def _with_leavers(
    fold: Fold, counted: HeadCount, key: str | None, others: Iterable[Leavers], lean: bool | None
) -> HeadCount:
    named, before = _named_by_count(fold, key), Counter(_gone_before(fold, key))
    before.update((gone.counts, gone.may_be_in_a_count) for gone in others if gone.are_in(named))
    added = (counts * times for (counts, in_doubt), times in before.items() if lean or not in_doubt)
    return replace(counted, counts=Counts.sum((counted.source.fact.here or NOBODY, *added)))


def sector_named(fold: Fold, name: str) -> Sector:
    known = _names_by_key(fold).get(name_key(name))
    return _sector(fold, name) if known is None else sector_if(fold, known, None)


@derived
def _names_by_key(fold: Fold) -> dict[str, str]:
    return {name_key(name): name for name in sector_names(fold)}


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


@derived
def _tallied(fold: Fold, key: str) -> Counts:
    return Counts.of(tally.fact.category for tally in tallies_in(fold, key))


@derived
def _as_given(fold: Fold, name: str) -> Sector:
    return _sector(fold, name)


def _sector(fold: Fold, name: str) -> Sector:
    key = name_key(name)
    answers = {event.fact.same_people for event in fold.latest(("overlap", key), OverlapAnswered)}
    return Sector(
        name=name,
        head_count=head_count(fold, Scope.SECTOR, name),
        tallies=_tallied(fold, key),
        records=Counts.by_category(_records(fold, key)),
        answers=frozenset(answer for answer in answers if answer is not None),
    )
