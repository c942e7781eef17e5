from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import sync_playwright

from tests.support.api import scene_on
from tests.support.browser import PHONE, Browser
from tests.support.camera import Camera, printed_tags
from tests.support.network import Signal
from tests.support.scenarios import command

# A browser that lives for a minute never earns back the compiling of code that is only warm.
_THRIFT = ("--js-flags=--wasm-tiering-budget=400000000", "--force-prefers-reduced-motion")


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture
def device(playwright, tmp_path_factory, request):
    """Makes a device of a given size. A fault in any of them fails the test."""
    made = []
    # With no graphics card, drawing is most of the work, so few dots are drawn unless they matter.
    scale = 1 if request.node.get_closest_marker("pixels") else 0.25
    with ExitStack() as stack:

        def make(size, flags=(), **options):
            profile = tmp_path_factory.mktemp("profile")
            browser = Browser(
                playwright, profile, size, scale=scale, flags=(*_THRIFT, *flags), **options
            )
            made.append(stack.enter_context(closing(browser)))
            return browser

        yield make
    assert [fault for browser in made for fault in browser.faults] == []


@pytest.fixture
def scene(server):
    with scene_on(server) as opened:
        yield opened


@pytest.fixture
def join(device, server, scene):
    """Opens a new device on one of the scene's jobs."""
    return lambda job, size: device(size).open(scene.link(server.url, job))


@pytest.fixture
def camera(tmp_path):
    return Camera(tmp_path / "camera.y4m")


@pytest.fixture(scope="session")
def tags(tmp_path_factory):
    """Three of our own printed tags: each id, with what a camera sees of it."""
    pdf = tmp_path_factory.mktemp("tags") / "tags.pdf"
    command("tags", "--count", 3, "--out", pdf)
    return list(printed_tags(pdf).items())


@pytest.fixture
def offline(device, server, scene):
    """Opens a phone on a job, and cuts its signal. `send` restores it, and waits."""
    with closing(Signal(server.port)) as signal:

        def join(job, **options):
            url = scene.link(f"http://127.0.0.1:{signal.port}", job)
            phone = device(PHONE, **options).open(url)
            phone.sees("All sent")
            phone.kept_for_offline()
            signal.cut()
            phone.sees("Offline")

            def send():
                phone.settle()
                signal.restore()
                phone.sees("All sent")

            phone.send, phone.signal = send, signal
            return phone

        yield join
