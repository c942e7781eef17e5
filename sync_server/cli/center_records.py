"""The agency's and the hospitals' part of an export: the activations that an incident fell in."""

import contextlib
import itertools
from collections.abc import Callable, Iterator

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.centers.activations import Activation, Ended, activations, lasts
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center
from shared_models.centers.state import DRILL, LEAD_MS, activation_of, as_it_was, chosen_incidents
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import hospital_loads, name_in
from shared_models.incident.opening import is_drill, opening, plan_of
from shared_models.log.detail import Detail
from shared_models.log.fold import Fold
from shared_models.overview.census import census
from shared_models.plans.editing import with_known_names
from shared_models.plans.plan import NO_PLAN, plan_name_for
from shared_models.sync.log_set import LogSet
from sync_server.storage.store import Store
from sync_server.system import now_ms


def centers_around(
    store: Store,
    log_set: LogSet,
    incident: Fold,
    held: dict[str, Detail],
    local_time: Callable[[int], str],
) -> dict[str, Center]:
    """By folder: the agency, and each hospital that kept a log or received a patient."""
    opened, with_logs = opening(incident), store.logs.centers()
    opened_ms = opened.time_ms if opened else 0

    plan = plan_of(incident) or NO_PLAN
    # An incident's plan may list apart two hospitals that have since become one.
    with contextlib.suppress(FirstwaveError):
        plan = with_known_names(plan, store.hospitals.renamed())
    logs = set(log_set.linked(incident.log))
    last_ms = max((event.time_ms for event in incident.events.values()), default=0)

    def is_of_incident(activation: Activation) -> bool:
        if (
            activation.ended_ms or opened_ms
        ) < opened_ms or activation.since_ms > last_ms + LEAD_MS:
            return False
        if any(ending.fact.drawn for ending in activation.endings):
            return not logs.isdisjoint(activation.incidents)
        if choices := [
            counted for log, counted in chosen_incidents(activation.fold).items() if log in logs
        ]:
            return any(choices)
        entry = activation_of(activation.fold)
        if entry and bool(entry[DRILL.key]) != is_drill(incident):
            return False
        began_ms = max(activation.since_ms, entry.first_ms if entry else 0)
        return bool(activation.own) and began_ms <= last_ms + LEAD_MS

    def centers(log: str, hospital: str) -> Iterator[Center]:
        whole = log_set.replica(log).fold
        settings = (
            event for event in whole.events.values() if lasts(event) and event.kind != Ended.kind
        )
        unused = Activation((), lambda: Fold(log, settings))
        for chosen in list(filter(is_of_incident, activations(whole))) or [unused]:
            named = set(chosen.fold.keys_of("detail"))
            center = Center(
                own=chosen.fold,
                county=log_set.replica(COUNTY_LOG).fold,
                incidents=(incident,),
                plan=plan,
                clock=Clock(now_ms(), local_time),
                hospital=hospital,
                held=held
                | {detail.id: detail for detail in store.logs.details(log) if detail.id in named},
                not_before_ms=opened_ms - LEAD_MS,
            )
            yield as_it_was(center, chosen)

    def hospitals() -> Iterator[tuple[str, str]]:
        """Each log, with what the incident calls its hospital."""
        names = [load.name for load in hospital_loads(incident)]
        names += [enrolled.name for enrolled in store.credentials.every()]
        known = map(store.hospitals.known_as, reversed(names))
        for hospital in {hospital_log(found.names[0]): found for found in known}.values():
            name, logs = name_in(incident, hospital), list(map(hospital_log, hospital.names))
            kept = [log for log in logs if log in with_logs]
            for log in kept or (logs[:1] if census(incident, name).came else ()):
                yield name, log

    wanted = [("agency", AGENCY_LOG, "")] + [
        (f"hospitals/{plan_name_for(name)[:60]}", log, name)
        for name, log in sorted(hospitals()) or [("No hospital", hospital_log("No hospital"))]
    ]
    found: dict[str, Center] = {}
    for stem, log, hospital in wanted:
        for center in centers(log, hospital):
            folders = (stem if at == 1 else f"{stem}-{at}" for at in itertools.count(1))
            found[next(folder for folder in folders if folder not in found)] = center
    return found
