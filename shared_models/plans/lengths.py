"""Lengths in the unit that a plan chooses. They are stored and worked in kilometres."""

import enum

_KM_A_MILE = 1.609344


class LengthUnit(enum.StrEnum):
    KILOMETRES = "km"
    MILES = "miles"

    @property
    def short(self) -> str:
        return "mi" if self is LengthUnit.MILES else "km"

    @property
    def in_km(self) -> float:
        return _KM_A_MILE if self is LengthUnit.MILES else 1

    def whole(self, km: float) -> int:
        return round(km / self.in_km)

    def words(self, km: float) -> str:
        whole = self.whole(km)
        return f"{whole:,} {self.short}" if whole else f"under 1 {self.short}"
