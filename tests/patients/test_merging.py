import pytest

from shared_models.corrections.deleting import strike_out
from shared_models.counting.commands import triage
from shared_models.details import slots
from shared_models.history.patient import history_of
from shared_models.incident.devices import source_of
from shared_models.patients.merging import add_tag, merge, split
from shared_models.patients.search import doubt_about
from shared_models.patients.traits import Trait, set_trait, trait_of
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, in_step, some


def test_merged_records_are_one_patient_with_both_tags_until_that_is_undone(crew):
    crew.triage("A1", "delayed")
    crew.triage("B2", "immediate")
    crew.note("B2", slots.NOTE, note="Burns")
    merged = crew.do(merge(crew.patient("A1"), crew.patient("B2")))
    assert (crew.patient("A1").tags, some(crew.sheet["tracked"])) == (
        ("A1", "B2"),
        {"immediate": 1},
    )
    assert (crew.reads("A1", slots.NOTE), crew.sheet["conflicts"]) == (
        [{"note": "Burns"}],
        ["A1", "B2"],
    )
    crew.undo(merged)
    assert some(crew.sheet["tracked"]) == {"immediate": 1, "delayed": 1}


def test_a_merge_can_be_split_from_either_end_by_another_device(scene, crew):
    for tag in ("A1", "B2"):
        crew.triage(tag, "minor")
    records = crew.patient("A1").id, crew.patient("B2").id
    crew.do(merge(crew.patient("A1"), crew.patient("B2")))
    crew.sync()
    for record in records:
        other = scene.join("Treatment")
        parted = other.do(split(other.fold, other.patient("A1"), (record,)))
        assert (other.patient("A1").tags, other.patient("B2").tags) == (("A1",), ("B2",))
        other.undo(parted)
        assert other.sheet["total"] == 1


def test_a_further_tag_finds_the_same_patient(crew):
    crew.triage("A1", "minor")
    added = crew.do(add_tag(crew.fold, crew.patient("A1"), "h-77"))
    assert crew.patient("H-77") == crew.patient("A1")
    crew.undo(added)
    assert (crew.patient("H-77"), crew.patient("A1").tags) == (None, ("A1",))


@pytest.mark.parametrize("in_reach", [True, False])
def test_two_people_with_one_tag_lose_no_immediate_and_are_told_apart_in_one_tap(
    scene, crew, in_reach
):
    other = scene.join("Engine 2")
    crew.record(triage(crew.fold, crew.author, "017", Category.IMMEDIATE, "Bus", wary=True), 1000)
    if in_reach:
        in_step(crew, other)
    other.do(triage(other.fold, other.author, "017", Category.MINOR, "Car", wary=True))
    in_step(crew, other)
    assert some(crew.sheet["tracked"]) == {"immediate": 1}

    parted = crew.settle("Different patients")
    assert [crew.patient(tag).category for tag in ("017", "017/2")] == ["immediate", "minor"]
    assert (crew.sheet["total"], crew.sheet["questions"]) == (2, [])
    assert doubt_about(crew.fold, "017", typed=False).likely == ("017", "017/2")
    crew.undo(parted)
    assert (crew.sheet["total"], doubt_about(crew.fold, "017", typed=False)) == (1, None)


def test_two_devices_that_make_the_same_split_make_two_patients_and_not_three(scene, crew):
    other = scene.join("Engine 2")
    crew.triage("017", "immediate", "Bus")
    other.triage("017", "minor", "Car")
    in_step(crew, other)
    for device in (crew, other):
        device.settle("Different patients")
    in_step(crew, other)
    assert some(crew.sheet["tracked"]) == {"immediate": 1, "minor": 1}


def test_a_record_of_nobody_can_be_removed_by_anyone_and_brought_back(scene, crew):
    crew.triage("A1", "minor")
    in_step(crew, scene.command)
    removed = scene.command.do(strike_out(scene.command.fold, scene.command.patient("A1").records))
    assert scene.command.sheet["total"] == 0
    scene.command.undo(removed)
    assert some(scene.command.sheet["tracked"]) == {"minor": 1}


def test_contaminated_is_shown_against_a_concurrent_decontaminated_until_settled(scene, crew):
    other = scene.join("Engine 2")
    for device, value in ((crew, "contaminated"), (other, "decontaminated")):
        device.about(
            "A1", lambda patient, value=value: set_trait(patient, Trait.CONTAMINATION, value)
        )
    in_step(crew, other)
    assert trait_of(other.patient("A1"), Trait.CONTAMINATION) == "contaminated"
    other.settle("Decontaminated")
    assert trait_of(other.patient("A1"), Trait.CONTAMINATION) == "decontaminated"


def test_the_history_says_what_happened_who_did_it_and_when_with_corrections(scene, crew):
    tablet = scene.join("Tablet")
    crew.triage("A1", "delayed")
    crew.undo(crew.triage("A1", "minor"))
    in_step(crew, tablet)
    tablet.load("A1", "Medic 1")
    tablet.depart("Medic 1", MEMORIAL)
    in_step(tablet, crew)
    history = history_of(crew.fold, crew.patient("A1"), str)
    assert [(source_of(crew.fold, line.first).split()[0], line.words) for line in history] == [
        ("Engine", "Tagged A1. Found in Sector 1. Triaged Delayed"),
        ("Engine", "Triaged Minor (undone)"),
        ("Engine", "Took back: Triaged Minor"),
        ("Tablet", "Loaded on Medic 1"),
        ("Tablet", "Medic 1 left for SR Memorial"),
    ]


@pytest.mark.parametrize(
    ("people", "chosen"), [(2, (0, 1)), (2, (0, 0)), (3, (0, 1)), (3, (0, 2)), (3, (1, 2))]
)
def test_devices_apart_that_split_off_different_people_lose_nobody(scene, people, chosen):
    devices, records = [scene.join(f"Engine {number}") for number in range(people)], []
    for device in devices:
        device.triage("017", "minor", device.position)
        records.append(device.patient("017").id)
    in_step(*devices)
    for device, at in zip(devices, chosen, strict=False):
        device.do(split(device.fold, device.patient("017"), (records[at],)))
    in_step(*devices)
    assert (devices[0].sheet["total"], devices[0].sheet["questions"]) == (people, [])
    called = doubt_about(devices[0].fold, "017", typed=False).likely
    assert len(called) == people
    assert people > 2 or called == ("017", "017/2")


def test_a_tag_that_is_split_twice_offers_all_three_who_wear_it(scene):
    devices = [scene.join(f"Engine {number}") for number in range(3)]
    for device in devices:
        device.triage("017", "minor", device.position)
    in_step(*devices)
    for _ in range(2):
        devices[0].settle("Different patients")
    assert len(doubt_about(devices[0].fold, "017", typed=False).likely) == 3
