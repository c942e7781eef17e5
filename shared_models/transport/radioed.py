"""What a crew says of a departure besides its head count: where from, and any tags."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from shared_models.counting.sectors import sectors_in_use
from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold
from shared_models.patients.commands import for_tag, set_category
from shared_models.patients.patient import (
    Patient,
    by_urgency,
    is_awaiting,
    patient_tagged,
)
from shared_models.patients.search import doubt_about
from shared_models.patients.tags import clean_tag, is_ours
from shared_models.patients.wording import state_of
from shared_models.runs.progress import TripDeparted
from shared_models.text import name_key
from shared_models.transport.commands import put_aboard
from shared_models.treatment.areas import treatment_sites
from shared_models.triage.categories import LIVING, Category, Counts, urgency

_TAGS_MAX = 100


@dataclass(frozen=True)
class Radioed:
    sector: str | None = None
    """None is unsaid, and a blank is said not to be known."""
    site: str | None = None
    tags: tuple[str, ...] = ()


def sectors_to_leave(fold: Fold) -> list[str]:
    """None where there is only one, which then needs no saying."""
    in_use = list(sectors_in_use(fold))
    return in_use if in_use[1:] else []


def sites_to_leave(fold: Fold) -> list[str]:
    """A single site needs saying only if it has a head count, which a departure lowers."""
    sites = treatment_sites(fold)
    counted = [site for site, areas in sites.items() if any(area.counted for area in areas)]
    in_use = [site for site, areas in sites.items() if any(area.reported for area in areas)]
    return in_use if in_use[1:] else counted


def tags_typed(fold: Fold, typed: str) -> tuple[str, ...]:
    """Parted by commas, or by spaces unless the words together are one tag."""
    tags: list[str] = []
    for part in filter(None, map(clean_tag, re.split(r"[,;]", typed))):
        tags += [part] if is_ours(part) or patient_tagged(fold, part) else part.split()
    if len(tags) > _TAGS_MAX:
        raise FirstwaveError(f"Give at most {_TAGS_MAX} tags for one departure.")
    return tuple(dict.fromkeys(tags))


def patients_named(fold: Fold, tags: Sequence[str], riders: Sequence[Patient]) -> list[Patient]:
    """Besides those already aboard. A tag that is new here stands for a patient with no record."""
    named = (patient_tagged(fold, tag) or Patient(tag, (tag,)) for tag in tags)
    aboard = {rider.id for rider in riders}
    return list({patient.id: patient for patient in named if patient.id not in aboard}.values())


def categories_heard(
    named: Sequence[Patient], counted: Counts, records: Counts
) -> dict[str, Category]:
    """By patient: where the head count can mean only one thing. `records` includes `named`.

    One who has no category takes the only one that is left. One whom the count has no place for
    takes a more urgent place that would otherwise be lost.
    """
    spare = counted.beyond(records)
    untriaged = [patient for patient in named if patient.category is None]
    heard = {
        patient.id: kind
        for kind in LIVING
        for patient in untriaged
        if len(untriaged) <= spare[kind] == spare.total
    }
    lost = list(islice(counted.beyond(counted.covering(records)).one_by_one(), len(named)))
    odd = records.beyond(counted)
    for patient in by_urgency(patient for patient in named if patient.category in LIVING):
        if (
            odd[patient.category]
            and lost
            and lost[0]
            and urgency(lost[0]) < urgency(patient.category)
        ):
            heard[patient.id] = lost[0]
            lost, odd = lost[1:], odd.beyond(Counts.of([patient.category]))
    return heard


def put_named_aboard(
    fold: Fold,
    author: Author,
    departed: TripDeparted,
    named: Sequence[Patient],
    heard: Mapping[str, Category],
) -> Action:
    def board(category: Category | None, patient: Patient) -> Action:
        aboard = put_aboard(patient, departed.trip, departed.vehicle, category=category)
        if category is None:
            return aboard
        triage = [replace(said, radio=True) for said in set_category(patient, category).facts]
        raised = f"{state_of(patient)} By this head count they are {category.word}."
        return Action(triage) + aboard + caution(raised, when=patient.category)

    return Action.of(
        for_tag(fold, author, patient.tags[0], partial(board, heard.get(patient.id)))
        + _doubt(fold, patient, departed.sector)
        for patient in named
    )


def origin_caution(fold: Fold, said: Radioed, untagged: int) -> Action:
    is_unsaid = untagged > 0 and said.sector is None and not said.site and sectors_to_leave(fold)
    return caution("It does not say where it left from.", when=is_unsaid)


def _doubt(fold: Fold, patient: Patient, sector: str | None) -> Action:
    """A number that is heard on the radio is easily another patient's."""
    if doubt := doubt_about(fold, patient.label, typed=True):
        return caution(doubt.reason)
    is_elsewhere = sector and patient.sectors and name_key(sector) != name_key(patient.sectors[0])
    is_unlikely = is_elsewhere or (patient.events and not is_awaiting(fold, patient))
    return caution(f"{state_of(patient)} This puts them on this trip.", when=is_unlikely)
