"""The Medical Supply Coordinator's log."""

import enum
from collections import Counter
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.context import Context
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold, derived
from shared_models.patients.attribution import living_record
from shared_models.patients.patient import Patient, patient_of
from shared_models.text import clean_line, name_key, natural_order
from shared_models.triage.categories import check_count

_SUPPLIES: Topic = ("supplies", "")


class Movement(enum.StrEnum):
    REQUESTED = "requested"
    RECEIVED = "received"
    DISTRIBUTED = "distributed"


@fact("supply.logged")
class SupplyLogged(Fact):
    topic = _SUPPLIES
    typed_as = "Supplies"

    item: str
    movement: Movement
    quantity: int
    party: str = ""
    """From whom it came, or to whom it went."""
    patient: str | None = None
    """The record of a patient to whom it went."""

    def __post_init__(self) -> None:
        require_text(item=self.item, patient=self.patient)
        check_count(self.quantity)

    def words_in(self, context: Context) -> str:
        said = f"{self.movement.capitalize()} {self.quantity} {self.item}"
        way = "to" if self.movement is Movement.DISTRIBUTED else "from"
        return f"{said} {way} {party}" if (party := other_party(context.fold, self)) else said


@fact("supply.withdrawn")
class SupplyWithdrawn(Fact):
    topic = _SUPPLIES

    def words(self) -> str:
        return "Took back a supply entry"


@dataclass(frozen=True)
class Stock:
    item: str
    requested: int
    received: int
    distributed: int
    awaited: int
    """What was received before a request does not fill it."""

    @property
    def on_hand(self) -> int:
        """Below zero where more was given out than was logged as received."""
        return self.received - self.distributed


def other_party(fold: Fold, entry: SupplyLogged) -> str:
    """A patient is given by the tag that they wear now."""
    if entry.patient is None:
        return entry.party
    patient = patient_of(fold, entry.patient)
    linked = f"patient {patient.label}" if patient else "a patient whose record was taken back"
    return ", ".join(filter(None, (linked, entry.party)))


@derived
def supply_log(fold: Fold) -> list[Event[SupplyLogged]]:
    entries = of_kind(fold.latest(_SUPPLIES, SupplyLogged, SupplyWithdrawn), SupplyLogged)
    return sorted(entries, key=lambda event: (event.time_ms, event.id))


@derived
def stocks(fold: Fold) -> list[Stock]:
    names, sums = dict[str, str](), Counter[tuple[str, Movement]]()
    awaited = Counter[str]()
    for entry in (event.fact for event in supply_log(fold)):
        names.setdefault(key := name_key(entry.item), entry.item)
        sums[key, entry.movement] += entry.quantity
        if entry.movement is Movement.REQUESTED:
            awaited[key] += entry.quantity
        elif entry.movement is Movement.RECEIVED:
            awaited[key] = max(awaited[key] - entry.quantity, 0)
    found = (
        Stock(name, *[*(sums[key, movement] for movement in Movement), awaited[key]])
        for key, name in names.items()
    )
    return sorted(found, key=lambda stock: natural_order(stock.item))


def log_supply(
    item: str,
    movement: Movement,
    quantity: int | None,
    party: str = "",
    patient: Patient | None = None,
) -> Action:
    item = clean_line(item, "The item")
    if not item or not quantity:
        raise FirstwaveError("Give the item, and how many.")
    entry = SupplyLogged(
        item=item,
        movement=movement,
        quantity=quantity,
        party=clean_line(party, "That name"),
        patient=living_record(patient) if patient else None,
    )

    return Action([entry])
