"""At which loading area each treatment site's patients meet their vehicles."""

from collections.abc import Iterable

from shared_models.log.action import Action, replacing
from shared_models.log.facts import Fact, PlaceName, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.organisation.groups import usual_place
from shared_models.organisation.places import FIRST_SITE, PlaceKind, group_of
from shared_models.organisation.site import ScenePlace, open_places
from shared_models.text import name_key


@fact("place.loads_at")
class LoadsAt(Fact):
    site: PlaceName
    loading_area: PlaceName

    def __post_init__(self) -> None:
        require_text(site=self.site, loading_area=self.loading_area)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_topic(self.site)]

    def words(self) -> str:
        return f"{self.site} loads at {self.loading_area}"


def loading_area_for(fold: Fold, site: str) -> ScenePlace:
    """The open one that was chosen for it, or else its group's. A blank is the first site."""
    site, kind = site or FIRST_SITE, PlaceKind.LOADING_AREA
    chosen = {name_key(event.fact.loading_area) for event in fold.latest(_topic(site), LoadsAt)}
    usual = usual_place(fold, kind, group_of(fold, PlaceKind.TREATMENT_SITE, site))
    return next((area for area in open_places(fold, kind) if name_key(area.name) in chosen), usual)


def load_site_at(fold: Fold, site: str, loading_area: str) -> Action:
    return replacing(fold, LoadsAt(site=site, loading_area=loading_area))


def _topic(site: str) -> Topic:
    return "loads_at", name_key(site)
