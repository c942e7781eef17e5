"""How many are at a place, which is closed only on a second tap while there are any."""

from shared_models.log.action import Action, caution
from shared_models.log.fold import Fold
from shared_models.morgue.custody import held_in
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import close_place
from shared_models.overview.waiting import waiting_by_sector
from shared_models.text import plural, same_name
from shared_models.treatment.areas import treatment_areas


def close_if_empty(fold: Fold, kind: PlaceKind, name: str) -> Action:
    """Otherwise it asks twice. Whoever is there stays counted."""
    there = people_at(fold, kind, name)
    doubt = f"{name} still has {plural(there, 'person', 'people')}. They stay listed there."
    return close_place(fold, kind, name) + caution(doubt, when=there)


def people_at(fold: Fold, kind: PlaceKind, name: str) -> int:
    """For a sector, those who are still on scene from it. Other kinds of place hold nobody."""
    if kind is PlaceKind.TREATMENT_SITE:
        return sum(area.reported + len(area.dead) for area in treatment_areas(fold, name))
    if kind is PlaceKind.MORGUE:
        return len(held_in(fold, name))
    rows = waiting_by_sector(fold) if kind is PlaceKind.SECTOR else ()
    return sum(row.total.most for row in rows if same_name(row.sector, name))
