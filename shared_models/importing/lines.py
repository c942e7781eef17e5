"""A row of a list, once it has been read."""

from dataclasses import dataclass

from shared_models.triage.categories import Category, Counts


@dataclass(frozen=True, kw_only=True)
class ListLine:
    """One row: a patient, or with `counts`, a departure by head count."""

    number: int
    tag: str = ""
    category: Category | None = None
    name: str = ""
    notes: str = ""
    sex: str = ""
    age_group: str | None = None
    travel: str | None = None
    sector: str = ""
    vehicle: str = ""
    hospital: str = ""
    time: str = ""
    left_ms: int | None = None
    counts: Counts | None = None

    @property
    def has_left(self) -> bool:
        return bool(self.vehicle or self.hospital or self.counts)

    def __repr__(self) -> str:
        # A traceback must never carry a patient's name into a log.
        return f"ListLine({self.number})"
