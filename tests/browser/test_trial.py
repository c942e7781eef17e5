"""The check of a device. What only a phone does is faked here, by removing or replacing an API."""

import json
import re
import time
from contextlib import closing

import pytest
from playwright.sync_api import expect

from sync_server.system import VERSION
from tests.support.browser import PHONE, Browser
from tests.support.camera import Camera
from tests.support.network import HOST, Signal

DOUBLE_TAP_S = 0.36
IPHONE = """Object.defineProperty(navigator, "userAgent", { value: "Mozilla/5.0 (iPhone)" });
delete window.SyncManager; delete window.PushManager; delete window.Notification;"""
IOS_15 = f"""{IPHONE}
delete AbortSignal.timeout; delete window.structuredClone; delete window.BroadcastChannel;
delete Array.prototype.at; delete Array.prototype.findLast; delete Object.hasOwn;
for (const name of ["permissions", "storage", "wakeLock", "userActivation", "locks"]) {{
  delete Navigator.prototype[name];
}}
window.FormData = class {{}};"""
LOCAL_NETWORK = """const query = navigator.permissions.query.bind(navigator.permissions);
navigator.permissions.query = async (asked) =>
  asked.name.startsWith("local-network") ? { state: localStorage.permission } : query(asked);"""
# As WebKit does, it gives nothing once the tap's own handler has returned.
WAKE_LOCK = """navigator.wakeLock.request = async () => {
  if (window.refuses || window.event?.type !== "click") {
    throw new DOMException("", "NotAllowedError");
  }
  return (window.lock = { release: () => (lock.released = true) });
};"""
SPEAKER = """navigator.audioSession = { type: "auto" };
window.notes = [];
OscillatorNode.prototype.start = () => notes.push(navigator.audioSession.type);
OscillatorNode.prototype.stop = () => {};"""
STORE = """async ([profile, unsent]) => {
  const opening = indexedDB.open("firstwave", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("settings").put(JSON.stringify(profile), "profile");
    const table = opening.result.createObjectStore("unsent");
    for (let number = 0; number < unsent; number++) table.put(String(number), `log/${number}`);
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  opening.result.close();
}"""
KEEP = """navigator.serviceWorker.register("service-worker.js?renderer=skwasm")
  .then(() => navigator.serviceWorker.ready).then(() => true)"""


class Trial:
    def __init__(self, page):
        self.page = page
        self._tapped_s = 0

    def tap(self, *names):
        for name in names:
            time.sleep(max(self._tapped_s + DOUBLE_TAP_S - time.monotonic(), 0))
            self.page.get_by_role("button", name=name, exact=True).click()
            self._tapped_s = time.monotonic()

    def double_tap(self, name):
        """Both halves are in one turn, so that a slow machine cannot stretch the gap."""
        time.sleep(DOUBLE_TAP_S)
        self.page.get_by_role("button", name=name).evaluate("""(first) => {
            first.click();
            document.querySelector(".open button").click();
        }""")
        self._tapped_s = time.monotonic()

    def row(self, title):
        heading = self.page.get_by_role("heading", name=re.compile(rf"^(\d\. )?{title}\b"))
        return self.page.get_by_role("listitem").filter(has=heading)

    def shows(self, title, words):
        expect(self.row(title)).to_contain_text(words, timeout=30_000)

    def reports(self, *lines):
        for line in lines:
            found = re.compile(f"^{line}", re.MULTILINE)
            expect(self.page.get_by_label("Report")).to_have_value(found, timeout=30_000)
        return self.page.get_by_label("Report").input_value()

    def started(self, at, **changed):
        """Stands in for the app's page, which writes this at each start."""
        start = {"at": at, "padMs": 400, "appMs": 2600, "wasOffline": True, "wasNewSession": True}
        text = json.dumps(start | changed)
        self.page.evaluate("text => localStorage.setItem('firstwave start', text)", text)


@pytest.fixture(scope="module")
def camera(tmp_path_factory):
    return Camera(tmp_path_factory.mktemp("camera") / "camera.y4m")


@pytest.fixture(scope="module")
def browser(playwright, tmp_path_factory, camera):
    profile = tmp_path_factory.mktemp("profile")
    with closing(Browser(playwright, profile, PHONE, flags=camera.flags, scale=0.25)) as started:
        yield started


@pytest.fixture
def signal(server):
    """Its port is new, so each test has an origin and storage of its own."""
    with closing(Signal(server.port)) as relay:
        yield relay


@pytest.fixture
def visit(browser, signal):
    pages, faults = [], []

    def open_page(fakes="", host="127.0.0.1"):
        pages.append(page := browser.context.new_page())
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.add_init_script(fakes)
        page.goto(f"http://{host}:{signal.port}/ready")
        return Trial(page)

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def test_a_printed_tag_is_read_live_and_the_report_is_copied_without_it(visit, camera, tags):
    trial = visit()
    trial.page.context.grant_permissions(["clipboard-read", "clipboard-write", "camera"])
    trial.tap("Test the camera")
    trial.page.wait_for_function("() => document.querySelector('video')?.currentTime > 0.5")
    trial.reports("Read a tag: Not done")
    trial.page.evaluate("window.stream = document.querySelector('video').srcObject")
    tag, view = tags[0]
    camera.show(view)
    trial.reports("Read a tag: Ready. Read live in", "Camera: Ready", "Clock: Ready")
    assert not trial.page.evaluate("stream.active")

    trial.tap("Skip this step", "Copy the report")
    expect(trial.page.get_by_text("The report is copied.")).to_be_visible()
    copied = trial.page.evaluate("navigator.clipboard.readText()")
    trial.page.context.clear_permissions()
    assert copied == trial.reports("Sound: Skipped", "Speed: Not done", "Screen off: Ready")
    assert f"Firstwave {VERSION}" in copied
    assert "Chrome/" in copied
    assert tag not in copied + trial.page.evaluate("JSON.stringify(localStorage)")


def test_over_plain_http_a_photo_is_read_and_the_report_still_copies(visit, tags, tmp_path):
    trial = visit(host=HOST)
    trial.reports("Connection: Look at this. Plain HTTP", "Browser: Ready", "Local network: Ready")
    tags[0][1].save(tmp_path / "tag.jpg")
    tags[0][1].point(lambda _: 200).save(tmp_path / "wall.jpg")
    for name, words in (("wall", "No code was found"), ("tag", "A photo of the tag was read")):
        with trial.page.expect_file_chooser() as opened:
            trial.tap("Take a photo")
        opened.value.set_files(tmp_path / f"{name}.jpg")
        trial.shows("Read a tag", words)
    trial.tap("Copy the report")
    expect(trial.page.get_by_text("The report is copied.")).to_be_visible()


def test_a_refused_camera_is_named_and_a_refused_copy_leaves_the_report_selected(visit):
    trial = visit("""const refuse = async () => { throw new DOMException("", "NotAllowedError"); };
        navigator.mediaDevices.getUserMedia = navigator.clipboard.writeText = refuse;
        document.execCommand = () => false;""")
    trial.tap("Test the camera", "No photo works")
    trial.reports("Read a tag: Look at this. The camera is not allowed. No photo was read")
    expect(trial.page.get_by_text("Checking.")).to_have_count(0)
    trial.tap("Copy the report")
    expect(trial.page.get_by_role("status").last).to_contain_text("would not copy")
    assert trial.page.evaluate("getSelection().toString()") == trial.reports()


def test_an_iphone_is_asked_again_in_silent_mode_and_a_step_can_be_redone(visit):
    trial = visit(IPHONE + SPEAKER)
    trial.tap("Do it now: Sound")
    trial.double_tap("Play the chime")
    trial.tap("Yes, I heard it")
    trial.shows("Sound", "turn Silent Mode on")
    trial.tap("Play the chime", "No, I did not")
    trial.reports("Sound: Look at this. Heard, but not in Silent Mode")
    assert trial.page.evaluate("[notes, navigator.audioSession.type]") == [["playback"] * 8, "auto"]

    trial.tap("Do it again: Sound", "Keep the last result")
    trial.reports("Sound: Look at this")
    trial.tap("Do it again: Sound", *("Play the chime", "Yes, I heard it") * 2)
    trial.reports("Sound: Ready. Heard, also in Silent Mode")
    trial.tap("Clear the trial")
    trial.page.reload()
    trial.reports("Sound: Not done")


def test_the_screen_must_stay_on_untouched_with_a_lock_asked_for_in_the_tap(visit):
    trial = visit(WAKE_LOCK)
    page, again = trial.page, ("Do it again: Screen stays on", "Keep the screen on")
    page.evaluate("""() => {
        const now = performance.now.bind(performance);
        window.aheadS = 0;
        performance.now = () => now() + aheadS * 1000;
    }""")
    trial.tap("Do it now: Screen stays on", "Keep the screen on")
    page.evaluate("aheadS += 30")
    page.get_by_text("Put the device down").click()
    page.evaluate("aheadS += 20")
    expect(page.locator(".count")).to_have_text(re.compile(r"^2\d$"))
    page.evaluate("aheadS += 25")
    trial.reports("Screen stays on: Ready")
    assert page.evaluate("lock.released")

    trial.tap(*again)
    page.evaluate("lock.onrelease()")
    trial.reports("Screen stays on: Look at this. The screen went off")
    page.evaluate("window.refuses = true")
    trial.tap(*again)
    trial.reports("Screen stays on: Look at this. The browser refused")


def test_a_restart_passes_only_on_a_new_offline_start_and_the_trial_outlasts_it(
    visit, browser, signal
):
    trial = visit()
    trial.tap("Skip this step", "Do it now: Restart offline", "Begin the restart")
    expect(trial.row("Restart offline").get_by_role("link", name="Open Firstwave")).to_be_visible()
    trial.tap("Do it now: Speed", "Measure the speed")
    trial.reports(r"Speed: Note. No start has been timed. A save takes \d+ ms")

    trial.page.evaluate(KEEP)
    trial.started(5)
    trial.tap("Do it now: Restart offline", "Begin the restart")
    trial.shows("Restart offline", "Turn airplane mode on")
    for changed, words in (
        ({"wasOffline": False}, "the server still answered"),
        ({"wasNewSession": False}, "only reloaded"),
    ):
        trial.started(6, **changed)
        trial.page.reload()
        trial.shows("Restart offline", words)

    signal.cut()
    trial.started(4, padMs=5100, appMs=9000)
    browser.restart()
    trial = visit()
    trial.reports("Restart offline: Ready", "Read a tag: Skipped", "Server: Look at this. Out of")
    expect(trial.row("Restart offline")).to_be_in_viewport()
    trial.tap("Do it again: Speed", "Measure the speed")
    trial.reports("Speed: Look at this. Last start offline: first keys in 5.1 s, full app in 9.0 s")
    trial.started(7, padMs=None, appMs=9000)
    trial.tap("Do it again: Speed", "Measure the speed")
    trial.reports("Speed: Ready. Last start offline: full app in 9.0 s")


def test_an_old_iphone_is_told_what_it_needs_and_that_it_still_records(visit):
    trial = visit(IOS_15)
    trial.shows("Browser", "needs Safari 16.4 or Chrome 112, or later. A joining link still opens")
    trial.tap("Do it now: Screen stays on", "Keep the screen on")
    report = trial.reports(
        "Server: Ready",
        "Screen off: Note. This browser sends only while",
        "Alerts: Note. This browser is alerted only while",
        "Screen stays on: Look at this. This browser cannot keep the screen on",
    )
    assert "refuses" not in report
    # Chromium parses these, and Safari before 16.4 drops the whole script.
    script = trial.page.locator("script[type=module]").text_content()
    assert not re.search(r"\(\?<[=!]|\bstatic \{", script)


def test_a_page_inside_another_app_is_not_taken_for_plain_http(visit):
    trial = visit("delete Navigator.prototype.serviceWorker;")
    report = trial.reports("Browser: Look at this. This page is inside", "Connection: Ready")
    assert "HTTP" not in report


def test_an_ios_tab_is_told_to_send_its_records_before_installing(visit):
    trial = visit(IPHONE)
    trial.shows("Storage", "its storage is separate from Safari's")
    assert "not sent" not in trial.row("Storage").inner_text()
    assert "firstwave" not in trial.page.evaluate(
        "indexedDB.databases().then((all) => all.map(({ name }) => name))"
    )
    trial.page.evaluate(STORE, [{}, 3])
    trial.tap("Check again")
    trial.shows("Storage", "3 records here are not sent")

    installed = visit(f"{IPHONE} navigator.standalone = true;")
    assert "Safari erases" not in installed.reports("Installed", "Storage: (Ready|Note)")


def test_other_servers_are_tried_after_a_tap_and_denied_is_told_from_offline(visit, server):
    with closing(Signal(server.port)) as laptop:
        address = f"http://127.0.0.1:{laptop.port}"
        trial = visit(LOCAL_NETWORK)
        profile = {
            "token": "f" * 32,
            "servers": [address],
            "learned_servers": [address, server.url],
        }
        trial.page.evaluate(STORE, [profile, 0])
        trial.page.evaluate("localStorage.permission = 'prompt'")
        trial.page.reload()
        trial.reports("Other server 1: Look at this. Not tried yet", "Local network: Note")
        assert laptop.carried["up"] == 0
        trial.tap("Check again")
        report = trial.reports("Other server 1: Ready", "Other server 2: Ready")
        trial.shows("Other server 1", address)
        assert not re.search(r"127\.0|ffff|Other server 3", report)

        laptop.cut()
        for permission, found in (("denied", ", and the local network is denied"), ("granted", "")):
            trial.page.evaluate("state => (localStorage.permission = state)", permission)
            trial.tap("Check again")
            trial.reports(rf"Other server 1: Look at this. No answer{found}\.$")
        trial.page.evaluate("Object.defineProperty(navigator, 'onLine', { value: false }), null")
        trial.tap("Check again")
        trial.reports("Other server 1: Look at this. No answer: this device is offline")


def test_with_site_data_blocked_the_page_says_so_and_still_leads_through_the_steps(visit):
    trial = visit("""for (const name of ["localStorage", "indexedDB"]) {
        const get = () => { throw new DOMException("", "SecurityError"); };
        Object.defineProperty(window, name, { get });
    }""")
    trial.tap("Skip this step", "Do it now: Speed", "Measure the speed")
    trial.reports(
        "Storage: Look at this. The browser refuses it",
        "Read a tag: Skipped",
        "Speed: Look at this. Nothing could be saved",
    )
