"""What the server relies on, asked of SQLite and of PostgreSQL alike."""

import json
import threading
from contextlib import ExitStack, closing
from dataclasses import replace

import pytest

from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import AGENCY_LOG
from shared_models.administration import AddressRequest
from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import revoke
from shared_models.log.event import Stamp, seal
from shared_models.sync.messages import Listing, SyncRequest
from sync_server.access import credentials
from sync_server.drills.clients import LocalClient
from sync_server.notifications.addresses import add_address, queue_test
from sync_server.plans import keep_plan, load_plan
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery
from sync_server.storage.store import DataLocation
from sync_server.sync.hub import Hub
from sync_server.sync.retention import erase_expired
from sync_server.system import now_ms
from tests.support.centers import Staff
from tests.support.drill import Drill
from tests.support.scenarios import EVERY_ACTION, assert_expected, command
from tests.support.scene import MEMORIAL, PLAN, Scene, in_step

ODD = "Robert'); DROP TABLE logs;-- 100% ? %s 王 \U0001f691"


@pytest.fixture(params=["sqlite", "postgres"])
def location(request, tmp_path):
    is_shared = request.param == "postgres"
    return DataLocation(
        tmp_path, request.getfixturevalue("cluster").new_database() if is_shared else ""
    )


@pytest.fixture
def where(location):
    return ("--data", location.folder, "--database", location.url)


@pytest.fixture
def connect(location):
    with ExitStack() as stack:
        yield lambda: stack.enter_context(closing(location.open()))


@pytest.fixture
def scene(connect):
    return Scene(connect(), name=ODD)


def second_process(connect):
    return LocalClient(Hub(connect(), PLAN, "Second"))


def test_what_is_committed_is_there_on_reopening_byte_for_byte_and_once(scene, crew, connect):
    crew.note("A1", slots.NAME, name=ODD)
    crew.sync()
    events = list(crew.fold.events.values())
    scene.store.logs.add_events(Delivery(scene.log, "again", 0), events)
    logs = connect().logs
    assert sorted(event.text for event in logs.events(scene.log)) == sorted(
        event.text for event in events
    )
    assert [detail.contents.values for detail in logs.details(scene.log)] == [{"name": ODD}]
    assert logs.listings() == [
        Listing(id=scene.log, name=ODD, drill=True, opened_ms=events[0].time_ms)
    ]


def test_a_failed_transaction_leaves_nothing_and_the_store_works_on(connect):
    store = connect()

    def fail():
        with store.transaction():
            store.remember("key", "lost")
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        fail()
    assert store.setting("key") is None
    for value in ("first", ODD):
        store.remember("key", value)
    assert connect().setting("key") == ODD


def test_transactions_of_different_processes_run_one_at_a_time(connect):
    def count(store):
        for _ in range(25):
            with store.transaction():
                store.remember("count", str(int(store.setting("count") or 0) + 1))

    threads = [threading.Thread(target=count, args=(connect(),)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert connect().setting("count") == "75"


def test_a_snapshot_sees_one_moment_and_holds_up_no_writer(connect):
    reader, writer = connect(), connect()
    writer.remember("key", "before")
    with reader.database.snapshot():
        assert reader.setting("key") == "before"
        writer.remember("key", "after")
        assert reader.setting("key") == "before"
    assert reader.setting("key") == "after"


def test_a_process_notices_anothers_events_plan_and_revocations_and_not_its_own(
    scene, crew, connect
):
    def news():
        with other.hub.transaction() as found:
            return found

    other = second_process(connect)
    tablet = scene.enrol("agency", "Tablet")
    assert other.worksheet(crew.token, scene.log)["total"] == 0
    crew.tally("minor", 2)
    crew.sync()
    keep_plan(scene.store, load_plan("napa"))
    found = news()
    assert (len(found.events[scene.log]), found.appended, found.rights_changed) == (2, [], False)
    assert other.hub.plan.name == "napa"
    other.hub.store.remember("key", "own")
    assert not news().from_outside
    credentials.revoke(scene.store, scene.store.credentials.of_device(tablet.author.writer)[0].id)
    assert news().rights_changed
    with pytest.raises(FirstwaveError, match="revoked"):
        other.worksheet(tablet.token, scene.log)


def test_two_processes_never_give_the_servers_own_events_one_number(scene, connect):
    from_either = (scene.client, second_process(connect)) * 2
    for at, client in enumerate(from_either):
        (fact,) = revoke(scene.command.fold, f"{at}" * 32, ()).facts
        client.ask(lambda hub, fact=fact: hub.log_set.write_own(AGENCY_LOG, [fact], now_ms()))
    assert [event.number for event in scene.store.logs.events(AGENCY_LOG)] == [1, 2, 3, 4]
    assert scene.store.logs.centers() == [AGENCY_LOG]


def test_what_a_removed_device_leaves_waits_in_order_until_it_is_accepted(scene, crew):
    scene.command.do(revoke(scene.command.fold, crew.author.writer, ()))
    scene.command.sync()
    crew.note("A1", slots.NAME, name="Ada")
    texts = [
        crew.fold.events[event_id].text
        for event_id in crew.working_copy.unsent
        if event_id in crew.fold.events
    ]
    request = SyncRequest(
        events=tuple(texts),
        details=tuple(detail.text for detail in crew.working_copy.details.values()),
    )
    for _ in range(2):
        scene.client.ask(lambda hub: hub.deposit(crew.author.writer, scene.log, request))
    logs = scene.store.logs
    assert [text for _, text, _ in logs.held(scene.log)] == [*texts, *request.details]
    assert logs.held_count(scene.log) == len(texts) + 1
    assert logs.held_counts(scene.log, "other") == (0, 0)
    scene.client.ask(
        lambda hub: hub.accept(scene.command.author.writer, scene.log, crew.author.writer)
    )
    scene.command.sync()
    assert (scene.command.reads("A1", slots.NAME), logs.held_count(scene.log)) == (
        [{"name": "Ada"}],
        0,
    )


def test_erasure_and_retention_delete_details_and_readings_are_recorded(scene, crew, where):
    for tag in ("A1", "A2"):
        crew.note(tag, slots.NAME, name="Ada")
    in_step(crew, scene.command)
    (reading,) = json.loads(command("readings", *where, "--json").stdout)
    assert (reading["what"], reading["where"]) == (["A1 identity", "A2 identity"], ODD)
    assert reading["reader"] == "County (agency), joined as command"
    scene.command.do(erase(scene.command.fold, scene.command.patient("A1")))
    scene.command.sync()
    assert len(scene.store.logs.detail_ids(scene.log)) == 1
    assert scene.client.ask(lambda hub: erase_expired(hub.log_set, 1, now_ms())) == 0
    assert (
        scene.client.ask(lambda hub: erase_expired(hub.log_set, 1, now_ms() + 2 * 86_400_000)) == 1
    )
    assert scene.store.logs.with_details() == set()


def test_credentials_keep_their_order_and_a_link_its_count(connect):
    store = connect()
    code = credentials.issue_code(store, CredentialKind.HOSPITAL, ODD, hours=1, uses=2)
    for device in "ab":
        credentials.enrol(store, device, code)
    with pytest.raises(FirstwaveError, match="expired or been used"):
        credentials.enrol(store, "c", code)
    credentials.revoke(store, store.credentials.every()[0].id)
    assert [
        (credential.device, credential.name, credential.revoked_ms is None)
        for credential in store.credentials.every()
    ] == [
        ("a", ODD, False),
        ("b", ODD, True),
    ]


def test_a_notification_is_queued_once_and_contacts_only_move_forward(connect):
    store = connect()
    add_address(store, AddressRequest(name="Desk", url="json://127.0.0.1", drills=True), "JSON")
    (queued,) = queue_test(store)
    store.notifications.add([replace(queued, title="Again")])
    assert store.notifications.due(now_ms(), 5) == [queued]
    store.notifications.update(replace(queued, next_ms=None, sent_ms=1))
    assert store.notifications.counts() == {"waiting": 0, "sent": 1, "failed": 0}
    assert store.notifications.addresses()[0].drills is True
    for heard_ms in (5, 9, 7):
        store.members.note_contacts("log", {"a": heard_ms})
    assert store.members.contacts("log") == {"a": 9}


def test_a_name_with_a_nul_stops_nothing(scene):
    (opened,) = scene.command.fold.events.values()
    stamp = Stamp(writer=scene.command.author.writer, position="", time_ms=1)
    odd = seal(None, 1, stamp, replace(opened.fact, name="a\0b"))
    scene.command.scan(odd.id)
    scene.command.working_copy.keep_own([odd])
    scene.command.sync()
    assert [event.text for event in scene.store.logs.events(odd.id)] == [odd.text]


def test_a_whole_drill_gives_the_same_worksheet_and_exports(scene, where, tmp_path):
    Drill(scene, 40).play()
    Staff(scene, "hospital", MEMORIAL).enter("activity-log", problem="Lift stuck")
    assert json.loads(command("worksheet", *where, "--json").stdout) == json.loads(
        json.dumps(scene.sheet)
    )
    assert command("export", *where, "--out", tmp_path / "out").exit_code == 0
    assert (tmp_path / "out/worksheet.pdf").exists()


def test_a_backup_restores_under_a_running_server_and_opens_as_sqlite(scene, crew, where, tmp_path):
    crew.tally("minor", 2)
    crew.sync()
    assert command("backup", *where, "--out", tmp_path / "kept.db").exit_code == 0
    crew.tally("minor")
    crew.sync()
    assert command("restore", tmp_path / "kept.db", *where).exit_code == 0
    assert scene.sheet["total"] == 2
    crew.sync()
    assert scene.sheet["total"] == 3
    command("restore", tmp_path / "kept.db", "--data", tmp_path / "other")
    assert (
        json.loads(command("worksheet", "--data", tmp_path / "other", "--json").stdout)["total"]
        == 2
    )


def test_an_archive_is_taken_in(where, tmp_path):
    command("replay", EVERY_ACTION, "--plan", "sonoma", "--data", tmp_path / "first")
    command("export", "--data", tmp_path / "first", "--out", tmp_path / "out")
    command("import", tmp_path / "out/incident.firstwave", *where)
    assert_expected(json.loads(command("worksheet", *where, "--json").stdout), EVERY_ACTION)


def test_a_database_that_has_gone_back_is_noticed_even_after_anothers_write(scene, crew, connect):
    crew.tally("minor", 3)
    crew.sync()
    other = connect()
    other.database.run("DELETE FROM events WHERE text LIKE '%tally.made%'")
    StoredLogSet(other).write_own(AGENCY_LOG, revoke(crew.fold, "1" * 32, ()).facts * 40, now_ms())
    assert scene.sheet["total"] == 0
    crew.sync()
    assert sum(event.kind == "tally.made" for event in other.logs.events(scene.log)) == 3


def test_a_plan_that_is_changed_here_and_changed_back_elsewhere_is_followed(connect):
    store = connect()
    keep_plan(store, PLAN)
    client = second_process(connect)
    client.ask(lambda hub: hub.use_plan(load_plan("napa")))
    keep_plan(store, PLAN)
    assert client.ask(lambda hub: hub.plan) == PLAN


def test_a_backup_of_the_wrong_place_replaces_no_good_one(where, tmp_path):
    (tmp_path / "good.db").write_text("kept")
    assert "no Firstwave data" in command("backup", *where, "--out", tmp_path / "good.db").stderr
    assert (tmp_path / "good.db").read_text() == "kept"
