"""One device, or many made from one code, cannot fill an incident for the rest."""

from dataclasses import replace

import pytest

from shared_models.access.roles import Role
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.sync.conversation import Conversation
from sync_server.access import admission, shares
from sync_server.access.time_shares import TimeShares
from tests.access.test_admission import accept, refusal, remove
from tests.support.scene import Responder

TALLY = 1000
"""What each costs here."""


@pytest.fixture(autouse=True)
def small_shares(monkeypatch):
    for name in ("LOG", "HELD"):
        small = shares.Share(name, 5 * TALLY, 8 * TALLY, 2 * TALLY, 20 * TALLY, TALLY)
        monkeypatch.setattr(shares, name, small)


def talk(device, conversation):
    request = conversation.request() or conversation.heartbeat()
    while request:
        conversation.hear(device.client.sync(device.token, device.working_copy.log, request))
        request = conversation.request()
    return conversation


def test_past_its_share_a_device_is_told_and_loses_nothing(scene, crew):
    crew.tally("minor", 7)
    conversation = talk(crew, Conversation(crew.working_copy))
    assert (scene.sheet["total"], scene.store.logs.held_count(scene.log)) == (5, 2)
    assert "has used its share" in conversation.trouble
    crew.tally("minor", 7)
    talk(crew, conversation)
    assert (scene.store.logs.held_count(scene.log), len(crew.working_copy.unsent)) == (5, 9)

    accept(scene, scene.command, crew)
    talk(crew, conversation)
    assert (scene.sheet["total"], crew.working_copy.unsent, conversation.trouble) == (14, {}, "")


def test_many_devices_from_one_code_leave_each_other_device_room(scene, crew):
    for number in range(5):
        copy = scene.join(f"Copy {number}")
        copy.tally("minor", 20)
        copy.sync()
    assert scene.sheet["total"] == scene.store.logs.held_count(scene.log) == 5 + 5 + 2 + 2 + 2
    morgue = scene.join("Morgue", Role.MORGUE)
    for device, times in ((crew, 2), (morgue, 5), (scene.command, 15)):
        device.tally("deceased", times)
        device.sync()
        assert not device.working_copy.unsent


def test_command_past_its_share_can_still_remove_a_device(scene, crew):
    scene.command.tally("minor", 25)
    remove(scene, crew)
    assert (scene.sheet["total"], refusal(crew.sync)) == (20, "revoked")


def test_details_past_a_share_wait_and_come_in_once_accepted(scene, crew, monkeypatch):
    monkeypatch.setattr(shares, "LOG", replace(shares.LOG, least=0))
    monkeypatch.setattr(shares, "DETAILS", replace(shares.DETAILS, device=1500))
    for tag in ("A1", "A2"):
        crew.note(tag, slots.NAME, name="Ada")
    crew.sync()
    assert len(scene.store.logs.detail_ids(scene.log)) == 1
    accept(scene, scene.command, crew)
    assert len(scene.store.logs.detail_ids(scene.log)) == 2


def test_a_replaced_code_brings_few_devices_and_they_can_leave_little(scene, crew, monkeypatch):
    monkeypatch.setattr(shares, "LATECOMERS_A_CODE", 4)
    remove(scene, crew)

    def leave():
        late = Responder(scene.client, "Late")
        late.scan(scene.log, scene.invitations[Role.FIELD])
        late.working_copy.rights = replace(crew.working_copy.rights, writer=late.author.writer)
        late.tally("minor", 20)
        assert refusal(late.sync) == "invitation_replaced"
        request = Conversation(late.working_copy).parting_page()
        return scene.client.ask(lambda hub: hub.deposit(late.author.writer, scene.log, request))

    assert [len(leave().held) for _ in range(4)] == [5, 3, 0, 0]
    assert refusal(leave) == "not_admitted"


def test_a_code_admits_only_so_many_and_those_work_on(scene, crew, monkeypatch):
    monkeypatch.setattr(admission, "DEVICES_A_CODE", 1)
    with pytest.raises(FirstwaveError, match="Ask for another code"):
        scene.join("One too many")
    crew.join()
    assert crew.working_copy.rights.roles == (Role.FIELD,)


def test_a_device_that_takes_the_servers_time_waits_and_no_other_does():
    time_shares = TimeShares()
    for _ in range(11):
        time_shares.spend("greedy", "poster", 1, 0)
    time_shares.spend("calm", "poster", 0.001, 0)
    assert refusal(lambda: time_shares.check("greedy", 0)) == "too_many"
    time_shares.check("calm", 0)
    time_shares.check("greedy", 5)


def test_many_devices_from_one_code_share_one_allowance_of_time():
    time_shares, served = TimeShares(), 0
    for _ in range(9):
        for copy in map(str, range(20)):
            try:
                time_shares.check(copy, 0)
            except FirstwaveError:
                continue
            time_shares.spend(copy, "poster", 1, 0)
            served += 1
    assert served <= 21 + 2 * 20
    for _ in range(100):
        time_shares.check("calm", 0)
        time_shares.spend("calm", "poster", 0.001, 0)


def test_one_that_may_only_leave_records_has_a_share_of_time_too():
    time_shares = TimeShares()
    for _ in range(25):
        time_shares.spend("latecomer", "", 1, 0)
    assert refusal(lambda: time_shares.check("latecomer", 0)) == "too_many"
    time_shares.check("newcomer", 0)
