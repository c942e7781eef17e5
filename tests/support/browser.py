"""The app in real Chromium, worked by accessible names as a person would work it by eye."""

import contextlib
import io
import re
import shutil
import time

from PIL import Image
from playwright.sync_api import Error, expect

from tests.support.network import HOST
from tests.support.servers import eventually

PHONE, TABLET, DESKTOP = (360, 740), (1024, 768), (1920, 1080)

_START_MS = 120_000
_WAIT_MS = 30_000
_DOUBLE_TAP_MS = 360
_SETTLING_ROUNDS_MAX = 5
"""A live incident may never hold still."""


class Browser:
    """One device: a Chromium process with a profile on disk, which outlasts a restart."""

    def __init__(
        self, playwright, profile, size, *, trusts=None, signal=None, dark=False, flags=(), scale=1
    ):
        self._playwright = playwright
        self.profile = profile
        self._options = {
            "executable_path": shutil.which("chromium"),
            "viewport": {"width": size[0], "height": size[1]},
            "device_scale_factor": scale,
            "locale": "en-US",
            "color_scheme": "dark" if dark else "light",
            "args": [
                f"--host-resolver-rules=MAP {HOST} 127.0.0.1{f':{signal.port}' if signal else ''},"
                "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--no-proxy-server",
                *flags,
                *(
                    [f"--ignore-certificate-errors-spki-list={trusts.fingerprint}"]
                    if trusts
                    else []
                ),
            ],
        }
        self.requests = []
        self.faults = []
        self._start()

    def open(self, url):
        return Tab(self.context.new_page(), self.faults).visit(url)

    def restart(self):
        self.close()
        self._start()

    def close(self):
        self.context.close()

    def _start(self):
        chromium = self._playwright.chromium
        self.context = chromium.launch_persistent_context(self.profile, **self._options)
        self.context.set_default_timeout(_WAIT_MS)
        self.context.on("request", lambda request: self.requests.append(request.url))


class Tab:
    def __init__(self, page, faults):
        self.page = page
        self._tapped_s = 0
        self._is_settled = True
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: _note_fault(message.text, faults))

    def visit(self, url):
        self.page.goto(url)
        return self.started()

    def started(self):
        self.page.wait_for_selector("#splash-retry[hidden]", state="detached", timeout=_START_MS)
        assert self.page.locator("#splash").count() == 0, "the app could not start"
        switch = self.page.wait_for_selector("flt-semantics-placeholder", state="attached")
        switch.evaluate("element => element.click()")
        self.page.wait_for_selector("flt-semantics[role=button]", state="attached")
        return self

    def button(self, start):
        """A name that ends in $ is the whole name."""
        return self.page.get_by_role("button", name=_beginning(start)).first

    def tap(self, *starts):
        """Each is the beginning of a button's name."""
        for start in starts:
            self._no_double_tap()
            self.settle()
            with self._showing_screen():
                self.button(start).click()
            self._tapped_s, self._is_settled = time.monotonic(), False

    def settle(self):
        """Until the last tap is stored and drawn. What waits on the server needs `sees`.

        Without this, a busy machine would find the next button on the sheet that is closing.
        """
        if self._is_settled or not self.page.locator("flt-semantics").count():
            return
        self._no_double_tap()
        for _ in range(_SETTLING_ROUNDS_MAX):
            before = self.page.evaluate(_SCREEN)
            for python in (
                worker for worker in self.page.workers if worker.url.endswith("/worker.js")
            ):
                # A tap may leave the page, and its worker then ends.
                with contextlib.suppress(Error):
                    python.evaluate(_WORK_DONE)
            self.page.evaluate(_FRAMES)
            if self.page.evaluate(_SCREEN) == before:
                break
        self._is_settled = True

    def double_tap(self, start):
        self.settle()
        self.page.wait_for_timeout(_DOUBLE_TAP_MS)
        box = self.button(start).bounding_box()
        spot = (box["x"] + box["width"] * 0.7, box["y"] + box["height"] / 2)
        # Each carries its own time, so that a slow machine cannot stretch the gap.
        session, now_s = self.page.context.new_cdp_session(self.page), time.time()
        for gap_s in (0, 0.2):
            for kind in ("mousePressed", "mouseReleased"):
                press = {
                    "type": kind,
                    "x": spot[0],
                    "y": spot[1],
                    "button": "left",
                    "clickCount": 1,
                }
                session.send("Input.dispatchMouseEvent", {**press, "timestamp": now_s + gap_s})
            self.page.wait_for_timeout(200)

    def field(self, start):
        return self.page.get_by_role("textbox", name=_beginning(start)).first

    def type(self, start, text):
        self.settle()
        field = self.field(start)

        def has_focus():
            # A field that had to be scrolled to may still have been moving under the click.
            field.click()
            # Flutter takes the keyboard a frame or two after the browser gives the focus.
            self.page.evaluate(_FRAMES)
            return field.evaluate("element => element === document.activeElement")

        eventually(has_focus)
        self.page.keyboard.press("Control+A")
        self.page.keyboard.type(text, delay=15)

    def sees(self, words):
        expect(self._saying(words).first).to_be_attached(timeout=_WAIT_MS)

    def lacks(self, words):
        self.settle()
        expect(self._saying(words)).to_have_count(0, timeout=_WAIT_MS)

    def choose_file(self, tap, path):
        with self.page.expect_file_chooser() as opened:
            self.tap(tap)
        opened.value.set_files(path)

    def download(self, tap):
        with self.page.expect_download(timeout=_START_MS) as started:
            self.tap(tap)
        return started.value.path()

    def stored(self):
        """All that is in IndexedDB, as text."""
        self.settle()
        return self.page.evaluate(_READ_STORAGE)

    def words(self):
        return self.page.locator("flt-semantics-host").aria_snapshot()

    def resize(self, size):
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self._tapped_s, self._is_settled = time.monotonic(), False

    def picture(self):
        self.settle()
        self.page.evaluate(_FRAMES)
        return Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")

    def python(self):
        return next(worker for worker in self.page.workers if worker.url.endswith("/worker.js"))

    def kept_for_offline(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => true)")

    @contextlib.contextmanager
    def _showing_screen(self):
        try:
            yield
        except Error as error:
            error.add_note(f"On screen:\n{self.page.evaluate(_SCREEN)}")
            raise

    def _no_double_tap(self):
        """The app ignores the second half of one, and no person means two things that fast."""
        self.page.wait_for_timeout(
            max(_DOUBLE_TAP_MS - (time.monotonic() - self._tapped_s) * 1000, 0)
        )

    def _saying(self, words):
        pattern = re.compile(re.escape(words).replace("/", r"\/"))
        host = self.page.locator("flt-semantics-host")
        return host.get_by_text(pattern).or_(host.get_by_label(pattern))


_READ_STORAGE = """async () => {
  const result = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const database = await result(indexedDB.open("firstwave"));
  const read = (name) => result(database.transaction(name).objectStore(name).getAll());
  return (await Promise.all([...database.objectStoreNames].map(read))).join();
}"""
_SCREEN = 'document.querySelector("flt-semantics-host")?.textContent'
# A read of every store ends only after each earlier write has.
_WORK_DONE = """async () => {
  const turns = async () => {
    for (let turn = 0; turn < 4; turn++) await new Promise((resolve) => setTimeout(resolve));
  };
  const result = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const database = await result(indexedDB.open("firstwave"));
  const names = [...database.objectStoreNames];
  for (let write = 0; write < 2; write++) {
    await turns();
    await result(database.transaction(names).objectStore(names[0]).get(""));
  }
  database.close();
  await turns();
}"""
_FRAMES = """async () => {
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
}"""


def _beginning(start):
    end = r"\s*$" if start.endswith("$") else ""
    return re.compile(rf"^\s*{re.escape(start.rstrip('$'))}{end}".replace("/", r"\/"))


def _note_fault(text, faults):
    if "Traceback" in text or "Content Security Policy" in text or "Exception" in text:
        faults.append(text)
