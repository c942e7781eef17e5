"""Starting and tapping in Chromium, timed inside the page in one way for both apps."""

import contextlib
import statistics
import tempfile
import threading
import time

from playwright.sync_api import sync_playwright

from shared_models.sync.messages import SyncRequest
from tests.benchmarks.incident import incident_of
from tests.benchmarks.stock import stock_server
from tests.support.browser import PHONE, Browser
from tests.support.network import Signal

_STARTS = 7
_TAPS = 60
_HELD_MS = 80
_LIVE_WRITES_A_SECOND = 10
_PATIENCE_MS = 300_000

# Both apps have a button named "Minor, N by me", whose N goes up once a tap is on the disk.
_WATCHER = """
  const label = (node) => (node.ariaLabel || node.textContent).trim();
  window.key = () => [...document.querySelectorAll("flt-semantics[role=button]")]
    .find((node) => label(node).startsWith("Minor, "));
  window.says = (words) => [...document.querySelectorAll("flt-semantics")]
    .some((node) => label(node).includes(words));
  window.until = (check) => new Promise((resolve) => {
    const look = () => check() && (watcher.disconnect(), resolve(performance.now()));
    const watcher = new MutationObserver(look);
    const all = { subtree: true, childList: true, attributes: true, characterData: true };
    watcher.observe(document, all);
    look();
  });
  const counted = (before = label(key())) => until(() => key() && label(key()) !== before);
  const switchOf = () => document.querySelector("flt-semantics-placeholder");
  window.usable = until(switchOf)
    .then(() => (switchOf().click(), until(() => key() && !document.getElementById("splash"))));
  window.firstTap = () => usable.then(() => [counted(), key().click()][0]);
  addEventListener("pointerup", (event) => {
    window.tapMs = counted().then((at) => at - event.timeStamp);
  }, true);
"""


@contextlib.contextmanager
def _phone(playwright, port, **options):
    with (
        tempfile.TemporaryDirectory() as profile,
        contextlib.closing(Signal(port, **options)) as signal,
        contextlib.closing(Browser(playwright, profile, PHONE)) as browser,
    ):
        yield browser, signal, f"http://127.0.0.1:{signal.port}"


def _visit(browser, url):
    page = browser.context.pages[0]
    page.set_default_timeout(_PATIENCE_MS)
    page.add_init_script(_WATCHER)
    page.goto(url, wait_until="commit")
    return page


def _waited_s(page, check):
    """Since the page was asked for."""
    return page.evaluate(f"until(() => {check})") / 1000


def _start_s(browser, url):
    """To the first tap shown as saved, and to the whole incident in memory."""
    browser.restart()
    time.sleep(1)
    page = _visit(browser, url)
    first_s = page.evaluate("firstTap()") / 1000
    loaded_s = _waited_s(page, '!says("Loading this incident")')
    browser.context.new_page()
    page.close()
    return first_s, loaded_s


def _tap_ms(browser, url, settled):
    browser.restart()
    page = _visit(browser, url)
    page.evaluate("usable")
    _waited_s(page, settled)
    box = page.evaluate("key().getBoundingClientRect().toJSON()")
    times = []
    for _ in range(_TAPS):
        time.sleep(0.6)
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=_HELD_MS)
        times.append(page.evaluate("tapMs"))
    return statistics.median(times), statistics.quantiles(times, n=20)[-1]


@contextlib.contextmanager
def _live_updates(scene, crew):
    ending = threading.Event()

    def write():
        while not ending.wait(1 / _LIVE_WRITES_A_SECOND):
            crew.working_copy.unsent.clear()
            crew.triage(f"Live {len(crew.fold.events)}", "delayed")
            texts = tuple(crew.fold.events[event_id].text for event_id in crew.working_copy.unsent)
            scene.client.sync(crew.token, scene.log, SyncRequest(events=texts))

    writer = threading.Thread(target=write)
    writer.start()
    try:
        yield
    finally:
        ending.set()
        writer.join()


def starts_and_taps():
    with (
        incident_of(2000) as (server, scene),
        stock_server() as stock_port,
        sync_playwright() as playwright,
        _phone(playwright, server.port) as (ours, signal, url),
        _phone(playwright, stock_port) as (stock, stock_signal, stock_url),
    ):
        page = _visit(ours, scene.link(url, "triage"))
        _waited_s(page, 'says("All sent") && !document.getElementById("download")')
        time.sleep(3)
        for _ in range(2):
            stock.restart()
            _visit(stock, stock_url).evaluate("usable")
        ours.restart()
        stock.restart()
        signal.cut()
        stock_signal.cut()
        starts = [(*_start_s(ours, url), _start_s(stock, stock_url)[0]) for _ in range(_STARTS)]
        start_s, loaded_s, stock_start_s = map(statistics.median, zip(*starts, strict=True))
        stock_ms, stock_p95_ms = _tap_ms(stock, stock_url, "true")
        stock.restart()
        signal.restore()
        with _live_updates(scene, scene.join("Engine 99")):
            tap_ms, tap_p95_ms = _tap_ms(ours, url, 'says("All sent")')
    return {
        "start_ratio": start_s / stock_start_s,
        "start_s": start_s,
        "start_stock_s": stock_start_s,
        "start_whole_incident_s": loaded_s,
        "tap_ratio": tap_ms / stock_ms,
        "tap_ms": tap_ms,
        "tap_stock_ms": stock_ms,
        "tap_p95_ms": tap_p95_ms,
        "tap_stock_p95_ms": stock_p95_ms,
    }


def first_join():
    with (
        incident_of(0) as (server, scene),
        sync_playwright() as playwright,
        _phone(playwright, server.port, bits_per_s=5_000_000) as (browser, signal, url),
    ):
        page = _visit(browser, scene.link(url, "triage"))
        pad_s = _waited_s(page, 'document.querySelector("#pad-keys button")')
        app_s = page.evaluate("usable") / 1000
        kept_s = _waited_s(page, '!document.getElementById("download")')
        megabytes = signal.carried["down"] / 1e6
        signal.cut()
        _start_s(browser, url)
    return {
        "first_load_mb": megabytes,
        "first_join_page_s": pad_s,
        "first_join_app_s": app_s,
        "first_join_offline_s": kept_s,
    }
