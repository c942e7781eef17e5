from contextlib import closing

import pytest

from tests.support.api import scene_on
from tests.support.network import Signal


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture
def scene(server):
    with scene_on(server) as opened:
        yield opened


@pytest.fixture
def signal(server):
    with closing(Signal(server.port)) as present:
        yield present
