"""An incident an hour old, with something on every screen, and a crew that goes on recording."""

import itertools

from shared_models.details import slots
from shared_models.hospitals.field_sites import FieldSite, FieldSiteKind, set_field_site
from shared_models.patients.traits import Trait, set_trait
from shared_models.sync.messages import SyncRequest
from shared_models.transport.staging import attach
from shared_models.treatment.dispatch import mark_ready
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, PLAN

FIELD_SITE = "School gym"
KINDS = ("triage", "retriage", "tally", "move", "departure", "arrival")

_A_CREW = 100
_CATEGORIES = ("immediate", "delayed", "delayed", "minor", "minor", "minor")
_HOUR_MS = 3_600_000
_DESTINATIONS = (*(hospital.name for hospital in PLAN.hospitals), FIELD_SITE)


class BusyIncident:
    """Each crew of 100 patients has a sector, and each patient who leaves has a vehicle.

    Half have left, and half of those have arrived. Every other sector has tallies, and the rest a
    head count. Two loads left by head count, and nobody has said who was aboard.
    """

    def __init__(self, county, patients):
        self._county, self._scene = county, county.scene
        self._start_ms = county.now_ms()
        self._serial = itertools.count()
        chief = self._scene.command
        site = FieldSite(name=FIELD_SITE, kind=next(iter(FieldSiteKind)), room={Category.MINOR: 50})
        chief.do(set_field_site(chief.fold, site, is_new=True))
        for number in range(5):
            chief.do(attach(chief.fold, f"Staged {number}", None))
        chief.depart("Bus 1", MEMORIAL, minor=12)
        chief.depart("Van 1", MEMORIAL, delayed=2)
        chief.sync()
        crews = [self._scene.join(f"Engine {number}") for number in range(patients // _A_CREW)]
        county.loop.move_wall_clock(_HOUR_MS / 1000)
        for number, crew in enumerate(crews):
            self._work(crew, has_tallies=number % 2)
            self._deliver(crew)
        self._crew, self._tag = crews[0], ""

    def record(self, kind, *, late):
        """One tap of a crew's, sent to the server. Each of `KINDS` follows the one before."""
        crew = self._crew
        began_ms = self._start_ms + _HOUR_MS // 6
        _set_clock(crew, began_ms + len(crew.fold.events) if late else self._county.now_ms())
        sector, vehicle = f"Sector of {crew.position}", f"Medic {self._tag}"
        match kind:
            case "triage":
                self._tag = f"NEW-{next(self._serial)}"
                crew.triage(self._tag, "delayed", sector)
            case "retriage":
                crew.triage(self._tag, "immediate", None)
            case "tally":
                crew.tally("minor", sector=sector)
            case "move":
                crew.move(self._tag, "immediate")
            case "departure":
                crew.load(self._tag, vehicle)
                crew.depart(vehicle, MEMORIAL)
            case "arrival":
                crew.arrive(self._tag, MEMORIAL)
                crew.vehicle_arrives(vehicle, MEMORIAL)
        self._deliver(crew)

    def _work(self, crew, has_tallies):
        sector = f"Sector of {crew.position}"
        _set_clock(crew, self._start_ms)
        if has_tallies:
            crew.tally("minor", 10, sector)
        else:
            crew.count(sector, immediate=20, delayed=35, minor=55, deceased=2)
        for number in range(_A_CREW):
            _set_clock(crew, self._start_ms + _HOUR_MS * (number + 1) // (_A_CREW + 1))
            tag, category = f"{crew.position}-{number}", _CATEGORIES[number % len(_CATEGORIES)]
            if number % 50 == 48:
                crew.triage(tag, "deceased", sector)
                continue
            crew.triage(tag, "delayed" if number % 60 == 0 else category, sector)
            crew.about(tag, lambda patient: set_trait(patient, Trait.AGE_GROUP, "adult"))
            crew.note(tag, slots.NOTE, note="Cut to the left forearm, dressed")
            if number % 10 == 2:
                continue
            crew.triage(tag, category, None)
            crew.move(tag, category)
            if number % 10 != 4:
                crew.about(tag, lambda patient: mark_ready(patient, ready=True))
            if number % 2:
                vehicle, hospital = f"Medic {tag}", _DESTINATIONS[number // 4 % len(_DESTINATIONS)]
                crew.load(tag, vehicle)
                crew.depart(vehicle, hospital)
                if number % 4 == 1:
                    crew.arrive(tag, hospital)
                    crew.vehicle_arrives(vehicle, hospital)

    def _deliver(self, crew):
        """Without fetching, so that no crew has to hold the whole incident."""
        copy = crew.working_copy
        events = tuple(crew.fold.events[key].text for key in copy.unsent if key in crew.fold.events)
        details = tuple(copy.details[key].text for key in copy.unsent if key in copy.details)
        request = SyncRequest(events=events, details=details)
        reply = self._scene.client.sync(crew.token, self._scene.log, request)
        assert set(reply.stored) == set(copy.unsent)
        copy.unsent.clear()


def _set_clock(crew, time_ms):
    times = itertools.count(time_ms)
    crew.do = lambda action: crew.record(action, next(times))
