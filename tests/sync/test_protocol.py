import copy
import json
import random
import shutil

import pytest

from shared_models.access.roles import Role
from shared_models.details import slots
from shared_models.log.event import read_event
from shared_models.sync.conversation import Conversation
from shared_models.sync.messages import PAGE_ITEMS
from sync_server.drills.clients import LocalClient
from sync_server.storage.store import open_store
from sync_server.sync.hub import Hub
from tests.support.scene import PLAN, Scene, in_step


def turns(device):
    conversation, taken = Conversation(device.working_copy), []
    while request := conversation.request():
        reply = device.client.sync(device.token, device.working_copy.log, request)
        conversation.hear(reply)
        taken.append((request, reply))
    return taken


def test_a_long_backlog_crosses_in_bounded_pages_and_only_once(scene, crew):
    other = scene.join("Engine 2")
    crew.tally("minor", 700)
    sizes = [len(request.events) for request, _ in turns(crew)]
    sizes += [len(reply.events) for _, reply in turns(other)]
    assert max(sizes) <= PAGE_ITEMS
    assert sum(sizes) == 1400
    assert (other.sheet["total"], crew.working_copy.unsent) == (700, {})
    assert len(turns(other)) == 1


@pytest.mark.parametrize("seed", range(20))
def test_lost_requests_and_lost_replies_lose_and_double_nothing(scene, seed):
    chance = random.Random(seed)
    devices = [scene.join(f"Engine {number}") for number in range(3)]
    for _ in range(30):
        device = chance.choice(devices)
        device.tally("minor")
        conversation = Conversation(device.working_copy)
        while (request := conversation.request()) and chance.random() < 0.7:
            reply = scene.client.sync(device.token, scene.log, request)
            if chance.random() < 0.3:
                break
            conversation.hear(reply)
    in_step(*devices)
    assert [device.sheet["total"] for device in (scene, *devices)] == [30] * 4


def test_a_phone_restored_from_a_backup_keeps_both_uses_of_its_numbers(scene, crew):
    crew.tally("minor", 2)
    clone = copy.copy(crew)
    clone.scan(scene.log, scene.invitations[Role.FIELD])
    clone.working_copy.take(event.text for event in crew.fold.events.values())
    crew.tally("immediate", 3)
    clone.tally("delayed", 2)
    in_step(crew, clone, scene.command)
    assert [device.sheet["total"] for device in (scene, crew, clone, scene.command)] == [7] * 4


def test_a_server_restored_from_an_old_backup_is_refilled_by_an_agency_device(tmp_path):
    scene = Scene(open_store(tmp_path / "live"))
    shutil.copytree(tmp_path / "live", tmp_path / "backup")
    with scene:
        crew = scene.join("Engine 1")
        crew.triage("A1", "immediate")
        crew.note("A1", slots.NAME, name="Ada Example")
        in_step(crew, scene.command)

    restored = open_store(tmp_path / "backup")
    scene.client = scene.command.client = LocalClient(Hub(restored, PLAN, "County"))
    assert scene.sheet["total"] == 0
    scene.command.sync()
    assert scene.join("Relief", Role.COMMAND).reads("A1", slots.NAME) == [{"name": "Ada Example"}]
    restored.close()


def test_an_event_from_a_newer_release_is_relayed_unchanged_and_blocks_nothing(scene, crew):
    newer = {"v": 9, "log": scene.log, "writer": crew.author.writer, "seq": 1, "what": [1.50]}
    event = read_event(json.dumps(newer, indent=1))
    crew.working_copy.keep_own([event])
    crew.tally("minor")
    in_step(crew, scene.command)
    assert scene.command.fold.events[event.id].text == event.text
    assert (scene.sheet["unreadable_events"], scene.sheet["total"]) == (1, 1)


def test_a_name_must_reach_the_server_before_nothing_is_waiting(crew):
    crew.note("A1", slots.NAME, name="Ada Example")
    for event in list(crew.working_copy.unsent)[:-1]:
        del crew.working_copy.unsent[event]
    assert crew.working_copy.waiting == 1
