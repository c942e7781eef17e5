"""A scene with treatment sites, whose departures say where from, and whose sectors recount."""

from functools import partial

from shared_models.counting.commands import count_those_here
from shared_models.counting.head_counts import Scope
from shared_models.destinations.advice import load_on
from shared_models.destinations.departing import depart_with
from shared_models.organisation.places import FIRST_SITE
from shared_models.patients.commands import move
from shared_models.patients.facts import Area
from shared_models.patients.patient import Conflict, patients
from shared_models.transport.radioed import Radioed
from shared_models.treatment.areas import count_area
from shared_models.triage.categories import TRANSPORTED
from tests.truth.deeds import Deeds
from tests.truth.people import Method
from tests.truth.responders import counts_of

SITES = (FIRST_SITE, "South lot")


class DeedsInPlaces(Deeds):
    def treat(self):
        """Someone with no tag is known there only from the area's next count."""
        if not (
            person := self.one(
                lambda person: (
                    self.may_move(person) and person.category in TRANSPORTED and not person.site
                )
            )
        ):
            return None
        person.site, person.area = self.chance.choice(SITES), person.category
        area = Area(person.area)
        if person.tag:
            (phone := self.a_phone()).about(
                person.tag, lambda known: move(known, area, person.site)
            )
            return phone
        self.responders.come_into_step()
        if any(
            Conflict.WHEREABOUTS in known.conflicts
            for known in patients(self.responders.tablet.fold)
        ):
            # The count would take someone who was released meanwhile for one whom it saw.
            person.site = person.area = None
            return None
        tablet, number = self.responders.tablet, len(self.in_area(person.site, person.area))
        tablet.do(count_area(tablet.fold, area, person.site, number))
        self.responders.seen["areas counted"] += 1
        return tablet

    def in_area(self, site, area):
        here = (person for person in self.people if person.is_on_ground)
        return [person for person in here if (person.site, person.area) == (site, area)]

    def send_off(self):
        if not (first := self.one(self.may_move)):
            return None
        is_mixed = self.chance.random() < 0.3
        beside = [
            person
            for person in self.people
            if self.may_move(person) and person.site == first.site
            if is_mixed or person.sector == first.sector
        ]
        aboard = self.chance.sample(beside, min(len(beside), self.chance.randint(1, 4)))
        return self.send(aboard, first.site)

    def depart(self, run, counted, site, unscanned):
        sectors = {person.sector for person in unscanned}
        run.sector = sectors.pop() if len(sectors) == 1 else None
        sector = run.sector if self.chance.random() < 0.7 else None
        tags = [person.tag for person in unscanned if person.tag and self.chance.random() < 0.3]
        self.responders.seen["tags radioed"] += len(tags)
        self.responders.seen["departures that say where from"] += bool(sector)
        tablet, load = self.responders.tablet, load_on(None, counted)
        departing = partial(
            depart_with, tablet.fold, tablet.author, run.vehicle, run.hospital, load, counted
        )
        action = departing(Radioed(sector, site, tuple(tags)))
        # A warning that the tags do not fit the count is heeded, and they are left for later.
        is_odd = any("a head count includes them" in caution for caution in action.cautions)
        tablet.do(departing(Radioed(sector, site)) if is_odd else action)

    def count_those_left(self):
        counted = [
            sector
            for sector, method in self.methods.items()
            if method is Method.HEAD_COUNT and sector not in self.uncounted
        ]
        return self.count_here(self.chance.choice(counted)) if counted else None

    def count_here(self, sector):
        """A count cannot add a release of which it has not heard."""
        if any(person.is_released for person in self.people):
            self.responders.come_into_step()
        tablet = self.responders.pick_up(self.responders.tablet)
        here = counts_of(
            person
            for person in self.people
            if person.sector == sector and not (person.hospital or person.is_released)
        )
        tablet.do(count_those_here(tablet.fold, Scope.SECTOR, sector, here))
        return tablet
