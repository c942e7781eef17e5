"""All that the screens read of a fold, as plain data."""

import dataclasses
from collections.abc import Mapping, Set

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.counting.sectors import scene_count, sectors_if
from shared_models.destinations.advice import advise
from shared_models.destinations.options import Load
from shared_models.hospitals.door import arrived_at, inbound, trips_arrived_at
from shared_models.hospitals.loads import destination_loads
from shared_models.litters.claims import TEAM
from shared_models.litters.queue import carries, rival_claims, shares_of
from shared_models.log.event import Event
from shared_models.morgue.custody import bodies
from shared_models.overview.census import census
from shared_models.overview.concerns import needing_attention
from shared_models.overview.conflicts import questions
from shared_models.overview.demand import demand
from shared_models.overview.notices import unacknowledged
from shared_models.overview.overlap import overlap
from shared_models.overview.totals import totals
from shared_models.overview.waiting import (
    listed_twice,
    untagged_waiting,
    waiting_by_sector,
    waiting_to_load,
)
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.patient import awaiting_transport
from shared_models.patients.upgrades import upgrades
from shared_models.transport.aboard import open_trips
from shared_models.transport.crew_steps import diverted_by_crews
from shared_models.transport.requests import requests
from shared_models.transport.vehicles import (
    attached_count,
    is_any_listed,
    vehicle_named,
    vehicles,
    vehicles_here_or_coming,
)
from shared_models.treatment.areas import still_to_bring, treatment_sites
from shared_models.treatment.care import overdue_in
from shared_models.treatment.dispatch import for_other_sites, not_ready, ready_queue
from shared_models.triage.categories import Counts
from shared_models.trips.trip import transport_log

NOW_MS = 1_800_043_200_000
"""In the middle of a random scene's day."""


def _doors(fold):
    used = (load.name for load in destination_loads(fold) if load.burden.total or load.field_site)
    readings = (census, inbound, arrived_at, trips_arrived_at, unacknowledged)
    return [read(fold, name) for name in used for read in readings]


def _areas(fold):
    areas = ((area.area, area.site) for some in treatment_sites(fold).values() for area in some)
    return [(still_to_bring(fold, *area), overdue_in(fold, *area, NOW_MS)) for area in areas]


def _sites(fold):
    readings = (ready_queue, not_ready, for_other_sites)
    return [read(fold, site) for site in treatment_sites(fold) for read in readings]


def _teams(fold):
    teams = fold.keys_of(TEAM)
    shares = [shares_of(fold, team, site) for team in teams for site in treatment_sites(fold)]
    return shares + [rival_claims(fold, team) for team in teams]


READINGS = (
    *(totals, overlap, open_trips, questions, worksheet_of, destination_loads, _doors),
    *(waiting_by_sector, untagged_waiting, waiting_to_load, listed_twice, awaiting_transport),
    *(ready_queue, not_ready, upgrades, treatment_sites, _areas, _sites, carries, _teams, bodies),
    *(transport_log, vehicles, requests, demand, diverted_by_crews),
    *(attached_count, is_any_listed, vehicles_here_or_coming),
    lambda fold: vehicle_named(fold, "Medic-1"),
    lambda fold: [(sectors_if(fold, lean), scene_count(fold, lean)) for lean in (False, True)],
    lambda fold: [unacknowledged(fold, party) for party in (SCENE, FACILITY)],
    lambda fold: [(one.title, one.names[:8]) for one in needing_attention(fold, {}, NOW_MS)],
    lambda fold: [option.name for option in advise(fold, Load(counts=Counts(minor=1))).options],
)


def plain(value):
    """It keeps the order of a mapping and how an event is filed, which `==` passes over."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Event):
        return value.id, value.writer, value.time_ms, value.fact.replaces
    if isinstance(value, Counts):
        return repr(value)
    if dataclasses.is_dataclass(value):
        return [plain(getattr(value, field.name)) for field in dataclasses.fields(value)]
    if isinstance(value, Mapping):
        return list(map(plain, value.items()))
    if isinstance(value, Set):
        return sorted(map(repr, value))
    return None if callable(value) else list(map(plain, value))
