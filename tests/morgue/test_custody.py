import pytest

from shared_models.access.roles import Role
from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.history.patient import history_of
from shared_models.morgue import commands
from shared_models.morgue.chain import ItemKind
from shared_models.morgue.custody import body_of, items
from shared_models.patients.whereabouts import Place
from tests.support.scene import MEMORIAL, in_step, some


@pytest.fixture
def morgue(scene):
    device = scene.join("Morgue", Role.MORGUE)
    device.triage("X1", "deceased")
    return device


def body(device):
    return body_of(device.fold, device.patient("X1"))


def step(device, command, charge=None, **values):
    return device.do(command(device.fold, device.author, charge or body(device), values))


def listed(device, kind, tag, with_body):
    values = {"description": "As found"}
    device.do(commands.list_item(device.fold, device.author, kind, tag, with_body, values))


def test_found_dead_and_received_are_kept_apart_from_pronounced(morgue):
    morgue.about("X1", commands.receive)
    assert some(morgue.sheet["morgue"]) == {"held": 1}
    with pytest.raises(FirstwaveError, match="who pronounced"):
        step(morgue, commands.pronounce, by=" ")
    pronounced = step(morgue, commands.pronounce, by="Dr Example")
    assert some(morgue.sheet["morgue"]) == {"held": 1, "pronounced": 1}
    morgue.undo(pronounced)
    assert body(morgue).state == "Found dead, not pronounced"


def test_one_tap_reverses_a_wrong_death_the_morgue_and_the_pronouncement(morgue):
    morgue.about("X1", commands.receive)
    step(morgue, commands.pronounce, by="Dr Example")
    reversal = morgue.triage("X1", "immediate")
    assert (some(morgue.sheet["places"]), some(morgue.sheet["morgue"])) == ({"on_scene": 1}, {})
    assert (morgue.sheet["still_on_scene"], morgue.sheet["conflicts"]) == (1, [])
    morgue.undo(reversal)
    assert some(morgue.sheet["morgue"]) == {"held": 1, "pronounced": 1}

    morgue.triage("X1", "immediate")
    morgue.triage("X1", "deceased")
    assert body(morgue).pronouncement is None


def test_reversing_a_death_at_a_hospital_leaves_the_patient_there(crew):
    crew.triage("A1", "immediate")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.vehicle_arrives("Medic 1", MEMORIAL)
    crew.about("A1", commands.receive)
    crew.triage("A1", "immediate")
    assert (crew.patient("A1").place, crew.sheet["transported"]) == (Place.AT_FACILITY, 1)


def test_a_removal_without_authorisation_is_recorded_and_flagged_until_one_is_added(scene, morgue):
    step(morgue, commands.remove, to="Van 2", coroner="  ")
    morgue.sync()
    assert some(scene.sheet["morgue"]) == {"removed": 1, "unauthorised": ["X1"]}
    assert (scene.sheet["conflicts"], some(scene.sheet["places"])) == (["X1"], {"morgue": 1})
    step(morgue, commands.remove, coroner="Deputy Example")
    assert (some(morgue.sheet["morgue"]), morgue.sheet["conflicts"]) == ({"removed": 1}, [])
    said = " ".join(line.words for line in history_of(morgue.fold, morgue.patient("X1"), str))
    assert "WITHOUT the coroner's" in said


def test_parts_and_effects_are_no_patients_and_leave_with_their_body(morgue):
    listed(morgue, ItemKind.EFFECT, "e1", body(morgue).id)
    listed(morgue, ItemKind.PART, "p1", None)
    listed(morgue, ItemKind.PART, "p2", None)
    morgue.do(commands.keep_with(items(morgue.fold)[1], body(morgue).id))
    step(morgue, commands.remove, coroner="Deputy Example")
    assert [item.left_with_body for item in items(morgue.fold)] == [True, True, False]
    step(morgue, commands.remove, items(morgue.fold)[2], to="Van 2")
    assert (morgue.sheet["total"], morgue.sheet["morgue"]["unauthorised"]) == (1, ["P2"])


def test_the_chain_of_custody_is_read_by_the_morgue_alone_and_erased_with_the_body(scene, morgue):
    step(morgue, commands.hand_over, to="Officer Example")
    listed(morgue, ItemKind.EFFECT, "", body(morgue).id)
    morgue.note("X1", slots.PARTICULARS, location="Seat 14")
    in_step(morgue, scene.command)
    relief, field = scene.join("Relief", Role.MORGUE), scene.join("Engine 1")
    assert [len(device.working_copy.details) for device in (relief, field, scene.command)] == [
        3,
        0,
        0,
    ]
    assert not any("Example" in event.text for event in relief.fold.events.values())
    scene.command.about("X1", lambda patient: erase(scene.command.fold, patient))
    in_step(scene.command, relief)
    assert relief.working_copy.details == {}


def test_a_name_put_on_the_wrong_tag_and_undone_is_not_left_on_the_living(scene, crew, morgue):
    crew.triage("200", "delayed")
    in_step(crew, morgue)
    received, named = (
        morgue.about("200", commands.receive),
        morgue.note("200", slots.NAME, name="Ada"),
    )
    morgue.undo(named)
    morgue.undo(received)
    in_step(morgue, scene.command)
    assert scene.command.patient("200").category == "delayed"
    assert scene.command.working_copy.details == {}
