"""What a medical group's people see first, and to which of its places they go."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from shared_models.log.fold import Fold, derived
from shared_models.organisation.chart import seats_of
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.organisation.site import ScenePlace, places_of
from shared_models.text import same_name

T = TypeVar("T")


def group_held(fold: Fold, device: str) -> int | None:
    """That of a position which the device holds."""
    return next((seat.group for seat in seats_of(fold, device) if seat.post.in_group), None)


def own_first(
    fold: Fold, kind: PlaceKind, group: int | None, some: Iterable[T], place: Callable[[T], str]
) -> list[T]:
    """Otherwise their order is kept."""
    return sorted(some, key=lambda one: group_of(fold, kind, place(one)) != group)


def usual_place(fold: Fold, kind: PlaceKind, group: int | None, preferred: str = "") -> ScenePlace:
    """An open one of the group's if it has any: the preferred, or else the first."""
    return min(
        places_of(fold, kind),
        key=lambda known: (
            known.is_closed,
            group is not None and group_of(fold, kind, known.name) != group,
            not same_name(known.name, preferred),
            known.name != kind.first,
        ),
    )


@derived
def site_serving(fold: Fold, sector: str, preferred: str) -> str:
    """The treatment site for those found in a sector. With no sector, any group's will do."""
    group = group_of(fold, PlaceKind.SECTOR, sector) if sector else None
    return usual_place(fold, PlaceKind.TREATMENT_SITE, group, preferred).name
