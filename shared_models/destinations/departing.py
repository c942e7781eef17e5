"""Sending off the load that someone saw, with what was advised for it."""

from shared_models.destinations.advice import advise, loaded_on
from shared_models.destinations.options import Load
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import destination_loads, load_at
from shared_models.log.action import Action, Author, caution
from shared_models.log.fold import Fold
from shared_models.runs.progress import TripDeparted
from shared_models.text import clean_line, name_key
from shared_models.transport.aboard import head_count_caution
from shared_models.transport.commands import depart
from shared_models.transport.radioed import (
    Radioed,
    categories_heard,
    origin_caution,
    patients_named,
    put_named_aboard,
)
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import Counts


def hospital_typed(fold: Fold, typed: str) -> tuple[str | None, Action]:
    """Its name as the incident spells it, and a question if it is only part of a known one's."""
    name = clean_line(typed, "The hospital's name")
    if known := load_at(fold, name):
        return known.name, Action()
    names = (load.name for load in destination_loads(fold))
    like = [other for other in names if name and name_key(name) in name_key(other)]
    doubt = f'"{name}" would count as another hospital than {" or ".join(like[:3])}.'
    return name or None, caution(doubt, when=like)


def depart_with(
    fold: Fold,
    author: Author,
    vehicle: str,
    hospital: str | None,
    load: Load,
    counted: Counts | None = None,
    said: Radioed | None = None,
    *,
    radio: bool = False,
) -> Action:
    """Names are as typed."""
    said, counted = said or Radioed(), counted or Counts()
    if not (vehicle or load.counts.total):
        raise FirstwaveError("Name the vehicle, or count who is aboard.")
    loading = known.loading if (known := vehicle_named(fold, vehicle)) else None
    named = patients_named(fold, said.tags, loaded_on(known))
    if load.counts.total and not (counted.total or loading or named):
        raise FirstwaveError(f"{vehicle} has just left, or been unloaded. Look again.")
    loaded = loading.records if loading else Counts()
    heard = categories_heard(named, counted, loaded + Counts.of(one.category for one in named))
    records = loaded + Counts.of(heard.get(one.id, one.category) for one in named)
    (where, doubt), advice = hospital_typed(fold, hospital or ""), advise(fold, load)
    action = depart(
        fold,
        author,
        vehicle or None,
        where,
        records if named and not counted.total else counted,
        air=load.air,
        radio=radio,
        minutes=advice.minutes_to(where),
        advised=advice.first.name if advice.first else None,
        sector=said.sector,
        site=said.site,
    )
    departed = next(fact for fact in action.facts if isinstance(fact, TripDeparted))
    untagged = counted.total - loaded.total - sum(bool(one.sectors) for one in named)
    return Action.of(
        (
            action,
            put_named_aboard(fold, author, departed, named, heard),
            head_count_caution(counted, records),
            Action() if departed.origin else origin_caution(fold, said, untagged),
            doubt,
        )
    )
