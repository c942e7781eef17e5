import contextlib
import random

import pytest

from shared_models.corrections.deleting import delete
from shared_models.corrections.preview import changes_if
from shared_models.corrections.undo import outcome_of_undo
from shared_models.corrections.voiding import entries_by, recorded_by, unvoid, void, voidings
from shared_models.counting.sectors import TallyWithdrawn, tallies_in
from shared_models.errors import FirstwaveError
from shared_models.history.narration import narrate
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.log.fold import Fold
from shared_models.log.voided import Voided, is_voidable
from shared_models.overview.conflicts import questions, questions_for
from shared_models.overview.removals import MANY, MANY_OF_OTHERS
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.facts import Tagged
from shared_models.patients.merging import merge
from tests.support.chaos import device_in_random_scene
from tests.support.scene import MEMORIAL, in_step, some


def span(fold, device, first=1):
    return Voided(device=device, first=first, last=recorded_by(fold, device)[-1].number)


def void_all(chief, device):
    return chief.do(void(chief.fold, span(chief.fold, device.author.writer)))


@pytest.fixture
def faulty(scene, crew):
    for number in range(2 * MANY_OF_OTHERS):
        crew.triage(f"A{number}", "delayed")
    crew.sync()
    return scene.join("Triage")


def test_voiding_from_a_chosen_entry_keeps_what_came_before_and_after(scene, crew):
    chief, device = scene.command, crew.author.writer
    crew.tally("immediate")
    crew.tally("minor", 3)
    in_step(crew, chief)
    chosen = span(chief.fold, device, entries_by(chief.fold, device)[1][0].number)
    crew.tally("delayed")
    before = chief.sheet
    assert changes_if(chief.fold, [chosen])[:2] == ["Total: 4 becomes 1.", "Minor: 3 becomes 0."]
    assert chief.sheet == before
    chief.do(void(chief.fold, chosen))
    with pytest.raises(FirstwaveError, match="voided already"):
        void(chief.fold, chosen)
    in_step(crew, chief)
    assert some(scene.sheet["reported"]) == {"immediate": 1, "delayed": 1}
    assert narrate(crew.fold, recorded_by(crew.fold, device), {})[1].words.endswith("(voided)")

    (voiding,) = voidings(chief.fold, device)
    chief.do(unvoid(chief.fold, voiding.id))
    with pytest.raises(FirstwaveError, match="put back already"):
        unvoid(chief.fold, voiding.id)
    in_step(chief, crew)
    assert crew.sheet["total"] == 5


def test_undo_takes_a_voiding_back(scene, crew):
    crew.tally("minor")
    in_step(crew, scene.command)
    voiding = void_all(scene.command, crew)
    assert voiding.can_be_undone
    scene.command.undo(voiding)
    assert scene.command.sheet["total"] == 1
    assert outcome_of_undo(scene.command.fold, voiding, "it") == 'Undone. Took back "it".'


def test_the_preview_names_a_patient_whom_others_have_since_moved(scene, crew):
    crew.triage("A1", "immediate")
    crew.triage("A2", "minor")
    in_step(crew, scene.command)
    scene.command.load("A1", "Medic 1")
    scene.command.depart("Medic 1", MEMORIAL)
    changes = changes_if(scene.command.fold, [span(scene.command.fold, crew.author.writer)])
    assert {"No longer listed: A2.", "Left with no tag: A1."} <= set(changes)


def test_a_server_takes_no_voiding_from_the_field(scene, crew):
    scene.command.tally("minor")
    in_step(scene.command, crew)
    void_all(crew, scene.command)
    with contextlib.suppress(FirstwaveError):
        crew.sync()
    assert scene.sheet["total"] == 1


def delete_each(device, tags):
    for tag in tags:
        device.do(delete(device.fold, device.patient(tag)))


def merge_each(device, tags):
    for tag in tags:
        device.do(merge(device.patient("A19"), device.patient(tag)))


def tag_alike(device, tags):
    device.do(Action([Tagged(record=device.patient(tag).id, tag="A19") for tag in tags]))


def undo_each(device, tags):
    for tag in tags:
        device.take_back(*device.patient(tag).triages)


@pytest.mark.parametrize("harm", [delete_each, merge_each, tag_alike, undo_each])
def test_command_is_asked_about_many_removals_and_voiding_repairs_them(scene, faulty, harm):
    chief, before = scene.command, scene.sheet
    harm(faulty, [f"A{number}" for number in range(MANY_OF_OTHERS - 1)])
    assert not [asked for asked in questions(faulty.fold) if asked.device]
    harm(faulty, ["A15"])
    in_step(faulty, chief)
    assert questions_for(chief.fold, chief.working_copy.rights)[0].device == faulty.author.writer
    assert not any(asked.device for asked in questions_for(faulty.fold, faulty.working_copy.rights))
    void_all(chief, faulty)
    chief.sync()
    assert scene.sheet == before


def test_accepted_removals_are_asked_about_again_at_twice_as_many(scene, faulty):
    delete_each(faulty, [f"A{number}" for number in range(10)])
    in_step(faulty, scene.command)
    scene.command.settle("All 10 were meant")
    delete_each(faulty, [f"A{number}" for number in range(10, 19)])
    in_step(scene.command, faulty)
    assert scene.sheet["questions"] == []
    delete_each(faulty, ["A19"])
    assert "taken back 20 patients" in faulty.sheet["questions"][0]


def test_one_event_that_withdraws_a_devices_own_many_tallies_is_asked_about(crew):
    crew.tally("minor", MANY)
    tallies = ids(tallies_in(crew.fold, "sector 1"))
    crew.do(Action([TallyWithdrawn(sector="Sector 1", replaces=tallies)]))
    assert "It had recorded them itself" in crew.sheet["questions"][0]


@pytest.mark.parametrize("seed", range(8))
def test_a_voided_device_leaves_the_same_state_in_any_order_and_can_be_put_back(seed):
    chief, chance = device_in_random_scene(seed), random.Random(seed)
    before = chief.sheet
    device = chance.choice([event for event in chief.fold.events.values() if is_voidable(event)])
    voiding = chief.do(void(chief.fold, span(chief.fold, device.writer, device.number)))
    events = list(chief.fold.events.values())
    chance.shuffle(events)
    piecemeal = Fold(chief.fold.log)
    for at, event in enumerate(events):
        piecemeal.add(event)
        if at % 25 == 0:
            worksheet_of(piecemeal)
    assert worksheet_of(piecemeal) == chief.sheet
    chief.undo(voiding)
    assert chief.sheet == before


def test_the_preview_has_the_ranges_and_the_tagged_as_the_screens_do(scene, crew):
    chief = scene.command
    chief.tally("minor", 2)
    crew.triage("A1", "immediate")
    in_step(crew, chief)
    said = changes_if(chief.fold, [span(chief.fold, crew.author.writer)])
    least, most = chief.sheet["total_range"]
    assert least < most
    assert said[0] == f"Total: {least} to {most} becomes 2."
    assert {"Immediate: 1 becomes 0.", "Immediates still on scene: 1 becomes 0."} <= set(said)


def test_a_deletion_names_the_patient(crew):
    crew.triage("A1", "immediate")
    deleting = crew.do(delete(crew.fold, crew.patient("A1")))
    assert [tap.words for tap in narrate(crew.fold, deleting.events, {})] == ["A1: Record deleted"]
