"""What each action of a scenario asks of the domain."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from shared_models.counting.commands import count_those_here, tally, triage
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.destinations.advice import advise, load_of
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import Offer, answer, open_poll
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.status import Status, set_status
from shared_models.incident.activation import Stage, declare, levels
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.orders.answers import acknowledge_orders
from shared_models.orders.audience import Listener
from shared_models.orders.given import GIVEN_KINDS, OrderKind, give_order
from shared_models.orders.owed import owed_to
from shared_models.organisation.places import FIRST_SECTOR, PlaceKind, spelled_place
from shared_models.patients.commands import for_tag, move, set_category
from shared_models.patients.patient import Patient, patient_tagged
from shared_models.patients.tags import clean_tag
from shared_models.patients.traits import Trait, trait_of
from shared_models.plans.plan import Plan, protocol_for
from shared_models.runs.progress import progress
from shared_models.text import name_key
from shared_models.transport import commands as transport
from shared_models.transport.call_signs import kind_guessed
from shared_models.transport.listings import VehicleKind
from shared_models.transport.staging import attach
from shared_models.transport.vehicles import spelled_vehicle, vehicle_named
from shared_models.treatment.areas import TREATMENT_AREAS, count_area
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.triage.protocols import PROTOCOLS
from sync_server.drills.scenario import ScenarioRow


@dataclass(frozen=True)
class Step:
    """A row, and the incident as the device that acts it can see it."""

    row: ScenarioRow
    fold: Fold
    author: Author
    plan: Plan

    def category(self) -> Category:
        self.row.required("category")
        category = self.row.category()
        assert category
        return category

    def about_tag(self, command: Callable[[Patient, Category | None], Action]) -> Action:
        """The row's category is for a patient who has none on this device."""
        given = self.row.category()

        def with_category(patient: Patient) -> Action:
            if given is None or patient.category:
                return command(patient, None)
            return set_category(patient, given) + command(patient, given)

        return for_tag(self.fold, self.author, self.row.required("tag"), with_category)


def _count(step: Step) -> Action:
    row, fold = step.row, step.fold
    is_of_here = row.optional("basis", {"all": False, "here": True})
    if site := row.text("site"):
        numbers = {area: row.count(area) for area in TREATMENT_AREAS}
        if all(number is None for number in numbers.values()):
            raise FirstwaveError('A count of a site needs "immediate", "delayed" or "minor".')
        counted = ((area, number) for area, number in numbers.items() if number is not None)
        return Action.of(count_area(fold, area, site, number) for area, number in counted)
    name = _place(step, "sector", PlaceKind.SECTOR) or ""
    count = count_those_here if is_of_here else count_heads
    return count(fold, Scope.SECTOR if name else Scope.SCENE, name, row.counts())


def _place(step: Step, column: str, kind: PlaceKind) -> str | None:
    return spelled_place(step.fold, kind, name) if (name := step.row.text(column)) else None


def _tally(step: Step) -> Action:
    return tally(step.fold, step.row.text("sector") or FIRST_SECTOR, step.category())


def _triage(step: Step) -> Action:
    row = step.row
    tag, sector, age_group = row.required("tag"), row.text("sector") or None, row.age_group()
    known = patient_tagged(step.fold, clean_tag(tag))
    is_child = (age_group or (known and trait_of(known, Trait.AGE_GROUP))) == "child"
    protocol = protocol_for(step.plan, child=is_child)
    if row.text("protocol"):
        protocol = row.choice("protocol", PROTOCOLS)
    category, guided = row.category(), None
    try:
        guided = protocol.decide(row.findings())
        category = category or guided.result
    except FirstwaveError as error:
        if error.code != "too_few_findings":
            raise
        if category is None:
            raise FirstwaveError(f'"category" is blank, and {error.message}') from None
    return triage(step.fold, step.author, tag, category, sector, guided, age_group)


def _move(step: Step) -> Action:
    site = _place(step, "site", PlaceKind.TREATMENT_SITE) or ""
    return step.about_tag(lambda patient, _: move(patient, step.row.area(), site))


def _load(step: Step) -> Action:
    vehicle = step.row.required("vehicle")
    return step.about_tag(lambda patient, given: transport.load(step.fold, patient, vehicle, given))


def _stage(step: Step) -> Action:
    name = step.row.required("vehicle")
    by_road = VehicleKind.ALS if kind_guessed(name) is VehicleKind.AIR else None
    kinds = {"ground": by_road} | {kind.name.lower(): kind for kind in VehicleKind}
    return attach(step.fold, name, step.row.optional("kind", kinds))


def _depart(step: Step) -> Action:
    row = step.row
    air = bool(row.text("kind")) and row.choice("kind", {"ground": False, "air": True})
    name, counted = row.text("vehicle") or None, row.counts()
    vehicle = vehicle_named(step.fold, name) if name else None
    riders = vehicle.loading.riders if vehicle and vehicle.loading else ()
    counts = counted.covering(Counts.of(rider.category for rider in riders))
    load = load_of([rider.patient for rider in riders], counts, vehicle, air=air)
    # A row is by road unless it, or the unit's check-in, says otherwise. No call sign decides.
    load = replace(load, air=air or bool(vehicle and vehicle.kind is VehicleKind.AIR))
    if age_group := row.age_group():
        load = replace(load, child=age_group == "child")
    origin = riders[0].patient.hospital if riders and riders[0].leg.number else None
    advice = advise(step.fold, load, leaving=load_at(step.fold, origin) if origin else None)
    first = advice.first.name if advice.first else None
    hospital = row.hospital(step.plan) if row.text("hospital") else first
    if hospital is None:
        raise FirstwaveError('"hospital" is blank, and no hospital in the plan can take this load.')
    minutes = advice.minutes_to(hospital)
    return transport.depart(
        step.fold,
        step.author,
        name,
        hospital,
        counted,
        air=air,
        minutes=minutes,
        advised=first,
        sector=_place(step, "sector", PlaceKind.SECTOR),
        site=_place(step, "site", PlaceKind.TREATMENT_SITE),
    )


def _arrive(step: Step) -> Action:
    row, fold = step.row, step.fold
    hospital, action = row.hospital(step.plan), Action()
    vehicle = spelled_vehicle(fold, row.text("vehicle")) if row.text("vehicle") else None
    trip = transport.arriving_trip(fold, vehicle) if vehicle else None
    if trip and not progress(fold, trip).arrivals:
        action += transport.trip_arrives(fold, trip, vehicle, hospital)
    if row.text("tag"):
        action += step.about_tag(
            lambda patient, given: transport.patient_arrives(
                patient, hospital, trip_id=trip, vehicle=vehicle, category=given
            )
        )
    elif not vehicle:
        raise FirstwaveError('An arrival needs a "vehicle", a "tag" or both.')
    return action


def _answer(step: Step) -> Action:
    hospital = step.row.hospital(step.plan)
    load = load_at(step.fold, hospital)
    burden = load.burden if load else Counts()
    offers: dict[Category, Offer | None] = {}
    for category in TRANSPORTED:
        more, already = step.row.count(category), step.row.count(f"already_{category}")
        if more is not None:
            counted = burden[category] if already is None else already
            offers[category] = Offer(already=counted, more=more)
    return answer(step.fold, hospital, offers) if offers else Action()


def _activate(step: Step) -> Action:
    named = {name_key(level.name): level.name for level in levels(step.fold)}
    level = step.row.optional("level", named) or levels(step.fold)[0].name
    return declare(step.fold, Stage.ACTIVATED, level)


def _status(step: Step) -> Action:
    status = step.row.choice("status", {state.value: state for state in Status})
    return set_status(
        step.fold, step.row.hospital(step.plan), status, step.row.text("note") or "Drill"
    )


def _order(step: Step) -> Action:
    kind = step.row.choice("order", {kind.value: kind for kind in GIVEN_KINDS})
    text = step.row.required("text") if kind is OrderKind.MESSAGE else step.row.text("text")
    return give_order(step.fold, kind, text)


def _acknowledge(step: Step) -> Action:
    device = step.author.writer
    return acknowledge_orders(step.fold, device, owed_to(step.fold, Listener(device, None)))


ACTIONS: dict[str, Callable[[Step], Action]] = {
    "count": _count,
    "tally": _tally,
    "triage": _triage,
    "move": _move,
    "load": _load,
    "stage": _stage,
    "depart": _depart,
    "arrive": _arrive,
    "poll": lambda step: open_poll(step.fold),
    "answer": _answer,
    "activate": _activate,
    "status": _status,
    "order": _order,
    "acknowledge": _acknowledge,
}
