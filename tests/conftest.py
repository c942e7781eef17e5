from contextlib import closing

import pytest
from hypothesis import settings

from tests.support.centers import Staff
from tests.support.postgres import Cluster
from tests.support.push import PushService
from tests.support.receivers import Webhook
from tests.support.scene import MEMORIAL, Scene
from tests.support.servers import Server

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def scene():
    with Scene() as opened:
        yield opened


@pytest.fixture
def crew(scene):
    """One device, for rules that need no second."""
    return scene.join("Engine 1")


@pytest.fixture
def chief(scene):
    """As `crew`, for what only command may record."""
    return scene.command


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A real `firstwave serve`, shared by a module's tests."""
    data = tmp_path_factory.mktemp("data")
    with Server("serve", "--data", data, "--name", "County") as running:
        running.data = data
        yield running


@pytest.fixture
def agency(scene):
    return Staff(scene, "operations", "EMS agency")


@pytest.fixture
def memorial(scene):
    return Staff(scene, "hospital", MEMORIAL)


@pytest.fixture(scope="session")
def cluster():
    with closing(Cluster()) as started:
        yield started


@pytest.fixture
def webhook(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with closing(Webhook()) as started:
        yield started


@pytest.fixture
def push_service(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with closing(PushService()) as started:
        yield started
