"""The morgue's screen and forms, and what a slip elsewhere can do to the dead."""

import pytest

from paperwork.reports import care
from paperwork.reports.model import Source
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.morgue import commands, custody
from shared_models.morgue.chain import ItemKind
from tests.support.scene import MEMORIAL, some
from tests.support.screen import TABLET

NAME = "Ysolde Pemberwick"


@pytest.fixture
def morgue(county, crew):
    crew.triage("107", "deceased")
    crew.triage("170", "delayed")
    crew.sync()
    return county.open("morgue")


def receive(morgue, tag):
    morgue.scan(tag)
    morgue.type("Where found", "Seat 14")
    morgue.type("Name", NAME)
    morgue.tap("A document", "Receive into")


def remove(morgue, tag):
    morgue.tap(f"{tag},", "Remove from the scene")
    morgue.type("Coroner", "Deputy Example")
    morgue.tap("Record the removal", "Tap again")
    morgue.back()


@pytest.fixture
def removed(morgue):
    """107 is named, and has left with the coroner."""
    receive(morgue, "107")
    remove(morgue, "107")
    return morgue


def lists(morgue):
    listed = (custody.awaiting_morgue, custody.in_morgue, custody.removed)
    return [[body.label for body in bodies(morgue.fold)] for bodies in listed]


def holds_name(device):
    device.county.settle()
    return any(NAME in detail.text for detail in device.app.details.values())


def list_part(morgue, tag):
    morgue.tap("Add: Body part")
    morgue.type("What it is", "Left hand")
    morgue.type("Tag, if any", tag)
    morgue.tap("Save")


def test_a_body_from_receiving_to_removal(morgue):
    receive(morgue, "107")
    morgue.sees("Saved: 107 is in the morgue")
    morgue.tap("107,", "Pronounce", "Save")
    morgue.sees("Say who pronounced the death.")
    morgue.type("Pronounced by", "Dr Example")
    morgue.double_tap("Save")
    morgue.lacks("Say who")
    morgue.tap("Hand over")
    morgue.type("To", "Officer Example")
    morgue.tap("Save", "Remove from the scene")
    morgue.double_tap("Record the removal")
    morgue.sees("NOT SAVED YET. This releases 107, with no authorisation from the coroner.")
    morgue.tap("Tap again")
    morgue.sees("Saved: 107 is removed from the scene, WITHOUT the coroner's authorisation")
    morgue.tap("Add the authorisation")
    morgue.type("Coroner", "Deputy Example")
    morgue.tap("Save")
    morgue.sees("Saved: 107 is removed from the scene, with the coroner's authorisation")
    (body,) = custody.removed(morgue.fold)
    assert (len(body.steps), body.flagged) == (4, False)


def test_a_death_in_hospital_is_no_body_to_look_for_at_the_scene(morgue, crew):
    crew.arrive("170", MEMORIAL)
    crew.triage("170", "deceased")
    crew.sync()
    morgue.until(lambda: morgue.patient("170").dead)
    morgue.sees("Still to be recovered (1)", "The scene reports 1 deceased.")
    crew.count("Sector 1", deceased=3, delayed=1)
    crew.sync()
    morgue.sees("The scene reports 3 deceased.")
    receive(morgue, "107")
    remove(morgue, "107")
    morgue.sees("The scene reports 3 deceased.")


def test_back_keeps_a_half_filled_form_even_for_a_new_id(morgue):
    morgue.tap("New id")
    morgue.type("Where found", "Under the trailer")
    morgue.type("Name", NAME)
    morgue.back()
    morgue.tap("Receive 107")
    morgue.type("Personal effects", "A ring")
    morgue.tap("Close")
    morgue.scan("107")
    assert morgue.value("Personal effects") == "A ring"
    morgue.back()

    issued, _ = (name for name in morgue.buttons() if "Unfinished form, NOT SAVED" in name)
    morgue.tap(issued)
    assert (morgue.value("Where found"), morgue.value("Name")) == ("Under the trailer", NAME)
    morgue.tap("Belongings", "Receive into", "Tap again")
    assert lists(morgue) == [["107"], [issued.partition(",")[0]], []]
    morgue.double_tap("Discard 107")
    morgue.sees("Unfinished form")
    morgue.tap("Tap again 107")
    morgue.lacks("Unfinished form")


def test_a_form_that_was_only_looked_at_is_not_kept(morgue):
    morgue.tap("Receive 107")
    morgue.back()
    morgue.lacks("Unfinished form")


def test_a_kept_form_shows_no_name_that_the_morgue_may_no_longer_read(morgue, crew):
    crew.note("107", slots.NAME, name=NAME, source="document")
    crew.sync()
    morgue.tap("Receive 107")
    morgue.type("Personal effects", "A ring")
    morgue.back()
    crew.triage("107", "immediate")
    crew.sync()
    morgue.tap("107, Unfinished")
    morgue.sees("What this device may read has changed.")
    assert morgue.fields() == {}


def test_a_kept_form_loses_nothing_that_another_phone_recorded_meanwhile(county, morgue):
    morgue.tap("Receive 107")
    morgue.type("Personal effects", "A ring")
    morgue.back()
    receive(county.open("morgue"), "107")
    morgue.tap("107, Unfinished", "Save")
    held, patient = morgue.app.details, morgue.patient("107")
    said = readable_values(patient, slots.PARTICULARS, held)
    assert said == [{"location": "Seat 14"}, {"effects": "A ring"}]
    assert readable_values(patient, slots.NAME, held)[0]["name"] == NAME


def test_part_of_a_tag_makes_no_new_body(morgue):
    morgue.type("Tag", "07")
    morgue.tap("Receive, for a body", "107,")
    morgue.type("Where found", "Seat 14")
    morgue.tap("Receive into")
    assert lists(morgue) == [[], ["107"], []]


def test_a_living_patients_tag_is_received_only_on_a_second_tap(morgue):
    morgue.scan("170")
    morgue.sees("170 is Delayed: Sector 1. Check the tag.")
    morgue.type("Where found", "Seat 14")
    morgue.double_tap("Receive into")
    morgue.sees("This marks 170 dead.")
    assert not morgue.patient("170").dead
    morgue.tap("Tap again", "Undo")
    morgue.sees("Undone. 170 is Delayed: Sector 1.")


def test_receiving_someone_who_was_found_alive_meanwhile_says_that_it_is_in_doubt(morgue, crew):
    morgue.tap("Receive 107")
    morgue.type("Where found", "Seat 14")
    crew.triage("107", "immediate")
    crew.move("107", "immediate")
    crew.sync()
    morgue.tap("Receive into", "Tap again")
    morgue.sees("Another account is to settle", "Death in doubt")
    assert morgue.patient("107").category == "immediate"


@pytest.mark.parametrize(
    ("tag", "warning"),
    [("b1", "Another bag has the tag B1"), ("170", "That is a patient's tag: 170 is Delayed")],
)
def test_a_bag_tag_that_is_in_use_is_questioned(morgue, tag, warning):
    list_part(morgue, "B1")
    list_part(morgue, tag)
    morgue.sees(f"NOT SAVED YET. {warning}")
    assert len(custody.items(morgue.fold)) == 1
    morgue.tap("Tap again")
    morgue.sees("Tag used twice")
    assert morgue.worksheet["total"] == 2


def test_a_bag_tag_that_two_phones_used_apart_is_marked(morgue, crew):
    values = {"description": "A shoe"}
    crew.do(commands.list_item(crew.fold, crew.author, ItemKind.EFFECT, "B1", None, values))
    list_part(morgue, "B1")
    morgue.lacks("Tag used twice")
    crew.sync()
    morgue.sees("Tag used twice")


def test_a_bags_tag_makes_no_patient_elsewhere_unasked(county, morgue):
    list_part(morgue, "B1")
    phone = county.open("triage")
    phone.scan("B1")
    phone.sees("B1 is on a body part or an effect")
    assert phone.worksheet["total"] == 2


def test_a_part_is_put_with_a_body_and_leaves_with_it(morgue):
    list_part(morgue, "B1")
    morgue.tap("B1,", "Keep with a body", "107,")
    morgue.sees("Saved: B1 is with 107")
    morgue.tap("Undo", "Undo")
    morgue.sees("With no body")
    morgue.tap("Keep with a body", "107,", "Close")
    remove(morgue, "107")
    morgue.scan("B1")
    morgue.sees("Left with 107")


@pytest.mark.parametrize("category", ["Immediate", "Deceased"])
def test_a_phone_that_reconnects_takes_no_removed_body_off_the_lists(county, morgue, category):
    phone, tablet = county.open("triage"), county.open("transportation", TABLET)
    phone.go_offline()
    phone.type("Tag number", "502")
    phone.tap(*[category] * (1 + (category == "Deceased")))
    receive(morgue, "502")
    morgue.tap("Tap again")
    remove(morgue, "502")
    phone.go_online()
    morgue.until(lambda: len(morgue.patient("502").records) == 2)
    assert lists(morgue) == [["107"], [], ["502"]]
    assert morgue.shows("Death in doubt") is (category == "Immediate")
    assert some(tablet.worksheet["tracked"]) == {"delayed": 1, "deceased": 2}
    assert not [name for name in tablet.buttons() if name.startswith("502")]
    assert [holds_name(device) for device in (tablet, phone, morgue)] == [False, False, True]


def test_no_name_is_released_while_a_death_is_in_conflict(county, morgue, crew):
    readers = [county.open(job, TABLET) for job in ("transportation", "coordinating", "treatment")]
    crew.triage("107", "immediate")
    receive(morgue, "107")
    crew.move("107", "immediate")
    crew.sync()
    assert readers[0].patient("107").category == "immediate"
    readers.append(county.open("supervisor"))
    assert not any(map(holds_name, readers))
    morgue.sees("Death in doubt")
    assert lists(morgue) == [[], ["107"], []]


def test_a_mistyped_tag_raises_no_removed_body_and_its_take_back_restores_all(county, removed):
    phone, tablet = county.open("triage"), county.open("transportation", TABLET)
    (death,) = phone.patient("107").triages
    county.advance(minutes=10)
    phone.type("Tag number", "107")
    phone.double_tap("Minor")
    phone.sees("NOT SAVED YET. 107 was removed from the scene.")
    assert phone.patient("107").dead
    assert not holds_name(tablet)

    phone.tap("Minor, Tap again")
    assert not phone.patient("107").dead
    phone.tap("Take back 107", "Take back 107")
    assert lists(removed) == [[], [], ["107"]]
    (again,) = phone.patient("107").triages
    assert (again.time_ms, again.writer) == (death.time_ms, death.writer)
    assert not holds_name(tablet)


def test_a_removed_body_that_is_marked_dead_again_is_not_to_be_recovered(county, removed):
    phone = county.open("triage")
    for category in ("Minor", "Deceased"):
        phone.type("Tag number", "107")
        phone.tap(category, category)
    assert lists(removed) == [[], [], ["107"]]


def test_taking_back_a_reception_says_that_and_leaves_the_death(morgue):
    receive(morgue, "107")
    morgue.tap("107,", "History", "Take back: Confirmed")
    morgue.sees("NOT SAVED YET. This takes them out of the morgue.")
    morgue.lacks("takes back a death")
    morgue.tap("Take back: Confirmed")
    assert lists(morgue) == [["107"], [], []]


def test_keep_deceased_asks_twice(county, crew):
    phone = county.open("triage")
    crew.triage("301", "deceased")
    phone.type("Tag number", "301")
    phone.tap("Immediate")
    crew.sync()
    phone.tap("301,")
    phone.double_tap("Keep Deceased")
    phone.sees("This marks 301 dead.")
    assert not phone.patient("301").dead
    phone.tap("Keep Deceased")
    assert phone.patient("301").dead


def test_a_triage_phone_neither_deletes_a_removed_body_nor_undoes_its_removal(county, removed):
    phone = county.open("triage")
    phone.scan("107")
    phone.tap("107,", "Merge or split", "There is no such patient", "There is no such patient")
    phone.sees("107 has a chain of custody.")
    phone.back()
    phone.tap("Morgue record", "Take back: Removed", "Take back: Removed")
    phone.sees("Only the morgue or command can take back a step of custody.")
    phone.lacks(NAME, "Deputy Example")
    assert lists(removed) == [[], [], ["107"]]


def test_the_morgue_takes_back_a_removal_on_a_second_tap(removed):
    removed.tap("107,", "Take back: Removed")
    removed.sees("NOT SAVED YET. This changes the chain of custody.")
    removed.tap("Take back: Removed")
    assert lists(removed) == [[], ["107"], []]
    removed.tap("History")
    removed.sees("coroner's authorisation (undone)")


def test_a_death_is_reversed_on_a_second_tap(morgue):
    receive(morgue, "107")
    morgue.tap("107,")
    morgue.double_tap("Not dead: Immediate")
    morgue.tap("Not dead: Delayed")
    assert morgue.patient("107").dead
    morgue.tap("Delayed: tap again")
    morgue.sees("Saved: 107 is Delayed (was Deceased)")
    assert lists(morgue) == [[], [], []]


def test_a_death_in_hospital_is_not_the_morgues_to_recover(morgue, crew):
    crew.arrive("170", MEMORIAL)
    crew.triage("170", "deceased")
    crew.sync()
    morgue.sees("Still to be recovered (1)")


def test_a_late_authorisation_is_no_second_removal_on_screen_or_on_paper(county, morgue):
    morgue.scan("107")
    morgue.type("Where found", "Seat 14")
    morgue.tap("Receive into", "107,", "Remove from")
    morgue.type("Released to", "Van 1")
    morgue.tap("Record the removal", "Tap again", "Add the authorisation")
    morgue.type("Coroner", "Deputy Ruiz")
    morgue.tap("Save")
    chain = ["Received into the morgue", "Removed from the scene WITHOUT", "authorisation added"]
    morgue.sees(*chain)
    morgue.lacks("Removed from the scene with the")
    printed = care.morgue(Source(fold=morgue.fold, local_time=str, now_ms=0)).parts[-1].rows
    assert [words in row[2] for words, row in zip(chain, printed, strict=True)] == [True] * 3


def test_a_reception_and_its_revival_that_are_both_undone_leave_the_patient_as_before(
    county, morgue
):
    morgue.scan("170")
    morgue.type("Where found", "Seat 14")
    morgue.tap("Receive into", "Tap again")
    phone = county.open("triage")
    phone.scan("170")
    phone.tap("Minor", "Minor, Tap again")
    morgue.tap("Undo")
    morgue.sees("Partly undone", "170 is Minor")

    phone.tap("Undo")
    phone.sees("170 is Delayed: Sector 1")
    assert lists(morgue) == [["107"], [], []]
