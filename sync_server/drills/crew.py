"""The demo's crew: it finds patients, treats them and sends them off, a step at a time.

Each step reads the incident afresh, so visitors can work the same patients alongside it.
"""

import random
from collections.abc import Callable
from functools import partial

from shared_models.access.jobs import Job, job_at
from shared_models.access.roles import Role
from shared_models.clock import MINUTE_MS
from shared_models.counting.commands import count_those_here, triage
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.counting.search import expect
from shared_models.destinations.advice import advise, load_of, load_on
from shared_models.destinations.departing import depart_with
from shared_models.destinations.options import Advice
from shared_models.details.notes import note
from shared_models.details.slots import PARTICULARS
from shared_models.hospitals.answers import Offer, answer, open_poll
from shared_models.hospitals.field_sites import FieldSite, set_field_site
from shared_models.hospitals.loads import hospital_loads, load_at
from shared_models.hospitals.polls import polls
from shared_models.hospitals.status import FieldSiteKind
from shared_models.incident.activation import Stage, declare, levels
from shared_models.incident.devices import name_device
from shared_models.incident.location import scene_position
from shared_models.litters.claims import claims_on
from shared_models.litters.commands import deliver, go_for
from shared_models.litters.queue import carries
from shared_models.log.action import Action
from shared_models.maps.geometry import moved
from shared_models.maps.patients import Fix, with_fix
from shared_models.maps.scene import not_on_the_map, put_on_map
from shared_models.morgue import custody
from shared_models.morgue.commands import receive
from shared_models.orders.answers import acknowledge_orders, report_out
from shared_models.orders.audience import Listener
from shared_models.orders.given import OrderKind, give_order
from shared_models.orders.owed import owed_to
from shared_models.organisation.chart import set_groups
from shared_models.organisation.places import FIRST_SITE, PlaceKind, give_to_group
from shared_models.organisation.positions import assign
from shared_models.organisation.site import add_place, set_place
from shared_models.overview.demand import SEATS
from shared_models.overview.report_forms import METHANE
from shared_models.overview.reports import send_report
from shared_models.patients.patient import awaiting_transport
from shared_models.transport import commands as transport
from shared_models.transport.listings import VehicleKind
from shared_models.transport.radioed import Radioed
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, call_up, expect_unit, loading_places
from shared_models.transport.vehicles import vehicles
from shared_models.treatment import areas
from shared_models.treatment.dispatch import at_site, mark_ready, not_ready, ready_queue
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.trips.trip import transport_log
from sync_server.drills.device import HeadlessDevice
from sync_server.system import now_ms

_CASUALTIES = {
    "Sector 1": Counts(immediate=6, delayed=10, minor=14, deceased=2),
    "Sector 2": Counts(immediate=4, delayed=7, minor=10, deceased=1),
}
_BY_RADIO = "Creek bed"
_RADIOED_LOADS = {"Medic 9": Counts(immediate=1, delayed=1), "Bus 1": Counts(minor=5)}
"""All who are in that sector, where nobody has the app."""
_FLEET = ("Medic 1", "Medic 2", "Medic 3", "Medic 4", "Medic 5", "Medic 6")
_TRIPS_ON_THE_ROAD = 3
_FIELD_SITE = FieldSite(
    name="School gym", kind=FieldSiteKind.TREATMENT, room={Category.MINOR: 30}, travel_minutes=4
)
_LAYOUT = {
    "Sector 1": (-30, 35),
    "Sector 2": (40, -40),
    _BY_RADIO: (130, -20),
    FIRST_SITE: (-70, 105),
    "Treatment site 2": (-45, -100),
    PlaceKind.COMMAND_POST.first: (-125, 10),
    PlaceKind.STAGING_AREA.first: (-150, -135),
    PlaceKind.LOADING_AREA.first: (-150, 85),
    PlaceKind.MORGUE.first: (75, 100),
    "route_in": (-130, -200),
    "route_out": (-170, 165),
}
"""Metres east and north of the scene."""
_REPORT = {"type": "A bus on its side", "location": "Highway 101, northbound"}


class Crew:
    def __init__(self, organiser: HeadlessDevice, invitations: dict[Role, str]) -> None:
        def member(position: str, role: Role, unit: str) -> HeadlessDevice:
            device = HeadlessDevice(organiser.client, position)
            device.scan(organiser.working_copy.log, invitations[role])
            device.record(name_device(device.fold, device.author.writer, unit))
            return device

        self._triage = member("Triage", Role.FIELD, "Engine 7")
        self._treatment = member("Treatment", Role.FIELD, "Engine 12")
        self._morgue = member("Morgue", Role.MORGUE, "Patrol 4")
        self._transport = member("Transportation", Role.COMMAND, "Supervisor 2")
        self._staging = member(Job.STAGING.position, Role.FIELD, "Engine 3")
        self._litter = member(Job.LITTER.position, Role.FIELD, "Truck 5")
        self._unfound = [
            (sector, category)
            for sector, counts in _CASUALTIES.items()
            for category in Category
            for _ in range(counts[category])
        ]
        random.Random(1).shuffle(self._unfound)
        self._radioed_loads = list(_RADIOED_LOADS.items())
        self._found = 0
        self._steps = 0

    def begin(self) -> None:
        """The scene as a visitor first sees it: counted, with the first patients on their way."""
        self._do(self._transport, self._set_up)
        self._do(self._transport, self._lay_out)
        self._do(self._transport, self._put_on_map)
        for name in _FLEET:
            self._do(self._staging, partial(self._check_in, name))
        self._do(self._staging, self._expect_a_helicopter)
        self._do(self._transport, self._give_orders)
        for _ in range(16):
            self.step()
        self._do(self._transport, self._hear_a_departure)
        self._do(self._transport, self._hear_who_is_left)
        self._do(self._transport, lambda device: send_report(device.fold, METHANE, _REPORT))

    def step(self) -> None:
        turn, self._steps = self._steps % 8, self._steps + 1
        if turn % 2 == 0:
            self._do(self._triage, self._find)
        if turn in (1, 3, 5):
            self._do(self._treatment, self._treat)
        if turn in (0, 4):
            self._do(self._litter, self._carry)
        if turn == 5:
            self._do(self._morgue, self._take_to_morgue)
        if turn in (2, 6):
            self._do(self._transport, self._answer)
        if turn == 3:
            self._do(self._transport, self._load)
        if turn == 0:
            self._do(self._staging, self._call_up)
        if turn == 7:
            self._do(self._transport, self._depart)
            self._do(self._transport, self._arrive)
        if turn == 7 and not self._unfound:
            self._do(self._transport, self._hear_a_departure)

    def _do(self, device: HeadlessDevice, decide: Callable[[HeadlessDevice], Action]) -> None:
        device.sync()
        device.record(self._answer_orders(device))
        device.record(decide(device))
        device.sync()

    def _give_orders(self, device: HeadlessDevice) -> Action:
        return give_order(device.fold, OrderKind.MESSAGE, "Medical group, use channel 4.")

    def _answer_orders(self, device: HeadlessDevice) -> Action:
        """So that a visitor's order, or roll call, is answered."""
        fold, writer = device.fold, device.author.writer
        owed = owed_to(fold, Listener(writer, job_at(device.position)))
        return Action.of(
            report_out(fold, writer, order)
            if order.is_withdrawal
            else acknowledge_orders(fold, writer, [order])
            for order in owed
        )

    def _set_up(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        counted = (
            count_heads(fold, Scope.SECTOR, sector, counts, radio=True)
            for sector, counts in (
                _CASUALTIES | {_BY_RADIO: Counts.sum(_RADIOED_LOADS.values())}
            ).items()
        )
        return Action.of(counted) + (
            request_vehicles(fold, VehicleKind.ALS, len(_FLEET) + 2)
            + assign(fold, "Triage Unit Leader", "Engine 7")
            + assign(fold, "Patient Transportation", "Supervisor 2")
            + expect(fold, 63)
            + declare(fold, Stage.ACTIVATED, levels(fold)[0].name)
            + open_poll(fold)
        )

    def _lay_out(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        return (
            set_groups(fold, 2)
            + give_to_group(fold, PlaceKind.SECTOR, "Sector 2", 2)
            + set_place(fold, PlaceKind.TREATMENT_SITE, FIRST_SITE, "North shoulder")
            + add_place(
                fold, PlaceKind.TREATMENT_SITE, "Treatment site 2", "Feed store lot", group=2
            )
            + set_field_site(fold, _FIELD_SITE, is_new=True)
        )

    def _put_on_map(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        if (scene := scene_position(fold)) is None:
            return Action()
        spill = add_place(fold, PlaceKind.HAZARD, "Diesel", "behind the bus", moved(scene, 35, 20))
        return spill + Action.of(
            put_on_map(fold, thing, moved(scene, *metres))
            for thing in not_on_the_map(fold)
            if (metres := _LAYOUT.get(thing.name or thing.kind))
        )

    def _carry(self, device: HeadlessDevice) -> Action:
        fold, writer = device.fold, device.author.writer
        tagged = [carry for carry in carries(fold) if carry.patient]
        for carry in tagged:
            if carry.claims_by(writer):
                return deliver(fold, writer, carry.key, "")
        free = [carry for carry in tagged if not carry.claims]
        return go_for(fold, writer, free[0].key) if free else Action()

    def _check_in(self, name: str, device: HeadlessDevice) -> Action:
        return attach(device.fold, name, VehicleKind.ALS)

    def _expect_a_helicopter(self, device: HeadlessDevice) -> Action:
        return expect_unit(device.fold, "Air 1", VehicleKind.AIR, now_ms() + 20 * MINUTE_MS)

    def _call_up(self, device: HeadlessDevice) -> Action:
        """One at a time waits at the loading area, while there is anyone to carry."""
        here = [vehicle for vehicle in vehicles(device.fold) if vehicle.on_scene]
        if any(vehicle.called_to for vehicle in here) or not awaiting_transport(device.fold):
            return Action()
        return Action.of(
            call_up(device.fold, first, loading_places(device.fold, first)[0].name)
            for first in here[:1]
        )

    def _find(self, device: HeadlessDevice) -> Action:
        if not self._unfound:
            return Action()
        sector, category = self._unfound.pop()
        self._found += 1
        found = triage(device.fold, device.author, f"D{100 + self._found}", category, sector)
        if (scene := scene_position(device.fold)) is None:
            return found
        chance = random.Random(self._found)
        here = moved(scene, *(metres + chance.gauss(0, 14) for metres in _LAYOUT[sector]))
        fix = Fix(here, chance.randint(4, 12), now_ms())
        return with_fix(device.fold, device.author, found, fix, fix.time_ms)

    def _treat(self, device: HeadlessDevice) -> Action:
        """It leaves to the litter team those for whom that has gone."""
        fold = device.fold
        for patient in not_ready(fold):
            if (area := areas.area_for(patient.category)) and not claims_on(fold, patient):
                site = areas.site_of(fold, patient)
                brought = (
                    Action() if patient.whereabouts.site else areas.receive(patient, area, site)
                )
                return brought + mark_ready(patient, ready=True)
        return Action()

    def _take_to_morgue(self, device: HeadlessDevice) -> Action:
        for body in custody.awaiting_morgue(device.fold):
            found = {"location": f"Seat {self._steps % 40 + 1}", "how": "Not breathing"}
            noted = note(device.fold, device.author, body.patient, PARTICULARS, found, {})
            return noted + receive(body.patient)
        return Action()

    def _load(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        ready = [patient for patient in ready_queue(fold) if patient.category in TRANSPORTED]
        free = [vehicle for vehicle in vehicles(fold) if vehicle.on_scene and not vehicle.loading]
        if not (ready and free and ready[0].category):
            return Action()
        together = at_site(fold, ready, areas.site_of(fold, ready[0]))
        alike = [patient for patient in together if patient.category is ready[0].category]
        aboard = alike[: SEATS[ready[0].category]]
        return Action.of(transport.load(fold, patient, free[0].name) for patient in aboard)

    def _depart(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        for vehicle in vehicles(fold):
            if trip := vehicle.loading:
                riders = [rider.patient for rider in trip.riders]
                advice = advise(fold, load_of(riders, trip.records, vehicle))
                advised = advice.first.name if advice.first else None
                to = _FIELD_SITE.name if _FIELD_SITE.takes(trip.records) else advised
                return self._poll(device, advice) + transport.depart(
                    fold,
                    device.author,
                    vehicle.name,
                    to,
                    minutes=advice.minutes_to(to),
                    advised=advised,
                )
        return Action()

    def _hear_a_departure(self, device: HeadlessDevice) -> Action:
        if not self._radioed_loads:
            return Action()
        (vehicle, aboard), fold = self._radioed_loads.pop(0), device.fold
        load = load_on(None, aboard)
        first, said = advise(fold, load).first, Radioed(_BY_RADIO)
        to = first.name if first else None
        return depart_with(fold, device.author, vehicle, to, load, aboard, said, radio=True)

    def _hear_who_is_left(self, device: HeadlessDevice) -> Action:
        left = Counts.sum(aboard for _, aboard in self._radioed_loads)
        return count_those_here(device.fold, Scope.SECTOR, _BY_RADIO, left, radio=True)

    def _poll(self, device: HeadlessDevice, advice: Advice) -> Action:
        """The crew also plays the facility, and polls when the trauma centers fill."""
        is_waiting = any(poll.unanswered for poll in polls(device.fold))
        if is_waiting or not advice.to_poll:
            return Action()
        return open_poll(device.fold, advice.to_poll)

    def _answer(self, device: HeadlessDevice) -> Action:
        """Memorial answers last, so that a visitor at its screen has time to do it."""
        fold = device.fold
        silent = [name for poll in polls(fold) for name in poll.unanswered]
        silent.sort(key=lambda name: name == "SR Memorial")
        for load in filter(None, (load_at(fold, name) for name in silent[:1])):
            more = (2, 3, 6) if load.hospital.is_trauma_center else (1, 2, 5)
            offers: dict[Category, Offer | None] = {
                category: Offer(already=load.burden[category], more=number)
                for category, number in zip(TRANSPORTED, more, strict=True)
            }
            return answer(fold, load.name, offers, radio=True)
        return Action()

    def _arrive(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        on_road = [trip for trip in transport_log(fold) if not trip.progress.arrivals]
        busy = self._unfound or awaiting_transport(fold)
        if len(on_road) <= (_TRIPS_ON_THE_ROAD if busy else 0):
            return Action()
        trip = on_road[0]
        hospital = trip.hospital or hospital_loads(fold)[0].name
        action = transport.trip_arrives(fold, trip.id, trip.vehicle, hospital, radio=True)
        if trip.vehicle in _FLEET:
            action += attach(fold, trip.vehicle, VehicleKind.ALS)
        return action
