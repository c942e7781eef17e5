import json
import sqlite3
from contextlib import closing

import pytest

from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import revoke
from sync_server.storage.store import DATABASE_NAME, open_store
from tests.support.api import ask, frame, live, refusal, scene_on
from tests.support.load import Load, ids_in
from tests.support.scenarios import command
from tests.support.scene import Scene
from tests.support.servers import Server, eventually, firstwave


def test_backup_and_restore_work_under_load_and_devices_refill_the_server(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup.db"
    with Server("serve", "--data", data) as server, scene_on(server) as scene:
        with Load(server.url, scene, 2) as load:
            eventually(lambda: len(load.acknowledged) > 30)
            before = set(load.acknowledged)
            assert firstwave("backup", "--data", data, "--out", backup).returncode == 0
            assert before <= ids_in(backup)
            late = scene.join("Late")
            late.note("Z1", slots.NAME, name="Zenobia")
            late.sync()
            assert firstwave("restore", backup, "--data", data).returncode == 0
            assert not late.working_copy.details.keys() & ids_in(data)
            count = len(load.acknowledged)
            eventually(lambda: len(load.acknowledged) > count + 30)
        assert load.refusals == []
        for device in (*load.devices, late):
            device.join()
            device.sync()
        assert load.acknowledged | late.working_copy.details.keys() <= ids_in(data)
        assert scene.sheet == late.sheet


def test_a_restore_tells_listeners_and_lets_no_revoked_device_back_in(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup.db"
    with Server("serve", "--data", data) as server, scene_on(server) as scene:
        crew = scene.join("Engine 1")
        command("backup", "--data", data, "--out", backup)
        listed = json.loads(command("credentials", "list", "--data", data, "--json").stdout)
        command("credentials", "revoke", listed[0]["id"], "--data", data)
        with live(server, scene.log, crew.token) as socket:
            socket.send("{}")
            assert "reply" in frame(socket)
            command("restore", backup, "--data", data)
            assert frame(socket)["error"]["code"] == "rights_changed"
        assert refusal(ask(server, "/api/v1/incidents", scene.command.token)) == (403, "revoked")


@pytest.fixture
def data(tmp_path):
    with Scene(open_store(tmp_path / "data")) as scene:
        scene.command.tally("minor", 3)
        scene.command.sync()
    return tmp_path / "data"


def total(data):
    return json.loads(command("worksheet", "--data", data, "--json").stdout)["total"]


@pytest.mark.parametrize("target", ["a new folder", "a damaged database"])
def test_a_backup_restores_into(target, data, tmp_path):
    command("backup", "--data", data, "--out", tmp_path / "backup.db")
    if target == "a new folder":
        data = tmp_path / "new"
    else:
        (data / DATABASE_NAME).write_bytes(b"not a database" * 1000)
    assert command("restore", tmp_path / "backup.db", "--data", data).exit_code == 0
    assert total(data) == 3
    assert "The last was made at" in command("setup", "--data", data).output


def test_a_backup_that_does_not_say_when_it_was_made_still_counts(data, tmp_path):
    with closing(open_store(data)) as store:
        store.database.copy_to(tmp_path / "released.db")
    command("restore", tmp_path / "released.db", "--data", tmp_path / "new")
    assert "was restored from one" in command("setup", "--data", tmp_path / "new").output


@pytest.mark.parametrize("fault", ["empty", "cut short", "another program's"])
def test_a_bad_backup_is_refused_and_changes_nothing(fault, data, tmp_path):
    bad = tmp_path / "bad.db"
    command("backup", "--data", data, "--out", bad)
    bad.write_bytes(bad.read_bytes()[: (20_000 if fault == "cut short" else 0)])
    if fault == "another program's":
        with closing(sqlite3.connect(bad)) as other:
            other.execute("CREATE TABLE songs (title)")
    result = command("restore", bad, "--data", data)
    assert (result.exit_code, "damaged, or is not Firstwave's" in result.output) == (1, True)
    assert total(data) == 3


def test_a_backup_never_overwrites_the_database(data):
    result = command("backup", "--data", data, "--out", data / DATABASE_NAME)
    assert "is the database itself" in result.output


def test_a_restore_brings_back_no_erased_name_and_no_removed_device(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup.db"
    with Scene(open_store(data)) as scene:
        chief, crew = scene.command, scene.join("Engine 1")
        chief.note("A1", slots.NAME, name="Zenobia")
        chief.sync()
        scene.store.remember("retain_days", "30")
        command("backup", "--data", data, "--out", backup)
        scene.store.remember("retain_days", "0")
        chief.about("A1", lambda patient: erase(chief.fold, patient))
        chief.do(revoke(chief.fold, crew.author.writer, ()))
        chief.sync()
        command("restore", backup, "--data", data)
        with pytest.raises(FirstwaveError, match="removed this device"):
            crew.sync()
        assert scene.store.logs.detail_ids(scene.log) == set()
        assert scene.store.setting("retain_days") == "0"
        assert "None has been made" not in command("setup", "--data", data).output
