import pytest

from sync_server.access.push_services import PushServices
from tests.support.county import County


@pytest.fixture
def county(tmp_path, push_service):
    with County(tmp_path / "data") as running:
        running.hub.push_services = PushServices([push_service.origin])
        yield running


@pytest.fixture
def scene(county):
    return county.scene
