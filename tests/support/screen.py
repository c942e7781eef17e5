"""The app under plain Python, worked by accessible names as `browser.py` works it in Chromium.

Flet's components, hooks and session are the real ones. Nothing is laid out or painted.
A `County` makes each of these. Every step returns once it is stored, sent and drawn.
"""

import asyncio
import base64
import contextlib
import contextvars
import json
import zoneinfo
from pathlib import Path
from unittest import mock

import flet as ft
import flet_map
import msgpack
from flet.controls.context import _context_page
from flet.messaging.connection import Connection
from flet.messaging.protocol import MessageAction, configure_encode_object_for_msgpack
from flet.messaging.session import Session
from flet.pubsub.pubsub_hub import PubSubHub

from field_app.device.device import Device
from field_app.device.ports import Ports
from field_app.shell import lifecycle
from field_app.shell.root import JOBS, Root
from field_app.ui import fallback_fonts, navigation
from field_app.ui.app import App
from field_app.ui.components import Signal
from field_app.ui.double_taps import taps
from field_app.ui.host import PageStart, ServerInfo
from field_app.ui.metrics import Metrics, metrics
from field_app.ui.theme import dress
from shared_models.access.jobs import Job
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.patient import patient_tagged
from sync_server import system
from sync_server.cli.paper import print_fonts
from tests.support import controls
from tests.support.devices import MemoryStorage

BASE = "https://firstwave.test/"
PHONE, TABLET, DESKTOP = (360, 740), (1024, 768), (1920, 1080)
SMALLEST, SIDEWAYS = (320, 480), (844, 340)

_PATIENCE_S = 12
"""Of the loop's time, which is skipped. It outlasts the app's retries and polls."""

_device_metrics = contextvars.ContextVar("metrics")


class Screen:
    """One device. `app` is its `App`, `host` its page, and `storage` its IndexedDB."""

    def __init__(
        self, county, network, size, link, *, clock_error_ms=0, text_scale=1, offline=False, page=()
    ):
        self.county = county
        self.size = size
        self.storage = MemoryStorage()
        self.clock_error_ms = clock_error_ms
        """How far ahead its own clock is. As in life, it corrects for this once it is online."""
        self._network = network
        self.page = {"text_scale": text_scale, **dict(page)}
        """What the browser tells of itself at each start."""
        if offline:
            network.cut()
        self._start(link, place="")

    # What a person does

    def tap(self, *starts):
        """Each is the beginning of a button's name. One that ends in $ is the whole name."""
        for start in starts:
            self.press(self.button(start))

    def press(self, button):
        taps.finger_down(again=False)
        self._send(button.control, "click")
        self.county.wait()

    def double_tap(self, start):
        """Both halves land before the first is drawn."""
        button = self.button(start)

        async def twice():
            for again in (False, True):
                taps.finger_down(again=again)
                self._send(button.control, "click")
                await asyncio.sleep(0)

        self._run(twice())
        self.county.wait()

    def tap_map(self, position):
        (drawn,) = controls.of_kind(self.root, flet_map.Map)
        dot = {"x": 0, "y": 0}
        taps.finger_down(again=False)
        self._send(
            drawn, "tap", {"k": "touch", "l": dot, "g": dot, "coordinates": position._asdict()}
        )
        self.county.wait()

    def type(self, start, text):
        """In place of what the field held."""
        field = self.field(start).control
        self._context.run(self._session.apply_patch, field._i, {"value": text})
        self._send(field, "change", text)
        self.county.wait()

    def type_ahead(self, start, text):
        """Key by key, each landing while the app is still drawing the one before."""
        field = self.field(start).control._i

        async def keys():
            for letter in text:
                typed = self._session.index[field].value + letter
                self._session.apply_patch(field, {"value": typed})
                await asyncio.sleep(0.01)
                self._send(self._session.index[field], "change", typed)
                await asyncio.sleep(0)

        self._run(keys())
        self.county.wait()

    def enter(self, start):
        field = self.field(start).control
        taps.finger_down(again=False)
        self._send(field, "submit", field.value)
        self.county.wait()

    def scan(self, text):
        self.hear("scan", text)

    def back(self):
        self.hear("back")

    def resize(self, size):
        self.county.settle()
        if size == self.size:
            return
        self.size = size
        frame = next(
            control
            for control in controls.shown(self.root)
            if getattr(control, "on_size_change", None)
        )
        self._send(frame, "size_change", {"w": size[0], "h": size[1]})
        self.county.wait()

    def choose_file(self, tap, path):
        content = base64.b64encode(Path(path).read_bytes()).decode()
        self.host.answers["file"] = json.dumps({"name": Path(path).name, "base64": content})
        self.tap(tap)

    def download(self, tap):
        """The file's name and content."""
        before = len(self.host.told("download"))
        self.tap(tap)
        file = json.loads(self.until(lambda: self.host.told("download")[before:])[0])
        return file["name"], base64.b64decode(file["base64"])

    def go(self, log, job=None):
        """Straight to a job, with the rights that this device has."""
        self._run(navigation.go(self.app, log, job and Job(job)))
        self.county.wait()

    # What happens to the device

    def go_offline(self):
        self.county.settle()
        self._network.cut()
        self.hear("signal", "")

    def go_online(self):
        self._network.restore()
        self.hear("signal", "on")

    def slow_down(self, seconds):
        """Each call to the server takes this long, so that a tap can come before the answer."""
        self._network.delay_s = seconds

    def reload(self):
        """The app starts afresh from what it has stored."""
        self.close()
        self._start("", place=self.host.told("remember")[-1] if self.app.log else "")

    def close(self):
        async def stop():
            self._running.cancel()
            # A redraw of the link's state may still be due.
            self.app.ticker = Signal()
            self._session.close()
            await self.app.device.stop()

        self.county.settle()
        self._run(stop())
        self.county.screens.remove(self)

    def redraw(self):
        self._context.run(self.app.redraw)

    def say(self, words):
        async def say():
            self.app.say(words)

        self._run(say())

    def hear(self, kind, text=""):
        """A message from the page. `field_app/shell/lifecycle.py` lists them."""
        self.county.settle()
        self.host.messages.put_nowait((kind, text))
        self.county.wait()

    # What it shows

    def sees(self, *phrases):
        """Each is part of a text or a name, spoken or printed."""
        for phrase in phrases:
            self.until(lambda phrase=phrase: self.shows(phrase), f"{phrase!r} is not shown")

    def lacks(self, *phrases):
        for phrase in phrases:
            assert not self.shows(phrase), f"{phrase!r} is shown:\n{self.words()}"

    def shows(self, phrase):
        names = [node.name for node in self.nodes()]
        return any(phrase in words for words in (*names, *controls.printed(self.root)))

    def words(self):
        """All that a screen reader would say, a line each."""
        return "\n".join(map(str, self.nodes()))

    def buttons(self):
        return [node.name for node in self.nodes("button")]

    def fields(self):
        """What each holds, by its label."""
        return {node.name: node.control.value for node in self.nodes("field")}

    def button(self, start):
        return self._find("button", start)

    def field(self, start):
        return self._find("field", start)

    def value(self, start):
        return self.field(start).control.value

    def nodes(self, role=None):
        self.county.settle()
        self.county.sheets_read.update(
            controls.full_name(sheet.component) for sheet in self.app.sheets[-1:]
        )
        return [node for node in controls.spoken(self.root) if role in (None, node.role)]

    def until(self, check, complaint="it never became true"):
        """The first true value of `check`, as time passes."""
        self.county.settle()
        deadline_s = self.county.loop.time() + _PATIENCE_S
        while not (value := check()):
            assert self.county.loop.time() < deadline_s, f"{complaint}:\n{self.words()}"
            self.county.wait()
        return value

    @property
    def root(self):
        return self._session.page.views[0]

    # What it holds

    @property
    def fold(self):
        self.county.settle()
        return self.app.fold

    @property
    def worksheet(self):
        return worksheet_of(self.fold)

    def patient(self, tag):
        return patient_tagged(self.fold, tag)

    def _find(self, role, start):
        def is_named(node):
            name = node.name.strip()
            return name == start[:-1] if start.endswith("$") else name.startswith(start)

        return self.until(
            lambda: next(filter(is_named, self.nodes(role)), None), f"no {role} is {start!r}"
        )

    def _start(self, link, place):
        self.host = Host(self.county.plan, link, place, self.page)
        ports = Ports(
            storage=self.storage,
            network=self._network,
            now_ms=lambda: system.now_ms() + self.clock_error_ms,
            new_id=system.new_id,
            tell_tabs=lambda text: None,
            home=(BASE.rstrip("/"),),
        )
        self._session = Session(_Connection(self.county))
        page = self._session.page
        self._context = contextvars.Context()
        self._context.run(_context_page.set, page)
        self._context.run(_device_metrics.set, Metrics())

        async def start():
            self.app = App(Device(ports), self.host, JOBS, *self.size)
            _pack(self._session.get_page_patch())
            dress(page)
            self._running = asyncio.create_task(
                lifecycle.run(self.app, lambda: page.render(Root, self.app))
            )
            self._running.add_done_callback(lambda task: task.cancelled() or task.result())

        self._run(start())
        self.county.screens.append(self)
        self.county.wait()

    def _run(self, work):
        return self.county.run(work, self._context.copy())

    def _send(self, control, event, data=None):
        handling = self._session.dispatch_event(control._i, event, data)
        self._handling = self.county.loop.create_task(handling, context=self._context.copy())


class Host:
    """The page. `answers` holds what the next "photo", "position" or "file" will be."""

    def __init__(self, plan, link, place, page):
        self.start = PageStart(
            base=BASE,
            runtime=f"{BASE}runtime/",
            site=ServerInfo(version=system.VERSION, public_url="", plan=plan),
            link=link,
            place=place,
            **{"can_copy": True, "reopens_offline": True, **page},
        )
        self.messages = asyncio.Queue()
        self.answers = {}
        self._told = []

    def told(self, kind):
        """The text of each "chime", "copy", "download" or other request so far."""
        return [text for told_kind, text in self._told if told_kind == kind]

    def tell(self, kind, text=""):
        self._told.append((kind, text))

    async def ask(self, kind, text=""):
        self.tell(kind, text)
        return self.answers.pop(kind, "copied" if kind == "copy" else "")

    async def load_paperwork(self):
        return print_fonts()

    def local_time(self, time_ms, zone):
        return system.local_time(time_ms, zone)

    def zone_named(self, name):
        return next(
            (
                timezone
                for timezone in zoneinfo.available_timezones()
                if timezone.lower() == name.lower()
            ),
            "",
        )


class _Connection(Connection):
    def __init__(self, county):
        super().__init__()
        self._faults = county.faults
        self.loop = county.loop
        self.pubsubhub = PubSubHub(county.loop)

    def send_message(self, message):
        if message.action is MessageAction.SESSION_CRASHED:
            self._faults.append(message.body.message)
        _pack(message.body)


def _pack(body):
    """Flet notes what it has sent as it encodes it, and its next patch depends on that."""
    msgpack.packb(body, default=configure_encode_object_for_msgpack(ft.BaseControl))


@contextlib.contextmanager
def metrics_by_device():
    """The app keeps one screen's measures in a global, and here many screens share a process."""

    def shared(name):
        return property(
            lambda _: getattr(_device_metrics.get(), name),
            lambda _, value: setattr(_device_metrics.get(), name, value),
        )

    by_device = type("ByDevice", (Metrics,), {name: shared(name) for name in vars(metrics)})
    metrics.__class__ = by_device
    try:
        with mock.patch.object(fallback_fonts, "are_needed", fallback_fonts.Draft(False)):
            yield
    finally:
        metrics.__class__ = Metrics
