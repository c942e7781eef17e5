"""Who is still at a place that is about to be closed."""

from shared_models.log.action import Action, caution
from shared_models.log.fold import Fold
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import close_place
from shared_models.text import plural
from shared_models.treatment.areas import treatment_areas


def close_if_empty(fold: Fold, kind: PlaceKind, name: str) -> Action:
    """Otherwise it asks twice. Whoever is there stays counted."""
    there = _people_at(fold, kind, name)
    doubt = f"{name} still has {plural(there, 'person', 'people')}. They stay listed there."
    return close_place(fold, kind, name) + caution(doubt, when=there)


def _people_at(fold: Fold, kind: PlaceKind, name: str) -> int:
    if kind is PlaceKind.TREATMENT_SITE:
        return sum(area.reported + len(area.dead) for area in treatment_areas(fold, name))
    return 0
