from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import sync_playwright

from tests.support.api import scene_on
from tests.support.browser import Browser


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture
def device(playwright, tmp_path_factory):
    """Makes a device of a given size. A fault in any of them fails the test."""
    made = []
    with ExitStack() as stack:

        def make(size, **options):
            browser = Browser(playwright, tmp_path_factory.mktemp("profile"), size, **options)
            made.append(stack.enter_context(closing(browser)))
            return browser

        yield make
    assert [fault for each in made for fault in each.faults] == []


@pytest.fixture
def scene(server):
    with scene_on(server) as opened:
        yield opened


@pytest.fixture
def join(device, server, scene):
    """Opens a new device on one of the scene's jobs."""
    return lambda job, size: device(size).open(scene.link(server.url, job))
