"""What a crew that has never loaded the app can do before it has come."""

import json
from contextlib import closing

from playwright.sync_api import expect

from shared_models import codec
from shared_models.log.event import Stamp, seal
from shared_models.patients.tags import issue_tag
from shared_models.triage.commands import own_entries, undo_entry
from sync_server.system import new_id
from tests.support.api import ask
from tests.support.browser import PHONE, Tab
from tests.support.network import HOST, Signal
from tests.support.scene import some
from tests.support.servers import eventually


def pad_of(browser, url):
    pad = Tab(browser.context.new_page(), browser.faults)
    pad.page.goto(url, wait_until="commit")
    return pad


def says(pad, part, words):
    expect(pad.page.locator(f"#pad-{part}")).to_contain_text(words, timeout=60_000)


def enter(pad, tag, *taps):
    pad.page.fill("#pad-tag", tag)
    pad.tap(*taps)


def test_it_records_at_50_kbit_through_drops_and_then_the_app_takes_over(device, server, scene):
    assert len(ask(server, "/").content) < 50_000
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
    names = {each.id: f"event {each.number}" for each in events}
    for each in events:
        names.setdefault(getattr(each.fact, "record", "?"), f"record {len(names)}")
    shapes = []
    for each in events:
        text = codec.dumps(each.fact)
        for key, name in names.items():
            text = text.replace(key, name)
        body = json.loads(text)
        shapes.append((each.kind, body | {"replaces": sorted(body.get("replaces", ()))}))
    return shapes


def test_its_events_are_those_that_python_writes_over_plain_http_too(device, server, scene, crew):
    browser, ours = device(PHONE), issue_tag(new_id)
    browser.context.route("**/runtime/**", lambda route: route.abort())
    pad = pad_of(browser, scene.link(f"http://{HOST}:{server.port}", "triage"))
    crew.tally("minor", 2)
    crew.do(undo_entry(crew.fold, own_entries(crew.fold, crew.author.writer)[0]))
    pad.tap("Minor", "Minor", "Undo")
    for tag, category, is_undone in (
        (" a1 ", "Immediate", False),
        ("A1", "Delayed", True),
        (f"{ours[:4]}-{ours[4:]}".lower(), "Deceased", False),
        ('é"\\<李\u200b😀', "Minor", False),
        ("0017", "Delayed", True),
    ):
        action = crew.triage(tag, category.lower())
        enter(pad, tag, *[category] * (1 + (category == "Deceased")))
        says(pad, "said", f"is {category}")
        if is_undone:
            crew.undo(action)
            pad.tap("Undo")
            says(pad, "said", "Undone")
    says(pad, "link", "All sent")
    scene.command.sync()
    streams = scene.command.holding.replica.streams
    (written,) = (e.events for w, e in streams.items() if w != scene.command.author.writer)
    assert shape(written) == shape(crew.holding.replica.stream(crew.author.writer).events)
    for each in written:
        stamp = Stamp(writer=each.writer, position="Triage", time_ms=each.time_ms)
        assert seal(scene.log, each.number, stamp, each.fact).text == each.text
    browser.context.unroute_all()
    pad.page.fill("#pad-tag", "")
    pad.started().sees("Not HTTPS: keep this page open")
