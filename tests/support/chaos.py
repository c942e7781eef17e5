"""A random scene: a few devices do anything at all, and hear of each other only now and then."""

import contextlib
import functools
import itertools
import random
from unittest import mock

from shared_models.access.jobs import Job
from shared_models.access.roles import Rights, Role
from shared_models.corrections.deleting import delete
from shared_models.corrections.voiding import unvoid, void, voidings
from shared_models.counting.commands import count_those_here
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.counting.own_entries import own_entries
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.door import Disposition, come_in, dispose
from shared_models.hospitals.field_sites import FieldSite, FieldSiteKind, set_field_site
from shared_models.hospitals.onward import Onward, send_on
from shared_models.hospitals.status import Status, set_status
from shared_models.incident.activation import Stage, declare
from shared_models.incident.opening import open_incident
from shared_models.litters.commands import go_for
from shared_models.litters.queue import carries
from shared_models.log.action import Author
from shared_models.log.event import Stamp
from shared_models.log.voided import Voided
from shared_models.morgue.commands import remove
from shared_models.morgue.custody import body_of
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.positions import WORKSHEET_POSITIONS, assign
from shared_models.organisation.site import close_place
from shared_models.overview.conflicts import questions
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.merging import add_tag, merge, split
from shared_models.patients.patient import patients
from shared_models.patients.traits import Trait, set_trait
from shared_models.text import digest
from shared_models.transport.assignments import assign_destination
from shared_models.transport.commands import depart, unload
from shared_models.transport.corrections import change_vehicle, redirect
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, expect_unit, release
from shared_models.transport.vehicles import vehicles
from shared_models.treatment.areas import TREATMENT_AREAS, count_area
from shared_models.treatment.dispatch import mark_ready, reorder
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder

TAGS = ("A1", "A2", "A3", "A4", "017", "")
_SECTORS = ("Sector 1", "Bus", "bus")
_SITES = ("Treatment site 1", "Car park")
_VEHICLES = ("Medic 1", "medic 1", "Medic 2")
_HOSPITALS = (MEMORIAL, SUTTER, "Field hospital")


class _Wanderer(Responder):
    def __init__(self, chance, new_id, opened):
        super().__init__(None, "Anyone")
        self.author = Author(new_id(), new_id)
        self.scan(opened.id)
        self.working_copy.rights = Rights(writer=self.author.writer, roles=(Role.COMMAND,))
        self.working_copy.take([opened.text])
        self._chance = chance
        self.done = []

    def do(self, action):
        # Its clock is wrong by up to a day, and differently each time.
        recorded = self.record(action, 1_800_000_000_000 + self._chance.randrange(86_400_000))
        if recorded.can_be_undone:
            self.done.append(recorded)
        return recorded

    def act(self):
        pick, number = self._chance.choice, lambda: self._chance.randrange(4)
        tag, category, sector = pick(TAGS), pick(list(Category)), pick(_SECTORS)
        vehicle, hospital = pick(_VEHICLES), pick(_HOSPITALS)
        age_group, disposition = pick(["adult", "child"]), pick(list(Disposition))
        trips = transport_log(self.fold)
        entries, asked = own_entries(self.fold, self.author.writer), questions(self.fold)
        deeds = [
            *[lambda: self.triage(tag, category, pick([sector, None]))] * 3,
            *[lambda: self.load(tag, vehicle)] * 2,
            lambda: self.tally(category, sector=sector),
            lambda: self.count(pick([sector, None]), immediate=number(), deceased=number()),
            lambda: self.move(tag, pick(list(Area))),
            lambda: self.about(tag, unload),
            lambda: self.depart(pick([vehicle, None]), pick([hospital, None]), minor=number()),
            lambda: self.depart(None, pick([hospital, None]), immediate=number(), unknown=number()),
            lambda: self._count_at(Scope.WALK_INS, hospital, Counts(minor=number())),
            lambda: self._count_at(Scope.AREA, "minor", Counts(minor=number())),
            lambda: self.vehicle_arrives(vehicle, hospital),
            lambda: self.arrive(tag, hospital),
            lambda: self.answer(hospital, immediate=(number(), number())),
            lambda: self.note(tag, slots.NOTE, note=f"note {number()}"),
            lambda: self.do(attach(self.fold, vehicle, None)),
            lambda: self.do(open_poll(self.fold)),
            lambda: self.do(assign(self.fold, WORKSHEET_POSITIONS[0], f"Unit {number()}")),
            lambda: self.about(tag, lambda patient: add_tag(self.fold, patient, pick(TAGS[:-1]))),
            lambda: self.about(tag, lambda patient: split(self.fold, patient, patient.records[:1])),
            lambda: self.about(tag, lambda patient: mark_ready(patient, ready=number() > 0)),
            lambda: self.about(tag, lambda patient: reorder(self.fold, patient, None)),
            lambda: self.about(tag, lambda patient: set_trait(patient, Trait.AGE_GROUP, age_group)),
            lambda: self.about(tag, self._remove),
            lambda: self.about(tag, lambda patient: come_in(self.fold, patient, hospital)),
            lambda: self.about(tag, lambda patient: dispose(patient, hospital, disposition)),
            lambda: self.do(set_status(self.fold, hospital, pick(list(Status)), "Flood")),
            lambda: self.do(declare(self.fold, pick(list(Stage)))),
            lambda: trips and self.do(redirect(pick(trips), hospital)),
            lambda: trips and self.do(change_vehicle(self.fold, pick(trips), vehicle)),
            lambda: (
                trips and self.do(assign_destination(self.fold, pick(trips).id, None, hospital))
            ),
            lambda: self.done and self.undo(self.done.pop()),
            lambda: entries and self.take_back(*pick(entries).events),
            lambda: asked and self.do(pick(pick(asked).choices).settle(self.author)),
        ]
        # An undo is refused once someone else has built on the record.
        with contextlib.suppress(FirstwaveError):
            pick(deeds)()

    def _count_at(self, scope, name, counts):
        return self.do(count_heads(self.fold, scope, name, counts))

    def _remove(self, patient):
        return remove(self.fold, self.author, body_of(self.fold, patient), {})

    def hear(self, other):
        self.working_copy.take(event.text for event in other.fold.events.values())


class _WideWanderer(_Wanderer):
    """It also has places, units, litters and counts of those here, and voids and merges."""

    def act(self):
        if self._chance.random() < 0.5:
            super().act()
        else:
            self._act_widely()

    def _act_widely(self):
        pick, fold, writer = self._chance.choice, self.fold, self.author.writer
        tag, sector, site = f"B{self._chance.randrange(8)}", pick(_SECTORS), pick(_SITES)
        category, area, number = pick(TRANSPORTED), pick(TREATMENT_AREAS), pick(range(4))
        vehicle, kind = pick([*_VEHICLES, "Bus 1"]), pick([*VehicleKind][:4])
        units, to_carry, known = vehicles(fold), carries(fold), patients(fold)
        other, trips = pick(list(fold.events.values())), transport_log(fold)
        counts, scope = Counts(minor=number, delayed=1), pick([Scope.SECTOR, Scope.SCENE])
        gym = FieldSite(name=_HOSPITALS[-1], kind=pick([*FieldSiteKind]), room={category: 3})
        onward = Onward(origin=gym.name, to=MEMORIAL, vehicle=vehicle, counted=counts)
        span = Voided(device=other.writer, first=other.number, last=other.number + number)
        whence = {"sector": pick([sector, None]), "site": pick([site, None])}
        deeds = [
            *[lambda: self.triage(tag, category, pick([sector, sector, None]))] * 4,
            *[lambda: self.about(tag, lambda patient: move(patient, area, site))] * 2,
            *[lambda: self.about(tag, lambda patient: mark_ready(patient, ready=True))] * 2,
            lambda: self.about(tag, lambda patient: reorder(fold, patient, pick([None, 1]))),
            lambda: [self.triage(f"C{number}", said) for said in ("minor", "immediate")],
            lambda: self.load(tag, vehicle),
            lambda: self.arrive(tag, pick(_HOSPITALS)),
            lambda: trips and self._turn_as_crew(pick(trips)),
            lambda: self.do(depart(fold, self.author, vehicle, pick(_HOSPITALS), counts, **whence)),
            lambda: self.do(count_those_here(fold, scope, sector, counts)),
            lambda: self.do(count_area(fold, area, site, number)),
            lambda: self.do(close_place(fold, PlaceKind.TREATMENT_SITE, site)),
            lambda: self.do(set_field_site(fold, gym, is_new=True)),
            lambda: self.do(send_on(fold, self.author, onward)),
            lambda: self.do(request_vehicles(fold, kind, 2)),
            lambda: self.do(expect_unit(fold, vehicle, kind, None)),
            lambda: self.do(attach(fold, vehicle, kind)),
            lambda: units and self.do(release(fold, [pick(units)])),
            lambda: to_carry and self.do(go_for(fold, writer, pick(to_carry).key)),
            lambda: known[1:] and self.do(merge(*self._chance.sample(known, 2))),
            lambda: known and self.do(delete(fold, pick(known))),
            lambda: self.do(void(fold, span)),
            lambda: (said := voidings(fold, other.writer)) and self.do(unvoid(fold, said[0].id)),
        ]
        with contextlib.suppress(FirstwaveError):
            pick(deeds)()

    def _turn_as_crew(self, trip):
        with mock.patch.object(self, "position", Job.CREW.position):
            self.do(redirect(trip, self._chance.choice(_HOSPITALS)))


def random_scene(seed, steps=110, *, wide=False):
    """The incident's id, and all its events. One seed always gives the same ones."""
    log, events = _random_scene(seed, steps, _WideWanderer if wide else _Wanderer)
    return log, list(events)


def device_in_random_scene(seed):
    """A new device that holds all of it."""
    log, events = random_scene(seed)
    serial = itertools.count()
    opened = next(event for event in events if event.id == log)
    device = _Wanderer(random.Random(seed), lambda: digest(f"new {seed} {next(serial)}"), opened)
    device.working_copy.take(event.text for event in events)
    return device


@functools.cache
def _random_scene(seed, steps, wanderer):
    chance, serial = random.Random(seed), itertools.count()

    def new_id():
        return digest(f"{seed} {next(serial)}")

    stamp = Stamp(writer=new_id(), position="Command", time_ms=1_800_000_000_000)
    opened, _ = open_incident(stamp, new_id, name="Chaos", drill=True, plan=PLAN)
    devices = [wanderer(chance, new_id, opened) for _ in range(3)]
    for _ in range(steps):
        device = chance.choice(devices)
        if chance.random() < 0.3:
            device.hear(chance.choice([other for other in devices if other is not device]))
        device.act()
    return opened.id, tuple(
        {event.id: event for device in devices for event in device.fold.events.values()}.values()
    )
