"""What a crew that has never loaded the app can do before it has come."""

import gzip
import json
from contextlib import closing

import pytest
from playwright.sync_api import expect

from shared_models import codec
from shared_models.counting.commands import find
from shared_models.counting.own_entries import own_entries
from shared_models.log.event import Stamp, seal
from shared_models.orders.given import OrderKind, give_order
from shared_models.patients.patient import patients
from shared_models.patients.tags import fails_check, issue_tag, tag_preview
from sync_server.system import new_id
from tests.support.api import ask
from tests.support.browser import PHONE, Tab
from tests.support.network import HOST, Signal
from tests.support.scene import some
from tests.support.servers import eventually

AS_OLD_AS_IOS_15 = """
  delete AbortSignal.timeout, delete Array.prototype.at, delete window.BroadcastChannel;
  delete Navigator.prototype.permissions, delete Navigator.prototype.storage;
"""


def pad_of(browser, url):
    pad = Tab(browser.context.new_page(), browser.faults)
    pad.page.goto(url, wait_until="commit")
    return pad


def says(pad, part, words):
    expect(pad.page.locator(f"#pad-{part}")).to_contain_text(words, timeout=60_000)


def enter(pad, tag, *taps):
    pad.page.fill("#pad-tag", tag)
    pad.tap(*taps)


def scan(pad, tag, end="Enter"):
    """As a scanner that acts as a keyboard does, wherever the focus is."""
    pad.page.keyboard.type(tag)
    pad.page.keyboard.press(end)


@pytest.fixture
def pad(device, server, scene):
    """The page on an old phone, with an app that never comes."""
    browser = device(PHONE)
    browser.context.route("**/runtime/**", lambda route: route.abort())
    browser.context.add_init_script(AS_OLD_AS_IOS_15)
    opened = pad_of(browser, scene.link(server.url, "triage"))
    says(opened, "link", "All sent")
    return opened


def once_sent(pad, scene):
    """A device that holds all that the page has recorded."""
    says(pad, "link", "All sent")
    scene.command.sync()
    return scene.command


def test_it_records_at_50_kbit_through_drops_and_then_the_app_takes_over(device, server, scene):
    assert len(gzip.compress(ask(server, "/").content)) < 25_000
    with closing(Signal(server.port, bits_per_s=50_000)) as signal:
        pad = pad_of(device(PHONE), scene.link(f"http://127.0.0.1:{signal.port}", "triage"))
        pad.tap("Minor")
        eventually(lambda: scene.sheet["total"] == 1)
        says(pad, "link", "All sent to County")
        for number in (1, 2):
            signal.cut()
            enter(pad, f"a{number}", "Immediate")
            says(pad, "link", "Offline, 1 waiting")
            signal.restore()
            says(pad, "link", "All sent to County")
        assert scene.sheet["tracked"]["immediate"] == 2
        assert pad.page.evaluate("location.hash") == ""

        pad.page.fill("#pad-tag", "A3")
        # No stretch between two drops is long enough for the largest file.
        signal.bits_per_s, signal.drops_after = None, 1_000_000
        expect(pad.page.locator("#splash-text")).to_contain_text("is ready", timeout=180_000)
        assert signal.carried["down"] < 20_000_000
        pad.tap("Delayed")
        phone = pad.started()
        phone.sees("Immediate, 2 by me")
        phone.sees("Delayed, 1 by me")
        phone.tap("Minor")
        eventually(lambda: scene.sheet["sectors"]["Sector 1"]["tallies"]["minor"] == 2)
    assert some(scene.sheet["tracked"]) == {"immediate": 2, "delayed": 1}


def shape(events):
    """Their facts, with each random id replaced by the order in which it first appears."""
    names = {event.id: f"event {event.number}" for event in events}
    for event in events:
        names.setdefault(getattr(event.fact, "record", "?"), f"record {len(names)}")
    shapes = []
    for event in events:
        text = codec.dumps(event.fact)
        for key, name in names.items():
            text = text.replace(key, name)
        body = json.loads(text)
        shapes.append((event.kind, body | {"replaces": sorted(body.get("replaces", ()))}))
    return shapes


def test_its_events_are_those_that_python_writes_over_plain_http_too(device, server, scene, crew):
    browser, ours = device(PHONE), issue_tag(new_id)
    browser.context.route("**/runtime/**", lambda route: route.abort())
    pad = pad_of(browser, scene.link(f"http://{HOST}:{server.port}", "triage"))
    crew.tally("minor", 2)
    crew.take_back(*own_entries(crew.fold, crew.author.writer)[0].events)
    pad.tap("Minor", "Minor", "Undo")
    crew.do(find(crew.fold, crew.author, "303", "Sector 1"))
    scan(pad, "303")
    for tag, category, is_undone in (
        ("303", "Minor", True),
        ("303", "Delayed", False),
        (" a1 ", "Immediate", False),
        ("A1", "Delayed", True),
        ("A1", "Minor", True),
        (f"{ours[:4]}-{ours[4:]}".lower(), "Deceased", False),
        ('é"\\<李\u200b😀', "Minor", False),
        ("]c1\u0967\u0966\uff14", "Minor", False),
        ("0017", "Delayed", True),
    ):
        action = crew.triage(tag, category.lower())
        enter(pad, tag, *[category] * (1 + (category == "Deceased")))
        says(pad, "said", f"Saved: {tag_preview(tag)} as {category}")
        if is_undone:
            crew.undo(action)
            pad.tap("Undo")
            says(pad, "said", "Undone")
    pad.page.keyboard.type("BEGIN:VCARD\nN:Example;Ada\nORG:Example\nEND:VCARD\n")
    says(pad, "said", "That is a contact card")
    says(pad, "link", "All sent")
    scene.command.sync()
    streams = scene.command.working_copy.replica.streams
    (written,) = (
        stream.events for w, stream in streams.items() if w != scene.command.author.writer
    )
    assert shape(written) == shape(crew.working_copy.replica.stream(crew.author.writer).events)
    for event in written:
        stamp = Stamp(writer=event.writer, position="Triage", time_ms=event.time_ms)
        assert seal(scene.log, event.number, stamp, event.fact).text == event.text
    browser.context.unroute_all()
    pad.started().sees("Not HTTPS: keep this page open")


def test_a_double_tap_records_one_patient_and_confirms_no_death(pad, scene):
    pad.page.fill("#pad-tag", "301")
    pad.double_tap("Immediate")
    says(pad, "said", "Saved: 301 as Immediate")
    pad.page.fill("#pad-tag", "302")
    pad.double_tap("Deceased")
    says(pad, "said", "NOT SAVED YET. This marks 302 dead.")
    pad.page.fill("#pad-tag", "")
    pad.double_tap("Minor")
    expect(pad.button("Minor, 2 by me")).to_be_visible()
    sheet = once_sent(pad, scene).sheet
    assert some(sheet["tracked"]) == {"immediate": 1}
    assert some(sheet["sectors"]["Sector 1"]["tallies"]) == {"minor": 2}

    enter(pad, "302", "Deceased")
    enter(pad, "303", "Minor")
    says(pad, "said", "302 was NOT SAVED: it needed a second tap. Saved: 303 as Minor")


def test_after_a_reload_it_retriages_its_own_patients(pad, scene):
    enter(pad, "301", "Immediate")
    enter(pad, "302", "Deceased", "Deceased")
    says(pad, "said", "Saved: 302")
    pad.page.reload(wait_until="commit")
    says(pad, "said", "Your earlier entries are kept")
    enter(pad, "301", "Minor")
    says(pad, "said", "Saved: 301 as Minor (was Immediate)")
    patient = once_sent(pad, scene).patient("301")
    assert (patient.category, patient.conflicts) == ("minor", ())
    enter(pad, "302", "Minor")
    says(pad, "said", "NOT SAVED YET. 302 is recorded as dead.")
    assert once_sent(pad, scene).patient("302").dead


def test_its_undo_leaves_what_another_crew_has_recorded_since(pad, scene):
    enter(pad, "017", "Minor")
    enter(pad, "017", "Delayed")
    says(pad, "said", "Saved: 017 as Delayed")
    other = once_sent(pad, scene)
    other.triage("017", "immediate")
    other.sync()
    pad.tap("Undo")
    says(pad, "said", "Undone")
    patient = once_sent(pad, scene).patient("017")
    assert (patient.category, patient.conflicts) == ("immediate", ())


def test_two_reads_of_a_scanner_are_two_patients(pad, scene):
    pad.tap("Minor")
    scan(pad, "303", "Tab")
    scan(pad, "304")
    pad.tap("Delayed, Tag 304")
    scan(pad, scene.link("https://county.test", "triage"))
    says(pad, "said", "That is a joining code")
    scan(pad, "303")
    says(pad, "said", "303 is recorded already")
    pad.tap("Skip", "Minor, 1 by me")
    says(pad, "said", "Saved: one Minor")
    held = once_sent(pad, scene)
    assert {patient.label: patient.category for patient in patients(held.fold)} == {
        "303": None,
        "304": "delayed",
    }
    assert some(held.sheet["sectors"]["Sector 1"]["tallies"]) == {"minor": 2}


def test_it_questions_the_ids_that_the_app_questions(pad, scene):
    ours = next(tag for _ in range(999) if (tag := issue_tag(new_id))[0] == "Q")
    wrong = ours[:-1] + ("A" if ours[-1] != "A" else "B")
    tags = (ours, f"0{ours[1:]}", f"{wrong[:4]}-{wrong[4:]}", "23456788", "CA-00017", wrong)
    assert [fails_check(tag) for tag in tags] == [False, True, True, False, False, True]
    for tag in tags:
        enter(pad, tag, "Minor")
        says(pad, "said", f"{tag} looks like a Firstwave id" if fails_check(tag) else f"{tag} as")
    assert once_sent(pad, scene).sheet["total"] == 3
    pad.tap("Minor, Tap again")
    says(pad, "said", f"Saved: {wrong} as Minor")


_MARK_UNSENT = """async ([key, isUnsent]) => {
  const result = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const database = await result(indexedDB.open("firstwave"));
  const unsent = database.transaction("unsent", "readwrite").objectStore("unsent");
  await result(isUnsent ? unsent.put("1", key) : unsent.delete(key));
  database.close();
}"""


def test_all_is_not_sent_while_a_record_waits_for_the_app(pad, scene):
    detail = f"{scene.log}/{new_id()}"
    pad.page.evaluate(_MARK_UNSENT, [detail, True])
    pad.page.reload(wait_until="commit")
    pad.tap("Minor")
    eventually(lambda: scene.sheet["total"] == 1)
    says(pad, "link", "entries are sent to County. Earlier records wait for the full app")
    pad.page.evaluate(_MARK_UNSENT, [detail, False])
    says(pad, "link", "All sent to County")


def test_the_next_scan_takes_the_place_of_a_tag_that_waits_for_a_second_tap(pad, scene):
    pad.resize((320, 480))
    scan(pad, "303")
    pad.tap("Deceased")
    says(pad, "said", "NOT SAVED YET")
    expect(pad.button("Deceased, Tap again")).to_be_in_viewport(ratio=1)
    scan(pad, "304")
    says(pad, "said", "303 was NOT SAVED: it needed a second tap. Saved: 304, not triaged")
    assert sorted(patient.label for patient in patients(once_sent(pad, scene).fold)) == [
        "303",
        "304",
    ]


def test_a_withdrawal_fills_it_keeps_what_was_typed_and_is_answered(pad, scene):
    pad.page.fill("#pad-tag", "A1")
    chief = scene.command
    for kind, text in ((OrderKind.MESSAGE, "<b>Channel 4</b>"), (OrderKind.WITHDRAW, "Gas leak")):
        chief.do(give_order(chief.fold, kind, text))
    chief.sync()
    order = pad.page.locator("#order")
    expect(order).to_contain_text("Withdraw now. Gas leak", timeout=15_000)
    assert order.bounding_box() == {"x": 0, "y": 0, "width": PHONE[0], "height": PHONE[1]}
    pad.tap("Acknowledge")
    expect(order).to_contain_text("<b>Channel 4</b>")
    pad.tap("Acknowledge", "I am out", "Minor")
    says(pad, "said", "A1 as Minor")
    message, withdrawal = once_sent(pad, scene).sheet["orders"]
    assert message["acknowledged"] == withdrawal["out"] != []
    assert chief.sheet["unreadable_events"] == 0
