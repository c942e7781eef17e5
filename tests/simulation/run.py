"""One seeded run: a storm in which people record, then a calm in which all must come to agree."""

import asyncio
import contextlib
import logging
from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from unittest import mock

from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind, Role
from shared_models.corrections.erasure import erase
from shared_models.counting.commands import tally, triage
from shared_models.details import slots
from shared_models.details.notes import is_erased, note
from shared_models.log.action import Action
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.commands import for_tag
from shared_models.patients.patient import patient_tagged
from shared_models.sync.hand_over import pack
from shared_models.triage.categories import Category
from sync_server import system
from sync_server.access.credentials import issue_code
from tests.simulation import centers
from tests.simulation.clock import SimulatedLoop, now_ms
from tests.simulation.command import never_voided, remove_or_restore, restore_all, void_or_put_back
from tests.simulation.network import Path
from tests.simulation.phone import Phone
from tests.simulation.server import Server
from tests.simulation.weather import Weather
from tests.support.scene import PLAN

_PLAN = replace(PLAN, hospitals=PLAN.hospitals[:1])
_STEPS = 40
_CALM_S = 240
_TAGS = ("A1", "A2", "A3", "A4")


class Failure(AssertionError):
    pass


class _Run:
    def __init__(self, weather, steps):
        self.weather = weather
        self._steps = steps
        self.chance = self.weather.chance_for("run")
        self.servers, self.phones, self.paths = [], [], []
        self.saved_events, self.saved_details = defaultdict(set), defaultdict(set)
        self.faults = []
        # A restored server is refilled by the phones, so no run both restores and loses one.
        self.restores = self.chance.random() < 0.5
        self.has_centers = weather.chance_for("centers").random() < 0.3

    async def play(self):
        await self._set_up()
        self.weather.is_calm = False
        steps = [self._record] * 14 + [self._cut] * 4 + [self._hand_over, self._mishap] * 2
        steps += [self._command] * 2 + [self._fill] * 12 * self.has_centers
        for _ in range(self._steps):
            await asyncio.sleep(self.chance.choice((0, 0.05, 0.5, 2)))
            phone = self.chance.choice(self.phones)
            if tabs := [tab for tab in phone.tabs if tab.is_ready.is_set()]:
                self.chance.choice(steps)(phone, self.chance.choice(tabs))
        self._calm()
        for _ in range(_CALM_S // 2):
            await asyncio.sleep(2)
            self._as_command(restore_all)
            if not (wrong := self._disagreement()):
                break
        if wrong := wrong or next(iter(self.faults), ""):
            raise Failure(wrong)

    async def _set_up(self):
        county = Server(self.weather, "county", _PLAN)
        self.servers.append(county)

        def code(kind):
            return issue_code(county.disk, kind, "Anyone", hours=1, uses=1)

        if self.chance.random() < 0.6:
            self.weather.note("two servers")
            self.paths.append(Path(self.weather, county, "relay"))
            self.servers.append(Server(self.weather, "laptop", _PLAN))
            self.servers[1].relay_over(
                self.paths[0],
                code(CredentialKind.PEER),
                centers.codes(county) if self.has_centers else (),
            )
        enrolment = Link(enrolment=code(CredentialKind.AGENCY))
        for server in self.servers:
            server.back_up()
            server.start()
        link = None
        for name in ("tablet", "one", "two"):
            home = (
                self.servers
                if link is None
                else self.chance.sample(self.servers, len(self.servers))
            )
            phone = Phone(self.weather, name, home)
            tab = phone.open_tab()
            await tab.is_ready.wait()
            for other in home[1:]:
                await tab.device.servers.add(f"https://{other.name}")
            if link is None:
                await tab.device.take_link(enrolment)
                self.log = await tab.device.open_incident("Storm", _PLAN, drill=True)
                secret = tab.device.identity.membership(self.log).offers[Role.FIELD][0]
                link = Link(incident=self.log, role=Role.FIELD, invitation=secret)
            else:
                await tab.device.take_link(link)
            tab.device.show(self.log)
            if self.has_centers:
                centers.staff(county, phone, tab.device)
            phone.log = self.log
            self._add(phone)

    def _add(self, phone):
        self.phones.append(phone)
        self.paths += phone.paths.values()

    def _record(self, phone, tab):
        device, pick = tab.device, self.chance.choice
        author, tag, category = device.identity.author, pick(_TAGS), pick(list(Category))
        slot, values = pick((slots.NOTE, slots.NAME)), {"name": f"Name {self.chance.random()}"}

        def with_detail(fold):
            held = device.details(self.log)
            return for_tag(fold, author, tag, lambda p: note(fold, author, p, slot, values, held))

        def erasure(fold):
            patient = patient_tagged(fold, tag)
            return erase(fold, patient) if patient and phone.name == "tablet" else Action()

        deeds = (
            lambda fold: tally(fold, "Bus", category),
            lambda fold: triage(fold, author, tag, category, "Bus"),
            with_detail,
        )
        self._save(device, pick((*deeds, *deeds, erasure)))

    def _fill(self, phone, tab):
        if phone.centers:
            self.weather.note("a center's form")
            log = self.chance.choice(phone.centers)
            self._save(tab.device, centers.filling(self.chance, tab.device, log), log)

    def _command(self, phone, tab):
        crews = [
            other for other in self.phones if other.tabs and not other.name.startswith("tablet")
        ]
        if crews:
            device = self.chance.choice(crews).tabs[0].device.identity.author.writer
            deed = self.chance.choice((remove_or_restore, void_or_put_back, void_or_put_back))
            self._as_command(partial(deed, self.weather, self.chance, device))

    def _as_command(self, decide):
        if tabs := [tab for tab in self.phones[0].tabs if tab.is_ready.is_set()]:
            self._save(tabs[0].device, decide)

    def _save(self, device, decide, log=None):
        log = log or self.log
        local_log = device.local_log(log)
        record = local_log.record

        async def watched(*arguments):
            action, changes = await record(*arguments)
            if not device.store.failing:
                self.saved_events[log].update(event.id for event in changes.events)
                self.saved_details[log].update(detail.id for detail in changes.details)
            return action, changes

        if "record" not in vars(local_log):
            local_log.record = watched
        device.spawn(device.record(log, decide, "Triage"))

    def _cut(self, phone, tab):
        path = self.chance.choice(self.paths)
        path.is_cut = not path.is_cut
        if path.is_cut:
            self.weather.note("partition")

    def _hand_over(self, phone, tab):
        giver = self.chance.choice(self.phones)
        if giver.tabs and giver is not phone:
            self.weather.note("hand-over")
            copy = giver.tabs[0].device.local_log(self.log).working_copy
            hand_over = pack(copy, "Storm", everything=self.chance.random() < 0.3, photos=True)
            tab.device.spawn(tab.device.take_hand_over(hand_over))

    def _mishap(self, phone, tab):
        server = self.chance.choice(self.servers)
        match self.chance.choice(("clock", "clone", "tab", "backup", "loss", "loss")):
            case "clock":
                phone.set_clock_wrong()
            case "clone" if len(self.phones) < 5:
                self._add(phone.clone())
            case "tab" if len(phone.tabs) < 2:
                self.weather.note("two tabs")
                phone.open_tab()
            case "backup":
                server.back_up()
            case "loss" if self.restores:
                server.restore()
            case "loss" if phone.name != "tablet" and len(phone.tabs) == 1:
                self._lose_if_all_sent(phone, tab)

    def _lose_if_all_sent(self, phone, tab):
        if tab.device.status(self.log).all_sent and not phone.held("unsent"):
            self.weather.note("phone lost once all was sent")
            self.phones.remove(phone)
            phone.destroy()

    def _calm(self):
        """A crew's phone may reach only one of two servers, so that the relay must do its part."""
        self.weather.is_calm = True
        for path in self.paths:
            path.is_cut = False
        for phone in self.phones:
            if len(self.servers) > 1 and not phone.name.startswith("tablet"):
                self.chance.choice(list(phone.paths.values())).is_cut = True

    def _disagreement(self):
        """Blank once every saved record is everywhere, and all states agree."""
        if not all(server.is_up for server in self.servers) or any(
            phone.reopening for phone in self.phones
        ):
            return "something never started again"
        folds = {
            f"{phone.name}, tab {number}": tab.device.local_log(self.log).fold
            for phone in self.phones
            for number, tab in enumerate(phone.tabs)
        }
        folds |= {server.name: server.hub.log_set.incident(self.log) for server in self.servers}
        events = self.saved_events[self.log].union(*(fold.events for fold in folds.values()))
        for name, fold in folds.items():
            if lacking := events - fold.events.keys():
                return f"{name} lacks {len(lacking)} events"
        if restore_all(folds["county"]).facts:
            return "a phone is still removed"
        counted = never_voided(list(folds["county"].events.values()))
        for name, fold in folds.items():
            if {key for key in events if not fold.voiding(key)} != counted:
                return f"{name} has voided the wrong events"
        details = self.saved_details[self.log]
        erased = {detail for detail in details if is_erased(folds["county"], detail)}
        for phone in self.phones:
            if phone.held("events", self.log) != events or phone.held("unsent"):
                return f"the storage of {phone.name} is behind"
            if phone.held("details") & erased:
                return f"{phone.name} keeps an erased detail"
        for server in self.servers:
            if {event.id for event in server.disk.logs.events(self.log)} != events:
                return f"the database of {server.name} is behind"
            if server.disk.logs.detail_ids(self.log, details) != details - erased:
                return f"{server.name} has the wrong details"
        for log in centers.LOGS if self.has_centers else ():
            saved = self.saved_events[log], self.saved_details[log]
            if wrong := centers.disagreement(log, self.phones, self.servers, *saved):
                return wrong
        sheets = [worksheet_of(fold) for fold in folds.values()]
        return "" if all(sheet == sheets[0] for sheet in sheets) else "the worksheets differ"


def simulate(seed, steps=_STEPS, only_crash=None):
    """The faults that came, and the ids of what was saved. Raises `Failure`."""
    run = _Run(Weather(seed, only_crash), steps)
    ids = run.weather.chance_for("ids")
    heard = logging.Handler(logging.ERROR)
    heard.emit = lambda record: run.faults.append(heard.format(record))
    secrets = SimpleNamespace(token_hex=lambda size: ids.randbytes(size).hex())
    with (
        mock.patch.object(system, "secrets", secrets),
        mock.patch.object(system, "time", SimpleNamespace(time_ns=lambda: now_ms() * 10**6)),
        mock.patch.object(logging.getLogger("firstwave"), "handlers", [heard]),
        mock.patch.object(logging.getLogger("firstwave"), "propagate", False),
        contextlib.ExitStack() as stack,
    ):
        stack.callback(lambda: [server.close() for server in run.servers])
        runner = stack.enter_context(asyncio.Runner(loop_factory=SimulatedLoop))
        runner.get_loop().set_exception_handler(lambda _, found: run.faults.append(repr(found)))
        try:
            runner.run(run.play())
        except Failure as failure:
            raise Failure(f"Seed {seed}: {failure}. {run.faults[:1] or ''}") from None
    return run.weather.seen, set().union(*run.saved_events.values())


def attempt(seed):
    """What a seed met, and why it failed if it did."""
    try:
        seen, saved = simulate(seed)
    except Failure as failure:
        return Counter(), str(failure)
    return seen + Counter({"saved events": len(saved)}), ""
