import sqlite3
from contextlib import closing

from shared_models.corrections.voiding import void
from shared_models.details import slots
from shared_models.log.voided import Voided
from sync_server.storage.store import DATABASE_NAME, open_store
from sync_server.sync.retention import erase_expired
from sync_server.system import now_ms
from tests.support.scene import Scene, in_step
from tests.support.servers import Server, eventually

DAY_MS = 86_400_000


def test_details_go_from_every_peer_once_the_period_is_over_and_the_counts_stay(scene, crew):
    def expire(days_on):
        at_ms = now_ms() + days_on * DAY_MS
        return scene.client.ask(lambda hub: erase_expired(hub.log_set, 30, at_ms))

    crew.triage("A1", "minor")
    crew.note("A1", slots.NAME, name="Zenobia")
    in_step(crew, scene.command)
    assert [expire(29), expire(31), expire(32)] == [0, 1, 0]
    in_step(crew, scene.command)
    assert crew.working_copy.details == scene.command.working_copy.details == {}
    assert (scene.store.logs.detail_ids(scene.log), scene.sheet["total"]) == (set(), 1)


def test_a_server_remembers_its_period_and_erases_from_the_disk(tmp_path):
    def on_disk():
        return any(b"Zenobia" in path.read_bytes() for path in tmp_path.iterdir())

    with Scene(open_store(tmp_path)) as scene:
        scene.command.note("A1", slots.NAME, name="Zenobia")
        scene.command.sync()
    with Server("serve", "--data", tmp_path, "--retain-days", 7):
        assert on_disk()
    with closing(sqlite3.connect(tmp_path / DATABASE_NAME)) as database, database:
        database.execute("UPDATE events SET at_ms = at_ms - ?", [8 * DAY_MS])
    with Server("serve", "--data", tmp_path) as server:
        assert server.printed("Personal details are erased").endswith("7 days.")
        eventually(lambda: not on_disk())


def test_a_name_that_was_undone_or_voided_expires_too(scene, crew):
    crew.triage("A1", "minor")
    crew.undo(crew.note("A1", slots.NAME, name="Zenobia"))
    (named,) = crew.note("A1", slots.NAME, name="Ada").events
    in_step(crew, scene.command)
    run = Voided(device=named.writer, first=named.number, last=named.number)
    scene.command.do(void(scene.command.fold, run))
    scene.command.sync()
    assert len(scene.store.logs.detail_ids(scene.log)) == 2
    scene.client.ask(lambda hub: erase_expired(hub.log_set, 30, now_ms() + 31 * DAY_MS))
    assert scene.store.logs.detail_ids(scene.log) == set()
