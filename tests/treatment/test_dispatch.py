import pytest

from shared_models.treatment.dispatch import mark_ready, reorder
from tests.support.scene import in_step


def ready(device, tag, category):
    device.triage(tag, category)
    device.about(tag, lambda patient: mark_ready(patient, ready=True))


def shift(device, tag, by):
    return device.about(tag, lambda patient: reorder(device.fold, patient, by))


@pytest.fixture
def manager(crew):
    for tag, category in (
        ("M1", "minor"),
        ("D1", "delayed"),
        ("D2", "delayed"),
        ("I1", "immediate"),
    ):
        ready(crew, tag, category)
    crew.triage("I9", "immediate")
    return crew


def test_the_ready_go_by_urgency_then_by_wait_and_leave_the_queue_when_loaded(manager):
    assert manager.sheet["ready"] == ["I1", "D1", "D2", "M1"]
    manager.load("D1", "Medic 1")
    assert manager.sheet["ready"] == ["I1", "D2", "M1"]


def test_the_managers_order_reaches_the_tablet_and_can_be_undone(scene, manager):
    shift(manager, "D2", -1)
    moved = shift(manager, "M1", None)
    in_step(manager, scene.command)
    assert scene.command.sheet["ready"] == ["M1", "I1", "D2", "D1"]
    manager.undo(moved)
    assert manager.sheet["ready"] == ["I1", "D2", "D1", "M1"]


def test_a_newcomer_and_a_patient_who_worsens_are_placed_by_urgency_in_a_given_order(manager):
    shift(manager, "D2", -1)
    ready(manager, "I2", "immediate")
    manager.triage("M1", "immediate")
    assert manager.sheet["ready"] == ["I1", "M1", "I2", "D2", "D1"]
