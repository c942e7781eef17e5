"""Those whom a head count or a tally reported, and whom no record explains."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from shared_models.counting.as_counted import as_counted, was_dead_at_scene
from shared_models.counting.head_counts import Scope, head_count
from shared_models.counting.sectors import Sector, scene_count, sector_if, sectors, sectors_if
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Counted, summed
from shared_models.patients.patient import Patient, every_patient
from shared_models.text import name_key
from shared_models.triage.categories import LIVING, NOBODY, Category, Counts, largest


@dataclass(frozen=True)
class _Records:
    """As the scene knew them: what happens after a patient has left changes nothing here."""

    living: Counts = NOBODY
    """In the living category that a count would have them in, the dead among them."""
    dead: tuple[Category | None, ...] = ()
    """That category, of each who was ever found dead at the scene. Those with none are first."""

    def leave(self, figure: Counts) -> Counts:
        """The living in a figure whom these records do not explain."""
        alive_then = self.living.less(Counts.of(self.dead[: figure.deceased]))
        return figure.living.less(alive_then)


@dataclass(frozen=True)
class Untagged:
    living: Counts
    dead: int
    everyone: int = 0
    """These and the sectors' records. It passes Reported once records outgrow a count with dead."""
    by_sector: Mapping[str, Counts] = field(default_factory=dict)
    """The living, by each sector's own figure."""
    is_whole: bool = False
    """They are taken from the count of the whole scene, which is larger than the sectors'."""


@dataclass(frozen=True)
class Reading:
    """An answer for each kind of open question. None leaves it as it is shown meanwhile."""

    different: bool | None = None
    """A sector's tallies and its records are different people."""
    lean: bool | None = None
    """Those who left from an unknown sector were from one that has since counted those here."""
    dead_besides: bool = False
    """The dead whom a head count leaves out are not among its living."""


def whole_scene_count(fold: Fold, lean: bool | None = None) -> Counts:
    counted = scene_count(fold, lean)
    return counted.counts if counted else Counts()


def are_different(sector: Sector, guess: bool | None) -> bool:
    """Its tallies and its records. `guess` stands in for an answer that is still in question."""
    return guess if sector.in_question and guess is not None else False in sector.answers


@derived
def reported(fold: Fold, reading: Reading) -> Counts:
    figures = (_figure(sector, reading.different) for sector in sectors_if(fold, reading.lean))
    return largest(Counts.sum(figures), whole_scene_count(fold, reading.lean))


@derived
def untagged(fold: Fold, reading: Reading) -> Untagged:
    guess, every = reading.different, sectors_if(fold, reading.lean)
    whole = whole_scene_count(fold, reading.lean)
    left_out = dead_left_out(fold) if reading.dead_besides else {}
    parts = {
        sector.name: _in_sector(
            fold, sector.name, reading.lean, guess, left_out.get(sector.name, 0)
        )
        for sector in every
    }
    whole += Counts(deceased=left_out.get("", 0))
    nowhere, records = _records(fold, Scope.SCENE, ""), _records(fold, Scope.SCENE, None)
    explained = len(records.dead) - len(nowhere.dead)
    dead = max(sum(part.dead for part in parts.values()), whole.deceased - explained)
    by_sector = {name: part.living for name, part in parts.items()}
    rest = replace(Counts.sum(by_sector.values()), deceased=dead)
    everyone = max(rest.total + sum(sector.records.total for sector in every), whole.total)
    is_whole = whole.total > sum(_figure(sector, guess).total for sector in every)
    living = records.leave(whole) if is_whole else nowhere.leave(rest)
    return Untagged(living, max(dead - len(nowhere.dead), 0), everyone, by_sector, is_whole)


@derived
def dead_left_out(fold: Fold) -> dict[str, int]:
    """By sector, or under a blank for the whole scene: how many more were found dead than are in
    the head count that gives its figure. They may have been counted alive, or not at all.
    """
    left_out, in_all = {}, _records(fold, None, "").dead.count(None)
    for sector in sectors(fold):
        tagged = _records(fold, None, name_key(sector.name)).dead.count(None)
        found = (sum if are_different(sector, None) else max)((tagged, sector.tallies.deceased))
        in_all += max(found, sector.counted.deceased)
        if sector.reported == sector.counted:
            left_out[sector.name] = found - sector.counted.deceased
    whole = whole_scene_count(fold)
    if whole.total > sum(sector.reported.total for sector in sectors(fold)):
        left_out = {"": in_all - whole.deceased}
    return {name: number for name, number in left_out.items() if number > 0}


def _figure(sector: Sector, guess: bool | None) -> Counts:
    return sector.if_different if are_different(sector, guess) else sector.if_same


@derived
def _in_sector(
    fold: Fold, name: str, lean: bool | None, guess: bool | None, more_dead: int
) -> Untagged:
    """A head count's dead always count. Tallied dead do as far as the sector's figure has room."""
    sector = sector_if(fold, name, lean)
    figure, apart = _figure(sector, guess), are_different(sector, guess)
    by_count, by_tally = (_records(fold, scope, name_key(name)) for scope in (Scope.SECTOR, None))
    records = by_count if figure == sector.counted else by_tally
    figure += Counts(deceased=more_dead if figure == sector.counted else 0)
    room = figure.total - sector.records.total
    tallied_dead = min(sector.tallies.deceased - (0 if apart else len(records.dead)), room)
    dead = max(sector.counted.deceased - len(records.dead), tallied_dead, 0)
    living = records.leave(figure)
    if apart and room == sector.tallies.total:
        counted = by_count.leave(sector.counted)
        living = Counts.by_category(
            {category: max(sector.tallies[category], counted[category]) for category in LIVING}
        )
    return Untagged(living.most_urgent(max(room - dead, 0)), dead)


@summed(every_patient)
def _as_at_scene(fold: Fold, patient: Patient) -> Counted[tuple[Category | None, bool]]:
    if patient.walk_in:
        return
    sector = name_key(patient.sectors[0]) if patient.sectors else ""
    is_dead, unseen = was_dead_at_scene(patient), as_counted(fold, patient, frozenset())
    by_sector, by_scene = (
        as_counted(fold, patient, seen) if seen else unseen
        for seen in (
            _seen_by_count(fold, Scope.SECTOR, sector),
            _seen_by_count(fold, Scope.SCENE, ""),
        )
    )
    yield (None, sector), (unseen, is_dead), 1
    yield (Scope.SECTOR, sector), (by_sector, is_dead), 1
    yield (Scope.SCENE, None), (by_scene, is_dead), 1
    if not sector:
        yield (Scope.SCENE, sector), (by_scene, is_dead), 1


@derived
def _seen_by_count(fold: Fold, scope: Scope, name: str) -> frozenset[str]:
    counted = head_count(fold, scope, name)
    return frozenset(counted.source.fact.seen if counted else ())


@derived
def _records(fold: Fold, scope: Scope | None, sector: str | None) -> _Records:
    """As a head count of that scope saw them. A blank is those found in no sector, and None all."""
    alike = _as_at_scene(fold, (scope, sector)).items()
    dead = [category for (category, is_dead), count in alike if is_dead for _ in range(count)]
    dead.sort(key=lambda category: (category is not None, category or ""))
    living = Counts.of_numbers((category, count) for (category, _), count in alike)
    return _Records(living, tuple(dead))
