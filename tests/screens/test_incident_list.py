"""An enrolled device is told of incidents, and asks only where it cannot be told."""

import pytest

from field_app.device.ports import Unreachable
from shared_models.incident.activation import Stage, declare
from sync_server.access.credentials import revoke
from tests.support.county import Network


@pytest.fixture
def asked(monkeypatch):
    paths, call = [], Network.call

    def noting(network, path, *others):
        paths.append(path)
        return call(network, path, *others)

    monkeypatch.setattr(Network, "call", noting)
    return lambda: paths.count("api/v1/incidents")


def test_incidents_and_their_state_are_pushed_and_nothing_is_asked(county, asked):
    enrolment = county.enrol("agency", "Station 1").app.device.enrolment
    county.wait()
    before = asked()
    scene = county.new_scene("Pile-up")
    scene.command.do(declare(scene.command.fold, Stage.ALERT))
    scene.command.sync()
    county.wait(1)
    assert (enrolment.incidents[0].name, enrolment.declared) == ("Pile-up", (scene.log,))
    county.advance(minutes=13 * 60)
    county.wait(60)
    assert (enrolment.running, enrolment.reachable, asked()) == ((), True, before)


def test_a_device_that_is_revoked_while_it_listens_is_told(county):
    enrolment = county.enrol("agency", "Station 1").app.device.enrolment
    revoke(county.store, county.store.credentials.every()[-1].id)
    county.wait(5)
    assert (enrolment.incidents, enrolment.refusal) == (
        None,
        "The administrator has revoked this device.",
    )


def test_a_link_that_dies_in_silence_is_noticed(county, monkeypatch):
    enrolment = county.enrol("agency", "Station 1").app.device.enrolment
    county.wait()

    async def unreachable(*arguments):
        raise Unreachable

    with monkeypatch.context() as patched:
        patched.setattr("tests.support.county._Socket.send", lambda socket, text: None)
        patched.setattr(Network, "call", unreachable)
        county.wait(20)
        assert not enrolment.reachable
    county.wait(5)
    assert enrolment.reachable


def test_with_no_websocket_it_asks_as_before(county, asked, monkeypatch):
    async def blocked(*arguments):
        raise Unreachable

    monkeypatch.setattr(Network, "connect", blocked)
    enrolment = county.enrol("agency", "Station 1").app.device.enrolment
    county.new_scene("Pile-up")
    county.wait(5)
    assert enrolment.incidents[0].name == "Pile-up"
    assert 2 <= asked() <= 4
