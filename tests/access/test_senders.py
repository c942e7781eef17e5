"""Which roles a server takes each kind of event from."""

import pytest

from shared_models.access.roles import Role
from shared_models.access.senders import check_sender
from shared_models.errors import FirstwaveError
from shared_models.incident.activation import Stage, declare
from shared_models.incident.closing import close, reopen
from shared_models.log.action import Action
from shared_models.log.event import ids, read_event
from shared_models.log.undone import Undone
from shared_models.sync.conversation import Conversation
from tests.access.test_shares import talk
from tests.support.scene import MEMORIAL, in_step

ENDINGS = {
    "terminate": lambda fold: declare(fold, Stage.TERMINATED),
    "cancel": lambda fold: declare(fold, Stage.CANCELLED),
    "close": close,
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_only_command_and_the_facility_end_an_incident_and_triage_goes_on(scene, crew, ending):
    others = [crew, scene.join("Morgue", Role.MORGUE), scene.enrol("hospital", MEMORIAL)]
    for device in others:
        action = ENDINGS[ending](device.fold)
        with pytest.raises(FirstwaveError, match="Only command or the coordinating facility"):
            check_sender(device.fold, device.working_copy.rights, action)
        device.do(action)
        device.tally("minor")
        device.sync()
    sheet = scene.sheet
    assert (sheet["activation"]["stage"], sheet["closed_ms"], sheet["total"]) == (None, None, 3)
    facility = scene.enrol("coordinating", "Base")
    facility.do(ENDINGS[ending](facility.fold))
    facility.sync()
    assert scene.sheet["activation"]["stage"] in ("terminated", "cancelled")


def test_an_undo_is_no_way_round(scene, crew):
    chief = scene.command
    chief.do(close(chief.fold))
    reopening = chief.do(reopen(chief.fold))
    activation = chief.do(declare(chief.fold, Stage.ACTIVATED, "MCI"))
    in_step(chief, crew)
    for recorded in (reopening, activation):
        crew.do(Action([Undone(events=ids(recorded.events))]))
    crew.sync()
    assert (scene.sheet["activation"]["stage"], scene.sheet["closed_ms"]) == ("activated", None)


def test_an_ending_that_only_the_first_release_can_read_waits_too(scene, crew):
    (event,) = crew.working_copy.seal(declare(crew.fold, Stage.TERMINATED), crew._stamp(0))
    crew.working_copy.keep_own([read_event(event.text.replace('"stage"', '"echo":5,"stage"'))])
    crew.sync()
    assert scene.store.logs.held_count(scene.log) == 1


def test_a_held_event_does_not_make_each_later_tap_swap_the_stream(scene, crew, monkeypatch):
    crew.do(declare(crew.fold, Stage.TERMINATED))
    crew.tally("minor", 30)
    conversation, moved, sync = talk(crew, Conversation(crew.working_copy)), [], scene.client.sync

    def counting(token, log, request):
        reply = sync(token, log, request)
        moved.extend((*request.events, *reply.events))
        return reply

    monkeypatch.setattr(scene.client, "sync", counting)
    crew.tally("minor")
    talk(crew, conversation)
    assert (len(moved), scene.sheet["total"]) == (1, 31)
