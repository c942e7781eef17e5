"""Taking the untagged who have left out of the sectors that reported them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from shared_models.counting.sectors import first_tagged_in_treatment, sectors_in_use, unplaced_left
from shared_models.counting.untagged import Untagged
from shared_models.log.fold import Fold
from shared_models.overview.overlap import Overlap
from shared_models.triage.categories import NOBODY, Counts


@dataclass(frozen=True)
class Left:
    remaining: dict[str, Counts]
    """The untagged living of each sector."""
    gone: Counts
    """The living in the untagged places of trips, in the categories that their sector gave them.

    Any more than it had are of none, so that they hide no Immediate of another sector.
    """


def left_by_sector(fold: Fold, lean: bool | None, unnamed: Untagged, shared: Overlap) -> Left:
    remaining, gone = dict(unnamed.by_sector), replace(shared.places, deceased=0)
    if len(sectors_in_use(fold)) < 2 and not unnamed.is_whole:
        return Left(remaining, gone)
    for name, counted in first_tagged_in_treatment(fold).items():
        remaining[name] = remaining[name].less(counted)
    places: dict[str, Counts] = defaultdict(Counts)
    for left, sector in unplaced_left(fold, lean):
        if sector is None or sector not in remaining:
            continue
        if left.patient is None and left.trip:
            places[sector] += replace(shared.places_by_trip.get(left.trip.id, NOBODY), deceased=0)
        elif left.patient:
            remaining[sector] = remaining[sector].less(replace(left.counts, deceased=0))
    for sector, aboard in places.items():
        before, remaining[sector] = remaining[sector], remaining[sector].less(aboard)
        taken = before.beyond(remaining[sector])
        if not unnamed.is_whole:
            gone = gone.beyond(aboard) + taken + Counts(unknown=aboard.total - taken.total)
    return Left(remaining, gone)
