"""Plays a scenario through the product's own commands and sync, with a device for each name."""

from collections import defaultdict
from typing import Any

from shared_models.access.roles import CredentialKind, Role
from shared_models.corrections.undo import Recorded, take_back
from shared_models.errors import FirstwaveError
from shared_models.incident.devices import name_device
from shared_models.log.action import Action
from shared_models.orders.audience import Listener
from shared_models.orders.owed import say_received
from shared_models.plans.plan import Plan
from shared_models.text import clean_line, name_key
from sync_server.access.credentials import issue_code
from sync_server.drills.actions import ACTIONS, Step
from sync_server.drills.clients import Client, LocalClient
from sync_server.drills.device import HeadlessDevice
from sync_server.drills.scenario import Scenario, ScenarioRow
from sync_server.storage.store import Store
from sync_server.sync.hub import Hub
from sync_server.system import now_ms

_MINUTES_MAX = 10_000_000
_WORDS = {word: word for word in ("open", "offline", "online", "undo", *ACTIONS)}


def local_client(store: Store, plan: Plan, name: str) -> tuple[LocalClient, str]:
    """A client of a database, and a code that enrols one agency device under `name`."""
    client = LocalClient(Hub(store, plan, name))
    code = client.ask(lambda hub: issue_code(store, CredentialKind.AGENCY, name, hours=1, uses=1))
    return client, code


def enrolled_device(client: Client, code: str, position: str) -> HeadlessDevice:
    device = HeadlessDevice(client, position)
    client.enrol(device.token, code)
    return device


def play(scenario: Scenario, plan: Plan, client: Client, code: str) -> dict[str, Any]:
    """Play a scenario as a new drill, and return the server's worksheet."""
    organiser = enrolled_device(client, code, "Replay")
    player = _Player(scenario, plan, organiser)
    for row in scenario.rows:
        with row.naming_line():
            player.act(row)
    player.finish()
    return client.worksheet(organiser.token, organiser.working_copy.log)


class _Player:
    """Online devices are in step after each row. Each catches up only when it next matters."""

    def __init__(self, scenario: Scenario, plan: Plan, organiser: HeadlessDevice) -> None:
        self._plan = plan
        self._organiser = organiser
        self._first = scenario.rows[0] if scenario.rows else ScenarioRow(0, {"action": "open"})
        self._devices: dict[str, HeadlessDevice] = {}
        self._offline: set[HeadlessDevice] = set()
        self._receipts: dict[HeadlessDevice, list[Recorded]] = defaultdict(list)
        self._last_to_sync: HeadlessDevice | None = None
        self._minute = 0.0
        self._has_orders = False
        last = scenario.rows[-1] if scenario.rows else self._first
        with last.naming_line():
            # The last row happens now, so that a live board shows believable ages.
            self._start_ms = now_ms() - round((last.number("minute", _MINUTES_MAX) or 0) * 60_000)
        with self._first.naming_line():
            is_opening = self._first.choice("action", _WORDS) == "open"
            place = self._first if is_opening else ScenarioRow(0, {})
            self._invitations = organiser.open(
                scenario.name,
                plan,
                time_ms=self._start_ms,
                latitude=place.number("latitude", 90),
                longitude=place.number("longitude", 180),
            )
        organiser.sync()

    def act(self, row: ScenarioRow) -> None:
        word = row.choice("action", _WORDS)
        minute = row.number("minute", _MINUTES_MAX)
        self._minute = self._minute if minute is None else minute
        if word == "open":
            if row is not self._first:
                raise FirstwaveError('"open" may only be the first row.')
            return
        device = self._device(clean_line(row.required("device"), "A device's name"))
        if word == "online":
            self._offline.discard(device)
            self._sync(device)
            return
        if device is not self._last_to_sync:
            self._sync(device)
        if word == "offline":
            self._offline.add(device)
            return
        time_ms = self._start_ms + round(self._minute * 60_000)
        self._has_orders |= word == "order"
        if word == "undo":
            device.record(self._undo(device), time_ms)
        else:
            action = ACTIONS[word](Step(row, device.fold, device.author, self._plan))
            recorded = device.record(action, time_ms)
            if recorded.can_be_undone and word != "acknowledge":
                self._receipts[device].append(recorded)
        self._sync(device)

    def _undo(self, device: HeadlessDevice) -> Action:
        """As in the app, it takes nothing back where another's later work stands."""
        if not self._receipts[device]:
            raise FirstwaveError(f"{device.position} has recorded nothing that is left to undo.")
        try:
            return take_back(device.fold, self._receipts[device].pop())
        except FirstwaveError:
            return Action()

    def finish(self) -> None:
        self._offline.clear()
        for device in self._devices.values():
            if device.working_copy.unsent:
                self._sync(device)
        if self._has_orders:
            for device in self._devices.values():
                self._answer_the_roll(device)

    def _answer_the_roll(self, device: HeadlessDevice) -> None:
        """As in the app, a device says which orders it has. The roll lists it by its name."""
        self._sync(device)
        fold, writer = device.fold, device.author.writer
        said = name_device(fold, writer, device.position)
        device.record(said + say_received(fold, Listener(writer, None)))
        self._sync(device)

    def _device(self, name: str) -> HeadlessDevice:
        if name_key(name) not in self._devices:
            device = self._devices[name_key(name)] = HeadlessDevice(self._organiser.client, name)
            device.scan(self._organiser.working_copy.log, self._invitations[Role.FIELD])
        return self._devices[name_key(name)]

    def _sync(self, device: HeadlessDevice) -> None:
        if device not in self._offline:
            device.sync()
            self._last_to_sync = device
