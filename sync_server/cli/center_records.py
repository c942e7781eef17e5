"""The agency's and the hospitals' part of an export: the activations that an incident fell in."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from shared_models.centers.activations import activations
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center
from shared_models.centers.logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.centers.state import LEAD_MS
from shared_models.details.detail import Detail
from shared_models.hospitals.door import arrived_at
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.opening import opening, plan_of
from shared_models.log.fold import Fold
from shared_models.plans.plan import NO_PLAN, plan_name_for
from shared_models.sync.shelf import Shelf
from sync_server.storage.store import Store
from sync_server.system import now_ms


def centers_around(
    store: Store,
    shelf: Shelf,
    incident: Fold,
    held: dict[str, Detail],
    local_time: Callable[[int], str],
) -> dict[str, Center]:
    """By folder: the agency, and each hospital that kept a log or received a patient."""
    opened, with_logs = opening(incident), store.logs.centers()
    opened_ms = opened.time_ms if opened else 0

    def center(log: str, hospital: str) -> Center:
        every = activations(shelf.replica(log).fold)
        chosen = next(e for e in every if e.ended_ms is None or e.ended_ms >= opened_ms)
        named = set(chosen.fold.keys_of("detail"))
        return Center(
            own=chosen.fold,
            county=shelf.replica(COUNTY_LOG).fold,
            incidents=(incident,),
            plan=plan_of(incident) or NO_PLAN,
            clock=Clock(now_ms(), local_time),
            hospital=hospital,
            held=held | {each.id: each for each in store.logs.details(log) if each.id in named},
            since_ms=max(chosen.since_ms, opened_ms - LEAD_MS),
            until_ms=chosen.ended_ms,
        )

    def hospitals() -> Iterator[str]:
        names = [each.name for each in hospital_loads(incident)]
        names += [each.name for each in store.credentials.every()]
        for name in {hospital_log(each): each for each in reversed(names)}.values():
            if hospital_log(name) in with_logs or arrived_at(incident, name):
                yield name

    found = {"agency": center(AGENCY_LOG, "")}
    for name in sorted(hospitals()):
        folder = f"hospitals/{plan_name_for(name)[:60]}"
        found[folder + f"-{hospital_log(name)[-6:]}" * (folder in found)] = center(
            hospital_log(name), name
        )
    if len(found) == 1:
        found["hospitals/none"] = replace(
            found["agency"], own=Fold(hospital_log("")), hospital="No hospital"
        )
    return found
