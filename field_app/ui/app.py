"""What every screen is given: a tab with its job and sheets, and the one way to record anything."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import flet as ft

from field_app.device.device import Device, Mark
from field_app.ui.components import Signal
from field_app.ui.host import Host
from field_app.ui.job import JobSetup
from field_app.ui.pad import PadEntry
from field_app.ui.scanning import OnScan
from field_app.ui.tab import Tab
from shared_models.access.jobs import Job
from shared_models.access.senders import check_sender
from shared_models.corrections.undo import Recorded, outcome_of_undo, recorded_earlier, take_back
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action
from shared_models.log.event import Event, read_event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.log.meanwhile import as_opened
from shared_models.patients.patient import Patient, patient_of
from shared_models.plans.plan import categories_under
from shared_models.triage.categories import Category

Decide = Callable[[Fold], Action]
Said = str | Callable[[], str]
"""A receipt's words. A function words them from the state that resulted."""

NOT_YET = "NOT SAVED YET."

_AFTER_KEY_S, _AFTER_ANSWER_S = 0.02, 0.08
"""Long enough for the answer to a tap to be drawn before anything else."""

_OVERTAKEN = "Someone else changed it while the form was open, so both are kept"

_logger = logging.getLogger("firstwave")


@dataclass(eq=False)
class Sheet:
    """Something open over the job's screen."""

    build: Callable[[], ft.Control]
    component: object
    opened: Mark
    on_scan: OnScan | None = None


@dataclass(frozen=True, eq=False)
class Receipt:
    """What became of the last tap."""

    text: str
    failed: bool = False
    undo: Recorded | None = None
    sheet: Sheet | None = None
    after_undo: Callable[[], object] | None = None
    log: str = ""
    """Where the undo goes, if that is not the log on screen."""
    cautions: tuple[str, ...] = ()
    """Why the tap waits for a second one."""
    what: str = ""


class _NeedsSecondTap(Exception):
    def __init__(self, cautions: tuple[str, ...]) -> None:
        self.cautions = cautions


class App(Tab):
    def __init__(
        self,
        device: Device,
        host: Host,
        jobs: Mapping[Job, JobSetup["App"]],
        width: float,
        height: float,
    ) -> None:
        super().__init__(device, host, width, height)
        self.jobs = jobs
        self.answer, self.answered = Signal(), Signal()
        """When triage has a new receipt: for its keys, and then for that. The rest follows."""
        self.job = Job.TRIAGE
        self.sheets: list[Sheet] = []
        self.receipt: Receipt | None = None
        self._submitting = self._undoing = False

    @property
    def setup(self) -> JobSetup["App"]:
        return self.jobs[self.job]

    @property
    def party(self) -> str:
        """For whom this screen speaks and acknowledges. Blank for most jobs."""
        if self.only_watches:
            return ""
        return self.setup.party(self) if self.setup.party else self.job.party

    @property
    def categories(self) -> tuple[Category, ...]:
        return categories_under(plan_of(self.fold))

    @property
    def on_scan(self) -> OnScan | None:
        return self.sheets[-1].on_scan if self.sheets else self.scanner.for_screen

    def hear_scans(self, on_scan: OnScan, *, in_sheet: bool = False) -> None:
        if not in_sheet:
            self.scanner.for_screen = on_scan
        elif self.sheets:
            self.sheets[-1].on_scan = on_scan

    def open(self, sheet: Callable[..., ft.Control], *arguments: object) -> None:
        """`sheet` is a component that takes this app, then `arguments`."""
        self.sheets.append(Sheet(lambda: sheet(self, *arguments), sheet, self.device.mark()))
        self.host.tell("hold_back", str(len(self.sheets)))
        self.redraw()

    def keep_receipt(self) -> None:
        """A tap that recorded something has opened a sheet, which would hide its Undo."""
        if self.receipt:
            self._show(self.receipt)

    def close(self) -> None:
        """A refusal goes with the sheet that it was about."""
        if not self.sheets:
            return
        closed, receipt = self.sheets.pop(), self.receipt
        if receipt and receipt.sheet is closed and receipt.failed and not receipt.undo:
            self.receipt = None
            if receipt.cautions:
                self.say("Not saved: that needed a second tap.", failed=True)
        self.redraw()

    def dismiss(self, sheet: Sheet | None) -> None:
        """After a wait, in which Back or a second tap may have closed it already."""
        if sheet is self.top_sheet:
            self.close()

    @property
    def top_sheet(self) -> Sheet | None:
        return self.sheets[-1] if self.sheets else None

    @property
    def asks_again(self) -> bool:
        """The last tap here is recorded only if it is repeated."""
        return bool(self.receipt and self.receipt.cautions and self.receipt.sheet is self.top_sheet)

    def say(self, text: str, *, failed: bool = False) -> None:
        self._show(Receipt(text, failed))

    def _show(self, receipt: Receipt) -> None:
        self.receipt = replace(receipt, sheet=self.top_sheet)
        if self.log and self.setup.opens_at_once and not self.sheets:
            self.answer.send()
            asyncio.get_running_loop().call_later(_AFTER_KEY_S, self.answered.send)
            asyncio.get_running_loop().call_later(_AFTER_ANSWER_S, self.redraw)
        else:
            self.redraw()

    def beat(self) -> None:
        """Tells the page that Python is alive, and whether a restart would lose records."""
        self.host.tell("beat", "unsaved" if self.device.store.failing else "")

    def warn_too(self, words: str) -> None:
        if self.receipt:
            self._show(replace(self.receipt, text=f"{words} {self.receipt.text}", failed=True))

    def undone_as(self, what: str) -> None:
        """For a receipt whose figures its Undo would make untrue."""
        if self.receipt:
            self.receipt = replace(self.receipt, what=what)

    def after_undo(self, then: Callable[[], object]) -> None:
        if self.receipt:
            self.receipt = replace(self.receipt, after_undo=then)

    async def attempt(self, work: Callable[[], Awaitable[object]]) -> None:
        try:
            await work()
        except FirstwaveError as refusal:
            self.say(refusal.message, failed=True)

    async def record(
        self,
        decide: Decide,
        said: Said,
        *,
        close: bool = False,
        log: str = "",
        opened: Mark | None = None,
    ) -> bool:
        """Store what `decide` makes of the incident as it is by then, and offer to undo it.

        For a form, `opened` marks what it could show. It replaces nothing that has come since.
        """
        sheet, overtaken = self.top_sheet, []

        def decide_as_seen(fold: Fold) -> Action:
            action = decide(fold)
            if opened is None:
                return action
            as_seen = as_opened(fold, action, self.device.heard_since(opened))
            overtaken.append(as_seen != action)
            return as_seen

        if (recorded := await self._store(decide_as_seen, log)) is None:
            return False
        if close and sheet in self.sheets:
            self.close()
        if not recorded.events:
            self.say("Nothing had changed.")
            return True
        what = said if isinstance(said, str) else said()
        remark = f". {_OVERTAKEN}" if any(overtaken) else ""
        self._show_stored(f"Saved: {what}{remark}", recorded, log, what)
        return True

    async def note(self, decide: Decide) -> None:
        """Store it with no receipt, so that the last tap keeps its Undo, or its second tap."""
        await self.attempt(lambda: self.device.record(self.log, decide, self.job.position))
        self.redraw()

    async def _store(
        self, decide: Decide, log: str, undo: Recorded | None = None
    ) -> Recorded | None:
        """None if it was refused, or waits for a second tap. `undo` stays on offer meanwhile."""
        confirmed = self.receipt.cautions if self.receipt and self.asks_again else ()

        def checked(fold: Fold) -> Action:
            action = decide(fold)
            check_sender(fold, self.identity.rights(log or self.log), action)
            if action.cautions and action.cautions != confirmed:
                raise _NeedsSecondTap(action.cautions)
            return action

        try:
            return await self.device.record(log or self.log, checked, self.job.position)
        except _NeedsSecondTap as asked:
            words = f"{NOT_YET} {' '.join(asked.cautions)} Tap again to confirm."
            self.host.tell("buzz")
            self._show(Receipt(words, True, undo, log=log, cautions=asked.cautions))
        except FirstwaveError as refusal:
            self.say(refusal.message, failed=True)
        except Exception:
            _logger.exception("Could not record")
            self.say("That was not recorded, through a fault in the app. Use paper.", failed=True)
        return None

    async def take_over_from_pad(self, entry: PadEntry) -> None:
        """Its receipt and Undo, unless a tap here has come first."""
        earlier = self.receipt
        await self.device.local_log(entry.log).loaded.wait()
        events = [read_event(text) for text in entry.events]
        is_held = entry.log == self.log and all(event.id in self.fold.events for event in events)
        if is_held and not self.sheets and self.receipt is earlier:
            recorded = replace(recorded_earlier(self.fold, events), is_fresh=True)
            self._show_stored(f"Saved: {entry.said}", recorded, "", entry.said)
            self.after_undo(lambda: self.pad.handed.set(entry.tag and f"{entry.log} {entry.tag}"))
        if entry.after_pause:
            self.warn_too("Taps from before the pause were saved too. Check your last patients.")

    def _show_stored(self, text: str, recorded: Recorded, log: str, what: str) -> None:
        failed = self.device.store.failing
        undo = recorded if recorded.can_be_undone else None
        self._show(
            Receipt(f"Not saved: {what}" if failed else text, failed, undo, log=log, what=what)
        )

    async def submit(self, decide: Decide, said: Said, log: str = "") -> bool:
        """Record the form on the open sheet, and close it."""
        return bool(self.sheets) and await self._finish(decide, said, log, self.sheets[-1].opened)

    async def _finish(self, decide: Decide, said: Said, log: str, opened: Mark | None) -> bool:
        """A second tap records nothing more."""
        if not self.sheets or self._submitting:
            return False
        self._submitting = True
        try:
            return await self.record(decide, said, close=True, log=log, opened=opened)
        finally:
            self._submitting = False

    async def act(self, decide: Decide, said: Said) -> bool:
        """A choice on a sheet that shows the incident as it is, and closes with it."""
        return await self._finish(decide, said, "", None)

    async def undo(self, receipt: Receipt) -> None:
        if receipt is not self.receipt or receipt.undo is None or self._undoing:
            return
        self._undoing = True
        try:
            undone = await self._take_back(receipt.undo, receipt.what, receipt.log)
        finally:
            self._undoing = False
        if undone and receipt.after_undo:
            receipt.after_undo()
            self.redraw()

    async def take_back(self, events: Sequence[Event[Fact]], what: str) -> None:
        """The same Undo, for a tap that is picked from a list or a history."""
        await self._take_back(recorded_earlier(self.fold, events), what, "")

    async def _take_back(self, recorded: Recorded, what: str, log: str) -> bool:
        own_receipt = recorded if recorded.is_fresh else None
        if self.receipt and self.receipt.cautions and self.receipt.what != what:
            # Two rows may raise the same caution, and a tap on one must not confirm the other.
            self.receipt = None
        undoing = await self._store(lambda fold: take_back(fold, recorded), log, own_receipt)
        if undoing is None:
            if self.receipt:
                self.receipt = replace(self.receipt, what=what)
            return False
        words = outcome_of_undo(self.fold_of(log or self.log), recorded, what)
        # An Undo of a receipt is final. One from a list may itself be a slip.
        self._show_stored(words, Recorded() if own_receipt else undoing, log, f"taking back {what}")
        return True


def about(record: str, command: Callable[[Patient], Action]) -> Decide:
    """A command about a patient as they are when it is recorded, not when it was drawn."""

    def decide(fold: Fold) -> Action:
        patient = patient_of(fold, record)
        if patient is None:
            raise FirstwaveError("That record has been deleted.")
        return command(patient)

    return decide


def outcome(app: App, record: str, words: Callable[[Patient], str]) -> Said:
    """A receipt about a patient as they are once it is recorded."""

    def said() -> str:
        patient = patient_of(app.fold, record)
        return words(patient) if patient else "the record is deleted"

    return said
