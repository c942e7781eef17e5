import pytest

from shared_models.access.roles import Role
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import invite, revoke
from shared_models.sync.conversation import Conversation
from shared_models.sync.messages import JoinRequest, SyncRequest
from shared_models.text import digest
from sync_server.system import new_id
from tests.support.scene import PLAN, Responder, in_step


def refusal(work):
    with pytest.raises(FirstwaveError) as caught:
        work()
    return caught.value.code


def remove(scene, device):
    joined_with = [digest(scene.invitations[Role.FIELD])]
    removal = scene.command.do(revoke(scene.command.fold, device.author.writer, joined_with))
    scene.command.sync()
    return removal


def accept(scene, supervisor, device):
    scene.client.ask(
        lambda hub: hub.accept(supervisor.author.writer, scene.log, device.author.writer)
    )


def test_a_wrong_invitation_gets_nothing(scene):
    stranger = Responder(scene.client, "Stranger")
    stranger.scan(scene.log, new_id())
    assert refusal(stranger.sync) == "not_admitted"
    assert refusal(lambda: scene.client.worksheet(stranger.token, scene.log)) == "not_admitted"


def test_the_log_holds_no_invitation_that_a_member_could_use(scene, crew):
    log = "".join(event.text for event in crew.fold.events.values())
    assert not any(secret in log for secret in scene.invitations.values())
    crew.scan(scene.log, digest(scene.invitations[Role.COMMAND]))
    crew.sync()
    assert crew.working_copy.rights.roles == (Role.FIELD,)


def test_an_incident_opened_by_an_unenrolled_phone_waits_until_an_enrolled_one_scans(scene):
    opener, joiner = Responder(scene.client, "Opener"), Responder(scene.client, "Joiner")
    invitations = opener.open("Pile-up", PLAN)
    log = opener.working_copy.log
    joiner.scan(log, invitations[Role.FIELD])
    joiner.tally("minor", 2)
    assert refusal(opener.sync) == refusal(joiner.sync) == "unknown_incident"

    scene.client.join(scene.command.token, log, JoinRequest(name="Pile-up"))
    assert refusal(joiner.sync) == "unknown_incident"
    in_step(opener, joiner)
    assert scene.client.worksheet(scene.command.token, log)["total"] == 2


def test_a_watcher_reads_and_cannot_write(scene, crew):
    crew.tally("minor")
    crew.sync()
    watcher = scene.join("Wall", Role.WATCH)
    assert watcher.sheet["total"] == 1
    watcher.tally("minor")
    own = tuple(watcher.fold.events[event_id].text for event_id in watcher.working_copy.unsent)
    request = SyncRequest(events=own)
    assert refusal(lambda: scene.client.sync(watcher.token, scene.log, request)) == "not_allowed"


def test_what_one_member_carries_for_another_waits_for_a_supervisor(scene, crew):
    silent = scene.join("No signal")
    silent.tally("immediate", 3)
    crew.working_copy.take(event.text for event in silent.fold.events.values())
    crew.sync()
    assert scene.sheet["total"] == 0
    assert refusal(lambda: accept(scene, crew, crew)) == "not_allowed"
    accept(scene, scene.command, crew)
    assert scene.sheet["total"] == 3


def test_command_may_deliver_anyones_events(scene, crew):
    crew.tally("immediate", 3)
    scene.command.working_copy.take(event.text for event in crew.fold.events.values())
    scene.command.sync()
    assert scene.sheet["total"] == 3


def test_a_member_who_sends_an_invitation_is_cut_off(scene, crew):
    crew.do(invite(Role.COMMAND, secret := new_id()))
    request = SyncRequest(
        events=tuple(crew.fold.events[event_id].text for event_id in crew.working_copy.unsent)
    )
    assert refusal(lambda: scene.client.sync(crew.token, scene.log, request)) == "revoked"
    assert refusal(crew.sync) == "revoked"
    friend = Responder(scene.client, "Friend")
    friend.scan(scene.log, secret)
    assert refusal(friend.sync) == "not_admitted"


def test_revoking_blocks_the_device_and_its_code_and_voids_nothing(scene, crew):
    colleague = scene.join("Engine 2")
    crew.tally("minor")
    crew.sync()
    removal = remove(scene, crew)
    assert refusal(crew.sync) == "revoked"
    assert refusal(lambda: scene.join("Newcomer")) == "invitation_replaced"
    colleague.sync()
    assert colleague.sheet["total"] == 1

    scene.command.undo(removal)
    scene.command.sync()
    crew.tally("minor")
    crew.sync()
    assert scene.sheet["total"] == 2


def test_a_revoked_devices_unsent_records_wait_for_a_supervisor(scene, crew):
    crew.tally("minor", 2)
    remove(scene, crew)
    page = Conversation(crew.working_copy).parting_page()
    receipt = scene.client.ask(lambda hub: hub.deposit(crew.author.writer, scene.log, page))
    assert (len(receipt.held), receipt.events, scene.sheet["total"]) == (2, (), 0)
    accept(scene, scene.command, crew)
    assert scene.sheet["total"] == 2
