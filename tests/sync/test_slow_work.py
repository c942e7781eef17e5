"""Nothing slow stands in the way of a tally, and a fault of the hub's thread does not last."""

import asyncio
import threading
from contextlib import asynccontextmanager

import pytest

from paperwork.exports.archive import Archive
from shared_models.access.roles import CredentialKind, Role
from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.incident.linking import set_link
from shared_models.sync.messages import PAGE_ITEMS, SearchRequest, SyncRequest
from sync_server.access.credentials import issue_code
from sync_server.storage import folded, logs
from sync_server.storage.store import Store, open_store
from sync_server.sync import aside, hub, neighbours, searching, write_queue
from sync_server.sync.archives import take_archive
from sync_server.sync.hub import Hub
from sync_server.sync.retention import erase_expired
from sync_server.sync.write_queue import WriteQueue
from sync_server.system import now_ms
from tests.benchmarks.five_years import five_years
from tests.support.scene import PLAN, Scene, in_step


@pytest.fixture
def other(scene):
    """A second incident on the same server."""
    code = issue_code(scene.store, CredentialKind.AGENCY, "County", hours=1, uses=1)
    return Scene(client=scene.client, code=code, name="Other")


@asynccontextmanager
async def restarted(store):
    queue = WriteQueue(Hub(store, PLAN, "County"))
    async with asyncio.timeout(60), queue.open():
        yield queue


async def is_tally_stored(queue, scene):
    device = scene.command
    device.tally("minor")
    event = list(device.fold.events.values())[-1]
    reply = await queue.sync(event.writer, scene.log, SyncRequest(events=(event.text,)))
    return reply.stored == (event.id,)


def hold_up(monkeypatch, module, name):
    """The function waits until it is let go."""
    begun, let_go, real = threading.Event(), threading.Event(), getattr(module, name)

    def waiting(*arguments):
        begun.set()
        let_go.wait(60)
        return real(*arguments)

    monkeypatch.setattr(module, name, waiting)
    return begun, let_go


def events_read_by_turn(monkeypatch, queue):
    counts, real = [0], logs.read_event

    def counted(text):
        counts[-1] += 1
        return real(text)

    monkeypatch.setattr(logs, "read_event", counted)
    queue.on_batch = lambda commit, took_s: counts.append(0)
    return counts


def spin(*arguments):
    while True:
        pass


@pytest.mark.parametrize(
    ("module", "slow", "work"),
    [
        (searching, "NameSearch", lambda *who: Hub.search(*who, SearchRequest(name="Ada"))),
        (hub, "worksheet_of", Hub.worksheet),
        (neighbours, "totals", Hub.neighbours),
    ],
)
def test_tallies_are_stored_while_a_slow_answer_is_made(
    scene, other, monkeypatch, module, slow, work
):
    scene.command.note("A1", slots.NAME, name="Ada")
    scene.command.sync()
    desk = scene.join("Desk", Role.REUNIFICATION).author.writer
    begun, let_go = hold_up(monkeypatch, module, slow)

    async def run():
        async with restarted(scene.store) as queue:
            asking = asyncio.create_task(queue.ask(lambda hub: work(hub, desk, scene.log)))
            await asyncio.to_thread(begun.wait, 60)
            assert await is_tally_stored(queue, other)
            assert await is_tally_stored(queue, scene)
            assert not asking.done()
            let_go.set()
            assert await asking

    asyncio.run(run())


def test_a_name_that_is_erased_during_a_search_is_not_shown(scene, monkeypatch):
    command = scene.command
    command.note("A1", slots.NAME, name="Ada")
    command.sync()
    desk = scene.join("Desk", Role.REUNIFICATION).author.writer
    begun, let_go = hold_up(monkeypatch, searching, "NameSearch")
    (erasure,) = command.do(erase(command.fold, command.patient("A1"))).events

    async def run():
        async with restarted(scene.store) as queue:
            asked = SearchRequest(name="Ada")
            asking = asyncio.create_task(queue.ask(lambda hub: hub.search(desk, scene.log, asked)))
            await asyncio.to_thread(begun.wait, 60)
            await queue.sync(erasure.writer, scene.log, SyncRequest(events=(erasure.text,)))
            let_go.set()
            assert (await asking).suggestions == ()

    asyncio.run(run())


def test_linked_logs_are_read_in_slices_and_a_small_one_does_not_wait(scene, other, monkeypatch):
    monkeypatch.setattr(folded, "SLICE_EVENTS", 5)
    code = issue_code(scene.store, CredentialKind.AGENCY, "County", hours=1, uses=1)
    linked = Scene(client=scene.client, code=code, name="The same crash")
    for one, another in ((scene, linked), (linked, scene)):
        one.command.tally("minor", 40)
        one.command.do(set_link(one.command.fold, another.log, linked=True))
        one.command.sync()
    sheet, writer = scene.sheet, scene.command.author.writer

    async def run():
        async with restarted(scene.store) as queue:
            counts = events_read_by_turn(monkeypatch, queue)
            asking = asyncio.create_task(queue.ask(lambda hub: hub.worksheet(writer, scene.log)))
            assert await is_tally_stored(queue, other)
            assert not asking.done()
            assert await asking == sheet
            assert (sheet["total"], max(counts)) == (80, 5)

    asyncio.run(run())


def test_retention_goes_in_slices_and_leaves_nothing_in_memory(tmp_path, monkeypatch):
    five_years(tmp_path, incidents=4, devices=0)
    store = open_store(tmp_path)

    async def run():
        async with restarted(store) as queue:
            counts = events_read_by_turn(monkeypatch, queue)
            assert await queue.ask(lambda hub: erase_expired(hub.log_set, 30, now_ms())) == 4
            assert max(counts) <= folded.SLICE_EVENTS
            assert await queue.ask(lambda hub: hub.log_set.replicas) == {}

    asyncio.run(run())
    assert store.logs.with_details() == set()
    store.close()


def test_unused_incidents_leave_memory_and_those_in_use_stay(tmp_path, monkeypatch):
    old = five_years(tmp_path, incidents=6, devices=0).logs
    store, clock = open_store(tmp_path), [0]
    monkeypatch.setattr(folded, "now_ms", lambda: clock[0])
    log_set = Hub(store, PLAN, "County").log_set
    monkeypatch.setattr(folded, "SPARE_LENGTH_MAX", 2.5 * log_set.replica(old[0]).length)

    def held_after(seconds):
        clock[0] += seconds * 1000
        log_set.tidy(needed=[old[0]])
        return [at for at, log in enumerate(old) if log in log_set.replicas]

    for log in old:
        log_set.replica(log)
        held_after(0.1)
    assert [held_after(seconds) for seconds in (1, 5, 600)] == [[*range(6)], [0, 3, 4, 5], [0]]
    store.close()


def test_an_import_is_written_a_page_at_a_time_and_an_idle_server_reads_none_of_it(scene, tmp_path):
    scene.command.tally("minor", 2 * PAGE_ITEMS)
    archive = Archive(scene.log, list(scene.command.fold.events.values()), [])
    serving, importing, sizes = open_store(tmp_path), open_store(tmp_path), []
    server, add_events = Hub(serving, PLAN, "County"), importing.logs.add_events

    def noting(delivery, events):
        sizes.append(len(events))
        add_events(delivery, events)

    importing.logs.add_events = noting
    take_archive(importing, archive)
    with server.transaction() as commit:
        assert (commit.events, set(commit.deliverers)) == ({}, {scene.log})
    assert max(sizes) <= PAGE_ITEMS
    assert sum(sizes) == len(archive.events)
    serving.close()
    importing.close()


def test_an_archive_whose_last_record_is_bad_changes_nothing(scene, crew):
    stray = crew.detail_of(crew.note("A1", slots.NAME, name="Ada"))
    in_step(scene.command)
    store = Store()
    with pytest.raises(FirstwaveError, match="Nothing was imported"):
        take_archive(store, Archive(scene.log, list(scene.command.fold.events.values()), [stray]))
    assert (store.logs.listings(), store.logs.last()[0]) == ([], 0)
    store.close()


def test_a_stuck_thread_shows_in_the_health_and_is_started_afresh(scene, monkeypatch):
    monkeypatch.setattr(write_queue, "TURN_LIMIT_S", 2)

    async def run():
        async with restarted(scene.store) as queue:
            async with queue.listen(scene.command.author.writer, scene.log) as listener:
                stuck = asyncio.create_task(queue.ask(spin))
                await asyncio.sleep(0)
                with monkeypatch.context() as patched:
                    patched.setattr(write_queue, "HEALTHY_WITHIN_S", 0.1)
                    with pytest.raises(FirstwaveError, match="has stored nothing"):
                        await queue.check_health()
                with pytest.raises(FirstwaveError, match="met a fault"):
                    await stuck
                assert listener.closed
                assert queue.failed_ms
            await queue.check_health()
            assert await is_tally_stored(queue, scene)

    asyncio.run(run())


def test_a_fault_after_a_commit_does_not_end_the_serving(scene):
    async def run():
        async with restarted(scene.store) as queue:
            queue.on_commit = lambda commit: 1 / 0
            with pytest.raises(FirstwaveError, match="met a fault"):
                await queue.check_health()
            queue.on_commit = lambda commit: None
            assert await is_tally_stored(queue, scene)

    asyncio.run(run())


def test_figures_that_never_end_are_broken_off(scene, monkeypatch):
    monkeypatch.setattr(aside, "FIGURES_LIMIT_S", 1)
    writer = scene.command.author.writer

    async def run():
        async with restarted(scene.store) as queue:
            with monkeypatch.context() as patched:
                patched.setattr(hub, "worksheet_of", spin)
                with pytest.raises(FirstwaveError, match="met a fault"):
                    await queue.ask(lambda hub: hub.worksheet(writer, scene.log))
            assert (await queue.ask(lambda hub: hub.worksheet(writer, scene.log)))["total"] == 0

    asyncio.run(run())
