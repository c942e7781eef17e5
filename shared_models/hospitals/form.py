"""The MCI Hospital Capacity & Destination Form."""

from dataclasses import dataclass

from shared_models.hospitals.answers import offers_in_poll
from shared_models.hospitals.loads import HospitalLoad, hospital_loads
from shared_models.hospitals.polls import polls
from shared_models.hospitals.status import comment_on
from shared_models.incident.activation import first_activation_ms
from shared_models.log.fold import Fold, derived
from shared_models.plans.plan import FirstWave
from shared_models.triage.categories import TRANSPORTED, Category

_POLLS_PRINTED = 2


@dataclass(frozen=True)
class Cell:
    available: FirstWave | None
    sent: int | None
    """None in a poll that the hospital has not answered."""
    updated: bool = False
    """The hospital has since given other room, unasked."""

    @property
    def is_over(self) -> bool:
        if self.available is None or self.updated:
            return False
        return (self.sent or 0) > (0 if isinstance(self.available, str) else self.available)


@dataclass(frozen=True)
class FormColumn:
    title: str
    time_ms: int | None = None


@dataclass(frozen=True)
class FormRow:
    load: HospitalLoad
    cells: tuple[dict[Category, Cell], ...]
    comment: str

    @property
    def update(self) -> str:
        """Why the Final Total does not follow from the last poll. Blank where it does."""
        is_updated = any(cell.updated for column in self.cells for cell in column.values())
        return "Final Total is from a later update" if is_updated else ""


@dataclass(frozen=True)
class CapacityForm:
    columns: tuple[FormColumn, ...]
    rows: tuple[FormRow, ...]


@derived
def capacity_form(fold: Fold) -> CapacityForm:
    opened = {poll.number: poll.opened_ms for poll in polls(fold)}
    numbers = sorted({*range(1, _POLLS_PRINTED + 1), *opened})
    rows = []
    for load in hospital_loads(fold):
        lines = [_line(fold, load, category, numbers) for category in TRANSPORTED]
        cells = tuple(
            dict(zip(TRANSPORTED, column, strict=True)) for column in zip(*lines, strict=True)
        )
        rows.append(FormRow(load, cells, comment_on(fold, load.name)))
    polled = (FormColumn(f"Poll {number}", opened.get(number)) for number in numbers)
    first_wave = FormColumn("1st Wave", first_activation_ms(fold))
    return CapacityForm((first_wave, *polled, FormColumn("Final Total")), tuple(rows))


def _line(fold: Fold, load: HospitalLoad, category: Category, numbers: list[int]) -> list[Cell]:
    """Successive `already` figures divide the burden, so the columns add up to the last."""
    # An answer that came before any poll stands in the first poll's column.
    given = sorted(offers_in_poll(fold, load.name, category).items())
    offers = {max(poll, 1): offer for poll, offer in given}
    room, cells = load.room[category], []
    end = room.burden
    for number in reversed(numbers):
        offer = offers.get(number)
        start = min(offer.already, end) if offer else end
        has_changed = offer and offer.total != room.stated and not room.in_conflict
        updated = bool(has_changed) and number == max(offers)
        cells.append(Cell(offer.more, end - start, updated) if offer else Cell(None, None))
        end = start
    return [Cell(room.first_wave, end), *reversed(cells), Cell(room.stated, room.burden)]
