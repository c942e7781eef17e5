import json
import sqlite3
from contextlib import closing

from sync_server.storage.store import DATABASE_NAME
from tests.support.scenarios import EVERY_ACTION, command, replayed


def test_the_latest_incident_is_printed_unless_another_is_named(tmp_path):
    (tmp_path / "later.csv").write_text("device,action,minor\nA,count,7")
    first = replayed(EVERY_ACTION, "--data", tmp_path)["incident"]["id"]
    replayed(tmp_path / "later.csv", "--data", tmp_path)
    assert json.loads(command("worksheet", "--data", tmp_path, "--json").stdout)["total"] == 7

    printed = command("worksheet", "--data", tmp_path, "--incident", first[:8].upper()).stdout
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert "DRILL: every-action" in lines
    assert "Reported 3 4 10 1 18" in lines
    assert "SR Memorial 2 / 3 / ? 1 / 0 / 0 1 / 0 / 0 1 / 3 / ?" in lines
    assert "UC Davis 1 / - / ? 0 / 0 / 0 0 / 0 / 0 1 / - / ?" in lines
    assert first in command("worksheet", "--data", tmp_path, "--incident", "zz").stderr


def test_a_folder_with_no_data_is_named_and_left_alone(tmp_path):
    assert "no Firstwave data" in command("worksheet", "--data", tmp_path).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_damaged_database_gets_a_plain_error(tmp_path):
    (tmp_path / DATABASE_NAME).write_text("not a database, but long enough to be read as one")
    assert "Cannot open" in command("worksheet", "--data", tmp_path).stderr


def test_a_folder_from_a_newer_release_is_refused(tmp_path):
    replayed(EVERY_ACTION, "--data", tmp_path)
    with closing(sqlite3.connect(tmp_path / DATABASE_NAME)) as db, db:
        db.execute(
            "INSERT INTO _sqlite_migrations (migration_set, name, applied_at)"
            " VALUES ('firstwave', 'm999_future', '')"
        )
    assert "A newer Firstwave" in command("worksheet", "--data", tmp_path).stderr
