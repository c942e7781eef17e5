import pytest

from tests.support.api import scene_on


@pytest.fixture
def scene(server):
    with scene_on(server) as opened:
        yield opened
