import sqlite3
from contextlib import closing

import pytest

from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.details.notes import is_erased
from shared_models.sync.log_set import LogSet
from sync_server.storage.store import DATABASE_NAME, open_store
from sync_server.sync.hub import Hub
from tests.support.scenarios import command
from tests.support.scene import PLAN, Scene


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def scene(data):
    with Scene(open_store(data)) as opened:
        opened.name = opened.command.detail_of(
            opened.command.note("A1", slots.NAME, name="Zenobia")
        )
        opened.command.note("A2", slots.NAME, name="Quintus")
        opened.command.sync()
        yield opened


def erase_zenobia(scene):
    scene.command.do(erase(scene.command.fold, scene.command.patient("A1")))
    scene.command.sync()


def names_in(*paths):
    stored = b"".join(path.read_bytes() for path in paths)
    return [name for name in ("Zenobia", "Quintus") if name.encode() in stored]


@pytest.mark.parametrize("restarts", [False, True])
def test_an_erasure_leaves_the_disk_once_a_reader_has_finished(scene, data, caplog, restarts):
    files = [data / DATABASE_NAME, data / f"{DATABASE_NAME}-wal"]
    with closing(sqlite3.connect(files[0])) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM details").fetchall()
        erase_zenobia(scene)
        assert "Zenobia" in names_in(*files)
        assert caplog.text.count("Erased details remain on the disk") == 1
    with (Hub(scene.store, PLAN, "County") if restarts else scene.client.hub).transaction():
        pass
    assert names_in(*files) == ["Quintus"]


def test_a_command_applies_erasures_to_backups_which_still_restore(scene, data, tmp_path):
    away, beside, damaged = tmp_path / "away.db", data / "backup.db", tmp_path / "damaged.db"
    for backup in (away, beside):
        command("backup", "--data", data, "--out", backup)
    damaged.write_text("not a database")
    erase_zenobia(scene)

    assert f"{beside}: erased 1 detail." in command("erase-in-backups", "--data", data).stdout
    assert (names_in(beside), names_in(away)) == (["Quintus"], ["Zenobia", "Quintus"])
    result = command("erase-in-backups", damaged, data / DATABASE_NAME, away, "--data", data)
    assert (result.exit_code, result.stderr.count("is unchanged"), names_in(away)) == (
        1,
        2,
        ["Quintus"],
    )
    assert "nothing to erase" in command("erase-in-backups", away, "--data", data).stdout

    assert command("restore", away, "--data", tmp_path / "new").exit_code == 0
    with closing(open_store(tmp_path / "new")) as restored:
        assert is_erased(LogSet(restored.logs.events).incident(scene.log), scene.name.id)


def test_another_servers_backup_is_left_whole_and_the_command_says_so(scene, data, tmp_path):
    backup = tmp_path / "backup.db"
    command("backup", "--data", data, "--out", backup)
    open_store(tmp_path / "other").close()
    result = command("erase-in-backups", backup, "--data", tmp_path / "other")
    assert "keeps 2 details of logs that this server lacks" in result.stdout
    assert names_in(backup) == ["Zenobia", "Quintus"]
