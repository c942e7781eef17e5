"""What only a browser can show: pixels, installing, tabs, Back and the wake lock."""

import pytest
import zxingcpp

from shared_models.access.jobs import Job
from shared_models.access.links import read_link
from tests.support.browser import PHONE, TABLET
from tests.support.servers import eventually

NO_FAST_RENDERER = "delete window.ImageDecoder"
COUNT_WAKE_LOCKS = """
  window.locks = 0;
  // As WebKit does, the first is refused with no tap.
  navigator.wakeLock.request = async () => {
    if (!window.wasTapped) throw new DOMException("", "NotAllowedError");
    return locks++, { release: () => locks-- };
  };
  addEventListener("pointerdown", () => (window.wasTapped = true), true);
"""
AS_AN_IPAD = """
  Object.defineProperty(navigator, "maxTouchPoints", { value: 5 });
  navigator.audioSession = { type: "auto" };
  navigator.clipboard.writeText = async (text) => {
    if (window.event?.type !== "click") throw new DOMException("", "NotAllowedError");
    window.copied = text;
  };
  Object.defineProperty(document, "wasDiscarded", { value: true });
  const push = history.pushState.bind(history);
  window.pushes = 0;
  history.pushState = (...entry) => (pushes++, push(...entry));
"""


def white_dots(tab, name):
    """Inside a button, clear of its rounded corners."""
    box = tab.button(name).bounding_box()
    x, y = box["x"] + 16, box["y"] + 16
    inside = tab.picture().crop((x, y, x + box["width"] - 32, y + box["height"] - 32))
    return sum(inside.convert("L").histogram()[230:])


@pytest.mark.parametrize("renderer", ["skwasm", "canvaskit"])
@pytest.mark.pixels
def test_text_is_really_drawn_with_no_signal(device, server, scene, renderer):
    browser = device(PHONE)
    if renderer == "canvaskit":
        browser.context.add_init_script(NO_FAST_RENDERER)
    phone = browser.open(scene.link(server.url, "triage"))
    phone.kept_for_offline()
    browser.context.set_offline(True)
    phone.page.reload()
    phone.started()
    assert any(url.endswith(f"{renderer}.wasm") for url in browser.requests)
    # A longer word leaves more ink, which a blank button or a plain block would not show.
    eventually(lambda: white_dots(phone, "Immediate") > white_dots(phone, "Minor") > 400)


@pytest.mark.pixels
def test_an_incident_opens_in_two_taps_offline_and_its_qr_code_scans(device, server):
    browser = device(PHONE)
    phone = browser.open(server.link("Open"))
    phone.sees("Enrolled as Agency device")
    phone.kept_for_offline()
    session = browser.context.new_cdp_session(phone.page)
    assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []

    browser.context.set_offline(True)
    phone.tap("Open an incident", "Real incident")
    phone.sees("Sample plan: hospital figures may be out of date.")
    phone.tap("Immediate", "Invite", "Treatment$")
    phone.sees("QR code that joins as Treatment")

    def codes():
        shown = (code.text for code in zxingcpp.read_barcodes(phone.picture()))
        return [url for url in shown if read_link(url).job is Job.TREATMENT]

    (url,) = eventually(codes)

    other = device(PHONE).open(url)
    other.sees("The county cannot see this yet")
    other.type("Tag number", "B1")
    other.tap("Receive into")
    browser.context.set_offline(False)
    other.sees("All sent to County")
    phone.tap("Close", "Menu", "Coordinating facility")
    phone.sees("Immediate: 1. 1 reported, 1 tracked.")


def test_two_tabs_share_one_stream_and_lose_nothing(device, server, scene):
    browser = device(PHONE)
    first = browser.open(scene.link(server.url, "triage"))
    second = browser.open(server.url)
    for tab in (first, second, first, second):
        tab.page.bring_to_front()
        tab.tap("Minor")
    second.sees("Minor, 4 by me")
    eventually(lambda: scene.sheet["total"] == 4)
    scene.command.sync()
    numbers = [
        event.number for event in scene.command.fold.events.values() if event.id != scene.log
    ]
    assert sorted(numbers) == [1, 2, 3, 4]


def test_back_the_wake_lock_sound_and_copying_as_a_tablet_allows_them(device, server, scene):
    browser = device(TABLET)
    browser.context.add_init_script(COUNT_WAKE_LOCKS + AS_AN_IPAD)
    tablet = browser.open(scene.link(server.url, "transportation"))
    assert tablet.python().evaluate("navigator.maxTouchPoints") == 5
    assert tablet.page.evaluate("navigator.audioSession.type") == "playback"
    tablet.sees("The browser had put this tab to sleep")
    tablet.sees("This screen may go to sleep")
    tablet.tap("Menu")
    tablet.page.wait_for_function("() => locks === 1")

    tablet.tap("Invite", "Copy link")
    tablet.lacks("The link is copied")
    tablet.tap("Tap here to copy")
    tablet.sees("The link is copied")
    assert read_link(tablet.page.evaluate("copied")).incident == scene.log

    pushes = tablet.page.evaluate("pushes")
    tablet.page.go_back()
    tablet.sees("Your job")
    tablet.page.go_back()
    tablet.lacks("Your job")
    assert tablet.page.evaluate("pushes") == pushes, "Chrome skips a page that pushes after Back"
    tablet.lacks("This screen may go to sleep")

    tablet.page.goto(scene.link(server.url, "triage"))
    tablet.sees("My last patients")
    tablet.page.wait_for_function("() => locks === 0 && navigator.audioSession.type === 'auto'")
    tablet.tap("Menu", "Coordinating facility")
    tablet.page.wait_for_function("() => locks === 1")


def test_the_apis_documentation_loads_with_no_internet(device, server):
    browser = device(TABLET)
    page = browser.context.new_page()
    page.goto(f"{server.url}/docs")
    page.get_by_text("/api/v1/logs/{log}/sync").first.wait_for()
    assert {url.startswith((server.url, "data:")) for url in browser.requests} == {True}
