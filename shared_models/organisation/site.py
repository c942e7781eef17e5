"""The site plan: where each part of the scene is, in words."""

from collections.abc import Iterable

from shared_models.log.action import Action, replacing
from shared_models.log.facts import Code, Fact, Topic, fact
from shared_models.log.fold import Fold
from shared_models.text import clean_line

SITES = {
    "command_post": "Command post",
    "staging": "Ambulance staging",
    "immediate": "Immediate area",
    "delayed": "Delayed area",
    "minor": "Minor area",
    "morgue": "Morgue",
    "supply": "Medical supply",
    "loading": "Loading area",
    "helispot": "Helispot",
    "route_in": "Route in",
    "route_out": "Route out",
}
_WHERE_LENGTH_MAX = 300


@fact("site.placed")
class Placed(Fact):
    typed_as = "Site plan"

    site: Code
    where: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("site", self.site)]

    def words(self) -> str:
        return f"{SITES.get(self.site, 'A site')}: {self.where or 'not set'}"


def where_is_site(fold: Fold, site: str) -> str:
    """Both, where two were given concurrently."""
    given = {event.fact.where for event in fold.latest(("site", site), Placed)}
    return " / ".join(sorted(given - {""}))


def place(fold: Fold, site: str, where: str) -> Action:
    where = clean_line(where, SITES[site], _WHERE_LENGTH_MAX)
    return replacing(fold, Placed(site=site, where=where))
