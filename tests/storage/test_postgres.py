"""Several real server processes on one real PostgreSQL."""

import json
import sys
from contextlib import closing

import psycopg
import pytest

from shared_models.details import slots
from sync_server.drills.http_client import HttpClient
from sync_server.storage.store import DataLocation
from tests.support.api import ask, frame, live, scene_on
from tests.support.kept import copy_of_data, each_kept, kept_json
from tests.support.load import Load
from tests.support.postgres import PASSWORD, Cluster, free_port
from tests.support.scenarios import assert_expected, command
from tests.support.scene import Responder
from tests.support.servers import Server, eventually


def serve(url, tmp_path):
    return Server("serve", "--database", url, "--data", tmp_path / "unused")


def test_a_device_on_one_process_sees_live_what_is_written_to_another(cluster, tmp_path):
    url = cluster.new_database()
    with serve(url, tmp_path) as one, serve(url, tmp_path) as other, scene_on(one) as scene:
        crew = scene.join("Engine 1")
        with live(other, scene.log, scene.command.token) as socket:
            socket.send("{}")
            assert "reply" in frame(socket)
            crew.tally("minor")
            crew.sync()
            assert [json.loads(text)["kind"] for text in frame(socket)["push"]] == ["tally.made"]
            contacts = f"/api/v1/logs/{scene.log}/contacts"
            eventually(
                lambda: crew.author.writer in ask(other, contacts, crew.token).json()["heard_ms"]
            )
            command("plan", "use", "napa", "--database", url)
            eventually(lambda: ask(other, "/site.json").json()["plan"]["name"] == "napa")
            listed = json.loads(command("credentials", "list", "--database", url, "--json").stdout)
            command("credentials", "revoke", listed[0]["id"], "--database", url)
            assert frame(socket)["error"]["code"] == "revoked"
    assert not (tmp_path / "unused").exists()
    assert PASSWORD not in "".join(one.lines)


def test_killing_a_process_and_crashing_the_database_lose_nothing_acknowledged(tmp_path):
    def goes_on(load):
        before = len(load.acknowledged)
        eventually(lambda: len(load.acknowledged) > before + 40)

    with closing(Cluster()) as cluster:
        url = cluster.new_database()
        with (
            serve(url, tmp_path) as doomed,
            serve(url, tmp_path) as survivor,
            scene_on(survivor) as scene,
        ):
            with Load(doomed.url, scene, 2) as lost, Load(survivor.url, scene, 2) as load:
                goes_on(lost)
                doomed.kill()
                for _ in range(3):
                    goes_on(load)
                    refused = len(load.refusals)
                    cluster.crash()
                    eventually(lambda refused=refused: len(load.refusals) > refused)
                    assert ask(survivor, "/health").status_code == 503
                    cluster.start()
                goes_on(load)
            scene.command.sync()
        assert {refusal["code"] for refusal in load.refusals} == {"storage_failed"}
        with closing(DataLocation(tmp_path, url).open()) as store:
            events = {event.id for event in store.logs.events(scene.log)}
            assert lost.acknowledged | load.acknowledged <= events | store.logs.detail_ids(
                scene.log
            )
    assert scene.command.fold.events.keys() == events, "its memory and the database differ"


@each_kept
def test_a_kept_installation_moves_over_with_its_credentials(kept, cluster, tmp_path):
    url, data = cluster.new_database(), copy_of_data(kept, tmp_path)
    with Server("serve", "--data", data):
        assert "Stop it first" in command("move", "--data", data, "--database", url).stderr
    assert "Moved " in command("move", "--data", data, "--database", url).stdout
    assert "already has records" in command("move", "--data", data, "--database", url).stderr
    printed = command("worksheet", "--database", url, "--json").stdout
    assert_expected(json.loads(printed), kept / "worksheet.json")
    with serve(url, tmp_path) as server, closing(HttpClient(server.url)) as client:
        device = Responder(client, "Command")
        device.token = (kept / "command-token.txt").read_text().strip()
        device.scan(kept_json(kept, "worksheet")["incident"]["id"])
        device.sync()
    assert device.reads("A1", slots.NAME)[0]["name"] == "Ada Example"


def refusal_of(url):
    result = command("setup", "--database", url)
    assert (result.exit_code, PASSWORD in result.output) == (1, False)
    return result.stderr


def test_a_database_that_cannot_be_used_is_refused_by_its_cause_and_without_its_password(cluster):
    url = cluster.new_database()
    assert "password authentication failed" in refusal_of(url.replace(PASSWORD, f"{PASSWORD}x"))
    assert "does not exist" in refusal_of(f"{url}x")
    assert "Cannot use" in refusal_of(url.replace(str(cluster.port), str(free_port())))
    for odd in (f"{PASSWORD}%zz", f"{PASSWORD}/x", f"x@{PASSWORD}"):
        assert "Percent-encode" in refusal_of(url.replace(PASSWORD, odd))
    assert "must begin postgresql://" in refusal_of(url.replace("postgresql", "mysql"))
    assert "must be UTF8" in refusal_of(cluster.new_database("ENCODING LATIN1 TEMPLATE template0"))
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("CREATE TABLE events (id int)")
        assert "a table events that is not Firstwave's" in refusal_of(url)
        connection.execute("DROP TABLE events")
        assert command("setup", "--database", url).exit_code == 0
        connection.execute("UPDATE firstwave_state SET migration = 'm999'")
        assert "newer Firstwave" in refusal_of(url)


def test_without_the_extra_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sync_server.storage.postgres", None)
    assert 'pip install ".[postgres]"' in refusal_of("postgresql://127.0.0.1/none")


@pytest.mark.parametrize("names_folder", [False, True])
def test_a_folder_that_is_named_outright_beats_the_environments_database(
    cluster, tmp_path, monkeypatch, names_folder
):
    monkeypatch.setenv("FIRSTWAVE_DATABASE", cluster.new_database())
    result = command("worksheet", *("--data", tmp_path) * names_folder)
    assert ("Check --data." if names_folder else "Check --database.") in result.stderr
