"""The other incidents that are running, and what they have sent to each hospital."""

from collections.abc import Callable
from dataclasses import replace

from shared_models.hospitals.loads import hospital_loads, name_in
from shared_models.incident.activation import is_over
from shared_models.log.fold import Fold
from shared_models.overview.totals import totals
from shared_models.sync.messages import Listing, Neighbour, Neighbours
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import Store
from sync_server.sync.later import Later, fold_copy
from sync_server.system import now_ms

_RUNNING_FOR_MS = 12 * 3_600_000
"""An incident that nobody ended, and of which nothing has been heard for this long, is over."""
_NEIGHBOURS_MAX = 20


def running_logs(store: Store) -> set[str]:
    return store.logs.heard_since(now_ms() - _RUNNING_FOR_MS)


def running_listings(store: Store) -> list[Listing]:
    """The latest to reach this server comes first."""
    return store.logs.listings_of(running_logs(store))


def neighbours_of(log_set: StoredLogSet, log: str, *, named: bool) -> Later[Neighbours]:
    """A drill and a real incident never draw on each other's room."""
    own = log_set.store.logs.listing(log)
    counted, found = set(log_set.linked(log)), list[tuple[Listing | None, Callable[[], Fold]]]()
    for listing in running_listings(log_set.store):
        is_other = own and listing.id not in counted and listing.drill == own.drill
        if is_other and len(found) < _NEIGHBOURS_MAX:
            counted.update(log_set.linked(listing.id))
            if not is_over(fold := log_set.incident(listing.id)):
                found.append((listing if named else None, fold_copy(fold)))

    def called_here(name: str) -> str:
        hospital = log_set.store.hospitals.known_as(name)
        return name_in(log_set.incident(log), hospital) if hospital.former_names else name

    def in_own_names(others: list[Neighbour]) -> Neighbours:
        renamed = (
            replace(other, sent={called_here(name): load for name, load in other.sent.items()})
            for other in others
        )
        return Neighbours(incidents=tuple(renamed))

    return Later(lambda: [_neighbour(listing, fold()) for listing, fold in found], in_own_names)


def _neighbour(listing: Listing | None, fold: Fold) -> Neighbour:
    return Neighbour(
        listing=listing,
        total=totals(fold).total,
        still_on_scene=totals(fold).still_on_scene,
        total_most=totals(fold).total_range.most,
        still_on_scene_most=totals(fold).still_on_scene_range.most,
        sent={load.name: load.burden for load in hospital_loads(fold) if load.burden.total},
    )
