"""The other incidents that are running, and what they have sent to each hospital."""

from shared_models.hospitals.loads import hospital_loads, name_in
from shared_models.incident.activation import is_over
from shared_models.overview.totals import totals
from shared_models.sync.messages import Neighbour
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import Store
from sync_server.system import now_ms

_RUNNING_FOR_MS = 12 * 3_600_000
"""An incident that nobody ended, and of which nothing has been heard for this long, is over."""
_NEIGHBOURS_MAX = 20


def running_logs(store: Store) -> set[str]:
    return store.logs.heard_since(now_ms() - _RUNNING_FOR_MS)


def neighbours_of(log_set: StoredLogSet, log: str, *, named: bool) -> list[Neighbour]:
    """A drill and a real incident never draw on each other's room."""

    def called_here(name: str) -> str:
        hospital = log_set.store.hospitals.known_as(name)
        return name_in(log_set.incident(log), hospital) if hospital.former_names else name

    listings = log_set.store.logs.listings()
    is_drill = next(listed.drill for listed in listings if listed.id == log)
    active = running_logs(log_set.store)
    counted, found = set(log_set.linked(log)), list[Neighbour]()
    for listing in listings:
        is_other = listing.id in active - counted and listing.drill == is_drill
        if not is_other or len(found) >= _NEIGHBOURS_MAX:
            continue
        counted.update(log_set.linked(listing.id))
        fold = log_set.incident(listing.id)
        if not is_over(fold):
            neighbour = Neighbour(
                listing=listing if named else None,
                total=totals(fold).total,
                still_on_scene=totals(fold).still_on_scene,
                total_most=totals(fold).total_range.most,
                still_on_scene_most=totals(fold).still_on_scene_range.most,
                sent={
                    called_here(load.name): load.burden
                    for load in hospital_loads(fold)
                    if load.burden.total
                },
            )
            found.append(neighbour)
    return found
