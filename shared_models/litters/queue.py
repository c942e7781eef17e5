"""Who is to be carried, from where and to where."""

import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from shared_models.counting.sectors import sector_named, sectors
from shared_models.litters.claims import (
    TEAM,
    Carried,
    Claimed,
    Cleared,
    claims_on,
    claims_on_untagged,
    untagged_topic,
)
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed, per_key
from shared_models.organisation.groups import site_serving, usual_place
from shared_models.organisation.places import PlaceKind, group_of
from shared_models.organisation.site import open_places, place_named
from shared_models.overview.totals import totals
from shared_models.overview.waiting import untagged_waiting
from shared_models.patients.facts import Area
from shared_models.patients.patient import Patient, every_awaiting, patient_of
from shared_models.treatment.areas import area_to_bring_to
from shared_models.triage.categories import Category, Counts, category_word, urgency

_SITE = PlaceKind.TREATMENT_SITE


@dataclass(frozen=True)
class Carry:
    """One patient, or a sector's untagged of one category."""

    patient: Patient | None
    category: Category | None
    number: int
    sector: str
    site: str
    """The closed treatment site at which they still are. Otherwise blank."""
    since_ms: int | None
    claims: tuple[Event[Claimed], ...]
    not_carried: int = 0
    """Of all the untagged ever reported there: how many no team is known to have carried."""

    @property
    def key(self) -> str:
        return (
            self.patient.id
            if self.patient
            else " ".join(untagged_topic(self.sector, self.category))
        )

    @property
    def origin(self) -> str:
        return self.site or self.sector or "no known sector"

    @property
    def label(self) -> str:
        """One of them, as a receipt names them."""
        return (
            self.patient.label
            if self.patient
            else f"one {category_word(self.category)} with no tag"
        )

    @property
    def area(self) -> Area:
        return area_to_bring_to(self.category)

    @property
    def is_covered(self) -> bool:
        return len(self.claims) >= self.number

    @property
    def is_doubled(self) -> bool:
        return len(self.claims) > self.number

    def claims_by(self, writer: str) -> list[Event[Claimed]]:
        return [claim for claim in self.claims if claim.writer == writer]

    def claims_besides(self, writer: str) -> list[Event[Claimed]]:
        return [claim for claim in self.claims if claim.writer != writer]


@derived
def carries(fold: Fold) -> tuple[Carry, ...]:
    """Most urgent first. Within a category, those for whom nobody has gone, longest wait first."""
    every = list(_tagged(fold))
    for carry in untagged_carries(fold):
        bisect.insort(every, carry, key=_order)
    return tuple(every)


@derived
def untagged_carries(fold: Fold) -> tuple[Carry, ...]:
    return tuple(sorted(_untagged(fold), key=_order))


def _order(carry: Carry) -> tuple[int, bool, int, str]:
    return urgency(carry.category), carry.is_covered, carry.since_ms or 0, carry.key


class Shares(NamedTuple):
    own: list[Carry]
    """The team has gone for them."""
    to_its_site: list[Carry]
    to_other_sites: list[Carry]


def shares_of(fold: Fold, writer: str, site: str) -> Shares:
    """`carries`, as one team sees them."""
    shares = Shares(*(list(_tagged_for(fold, at, writer, site)) for at in range(3)))
    for carry in untagged_carries(fold):
        bisect.insort(shares[_share(fold, carry, writer, site)], carry, key=_order)
    return shares


def _share(fold: Fold, carry: Carry, writer: str, site: str) -> int:
    """Its place in `Shares`."""
    return 0 if carry.claims_by(writer) else 1 if site_for(fold, carry, site) == site else 2


@derived
def rival_claims(fold: Fold, writer: str) -> frozenset[str]:
    """The ids of other teams' claims on those for whom too many have gone, this team among them."""
    doubled = (*_doubled(fold), *(carry for carry in untagged_carries(fold) if carry.is_doubled))
    own = (carry for carry in doubled if carry.claims_by(writer))
    return frozenset(claim.id for carry in own for claim in carry.claims_besides(writer))


def carry_with_key(fold: Fold, key: str) -> Carry | None:
    untagged = (carry for carry in untagged_carries(fold) if carry.key == key)
    return _every_tagged.get(fold, key) or next(untagged, None)


def site_for(fold: Fold, carry: Carry, preferred: str) -> str:
    """Each group's patients go to its own site."""
    if carry.site:
        return usual_place(fold, _SITE, group_of(fold, _SITE, carry.site), preferred).name
    return site_serving(fold, carry.sector, preferred)


def no_longer_to_carry(fold: Fold, writer: str) -> Patient | None:
    """The one for whom a team last set off, if someone else has since moved them, or they died."""
    last = max(fold.about((TEAM, writer)), key=lambda event: event.number, default=None)
    said = last.fact if last else None
    patient = patient_of(fold, said.record) if isinstance(said, Claimed) and said.going else None
    return patient if patient and carry_with_key(fold, patient.id) is None else None


@per_key(every_awaiting)
def _every_tagged(fold: Fold, patient: Patient) -> Carry | None:
    site, sector = patient.whereabouts.site or "", next(iter(patient.sectors), "")
    if site and not _is_to_be_cleared(fold, site):
        return None
    claims = claims_on(fold, patient)
    return Carry(patient, patient.category, 1, sector, site, patient.first_seen_ms, claims)


@derived
def _is_to_be_cleared(fold: Fold, site: str) -> bool:
    return bool(open_places(fold, _SITE)) and place_named(fold, _SITE, site).is_closed


@listed(_every_tagged)
def _tagged(fold: Fold, carry: Carry) -> Ranked[Carry]:
    yield None, _order(carry), carry


@listed(_every_tagged)
def _doubled(fold: Fold, carry: Carry) -> Ranked[Carry]:
    if carry.is_doubled:
        yield None, None, carry


@listed(_every_tagged)
def _tagged_for(fold: Fold, carry: Carry, writer: str, site: str) -> Ranked[Carry]:
    yield _share(fold, carry, writer, site), _order(carry), carry


def _untagged(fold: Fold) -> Iterator[Carry]:
    """Those who have left the scene are taken to be those who had been brought in."""
    for some in untagged_waiting(fold):
        sector, category = some.sector, some.category
        ever = max(_ever_untagged(fold, sector)[category], some.number)
        told = fold.about(untagged_topic(sector, category))
        cleared = max((event.fact.number for event in standing(of_kind(told, Cleared))), default=0)
        not_carried = ever - len(of_kind(told, Carried))
        if (number := min(some.number, not_carried - cleared)) > 0:
            claims = claims_on_untagged(fold, sector, category)
            yield Carry(None, category, number, sector, "", some.since_ms, claims, not_carried)


def _ever_untagged(fold: Fold, sector: str) -> Counts:
    if not sector:
        return totals(fold).reported.beyond(Counts.sum(other.reported for other in sectors(fold)))
    known = sector_named(fold, sector)
    return known.reported.beyond(known.records)
