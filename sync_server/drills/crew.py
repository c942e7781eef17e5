"""The demo's crew: it finds patients, treats them and sends them off, a step at a time.

Each step reads the incident afresh, so visitors can work the same patients alongside it.
"""

import random
from collections.abc import Callable
from functools import partial

from shared_models.access.jobs import Job, job_at
from shared_models.access.roles import Role
from shared_models.clock import MINUTE_MS
from shared_models.counting.commands import triage
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.counting.search import expect
from shared_models.destinations.advice import advise, load_of
from shared_models.destinations.ranking import Advice
from shared_models.details.notes import note
from shared_models.details.slots import PARTICULARS
from shared_models.hospitals.answers import Offer, answer, open_poll
from shared_models.hospitals.loads import hospital_loads, load_at
from shared_models.hospitals.polls import polls
from shared_models.incident.activation import Stage, declare, levels
from shared_models.incident.devices import name_device
from shared_models.log.action import Action
from shared_models.morgue import custody
from shared_models.morgue.commands import receive
from shared_models.orders.answers import acknowledge_orders, report_out
from shared_models.orders.audience import Listener
from shared_models.orders.given import OrderKind, give_order
from shared_models.orders.owed import owed_to
from shared_models.organisation.positions import assign
from shared_models.overview.demand import SEATS
from shared_models.overview.report_forms import METHANE
from shared_models.overview.reports import send_report
from shared_models.patients.patient import awaiting_transport
from shared_models.transport import commands as transport
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, call_up, expect_unit, loading_places
from shared_models.transport.vehicles import vehicles
from shared_models.treatment import areas
from shared_models.treatment.dispatch import mark_ready, ready_queue
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.trips.trip import transport_log
from sync_server.drills.device import HeadlessDevice
from sync_server.system import now_ms

_CASUALTIES = {
    "Sector 1": Counts(immediate=6, delayed=10, minor=14, deceased=2),
    "Sector 2": Counts(immediate=4, delayed=7, minor=10, deceased=1),
}
_FLEET = ("Medic 1", "Medic 2", "Medic 3", "Medic 4", "Medic 5", "Medic 6")
_TRIPS_ON_THE_ROAD = 3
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
        self._unfound = [
            (sector, category)
            for sector, counts in _CASUALTIES.items()
            for category in Category
            for _ in range(counts[category])
        ]
        random.Random(1).shuffle(self._unfound)
        self._found = 0
        self._steps = 0

    def begin(self) -> None:
        """The scene as a visitor first sees it: counted, with the first patients on their way."""
        self._do(self._transport, self._set_up)
        for name in _FLEET:
            self._do(self._staging, partial(self._check_in, name))
        self._do(self._staging, self._expect_a_helicopter)
        self._do(self._transport, self._give_orders)
        for _ in range(16):
            self.step()
        self._do(self._transport, lambda device: send_report(device.fold, METHANE, _REPORT))

    def step(self) -> None:
        turn, self._steps = self._steps % 8, self._steps + 1
        if turn % 2 == 0:
            self._do(self._triage, self._find)
        if turn in (1, 3, 5):
            self._do(self._treatment, self._treat)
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
            for sector, counts in _CASUALTIES.items()
        )
        return Action.of(counted) + (
            request_vehicles(fold, VehicleKind.ALS, len(_FLEET) + 2)
            + assign(fold, "Triage Unit Leader", "Engine 7")
            + assign(fold, "Patient Transportation", "Supervisor 2")
            + expect(fold, 56)
            + declare(fold, Stage.ACTIVATED, levels(fold)[0].name)
            + open_poll(fold)
        )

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
        return triage(device.fold, device.author, f"D{100 + self._found}", category, sector)

    def _treat(self, device: HeadlessDevice) -> Action:
        for patient in areas.awaiting_treatment(device.fold):
            if area := areas.area_for(patient.category):
                return areas.receive(patient, area) + mark_ready(patient, ready=True)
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
        alike = [patient for patient in ready if patient.category is ready[0].category]
        aboard = alike[: SEATS[ready[0].category]]
        return Action.of(transport.load(fold, patient, free[0].name) for patient in aboard)

    def _depart(self, device: HeadlessDevice) -> Action:
        fold = device.fold
        for vehicle in vehicles(fold):
            if trip := vehicle.loading:
                riders = [rider.patient for rider in trip.riders]
                advice = advise(fold, load_of(riders, trip.records, vehicle))
                to = advice.first.name if advice.first else None
                return self._poll(device, advice) + transport.depart(
                    fold, device.author, vehicle.name, to, minutes=advice.minutes_to(to), advised=to
                )
        return Action()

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
