"""The part of a state's or a nation's list of hospitals that is wanted."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from paperwork.readers.hospital_row import position_in
from paperwork.tables.cells import Row, short
from shared_models.errors import FirstwaveError
from shared_models.incident.location import Position
from shared_models.text import natural_order

_NAMED_MAX = 12


class Listed(NamedTuple):
    row: Row
    plan: str
    group: str

    @property
    def county(self) -> str:
        """With its state, since many counties share a name."""
        group = self.group.title() if self.group.isupper() else self.group
        group = re.sub(r"(?i) county$", "", group)
        return group and ", ".join(filter(None, (group, short(self.row.text("state")))))


@dataclass(frozen=True)
class Area:
    """Those in any of the counties, and those near enough. With neither, all."""

    counties: tuple[str, ...] = ()
    near: Position | None = None
    """None is the middle of the counties' hospitals."""
    within_km: float = 0

    def narrowed(self, listed: Sequence[Listed]) -> list[Listed]:
        """Nearest first, if there is a distance."""
        counties = {one.row.line: one.county for one in listed}
        wanted = {_county_meant(typed, set(counties.values())) for typed in self.counties}
        inside = [one for one in listed if not wanted or counties[one.row.line] in wanted]
        if not self.within_km:
            return inside
        places = {one.row.line: _position(one.row) for one in listed}
        middle = self.near or middle_of([places[one.row.line] for one in inside if wanted])
        if middle is None:
            raise FirstwaveError(
                "A distance needs a position to measure from, or a county whose hospitals have one."
            )
        away = {line: middle.km_to(there) if there else math.inf for line, there in places.items()}
        kept = (
            one
            for one in listed
            if counties[one.row.line] in wanted or away[one.row.line] <= self.within_km
        )
        return sorted(kept, key=lambda one: away[one.row.line])


def middle_of(positions: Sequence[Position | None]) -> Position | None:
    """One that is wrong does not move it."""
    known = [position for position in positions if position and any(position)]
    return Position(*map(median, zip(*known, strict=True))) if known else None


def _position(row: Row) -> Position | None:
    try:
        return position_in(row)
    except FirstwaveError:
        return None


def counties_like(typed: str, counties: Collection[str]) -> list[str]:
    """Those that begin so come first."""
    part = _key(typed)
    found = (county for county in counties if county and part in _key(county))
    return sorted(
        found, key=lambda county: (not _key(county).startswith(part), natural_order(county))
    )


def _county_meant(typed: str, counties: Collection[str]) -> str:
    if typed in counties:
        return typed
    keys = {
        county: (_key(county), _key(county.rpartition(",")[0])) for county in counties if county
    }
    found = sorted(county for county, key in keys.items() if _key(typed) and _key(typed) in key)
    if len(found) == 1:
        return found[0]
    if not keys:
        raise FirstwaveError("The table has no column of counties.")
    like = "; ".join((found or counties_like(typed[:4], counties))[:_NAMED_MAX])
    problem = "Several counties are" if found else "No county is"
    raise FirstwaveError(
        f'{problem} called "{short(typed)}".' + (f" Choose from: {like}." if like else "")
    )


def _key(county: str) -> str:
    bare = re.sub(r"\b(county|parish|borough)\b", "", county.casefold())
    return "".join(filter(str.isalnum, re.sub(r"\bsaint\b", "st", bare)))
