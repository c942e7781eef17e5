"""Streams that no honest device makes: one number many times, a huge one, and many writers."""

import pytest

from shared_models import codec
from shared_models.counting.sectors import Tallied
from shared_models.log.event import NUMBER_MAX, Stamp, seal
from shared_models.sync import replica
from shared_models.sync.messages import (
    PAGE_ITEMS,
    STREAMS_MAX,
    Frame,
    StreamSummary,
    SyncReply,
    SyncRequest,
)
from shared_models.text import digest
from shared_models.triage.categories import Category
from sync_server.storage.logs import Delivery
from sync_server.sync import hub, intake
from tests.access.test_admission import accept
from tests.support.scene import Responder
from tests.sync.test_protocol import turns


def tally(scene, writer, number, time_ms=0):
    stamp = Stamp(writer=writer, position="Triage", time_ms=time_ms)
    return seal(scene.log, number, stamp, Tallied(sector="Bus", category=Category.MINOR))


def deliver(scene, device, events):
    request = SyncRequest(events=tuple(event.text for event in events))
    return scene.client.sync(device.token, scene.log, request)


def newcomer(scene):
    device = Responder(scene.client, "New")
    device.scan(scene.log, scene.invitations["field"])
    device.join()
    return device


def test_events_that_share_a_number_come_in_ordinary_pages(scene, crew):
    numbers = [1] * 450 + [2] + [5] * 250 + [6]
    deliver(scene, crew, [tally(scene, crew.author.writer, n, at) for at, n in enumerate(numbers)])
    device = newcomer(scene)
    sizes = [len(reply.events) for _, reply in turns(device)]
    assert max(sizes) <= PAGE_ITEMS
    assert (sum(sizes), device.sheet["total"]) == (len(numbers) + 1, len(numbers))


def test_a_whole_page_of_streams_can_be_read():
    summary = StreamSummary(highest=1, digest="0" * 32)
    streams = {digest(str(number)): summary for number in range(STREAMS_MAX)}
    some = tuple(streams)[:2000]
    reply = SyncReply(time_ms=1, digest="", streams=streams, stored=some, lacks=some, withheld=some)
    assert codec.loads(Frame, codec.dumps(Frame(reply=reply))).reply == reply


def test_more_writers_than_a_page_holds_all_reach_a_new_device(scene, monkeypatch):
    for module in (hub, replica):
        monkeypatch.setattr(module, "STREAMS_MAX", 10)
    deliver(scene, scene.command, [tally(scene, digest(str(writer)), 1) for writer in range(35)])
    device = newcomer(scene)
    assert max(len(reply.streams or ()) for _, reply in turns(device)) == 10
    assert device.sheet["total"] == 35


def test_made_up_writers_leave_room_for_real_ones(scene, crew, monkeypatch):
    monkeypatch.setattr(intake, "CARRIED_STREAMS_MAX", 10)
    reply = deliver(scene, scene.command, [tally(scene, digest(str(n)), 1) for n in range(35)])
    crew.tally("minor")
    crew.sync()
    assert (len(reply.stored), scene.sheet["total"]) == (9, 10)


@pytest.mark.parametrize("held_by_an_earlier_release", [False, True])
def test_a_huge_number_in_anothers_name_never_enters_the_log(
    scene, crew, held_by_an_earlier_release
):
    forged = tally(scene, scene.command.author.writer, NUMBER_MAX - 1)
    if held_by_an_earlier_release:
        scene.store.logs.hold(Delivery(scene.log, crew.author.writer, 0), [forged])
    else:
        assert forged.id in deliver(scene, crew, [forged]).rejected
    accept(scene, scene.command, crew)
    assert (scene.sheet["total"], scene.store.logs.held_count(scene.log)) == (0, 0)


def test_a_device_that_holds_such_an_event_records_on(scene):
    chief = scene.command
    chief.working_copy.take([tally(scene, chief.author.writer, NUMBER_MAX - 1).text])
    chief.tally("immediate", 2)
    chief.sync()
    assert scene.sheet["reported"]["immediate"] == 2
