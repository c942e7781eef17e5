"""A database that an earlier release wrote opens with every row, and takes what is new."""

import sqlite3
from contextlib import closing

import psycopg

from sync_server.storage.alerts import Lane, Rank, Subscriber
from sync_server.storage.migrations import migration_names
from sync_server.storage.store import DataLocation, open_store
from tests.support.kept import KEPT, copy_of_data, each_kept, kept_json
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL

BEFORE_HOLDINGS = "m002_notifications_and_contacts"


def rows_in(folder):
    with closing(sqlite3.connect(folder / "firstwave.db")) as db:
        names = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {name: db.execute(f'SELECT * FROM "{name}"').fetchall() for (name,) in names}


def assert_takes_holdings(store, log):
    store.members.note_holdings(log, MEMORIAL, {"1" * 32: 7})
    assert [store.members.holders(log, "1" * 32, n) for n in (7, 8)] == [[MEMORIAL], []]


def assert_takes_subscribers(store):
    subscriber = Subscriber(device="1" * 32, endpoint="an endpoint", reported_ms=2**41)
    store.alerts.save(subscriber)
    store.alerts.add_news([("2" * 32, lane := Lane("3" * 32, Rank.ENROLLED))], 2**41)
    assert store.alerts.subscriber(subscriber.device) == subscriber
    assert (store.alerts.waiting_lanes(), store.alerts.due(2**41, 1, ["Apple"])) == ([lane], [])


@each_kept
def test_a_kept_database_loses_no_row_to_its_migrations(kept, tmp_path):
    data = copy_of_data(kept, tmp_path)
    before = rows_in(data)
    open_store(data).close()
    after = rows_in(data)
    assert before.pop("_sqlite_migrations") == after["_sqlite_migrations"][: int(kept.name)]
    assert len(after["_sqlite_migrations"]) == len(migration_names())
    assert before["events"]
    for table, rows in before.items():
        # A migration may add columns, which come last.
        assert [row[: len(old)] for old, row in zip(rows, after[table], strict=True)] == rows
    with closing(open_store(data)) as store:
        assert_takes_holdings(store, kept_json(kept, "worksheet")["incident"]["id"])
        assert_takes_subscribers(store)


def test_postgresql_as_the_first_release_left_it_gains_the_later_tables(cluster, tmp_path):
    url, kept = cluster.new_database(), KEPT[1]
    command("move", "--data", copy_of_data(kept, tmp_path), "--database", url)
    worksheet = command("worksheet", "--database", url, "--json").stdout
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("DROP TABLE holdings, subscribers, news, pushes")
        connection.execute("UPDATE firstwave_state SET migration = %s", [BEFORE_HOLDINGS])
    with closing(DataLocation(tmp_path / "unused", url).open()) as store:
        assert_takes_holdings(store, kept_json(kept, "worksheet")["incident"]["id"])
        assert_takes_subscribers(store)
    assert command("worksheet", "--database", url, "--json").stdout == worksheet
