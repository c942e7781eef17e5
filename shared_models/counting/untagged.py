"""Those whom a head count or a tally reported, and whom no record explains."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from shared_models.counting.head_counts import Scope, head_count
from shared_models.counting.sectors import Sector, sectors
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold, derived
from shared_models.patients.facts import Triaged
from shared_models.patients.patient import Patient, meant_triages, patient_with_id
from shared_models.text import name_key
from shared_models.triage.categories import LIVING, NOBODY, Category, Counts, largest, urgency


@dataclass(frozen=True)
class _Records:
    """As the scene knew them: what happens after a patient has left changes nothing here."""

    living: Counts = NOBODY
    """In the living category that a count would have them in, the dead among them."""
    dead: tuple[Category | None, ...] = ()
    """That category, of each who was ever found dead at the scene."""

    def __add__(self, other: "_Records") -> "_Records":
        return _Records(self.living + other.living, self.dead + other.dead)

    def leave(self, figure: Counts) -> Counts:
        """The living in a figure whom these records do not explain."""
        as_dead = sorted(self.dead, key=lambda category: (category is not None, category or ""))
        alive_then = self.living.less(Counts.of(as_dead[: figure.deceased]))
        return replace(figure, deceased=0).less(alive_then)


@dataclass(frozen=True)
class Untagged:
    living: Counts
    dead: int
    everyone: int = 0
    """These and the sectors' records. It passes Reported once records outgrow a count with dead."""


def whole_scene_count(fold: Fold) -> Counts:
    counted = head_count(fold, Scope.SCENE)
    return counted.counts if counted else Counts()


def are_different(sector: Sector, guess: bool | None) -> bool:
    """Its tallies and its records. `guess` stands in for an answer that is still in question."""
    return guess if sector.in_question and guess is not None else False in sector.answers


def reported(fold: Fold, guess: bool | None = None) -> Counts:
    by_sector = Counts.sum(_figure(sector, guess) for sector in sectors(fold))
    return largest(by_sector, whole_scene_count(fold))


def untagged(fold: Fold, guess: bool | None, *, dead_besides: bool = False) -> Untagged:
    """With `dead_besides`, the dead whom a head count leaves out are not among its living."""
    found, whole = _records(fold, Scope.SCENE), whole_scene_count(fold)
    left_out = dead_left_out(fold) if dead_besides else {}
    parts = [
        _in_sector(fold, sector, guess, left_out.get(sector.name, 0)) for sector in sectors(fold)
    ]
    whole += Counts(deceased=left_out.get("", 0))
    nowhere, records = found.get("", _Records()), sum(found.values(), _Records())
    explained = len(records.dead) - len(nowhere.dead)
    dead = max(sum(part.dead for part in parts), whole.deceased - explained)
    rest = replace(Counts.sum(part.living for part in parts), deceased=dead)
    everyone = rest.total + sum(sector.records.total for sector in sectors(fold))
    is_whole = whole.total > sum(_figure(sector, guess).total for sector in sectors(fold))
    living = records.leave(whole) if is_whole else nowhere.leave(rest)
    return Untagged(living, max(dead - len(nowhere.dead), 0), max(everyone, whole.total))


@derived
def dead_left_out(fold: Fold) -> dict[str, int]:
    """By sector, or under a blank for the whole scene: how many more were found dead than are in
    the head count that gives its figure. They may have been counted alive, or not at all.
    """
    left_out, in_all = {}, _records(fold, None).get("", _Records()).dead.count(None)
    for sector in sectors(fold):
        tagged = _records(fold, None).get(name_key(sector.name), _Records()).dead.count(None)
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


def _in_sector(fold: Fold, sector: Sector, guess: bool | None, more_dead: int) -> Untagged:
    """A head count's dead always count. Tallied dead do as far as the sector's figure has room."""
    figure, apart = _figure(sector, guess), are_different(sector, guess)
    as_counted, as_tallied = (
        _records(fold, scope).get(name_key(sector.name), _Records())
        for scope in (Scope.SECTOR, None)
    )
    records = as_counted if figure == sector.counted else as_tallied
    figure += Counts(deceased=more_dead if figure == sector.counted else 0)
    room = figure.total - sector.records.total
    tallied_dead = min(sector.tallies.deceased - (0 if apart else len(records.dead)), room)
    dead = max(sector.counted.deceased - len(records.dead), tallied_dead, 0)
    living = records.leave(figure)
    if apart and room == sector.tallies.total:
        counted = as_counted.leave(sector.counted)
        living = Counts.by_category(
            {category: max(sector.tallies[category], counted[category]) for category in LIVING}
        )
    return Untagged(living.most_urgent(max(room - dead, 0)), dead)


def _as_at_scene(
    fold: Fold, record: str, scope: Scope | None
) -> tuple[str, Category | None, bool] | None:
    patient = patient_with_id(fold, record)
    if patient is None or patient.walk_in:
        return None
    sector = name_key(patient.sectors[0]) if patient.sectors else ""
    seen = _seen_by_count(fold, scope, sector if scope is Scope.SECTOR else "")
    return sector, _as_counted(patient, seen), _was_dead_at_scene(patient)


@derived
def _seen_by_count(fold: Fold, scope: Scope | None, name: str) -> frozenset[str]:
    counted = head_count(fold, scope, name) if scope else None
    return frozenset(counted.source.fact.seen if counted else ())


def _as_counted(patient: Patient, seen: frozenset[str]) -> Category | None:
    """The category that the count saw. Else the least urgent that they have had at the scene,
    so that a patient who got worse is never taken for an Immediate who is still to be found.
    """
    triages = meant_triages(patient.events)
    given = [event.fact.category for event in of_kind(patient.events, Triaged) if event.id in seen]
    if not any(category in LIVING for category in given):
        first = (triage for triage in triages if not (patient.has_left and triage.fact.replaces))
        loads = patient.legs[0].loads if patient.has_left else ()
        given = [event.fact.category for event in first] + [load.fact.category for load in loads]
    return max((category for category in given if category in LIVING), key=urgency, default=None)


def _was_dead_at_scene(patient: Patient) -> bool:
    if patient.has_left:
        return any(load.fact.category is Category.DECEASED for load in patient.legs[0].loads)
    given = (triage.fact.category for triage in meant_triages(patient.events))
    return patient.dead or Category.DECEASED in given


@derived
def _records(fold: Fold, scope: Scope | None) -> dict[str, _Records]:
    """By sector, as a head count of that scope saw them. Those found in none are under a blank."""
    found: dict[str, _Records] = defaultdict(_Records)
    alike = Counter(fold.each("record", _as_at_scene, scope).values())
    for (sector, category, is_dead), count in alike.items():
        dead = (category,) * count if is_dead else ()
        found[sector] += _Records(Counts.by_category({category: count}), dead)
    return dict(found)
