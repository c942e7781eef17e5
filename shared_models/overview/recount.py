"""Taking a head count of a sector or the scene, with an eye on what it does to the total."""

from dataclasses import dataclass

from shared_models.counting.commands import count_those_here
from shared_models.counting.head_counts import HeadCounted, Scope, count_heads
from shared_models.counting.leavers import every_leaver, untagged_leavers
from shared_models.counting.sectors import sectors_in_use, spelled_sector
from shared_models.log.action import Action, caution
from shared_models.log.event import of_kind
from shared_models.log.fold import Fold
from shared_models.overview.totals import Range, totals
from shared_models.treatment.areas import sites_in_use
from shared_models.triage.categories import Counts

WHOLE_SCENE = ""
"""In place of a sector's name."""


@dataclass(frozen=True)
class Recount:
    sector: str
    counts: Counts
    is_of_here: bool = False
    """Otherwise it is in all, with those who have left."""
    radio: bool = False

    def total_after(self, fold: Fold) -> Range:
        with fold.supposing(self._action(fold).facts):
            return totals(fold).total_range

    def decide(self, fold: Fold) -> Action:
        """People tend to count whom they can see, which leaves out those carried away."""
        action = self._action(fold)
        if self.is_of_here or not (has_anyone_left(fold) or sites_in_use(fold)):
            return action
        before, after = totals(fold).total_range, self.total_after(fold)
        includes = "have left or are" if has_anyone_left(fold) else "are"
        doubt = (
            f"This lowers the total from {before} to {after}. "
            f"A count in all includes those who {includes} in treatment."
        )
        return action + caution(doubt, when=after.least < before.least)

    def _action(self, fold: Fold) -> Action:
        count = count_those_here if self.is_of_here else count_heads
        name = self.sector and spelled_sector(fold, self.sector)
        scope = Scope.SECTOR if name else Scope.SCENE
        return count(fold, scope, name, self.counts, radio=self.radio)


def has_anyone_left(fold: Fold) -> bool:
    """From then on, "in all" and "still here" differ."""
    return bool(untagged_leavers(fold) or every_leaver(fold))


def place_to_count(fold: Fold, writer: str, own_sector: str) -> str | None:
    """The one that this device counted last, or the only one. None if it would be a guess."""
    topics = [
        (family, key)
        for family in (f"head_count.{Scope.SCENE}", f"head_count.{Scope.SECTOR}")
        for key in fold.keys_of(family)
    ]
    counted = (event for topic in topics for event in of_kind(fold.about(topic), HeadCounted))
    if own := [event for event in counted if event.writer == writer]:
        name = max(own, key=lambda event: event.number).fact.name
        return name and spelled_sector(fold, name)
    in_use = list(sectors_in_use(fold)) or [own_sector]
    return None if in_use[1:] else in_use[0]
