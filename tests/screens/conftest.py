import pytest

from tests.support.county import County


@pytest.fixture
def county(tmp_path, request):
    """`county.open("triage")` gives a device on that job. `tests/support/screen.py` works it."""
    with County(tmp_path / "data") as running:
        yield running
    for marker in request.node.iter_markers("opens"):
        assert set(marker.args) <= running.sheets_read, (
            "it does not open all that it is marked with"
        )


@pytest.fixture
def scene(county):
    """What its responders `sync` reaches the screens, and what they have not is unknown to all."""
    return county.scene
