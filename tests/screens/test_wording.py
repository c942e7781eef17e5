"""Receipts, whereabouts and figures that could be read as something that is not so."""

from paperwork.reports.care import morgue
from paperwork.reports.model import Source
from paperwork.reports.transport import patient_list
from shared_models.agency.figures import patients_in_words
from shared_models.hospitals.walk_ins import count_walk_ins
from shared_models.morgue.chain import ItemKind
from shared_models.morgue.commands import list_item, remove
from shared_models.morgue.custody import body_of, custody_outcome, items
from shared_models.overview.review import milestones
from shared_models.patients.wording import where_is
from shared_models.triage.categories import Counts
from tests.support.centers import LOCAL_TIME
from tests.support.scene import MEMORIAL
from tests.support.screen import DESKTOP


def first_table(report, device):
    return report(Source(fold=device.fold, local_time=LOCAL_TIME, now_ms=0)).parts[0]


def test_a_removed_body_is_not_said_to_be_in_the_morgue(county, scene):
    chief = scene.command
    chief.triage("108", "deceased")
    chief.move("108", "morgue")
    record, ring = chief.patient("108").id, {"description": "Ring"}
    chief.do(list_item(chief.fold, chief.author, ItemKind.EFFECT, "B1", record, ring))
    body = body_of(chief.fold, chief.patient("108"))
    removal = chief.do(remove(chief.fold, chief.author, body, {"coroner": "Dep. Lee"}))
    chief.sync()
    assert first_table(patient_list, chief).rows[0][-1] == "Removed from the scene"
    assert custody_outcome(*items(chief.fold)) == "B1 left the scene with its body"
    phone = county.open("triage")
    phone.scan("108")
    phone.sees("108 is Deceased: Removed from the scene.")
    chief.undo(removal)
    assert where_is(chief.patient("108")) == "Morgue"


def test_lists_and_summaries_own_up_to_those_known_only_by_count(crew):
    crew.count("Bus", deceased=3, unknown=5)
    crew.triage("108", "deceased", "Bus")
    crew.do(count_walk_ins(crew.fold, MEMORIAL, Counts(minor=2)))
    assert first_table(morgue, crew).note == "Also 2 dead known only by count."
    assert first_table(patient_list, crew).note.endswith("Walk-ins known only by count: 2.")
    assert "3 Deceased, 5 not triaged" in patients_in_words(crew.fold)


def test_the_scene_is_not_clear_while_an_immediate_may_be_there(crew):
    crew.triage("101", "immediate")
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    reached = milestones(crew.fold)
    assert (reached.immediates_gone_ms, reached.scene_clear_ms) == (None, None)


def test_a_tile_explains_a_figure_that_is_more_than_reported_or_tracked(county, crew):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    for tag in ("101", "102", "103"):
        crew.triage(tag, "immediate")
    crew.sync()
    board = county.open("coordinating", DESKTOP)
    board.sees("Immediate: 3 to 4. 3 tracked, 0 to 1 untagged.")
    crew.settle("None of these")
    crew.sync()
    board.sees("Immediate: 4. 3 tracked, 1 untagged.", "Minor: 0. 0 reported, 0 tracked.")


def test_another_incidents_range_is_a_range(county):
    other = county.new_scene("Pile-up").command
    other.tally("minor", 2)
    other.triage("201", "minor")
    other.sync()
    county.open("coordinating", DESKTOP).sees("2 to 3 in all, 2 to 3 still on scene")


def test_a_vehicle_with_no_name_is_not_given_one(county, crew):
    crew.depart(None, MEMORIAL, minor=2)
    crew.sync()
    door = county.open("hospital", DESKTOP)
    door.tap("Unknown vehicle has arrived")
    door.sees("Saved: an unlisted vehicle arrived", "2 on an unlisted vehicle, by head count")
    door.tap("Undo")
    door.sees('Undone. Took back "an unlisted vehicle arrived".')
