import json

import pytest
from websockets.exceptions import ConnectionClosed

from shared_models.incident.invitations import revoke
from sync_server.system import new_id
from tests.support.api import frame, live, scene_on
from tests.support.scenarios import command
from tests.support.servers import Server


def settled(socket):
    socket.send("{}")
    return frame(socket)["reply"]


def test_an_event_is_pushed_to_a_listener_unchanged(server, scene, crew):
    with live(server, scene.log, scene.command.token) as socket:
        settled(socket)
        crew.tally("minor")
        (event,) = (crew.fold.events[event_id] for event_id in crew.working_copy.unsent)
        crew.sync()
        assert frame(socket) == {"push": [event.text]}
        assert settled(socket)["digest"] == crew.working_copy.replica.digest


def test_long_pushes_are_compressed_once_and_every_socket_still_reads_its_own(server, scene, crew):
    with (
        live(server, scene.log, scene.command.token) as first,
        live(server, scene.log, scene.join("Engine 9").token) as second,
    ):
        assert first.protocol.extensions
        crew.sync()
        settled(second)
        for count in (1, 12, 1, 1, 12, 12, 1):
            settled(first)
            crew.tally("minor", count)
            sent = {crew.fold.events[event_id].text for event_id in crew.working_copy.unsent}
            crew.sync()
            assert set(frame(first)["push"]) == set(frame(second)["push"]) == sent


def test_a_wrong_token_gets_an_error_and_the_socket_closes(server, scene):
    with live(server, scene.log, new_id()) as socket:
        assert frame(socket)["error"]["code"] == "not_admitted"
        with pytest.raises(ConnectionClosed):
            frame(socket)


@pytest.mark.parametrize("message", ["{", '{"events": 3}', b"\0"])
def test_a_malformed_frame_ends_only_its_own_connection(server, scene, crew, message):
    with live(server, scene.log, scene.command.token) as other:
        with live(server, scene.log, crew.token) as socket:
            socket.send(message)
            assert frame(socket)["error"]["code"] == "bad_input"
        assert settled(other)["digest"] == crew.working_copy.replica.digest


def test_a_listener_whom_command_removes_hears_nothing_more(server, scene, crew):
    with live(server, scene.log, crew.token) as socket:
        settled(socket)
        scene.command.do(revoke(scene.command.fold, crew.author.writer, ()))
        scene.command.tally("minor")
        scene.command.sync()
        assert frame(socket)["error"]["code"] == "revoked"


def test_a_listener_whom_the_administrator_revokes_is_cut_off_unasked(tmp_path):
    with (
        Server("serve", "--data", tmp_path) as server,
        scene_on(server) as scene,
        live(server, scene.log, scene.command.token) as socket,
    ):
        settled(socket)
        listed = json.loads(command("credentials", "list", "--data", tmp_path, "--json").stdout)
        (enrolled,) = (credential for credential in listed if credential["state"] == "enrolled")
        command("credentials", "revoke", enrolled["id"], "--data", tmp_path)
        assert frame(socket)["error"]["code"] == "revoked"
