"""Lengths in the unit that a plan chooses. They are stored and worked in kilometres."""

import enum

_KM_A_MILE = 1.609344
_METRES_A_FOOT = 0.3048


class LengthUnit(enum.StrEnum):
    KILOMETRES = "km"
    MILES = "miles"

    @property
    def short(self) -> str:
        return "mi" if self is LengthUnit.MILES else "km"

    @property
    def in_km(self) -> float:
        return _KM_A_MILE if self is LengthUnit.MILES else 1

    @property
    def small(self) -> tuple[float, str]:
        """The unit for lengths within a scene: its metres, and its letters."""
        return (_METRES_A_FOOT, "ft") if self is LengthUnit.MILES else (1, "m")

    def near_words(self, metres: float) -> str:
        each_m, short = self.small
        large = metres / 1000 / self.in_km
        return f"{large:,.1f} {self.short}" if large >= 1 else f"{metres / each_m:,.0f} {short}"

    def whole(self, km: float) -> int:
        return round(km / self.in_km)

    def words(self, km: float) -> str:
        whole = self.whole(km)
        return f"{whole:,} {self.short}" if whole else f"under 1 {self.short}"
