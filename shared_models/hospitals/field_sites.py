"""Field treatment sites and shelters: destinations that are set up for one incident."""

from collections.abc import Mapping
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.hospitals.status import Added, FieldSiteKind, additions
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, caution, replacing
from shared_models.log.fold import Fold, derived
from shared_models.plans.plan import NO_PLAN, FirstWave, Hospital
from shared_models.text import clean_line, name_key
from shared_models.triage.categories import TRANSPORTED, Category, Counts

_WHERE_LENGTH_MAX = 300


@dataclass(frozen=True, kw_only=True)
class FieldSite:
    name: str
    kind: FieldSiteKind
    room: Mapping[Category, int | None]
    """For each category that it takes, how many in all. None is not known."""
    where: str = ""
    travel_minutes: int | None = None

    @property
    def takes_in_words(self) -> str:
        return " and ".join(category.word for category in self.room) or "nobody"

    def takes(self, load: Counts) -> bool:
        """Someone who is not triaged may be worse than it can treat."""
        return sum(load[category] for category in self.room) == load.total


@derived
def field_sites(fold: Fold) -> dict[str, FieldSite]:
    """By the key of each one's name. No event makes one of a hospital in the plan."""
    plan, found = plan_of(fold) or NO_PLAN, {}
    for said in additions(fold):
        if said.field_site and not plan.hospital_named(said.hospital.name):
            stated = {kind: said.hospital.first_wave.get(kind) for kind in TRANSPORTED}
            found[name_key(said.hospital.name)] = FieldSite(
                name=said.hospital.name,
                kind=said.field_site,
                room={kind: room for kind, room in stated.items() if not isinstance(room, str)},
                where=said.where,
                travel_minutes=said.hospital.travel_minutes,
            )
    return found


def field_site_named(fold: Fold, name: str | None) -> FieldSite | None:
    return field_sites(fold).get(name_key(name or ""))


def set_field_site(fold: Fold, site: FieldSite, *, is_new: bool) -> Action:
    name = clean_line(site.name, "Its name")
    if not name:
        raise FirstwaveError("Give it a name, as it will be said on the radio.")
    if not site.room:
        raise FirstwaveError("Tick at least one category that it takes.")
    others = (said.hospital for said in additions(fold) if not said.field_site)
    for hospital in (*(plan_of(fold) or NO_PLAN).hospitals, *others):
        if name_key(hospital.name) == name_key(name):
            raise FirstwaveError(f"{hospital.name} is a hospital. Give this another name.")
    known = field_site_named(fold, name)
    stated: dict[Category, FirstWave] = {kind: "-" for kind in TRANSPORTED if kind not in site.room}
    stated |= {kind: room for kind, room in site.room.items() if room is not None}
    listed = Hospital(
        name=known.name if known else name,
        group=site.kind.label,
        helipad=False,
        first_wave=stated,
        travel_minutes=site.travel_minutes,
    )
    where = clean_line(site.where, "Where it is", _WHERE_LENGTH_MAX)
    said = replacing(fold, Added(hospital=listed, field_site=site.kind, where=where))
    return said + caution(
        f"{listed.name} is there already. This changes it.", when=is_new and known
    )
