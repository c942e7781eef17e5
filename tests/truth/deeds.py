"""What happens to the people, and how responders record it with the product's own commands."""

from dataclasses import asdict

from shared_models.counting.commands import assess
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.details import slots
from shared_models.hospitals.door import Disposition, come_in, dispose, transfer
from shared_models.morgue import commands as morgue
from shared_models.morgue.custody import body_of
from shared_models.transport import commands as transport
from shared_models.triage.categories import TRANSPORTED, Category, Counts
from tests.truth.people import Method, Person, Run
from tests.truth.responders import HOSPITALS, counts_of

_WORSE = {Category.MINOR: Category.DELAYED, Category.DELAYED: Category.IMMEDIATE}


class Deeds:
    """Each deed returns the device that recorded it, or None if nobody was there to do it to."""

    def __init__(self, chance, people, methods, responders):
        self.chance, self.people, self.methods = chance, people, methods
        self.responders = responders
        self.runs, self.walk_ins, self.names_of_the_dead = [], [], set()
        self.uncounted = [batch for batch, method in methods.items() if method is Method.HEAD_COUNT]
        self.anyone_died_on_scene = False
        self._tags = iter(range(100, 1000))

    def one(self, fits):
        fitting = [person for person in self.people if fits(person)]
        return self.chance.choice(fitting) if fitting else None

    def a_phone(self):
        return self.responders.pick_up(self.chance.choice(self.responders.phones))

    def may_move(self, person):
        return person.is_reported and person.sector not in self.uncounted and person.is_on_ground

    def triage(self):
        if not (person := self.one(lambda person: not person.is_reported)):
            return None
        phone = self.a_phone()
        if person.will_be_tallied and not person.is_tallied:
            phone.tally(person.category, sector=person.sector)
            person.is_tallied = True
        else:
            person.tag = str(next(self._tags))
            phone.triage(person.tag, person.category, person.sector)
        return phone

    def radio_a_count(self):
        if not self.uncounted:
            return None
        sector, tablet = self.uncounted.pop(), self.responders.pick_up(self.responders.tablet)
        tablet.count(
            sector, **asdict(counts_of(person for person in self.people if person.sector == sector))
        )
        return tablet

    def scan_again(self):
        """A second crew, which may not have heard of the first."""
        if not (person := self.one(lambda person: person.tag and person.is_on_ground)):
            return None
        (phone := self.a_phone()).triage(person.tag, person.category, person.sector)
        return phone

    def worsen(self):
        if not (
            person := self.one(
                lambda person: person.tag and self.may_move(person) and person.category in _WORSE
            )
        ):
            return None
        person.category = _WORSE[person.category]
        (phone := self.a_phone()).triage(person.tag, person.category, None)
        return phone

    def treat(self):
        if person := self.one(
            lambda person: person.tag and person.is_on_ground and person.category in TRANSPORTED
        ):
            (phone := self.a_phone()).move(person.tag, person.category.value)
            return phone
        return None

    def release(self):
        if not (
            person := self.one(
                lambda person: person.tag and self.may_move(person) and person.category == "minor"
            )
        ):
            return None
        person.is_released = True
        (phone := self.a_phone()).move(person.tag, "released")
        return phone

    def die_on_scene(self):
        if not (person := self.one(lambda person: person.tag and self.may_move(person))):
            return None
        person.category, self.anyone_died_on_scene = Category.DECEASED, True
        (phone := self.a_phone()).triage(person.tag, person.category, None)
        return phone

    def take_a_name(self):
        if not (person := self.one(lambda person: person.tag and person.is_on_ground)):
            return None
        tablet = self.responders.pick_up(self.responders.tablet)
        tablet.note(person.tag, slots.NAME, name=person.name)
        return tablet

    def recover_a_body(self):
        """One that has no tag is given one."""

        def awaits(person):
            is_counted = person.is_reported and person.sector not in self.uncounted
            is_new = f"The late {person.name}" not in self.names_of_the_dead
            return person.is_dead and (person.tag or is_counted) and not person.hospital and is_new

        if not (person := self.one(awaits)):
            return None
        manager = self.responders.pick_up(self.responders.morgue)
        self.names_of_the_dead.add(name := f"The late {person.name}")
        person.tag = person.tag or f"B{next(self._tags)}"
        is_carried_in = self.chance.random() < 0.6
        manager.about(person.tag, morgue.receive if is_carried_in else morgue.find_dead)
        manager.note(person.tag, slots.NAME, name=name)
        if is_carried_in and self.chance.random() < 0.6:
            body, by = body_of(manager.fold, manager.patient(person.tag)), {"coroner": "Deputy"}
            manager.do(morgue.remove(manager.fold, manager.author, body, by))
        return manager

    def send_off(self):
        if not (waiting := [person for person in self.people if self.may_move(person)]):
            return None
        return self.send(self.chance.sample(waiting, min(len(waiting), self.chance.randint(1, 4))))

    def send(self, aboard, site=None):
        run = Run(f"Medic {len(self.runs) + 1}", self.chance.choice(HOSPITALS), aboard)
        self.runs.append(run)
        tablet = self.responders.pick_up(self.responders.tablet)
        scanned = [person for person in aboard if person.tag and self.chance.random() < 0.6]
        for person in scanned:
            tablet.about(person.tag, lambda known, person=person: self._board(known, person, run))
        counted = counts_of(aboard) if scanned != aboard else Counts()
        is_urgent = Category.IMMEDIATE in (person.category for person in aboard)
        if self.chance.random() < 0.1 and not (is_urgent or site):
            counted = Counts(unknown=len(aboard))
        self.depart(run, counted, site, [person for person in aboard if person not in scanned])
        for person in aboard:
            person.run, person.hospital = run, run.hospital
        return tablet

    def depart(self, run, counted, site, unscanned):
        self.responders.tablet.depart(run.vehicle, run.hospital, **asdict(counted))

    def _board(self, known, person, run):
        """The supervisor reads the tag, and corrects a category that the tablet has wrong."""
        loaded = transport.load(self.responders.tablet.fold, known, run.vehicle, person.category)
        is_right = known.category is person.category
        return loaded if is_right else assess(known, person.category, None, None) + loaded

    def arrive(self):
        if not (moving := [run for run in self.runs if not run.has_arrived]):
            return None
        run = self.chance.choice(moving)
        if self.chance.random() < 0.15:
            run.hospital = self.chance.choice(HOSPITALS)
        run.has_arrived, door = True, self.responders.pick_up(self.responders.doors[run.hospital])
        door.vehicle_arrives(run.vehicle, run.hospital)
        for person in run.aboard:
            person.hospital = run.hospital
            if self.chance.random() < 0.7:
                self._book_in(door, person, run)
        return door

    def _book_in(self, door, person, run):
        """By their tag, or by a new one, with the vehicle named or not."""
        is_new, person.has_arrived = person.tag is None, True
        person.tag = person.tag or f"H{next(self._tags)}"
        if self.chance.random() < 0.5:
            door.about(person.tag, lambda known: come_in(door.fold, known, run.hospital))
        else:
            trip = transport.arriving_trip(door.fold, run.vehicle)
            door.about(
                person.tag,
                lambda known: transport.patient_arrives(
                    known, run.hospital, trip_id=trip, vehicle=run.vehicle, category=person.category
                ),
            )
        if is_new:
            door.triage(person.tag, person.category, None)

    def die_in_hospital(self):
        if not (person := self.one(lambda person: person.has_arrived and not person.is_dead)):
            return None
        if person.was_transferred:
            return None
        person.category = Category.DECEASED
        door = self.responders.pick_up(self.responders.doors[person.hospital])
        door.do(dispose(door.patient(person.tag), person.hospital, Disposition.DIED))
        return door

    def send_on(self):
        here = (*self.people, *self.walk_ins)
        fit = [
            person
            for person in here
            if person.has_arrived and not person.is_dead and not person.was_transferred
        ]
        if not fit:
            return None
        person = self.chance.choice(fit)
        door = self.responders.pick_up(self.responders.doors[person.hospital])
        (onward,) = set(HOSPITALS) - {person.hospital}
        known, vehicle = door.patient(person.tag), f"Transfer {person.tag}"
        door.do(transfer(door.fold, door.author, known, vehicle, onward, air=False))
        person.hospital, person.was_transferred = onward, True
        return door

    def walk_in(self):
        """The door counts all who have come on their own, and tags this one or not."""
        hospital = self.chance.choice(HOSPITALS)
        door = self.responders.pick_up(self.responders.doors[hospital])
        person = Person("Walk-in", self.chance.choice(TRANSPORTED), None, hospital=hospital)
        self.walk_ins.append(person)
        came = [
            person
            for person in self.walk_ins
            if (person.hospital == hospital) != person.was_transferred
        ]
        door.do(count_heads(door.fold, Scope.WALK_INS, hospital, counts_of(came)))
        if self.chance.random() < 0.6:
            person.tag, person.has_arrived = f"W{next(self._tags)}", True
            door.arrive(person.tag, hospital)
            if self.chance.random() < 0.5:
                door.triage(person.tag, person.category, None)
        return door
