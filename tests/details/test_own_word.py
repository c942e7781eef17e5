"""A member cannot widen its own reading unseen."""

import pytest

from shared_models.access.roles import Role
from shared_models.details import slots
from shared_models.log.action import Action
from shared_models.patients.facts import Merged
from shared_models.sync.waiting import Ruling
from sync_server.sync import own_word
from sync_server.sync.exchange import incident_file
from tests.support.scene import MEMORIAL, in_step

TAGS = ("A1", "A2", "A3", "A4", "A5")


@pytest.fixture(autouse=True)
def named(crew, monkeypatch):
    monkeypatch.setattr(own_word, "RECORDS_ON_OWN_WORD", 2)
    for tag in TAGS:
        crew.triage(tag, "delayed")
        crew.note(tag, slots.NAME, name=f"Name of {tag}")
    crew.sync()


def names_on(device):
    device.sync()
    return len(device.working_copy.details)


def readers(scene):
    return scene.client.ask(lambda hub: hub.readers(scene.command.author.writer, scene.log)).readers


def rule(scene, reader, records, release):
    ruling = Ruling(reader=reader.name, records=records, release=release)
    scene.client.ask(
        lambda hub: hub.rule_on_release(scene.command.author.writer, scene.log, ruling)
    )


@pytest.mark.parametrize("way", ["death", "arrival", "trip"])
def test_past_a_few_a_release_on_ones_own_record_waits_for_command(scene, way):
    def member():
        is_morgue = way == "death"
        return scene.join("M", Role.MORGUE) if is_morgue else scene.enrol("hospital", MEMORIAL)

    first, second = member(), member()
    for tag in TAGS:
        {
            "death": lambda tag: first.triage(tag, "deceased"),
            "arrival": lambda tag: first.arrive(tag, MEMORIAL),
            "trip": lambda tag: first.load(tag, "Medic 1"),
        }[way](tag)
    if way == "trip":
        first.depart("Medic 1", MEMORIAL)
    assert (names_on(first), names_on(second)) == (2, 2)
    assert len(scene.store.logs.readings(scene.log)) == 4
    exported = scene.client.ask(
        lambda hub: incident_file(hub, first.author.writer, scene.log, True, lambda of: of.held)
    )
    assert len(exported) == 2

    (reader,) = readers(scene)
    assert (len(reader.given), len(reader.waiting)) == (2, 3)
    rule(scene, reader, reader.waiting[:1], False)
    rule(scene, reader, reader.waiting[1:], True)
    assert (names_on(first), readers(scene)[0].refused) == (4, reader.waiting[:1])


def test_merging_the_living_into_a_body_opens_no_more(scene, crew):
    crew.triage("D1", "deceased")
    crew.sync()
    morgue = scene.join("Morgue", Role.MORGUE)
    body = morgue.patient("D1").id
    morgue.do(Action([Merged(record=body, other=morgue.patient(tag).id) for tag in TAGS]))
    assert names_on(morgue) == 2


def test_undoing_anothers_correction_of_a_death_is_ones_own_word(scene, crew):
    revivals = []
    for tag in TAGS:
        crew.triage(tag, "deceased")
        revivals.append(crew.triage(tag, "immediate"))
    crew.sync()
    morgue = scene.join("Morgue", Role.MORGUE)
    for revival in revivals:
        morgue.take_back(*revival.events)
    assert names_on(morgue) == 2


def test_what_the_scene_bears_out_needs_no_share_and_gives_it_back(scene, crew):
    hospital = scene.enrol("hospital", MEMORIAL)
    for tag in TAGS[:3]:
        hospital.arrive(tag, MEMORIAL)
        crew.load(tag, "Medic 1")
    assert names_on(hospital) == 2
    crew.depart("Medic 1", MEMORIAL)
    in_step(crew, hospital)
    assert (names_on(hospital), scene.store.releases.waiting_count(scene.log)) == (3, 0)
    for tag in TAGS[3:]:
        hospital.arrive(tag, MEMORIAL)
    assert names_on(hospital) == 5


def test_a_hospitals_own_walk_ins_are_open_to_all_its_devices(scene):
    door, ward = (scene.enrol("hospital", MEMORIAL) for _ in range(2))
    for tag in ("W1", "W2", "W3"):
        door.arrive(tag, MEMORIAL)
        door.note(tag, slots.NAME, name="Ada")
    door.sync()
    assert (names_on(ward), readers(scene)) == (3, ())
