import random

import pytest

from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import revoke
from shared_models.sync.conversation import Conversation
from shared_models.sync.hand_over import (
    CodeCollector,
    as_codes,
    as_file,
    pack,
    read_hand_over,
    unpack,
)
from tests.support.scene import Scene, in_step


def packed(device, *, everything=False):
    return pack(device.working_copy, "Test crash", everything=everything, photos=True)


def by_file(hand_over):
    return read_hand_over(as_file(hand_over))


def by_codes(hand_over):
    collector, codes = CodeCollector(), as_codes(hand_over) * 2
    random.Random(1).shuffle(codes)
    return next(filter(None, map(collector.take, codes)))


@pytest.fixture
def giver(scene):
    device = scene.join("No signal")
    for number in range(30):
        device.triage(f"A{number}", "minor")
    device.note("A1", slots.NAME, name="Zoë Ñandú 李")
    return device


@pytest.mark.parametrize("way", [by_file, by_codes])
def test_records_taken_twice_count_once_even_when_their_writer_sends_them_too(scene, giver, way):
    taker = scene.command
    assert unpack(way(packed(giver)), taker.working_copy)
    assert not unpack(way(packed(giver)), taker.working_copy)
    taker.sync()
    assert scene.sheet == giver.sheet
    in_step(giver, taker)
    assert scene.sheet["total"] == 30
    assert taker.reads("A1", slots.NAME) == [{"name": "Zoë Ñandú 李"}]


def test_a_crew_carries_names_without_seeing_them_and_a_supervisor_accepts(scene, giver, crew):
    unpack(packed(giver), crew.working_copy)
    assert (crew.sheet["total"], crew.working_copy.shown_details()) == (30, {})
    crew.sync()
    assert (scene.sheet["total"], crew.working_copy.details) == (0, {})
    chief = scene.command
    scene.client.ask(lambda hub: hub.accept(chief.author.writer, scene.log, crew.author.writer))
    chief.sync()
    assert (chief.sheet["total"], len(chief.working_copy.details)) == (30, 1)


def test_a_hand_over_can_neither_revoke_nor_bring_another_incidents_records(scene, crew):
    crew.do(revoke(crew.fold, scene.command.author.writer, ()))
    with Scene() as other:
        other.command.tally("minor")
    texts = [
        event.text for device in (crew, other.command) for event in device.fold.events.values()
    ]
    forged = type(packed(crew))(firstwave_records=1, log=scene.log, name="", events=tuple(texts))
    assert not unpack(forged, scene.command.working_copy)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("Test crash", " Test  crash ").encode(),
        lambda text: f"\r\n{text}\r\n".encode(),
    ],
)
def test_a_file_that_an_editor_has_saved_again_reads_alike(giver, saved):
    assert read_hand_over(saved(as_file(packed(giver)).decode())) == packed(giver)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a file of records"),
        (b"tag,category", "not a file of records"),
        (b'{"firstwave_records":1,"log":"', "damaged"),
        (b'{"firstwave_records":2}', "newer Firstwave"),
        (b'{"firstwave_records":"1"}', "must be a whole number"),
        (b" " * 11 * 2**20, "at most 10 MB"),
    ],
    ids=range(6),
)
def test_a_bad_file_says_why(content, cause):
    with pytest.raises(FirstwaveError, match=cause):
        read_hand_over(content)


def test_a_misread_code_is_noticed_and_too_many_codes_are_refused(giver):
    first, *rest = as_codes(packed(giver))
    with pytest.raises(FirstwaveError, match="damaged"):
        list(map(CodeCollector().take, [first[:-8] + "AAAAAAAA", *rest]))
    for number in range(600):
        giver.triage(f"B{number}", "minor")
    with pytest.raises(FirstwaveError, match="Save a file"):
        as_codes(packed(giver))


def test_a_name_that_is_handed_over_again_does_not_wait_for_ever(scene, giver, crew):
    conversation = Conversation(crew.working_copy)
    for _ in range(2):
        assert unpack(packed(giver), crew.working_copy)
        while request := conversation.request():
            conversation.hear(scene.client.sync(crew.token, scene.log, request))
        assert crew.working_copy.unsent == {}
