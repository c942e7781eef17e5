"""What a browser keeps: records when storage is full, and the app when a release comes."""

import sys

from playwright.sync_api import expect

from tests.support.api import scene_on
from tests.support.browser import PHONE
from tests.support.servers import Server, eventually

NEXT_RELEASE = """
import sync_server.system
sync_server.system.VERSION = "9.9"
from sync_server.cli.main import main
from sync_server.web import bundle
from sync_server.web.files import File

archive, encoded = bundle.python_archive, File.encoded
bundle.python_archive = lambda packages: archive((*packages, "shlex"))
if {spoiled}:
    File.encoded = lambda file, accepted: (
        ([b"Sign in"], 7, None) if file.name == "python.zip" else encoded(file, accepted)
    )
main()
"""
UPDATE = """async () => {
  const kept = await navigator.serviceWorker.ready;
  await kept.update();
  while (kept.installing) await new Promise((resolve) => setTimeout(resolve, 50));
  return Boolean(kept.waiting);
}"""
HAS_WAITING_WORKER = "navigator.serviceWorker.ready.then((kept) => Boolean(kept.waiting))"
RELEASES_KEPT = "caches.keys().then((all) => all.filter((e) => e.startsWith('firstwave http')))"
HAS_SNAPSHOT = "caches.open('firstwave snapshots').then((e) => e.keys()).then((e) => e.length)"


def test_a_release_comes_whole_or_not_at_all_and_keeps_what_is_unsent(device, tmp_path):
    browser = device(PHONE)
    with Server("serve", "--data", tmp_path / "data") as first, scene_on(first) as scene:
        phone = browser.open(scene.link(first.url, "triage"))
        phone.sees("All sent")
        phone.kept_for_offline()

    def next_release(data, *, spoiled=False):
        program = (sys.executable, "-c", NEXT_RELEASE.format(spoiled=spoiled))
        return Server("serve", "--data", tmp_path / data, port=first.port, program=program)

    phone.tap("Minor")
    phone.type("Tag number", "HALF")
    # These two do not know the incident, so its record stays unsent.
    with next_release("empty", spoiled=True):
        assert not phone.page.evaluate(UPDATE)
    with next_release("empty"):
        assert phone.page.evaluate(UPDATE)
    phone.tap("Delayed")
    phone.sees("Saved: HALF is Delayed")
    phone.tap("Menu")
    phone.sees("Firstwave 0.")

    phone.page.reload()
    phone.started().sees("Offline, 2 waiting")
    phone.tap("Menu")
    phone.sees("Firstwave 9.9")
    # No start changes the worker, which would race with that start's own requests.
    assert phone.page.evaluate(HAS_WAITING_WORKER)

    browser.restart()
    phone = browser.open(first.url)
    assert not phone.page.evaluate(HAS_WAITING_WORKER)
    assert len(phone.page.evaluate(RELEASES_KEPT)) == 1
    with next_release("data"):
        phone.sees("All sent")


def test_full_storage_is_loud_and_the_record_is_sent_all_the_same(device, server, scene):
    browser = device(PHONE)
    phone = browser.open(scene.link(server.url, "triage"))
    phone.kept_for_offline()
    session = browser.context.new_cdp_session(phone.page)
    session.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 1})
    # Chromium asks how much room is left only now and then, and always after a start.
    count = 0
    while "Not saved" not in phone.words():
        assert count < 200, "the storage never filled"
        phone.tap("Minor")
        count += 1
        phone.sees(f"Minor, {count} by me")
    phone.sees("NOT SAVED on this device")
    eventually(lambda: scene.sheet["total"] == count)
    session.send("Storage.overrideQuotaForOrigin", {"origin": server.url})
    phone.tap("Minor")
    phone.lacks("NOT SAVED")
    eventually(lambda: phone.stored().count('"tally.made"') == count + 1)


def test_ids_differ_after_each_start_from_the_snapshot_and_the_device_checks_out(
    device, server, scene, camera
):
    browser = device(PHONE, flags=camera.flags)
    phone, said = browser.open(scene.link(server.url, "triage")), []
    phone.kept_for_offline()
    eventually(lambda: phone.page.evaluate(HAS_SNAPSHOT))
    browser.context.on("console", lambda message: said.append(message.text))
    for _ in range(2):
        phone.page.reload()
        phone.started().tap("New id", "Minor")
        phone.sees("is Minor")
    eventually(lambda: scene.sheet["tracked"]["minor"] == 2)
    assert not any("without a snapshot" in text for text in said)

    phone.tap("Menu", "Check this device", "Test the camera")
    for check in ("Connection", "App", "Camera", "Server", "Clock"):
        expect(phone.page.get_by_role("listitem").filter(has_text=f"{check} Ready")).to_be_visible()
    browser.context.set_offline(True)
    phone.page.reload()
    expect(phone.page.get_by_text("Out of reach")).to_be_visible()
