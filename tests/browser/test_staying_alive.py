"""The page's own keys at each start and when Python stops, and sending with the app closed."""

from playwright.sync_api import expect

from tests.support.scene import some
from tests.support.servers import eventually

# The watchdog counts its ticks, so a test can spend its seconds at once.
TICKS_BY_HAND = """{
  const [every, ticks] = [setInterval, []];
  window.setInterval = (work, ms) => (ms === 1000 && ticks.push(work), every(work, ms));
  window.pass = (seconds) => { while (seconds--) ticks.forEach((tick) => tick()); };
}"""
# While `held` is set, Python is not told to start.
HELD_START = """{
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.kind !== "start" || !sessionStorage.held) return post.call(this, message, ...rest);
    sessionStorage.held = "";
    window.release = () => post.call(this, message);
  };
}"""
HANGS_FOR = (
    "(ms) => void setTimeout(() => { for (const end = Date.now() + ms; Date.now() < end; ); })"
)


def pad_key(phone, name):
    return phone.page.locator("#pad").get_by_role("button", name=name)


def scan(phone, tag):
    phone.page.keyboard.type(f"{tag}\n")
    phone.sees(f"Saved: {tag}, new")
    phone.page.wait_for_function("(tag) => sessionStorage.tag?.endsWith(tag)", arg=tag)


def restarted_with_python_held(phone):
    phone.page.evaluate("sessionStorage.held = 'yes'")
    phone.page.reload()
    phone.page.wait_for_function("() => window.release")


def test_each_start_records_at_once_and_the_app_takes_over_the_tag_and_the_undo(offline, scene):
    phone = offline("triage")
    phone.page.context.add_init_script(HELD_START)
    scan(phone, "A1")
    names = ("Immediate", "Deceased")
    places = [phone.button(name).bounding_box() for name in names]

    restarted_with_python_held(phone)
    for name, place in zip(names, places, strict=True):
        own = pad_key(phone, f"{name}, Tag A1").bounding_box()
        assert all(abs(own[side] - place[side]) <= 1 for side in place), (own, place)
    phone.page.mouse.move(100, 200)
    phone.page.mouse.down()
    phone.page.evaluate("release()")
    expect(phone.page.locator("#splash-text")).to_contain_text("is ready", timeout=60_000)
    phone.page.wait_for_timeout(2000)
    expect(phone.page.locator("#pad")).to_be_visible()
    phone.page.mouse.up()
    phone.started().tap("Immediate, Tag A1")
    phone.sees("Saved: A1 is Immediate")

    scan(phone, "A2")
    restarted_with_python_held(phone)
    pad_key(phone, "Minor, Tag A2").click()
    phone.page.evaluate("release()")
    phone.started().sees("Saved: A2 as Minor")
    phone.sees("Minor, 1 by me")
    phone.tap("Undo", "Delayed, Tag A2")
    phone.send()
    assert some(scene.sheet["tracked"]) == {"immediate": 1, "delayed": 1}


def test_when_python_hangs_or_is_killed_triage_goes_on_and_the_app_comes_back(offline, scene):
    phone = offline("triage")
    phone.page.context.add_init_script(TICKS_BY_HAND + HELD_START)
    restarted_with_python_held(phone)
    pad_key(phone, "Minor").click()
    with phone.page.expect_event("domcontentloaded"):
        phone.page.evaluate("pass(120)")
    phone.started().sees("Minor, 1 by me")

    phone.python().evaluate(HANGS_FOR, 4000)
    phone.page.wait_for_timeout(100)
    phone.page.evaluate("pass(8)")
    expect(phone.page.locator("#splash-text")).to_contain_text("not answering")
    assert phone.page.evaluate("document.querySelector('flutter-view').inert")
    pad_key(phone, "Minor").click()
    expect(phone.page.locator("#splash")).to_have_count(0, timeout=30_000)
    phone.sees("Minor, 2 by me")

    scan(phone, "A1")
    phone.python().evaluate("() => void setTimeout(close)")
    phone.page.wait_for_timeout(100)
    phone.page.evaluate("pass(8)")
    pad_key(phone, "Delayed, Tag A1").click()
    with phone.page.expect_event("domcontentloaded"):
        phone.page.evaluate("pass(40)")
    phone.started().sees("The app stopped and was restarted")
    phone.send()
    sheet = scene.sheet
    assert some(sheet["sectors"]["Sector 1"]["tallies"]) == {"minor": 2}
    assert some(sheet["tracked"]) == {"delayed": 1}


def test_the_service_worker_sends_events_and_details_once_the_app_is_closed(offline, scene):
    phone = offline("triage")
    phone.type("Tag number", "A1")
    phone.tap("Immediate", "A1", "Note")
    phone.type("Injuries and care", "Pinned under seat")
    phone.tap("Save", "Close", "Minor")
    phone.sees("Offline, 3 waiting. It will try with the screen off.")
    context = phone.page.context
    phone.page.evaluate("""async () => {
      Object.defineProperty(document, "hidden", { value: true });
      SyncManager.prototype.register = async (tag) => (window.asked = tag);
      document.dispatchEvent(new Event("visibilitychange"));
    }""")
    tag = phone.page.wait_for_function("() => window.asked").json_value()
    origin = phone.page.evaluate("location.origin")
    phone.page.goto(f"{origin}/icon.svg")
    session, registrations = context.new_cdp_session(phone.page), []
    session.on(
        "ServiceWorker.workerRegistrationUpdated",
        lambda news: registrations.extend(news["registrations"]),
    )
    session.send("ServiceWorker.enable")
    eventually(lambda: phone.page.evaluate("1") and registrations)
    phone.signal.restore()
    assert scene.sheet["total"] == 0
    sync = {"registrationId": registrations[0]["registrationId"], "tag": tag, "lastChance": False}
    session.send("ServiceWorker.dispatchSyncEvent", {"origin": origin, **sync})
    eventually(lambda: scene.sheet["tracked"]["immediate"] == 1)
    eventually(lambda: scene.sheet["sectors"]["Sector 1"]["tallies"]["minor"] == 1)
    eventually(lambda: scene.command.sync() or scene.command.working_copy.details)
    assert "Pinned under seat" in next(iter(scene.command.working_copy.details.values())).text

    phone.signal.cut()
    phone.visit(origin).sees("Minor, 1 by me")
    phone.sees("Offline")
    phone.lacks("waiting")
