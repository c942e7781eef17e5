"""The devices of a simulated incident: often offline, with wrong clocks, through a real server."""

from collections import Counter

from shared_models.access.roles import Role
from shared_models.triage.categories import Counts
from tests.support.scene import MEMORIAL, SUTTER, Scene

HOSPITALS = (MEMORIAL, SUTTER)
_NOON_MS = 1_800_000_000_000
_DAY_MS = 86_400_000


class Responders:
    def __init__(self, chance, after_sync):
        self._chance, self._after_sync, self._step = chance, after_sync, 0
        self.seen = Counter()
        self.scene = Scene()
        self.tablet = self.scene.command
        self.phones = [self.scene.join(f"Engine {number}") for number in (1, 2)]
        self.morgue = self.scene.join("Morgue", Role.MORGUE)
        self.facility = self.scene.enrol("coordinating", "Facility")
        self.doors = {name: self.scene.enrol("hospital", name) for name in HOSPITALS}
        self.all = [self.tablet, *self.phones, self.morgue, self.facility, *self.doors.values()]
        self._offline = dict.fromkeys(self.all, False)
        self._flakiness = chance.choice([0, 0.15, 0.4])
        for device in self.all:
            self._give_a_clock(device)

    def _give_a_clock(self, device):
        error_ms = self._chance.choice([0, self._chance.randint(-_DAY_MS, _DAY_MS)])
        self.seen["wrong clocks"] += bool(error_ms)

        def do(action):
            self._step += 1
            self.seen["taps while offline"] += self._offline[device]
            return device.record(action, _NOON_MS + error_ms + self._step * 7000)

        device.do = do

    def pick_up(self, device):
        """Someone turns to their device, which may have lost or found its signal."""
        if self._chance.random() < self._flakiness:
            self._offline[device] = not self._offline[device]
        self.put_down(device)
        return device

    def put_down(self, device):
        if not self._offline[device]:
            self.sync(device)

    def sync(self, device):
        device.sync()
        self._after_sync(device)

    def come_into_step(self):
        waiting = [device for device in self.all if device.working_copy.waiting]
        for device in (*waiting, *self.all):
            self._offline[device] = False
            self.sync(device)


def counts_of(people):
    return Counts.of(person.category for person in people)
