"""What one tab shows, and the one way in which screens record anything."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace

import flet as ft

from field_app.device.settings import Membership
from field_app.device.station import Station
from field_app.device.status import LinkStatus
from field_app.ui.components import Signal
from field_app.ui.host import Host
from field_app.ui.metrics import metrics
from field_app.ui.scanning import OnScan, Scanner
from shared_models.access.links import Job
from shared_models.access.roles import CredentialKind, Rights, Role
from shared_models.command.notices import FACILITY, SCENE
from shared_models.details.detail import Detail
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import load_at
from shared_models.incident.opening import opening, plan_of
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, patient_of
from shared_models.sync.messages import Neighbour

Decide = Callable[[Fold], Action]

_AFTER_ANSWER_S = 0.08
"""Long enough for the answer to a tap to be drawn before anything else."""

_TABLET_FROM = 720
_DESKTOP_FROM = 1400
_SHORT_BELOW = 600

_logger = logging.getLogger("firstwave")


@dataclass(eq=False)
class Sheet:
    """Something open over the job's screen."""

    build: Callable[[], ft.Control]
    component: object
    on_scan: OnScan | None = None


@dataclass(frozen=True, eq=False)
class Receipt:
    """What became of the last tap."""

    text: str
    failed: bool = False
    undo: Decide | None = None
    sheet: Sheet | None = None
    after_undo: Callable[[], None] | None = None
    log: str = ""
    """Where the undo goes, if that is not the log on screen."""


class App:
    def __init__(self, station: Station, host: Host, width: float, height: float) -> None:
        self.station = station
        self.identity = station.identity
        self.host = host
        self.width, self._height = width, height
        self._height_without_keyboard = height
        self.scanner = Scanner(host)
        metrics.scale, metrics.span = host.arrival.text_scale, width / host.arrival.text_scale
        self.screen = Signal()
        """Sent when anything that is shown may have changed."""
        self.ticker = Signal()
        """Sent when only the link's state or an age may have."""
        self.answer = Signal()
        """Sent when triage has a new receipt, just before the rest of its screen follows."""
        self.job = Job.TRIAGE
        self.sheets: list[Sheet] = []
        self.receipt: Receipt | None = None
        self.seen_incidents: set[str] | None = None
        self.others: tuple[Neighbour, ...] = ()
        """The other incidents that are running, as the server last gave them."""
        self.has_sound = False
        self.is_stale = False
        self._submitting = False

    @property
    def log(self) -> str:
        """Blank on the start screen."""
        return self.station.shown

    @property
    def fold(self) -> Fold:
        return self.station.logbook(self.log).fold

    @property
    def details(self) -> dict[str, Detail]:
        return self.station.details(self.log)

    @property
    def author(self) -> Author:
        return self.identity.author

    @property
    def membership(self) -> Membership:
        return self.identity.membership(self.log)

    @property
    def rights(self) -> Rights:
        return self.identity.rights(self.log)

    @property
    def only_watches(self) -> bool:
        return bool(self.rights.roles) and not self.rights.may_write

    @property
    def may_close(self) -> bool:
        return self.rights.has_any((Role.COMMAND, Role.COORDINATING))

    @property
    def party(self) -> str:
        """For whom this screen speaks and acknowledges. Blank for most jobs."""
        if self.only_watches:
            return ""
        if self.job is not Job.HOSPITAL:
            return {Job.TRANSPORTATION: SCENE, Job.COORDINATING: FACILITY}.get(self.job, "")
        enrolled = (
            e.name for e in self.identity.profile.credentials if e.kind is CredentialKind.HOSPITAL
        )
        name = next(enrolled, self.membership.hospital)
        planned = load_at(self.fold, name)
        return planned.name if planned else name

    @property
    def status(self) -> LinkStatus:
        return self.station.status(self.log)

    @property
    def incident_name(self) -> str:
        opened = opening(self.fold)
        return opened.fact.name if opened else self.membership.name or "Incident"

    @property
    def is_drill(self) -> bool:
        opened = opening(self.fold)
        return opened.fact.drill if opened else self.membership.drill

    @property
    def height(self) -> float:
        return self._height - self.scanner.height

    @property
    def is_phone(self) -> bool:
        """Large text gets the layout of a smaller screen."""
        return metrics.span < _TABLET_FROM

    @property
    def is_desktop(self) -> bool:
        return metrics.span >= _DESKTOP_FROM

    @property
    def is_short(self) -> bool:
        """A keyboard does not change this, since a new layout would take the field from it."""
        return self._height_without_keyboard < _SHORT_BELOW

    @property
    def is_sideways(self) -> bool:
        return self.is_short and self.width > self._height_without_keyboard

    def clock(self, time_ms: int) -> str:
        """24-hour, in the incident's time zone."""
        plan = plan_of(self.fold) or self.identity.profile.plan
        return self.host.local_time(time_ms, plan.time_zone if plan else "")[-5:]

    def redraw(self) -> None:
        self.is_stale = False
        self.screen.send()

    def resize(self, width: float, height: float) -> None:
        if (width, height) != (self.width, self._height):
            tallest = self._height_without_keyboard if width == self.width else 0
            self._height_without_keyboard = max(height, tallest)
            self.width, self._height = width, height
            self.measure(metrics.scale)

    def measure(self, text_scale: float) -> None:
        metrics.scale, metrics.span = text_scale, self.width / text_scale
        self.redraw()

    @property
    def on_scan(self) -> OnScan | None:
        return self.sheets[-1].on_scan if self.sheets else self.scanner.for_screen

    def hear_scans(self, on_scan: OnScan, *, in_sheet: bool = False) -> None:
        if not in_sheet:
            self.scanner.for_screen = on_scan
        elif self.sheets:
            self.sheets[-1].on_scan = on_scan

    def toggle_scanner(self) -> None:
        self.scanner.is_on = not self.scanner.is_on
        self.redraw()

    def open(self, sheet: Callable[..., ft.Control], *arguments: object) -> None:
        """`sheet` is a component that takes this app, then `arguments`."""
        self.sheets.append(Sheet(lambda: sheet(self, *arguments), sheet))
        self.host.tell("hold_back")
        self.redraw()

    def close(self) -> None:
        if self.sheets:
            self.sheets.pop()
            if self.sheets:
                self.host.tell("hold_back")
            self.redraw()

    def say(
        self, text: str, *, failed: bool = False, undo: Decide | None = None, log: str = ""
    ) -> None:
        self.receipt = Receipt(
            text, failed, undo, self.sheets[-1] if self.sheets else None, log=log
        )
        if self.log and self.job is Job.TRIAGE and not self.sheets:
            self.answer.send()
            asyncio.get_running_loop().call_later(_AFTER_ANSWER_S, self.redraw)
        else:
            self.redraw()

    def offer_undo(self, undo: Decide) -> None:
        """For an undo that can be known only once its event exists."""
        if self.receipt:
            self.receipt = replace(self.receipt, undo=undo)

    def after_undo(self, then: Callable[[], None]) -> None:
        if self.receipt:
            self.receipt = replace(self.receipt, after_undo=then)

    async def attempt(self, work: Callable[[], Awaitable[object]]) -> None:
        try:
            await work()
        except FirstwaveError as refusal:
            self.say(refusal.message, failed=True)

    async def record(
        self, decide: Decide, said: str | Callable[[], str], *, close: bool = False, log: str = ""
    ) -> bool:
        """Store what `decide` makes of the incident as it is by then, and offer to undo it."""
        sheet = self.sheets[-1] if self.sheets else None
        try:
            action = await self.station.record(log or self.log, decide, self.job.label)
        except FirstwaveError as refusal:
            self.say(refusal.message, failed=True)
            return False
        except Exception:
            _logger.exception("Could not record")
            self.say("That was not recorded, through a fault in the app. Use paper.", failed=True)
            return False
        if not action.facts:
            said = "nothing had changed"
        if close and sheet in self.sheets:
            self.close()
        words = said if isinstance(said, str) else said()
        if self.station.vault.failing:
            self.say(f"Not saved: {words}", failed=True, undo=action.undo, log=log)
        else:
            self.say(f"Saved: {words}", undo=action.undo, log=log)
        return True

    async def submit(self, decide: Decide, said: str | Callable[[], str], log: str = "") -> bool:
        """Record what the open sheet holds, and close it. A second tap records nothing more."""
        if not self.sheets or self._submitting:
            return False
        self._submitting = True
        try:
            return await self.record(decide, said, close=True, log=log)
        finally:
            self._submitting = False

    async def undo(self, receipt: Receipt) -> None:
        if receipt is self.receipt and receipt.undo:
            self.receipt = None
            if not await self.record(receipt.undo, "", log=receipt.log):
                return
            if receipt.after_undo:
                receipt.after_undo()
            if not self.station.vault.failing:
                self.say(f"Undone: {receipt.text.partition(': ')[2]}")


def about(record: str, command: Callable[[Patient], Action]) -> Decide:
    """A command about a patient as they are when it is recorded, not when it was drawn."""

    def decide(fold: Fold) -> Action:
        patient = patient_of(fold, record)
        if patient is None:
            raise FirstwaveError("That record has been taken back.")
        return command(patient)

    return decide
