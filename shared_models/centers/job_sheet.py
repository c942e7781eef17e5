"""A job action sheet: one position, whom it reports to, and its tasks in three tiers."""

from dataclasses import dataclass

TIERS = ("immediate", "intermediate", "extended")


@dataclass(frozen=True, kw_only=True)
class JobSheet:
    title: str
    superior: str
    """Blank for the head of the chart."""
    mission: str
    immediate: tuple[str, ...]
    intermediate: tuple[str, ...]
    extended: tuple[str, ...]

    def tasks(self, tier: str) -> tuple[str, ...]:
        return (self.immediate, self.intermediate, self.extended)[TIERS.index(tier)]
