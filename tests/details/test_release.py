import pytest

from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.details.notes import add_entry, amend
from shared_models.sync.conversation import Conversation
from shared_models.sync.messages import SyncRequest
from sync_server.storage.store import open_store
from tests.support.scene import Scene, in_step

NAME = "Zenobia Quarrington"


def test_the_log_holds_no_name_and_equal_names_do_not_hash_alike(crew):
    first, second = (crew.note(tag, slots.NAME, name=NAME) for tag in ("A1", "A2"))
    assert not any("Zenobia" in event.text for event in crew.fold.events.values())
    assert crew.detail_of(first).contents.salt != crew.detail_of(second).contents.salt


def test_a_device_drops_what_it_may_no_longer_read_and_the_writer_keeps_its_own(scene, crew):
    crew.triage("A1", "immediate")
    crew.note("A1", slots.NAME, name=NAME)
    in_step(crew, scene.command)
    assert scene.command.reads("A1", slots.NAME) == [{"name": NAME}]
    crew.triage("A1", "deceased")
    in_step(crew, scene.command)
    assert scene.command.working_copy.details == {}
    assert crew.reads("A1", slots.NAME) == [{"name": NAME}]


def test_an_erased_name_leaves_every_peer_and_the_disk_and_is_not_taken_again(tmp_path):
    def on_disk():
        return any(b"Zenobia" in path.read_bytes() for path in tmp_path.iterdir())

    with Scene(open_store(tmp_path)) as scene:
        crew = scene.join("Engine 1")
        detail = crew.detail_of(crew.note("A1", slots.NAME, name=NAME))
        in_step(crew, scene.command)
        assert on_disk()
        scene.command.about("A1", lambda patient: erase(scene.command.fold, patient))
        in_step(scene.command, crew)
        scene.client.sync(crew.token, scene.log, SyncRequest(details=(detail.text,)))
        assert crew.working_copy.details == {}
        assert not on_disk()


def test_undoing_a_change_of_name_brings_back_the_earlier_one(scene, crew):
    crew.note("A1", slots.NAME, name="Ada")
    crew.undo(crew.note("A1", slots.NAME, name="Bo"))
    in_step(crew, scene.command)
    assert scene.command.reads("A1", slots.NAME) == [{"name": "Ada"}]


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ({"note": "cut"}, [{"note": "ALLERGY"}]),
        ({"note": "cut hand"}, [{"note": "ALLERGY"}, {"note": "cut hand"}]),
        ({"note": ""}, [{"note": "ALLERGY"}]),
    ],
)
def test_saving_a_form_loses_nothing_that_came_while_it_was_open(scene, crew, typed, kept):
    other = scene.join("Engine 2")
    crew.note("A1", slots.NOTE, note="cut")
    in_step(crew, other)
    other.note("A1", slots.NOTE, note="ALLERGY")
    in_step(other, crew)
    held, start = crew.working_copy.details, {"note": "cut"}
    crew.about(
        "A1", lambda patient: amend(crew.fold, crew.author, patient, slots.NOTE, start, typed, held)
    )
    assert crew.reads("A1", slots.NOTE) == kept


def test_photos_go_after_everything_else_and_do_not_hold_up_sent(scene, crew):
    crew.triage("A1", "minor")
    photo = {"jpeg": "A" * 150_000}
    crew.about("A1", lambda patient: add_entry(crew.fold, crew.author, patient, slots.PHOTO, photo))
    crew.note("A1", slots.NAME, name="Ada")
    conversation = Conversation(crew.working_copy)
    conversation.hear(scene.client.sync(crew.token, scene.log, conversation.request()))
    assert (crew.working_copy.waiting, len(crew.working_copy.unsent)) == (0, 1)
    in_step(crew, scene.command)
    assert scene.command.reads("A1", slots.PHOTO) == [photo]
    assert scene.join("Engine 2").working_copy.details == {}


def test_photos_are_asked_for_last(scene, crew):
    for tag in "ABCDEFGH":
        crew.triage(tag, "minor")
        crew.about(
            tag,
            lambda patient: add_entry(crew.fold, crew.author, patient, slots.PHOTO, {"jpeg": "A"}),
        )
        crew.note(tag, slots.NAME, name="Ada")
    copy = scene.command.working_copy
    copy.take(event.text for event in crew.fold.events.values())
    assert [copy.is_photo(wanted_id) for wanted_id in copy.wanted()] == [False] * 8 + [True] * 8
