"""Starting and tapping in Chromium, timed inside the page in one way for both apps."""

import contextlib
import statistics
import tempfile
import threading
import time

from playwright.sync_api import sync_playwright

from shared_models.sync.messages import SyncRequest
from tests.benchmarks import processes
from tests.benchmarks.incident import incident_of
from tests.benchmarks.stock import stock_server
from tests.support.browser import PHONE, Browser
from tests.support.network import Signal

_STARTS = 7
_TAPS = 60
_HELD_MS = 80
_SLOWER = 4
_IDLE_S = 600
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
  const count = () => parseInt(label(key()).slice("Minor, ".length));
  const counted = (before = count()) => until(() => key() && count() > before);
  const switchOf = () => document.querySelector("flt-semantics-placeholder");
  window.usable = until(switchOf)
    .then(() => (switchOf().click(), until(() => key() && !document.getElementById("splash"))));
  // The page's own key shows its count once the tally is on the disk, as the app's does.
  const padKey = () => [...document.querySelectorAll("#pad-keys button")]
    .find((node) => label(node).startsWith("Minor, "));
  window.firstPadTap = () => until(padKey).then(() => new Promise(requestAnimationFrame))
    .then(() => (padKey().click(), until(() => label(padKey()).startsWith("Minor, 1 "))));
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


def _start_s(browser, url, until="firstTap()", slower=1):
    browser.restart()
    time.sleep(1)
    with processes.slowed(browser, slower):
        page = _visit(browser, url)
        reached_s = page.evaluate(until) / 1000
    browser.context.new_page()
    page.close()
    return reached_s


def _medians(measure, times=_STARTS):
    return map(statistics.median, zip(*(measure() for _ in range(times)), strict=True))


def _join(browser, url):
    page = _visit(browser, url)
    _waited_s(page, 'says("All sent") && !document.getElementById("download")')
    time.sleep(3)
    return page


def _tap_ms(browser, url, settled, slower=1):
    browser.restart()
    page = _visit(browser, url)
    page.evaluate("usable")
    _waited_s(page, settled)
    box = page.evaluate("key().getBoundingClientRect().toJSON()")
    times = []
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    with processes.slowed(browser, slower):
        for _ in range(_TAPS):
            time.sleep(0.6)
            page.mouse.click(*middle, delay=_HELD_MS)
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
        _phone(playwright, server.port) as (tablet, cable, tablet_url),
        _phone(playwright, stock_port) as (stock, stock_signal, stock_url),
    ):
        _join(tablet, scene.link(tablet_url, "transportation"))
        totals = f'until(() => says("Still on scene: {scene.sheet["still_on_scene"]}"))'
        tablet.restart()
        cable.cut()
        _join(ours, scene.link(url, "triage"))
        for _ in range(2):
            stock.restart()
            _visit(stock, stock_url).evaluate("usable")
        ours.restart()
        stock.restart()
        signal.cut()
        stock_signal.cut()
        first_tap_s, start_s, loaded_s, stock_start_s = _medians(
            lambda: (
                _start_s(ours, url, "firstPadTap()"),
                _start_s(ours, url),
                _start_s(tablet, tablet_url, totals),
                _start_s(stock, stock_url),
            )
        )
        stock_ms, stock_p95_ms = _tap_ms(stock, stock_url, "true")
        stock.restart()
        signal.restore()
        with _live_updates(scene, scene.join("Engine 99")):
            tap_ms, tap_p95_ms = _tap_ms(ours, url, 'says("All sent")')
    return {
        "first_tap_ratio": first_tap_s / stock_start_s,
        "first_tap_s": first_tap_s,
        "start_ratio": start_s / stock_start_s,
        "start_s": start_s,
        "start_stock_s": stock_start_s,
        "loaded_ratio": loaded_s / stock_start_s,
        "start_whole_incident_s": loaded_s,
        "tap_ratio": tap_ms / stock_ms,
        "tap_ms": tap_ms,
        "tap_stock_ms": stock_ms,
        "tap_p95_ms": tap_p95_ms,
        "tap_stock_p95_ms": stock_p95_ms,
    }


@contextlib.contextmanager
def _triage_phone():
    with (
        incident_of(2000) as (server, scene),
        sync_playwright() as playwright,
        _phone(playwright, server.port) as (browser, signal, url),
    ):
        _join(browser, scene.link(url, "triage"))
        yield browser, signal, url, scene


def slow_phone():
    with _triage_phone() as (browser, signal, url, scene):
        signal.cut()
        pad_s, app_s = _medians(
            lambda: [
                _start_s(browser, url, tap, _SLOWER) for tap in ("firstPadTap()", "firstTap()")
            ],
            times=3,
        )
        signal.restore()
        with _live_updates(scene, scene.join("Engine 99")):
            tap_ms, _ = _tap_ms(browser, url, 'says("All sent")', _SLOWER)
    return {"slow_first_tap_s": pad_s, "slow_start_s": app_s, "slow_tap_ms": tap_ms}


def idle_phone():
    with _triage_phone() as (browser, _, url, _):
        browser.restart()
        _waited_s(_visit(browser, url), 'says("All sent")')
        time.sleep(20)
        before_s, before_mb = processes.cpu_s(browser), processes.tab_mb(browser)
        time.sleep(_IDLE_S)
        return {
            "idle_cpu_percent": 100 * (processes.cpu_s(browser) - before_s) / _IDLE_S,
            "idle_tab_at_first_mb": before_mb,
            "idle_tab_mb": processes.tab_mb(browser),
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
