import pytest

from shared_models.destinations.advice import advise
from shared_models.destinations.options import Load
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.form import capacity_form
from shared_models.hospitals.status import Status, add_hospital, comment, set_status
from shared_models.plans.plan import Hospital
from shared_models.triage.categories import Category, Counts
from tests.support.scene import MEMORIAL, SUTTER, in_step


def immediates(device, hospital=MEMORIAL):
    columns = device.sheet["hospitals"][hospital]["columns"]
    return {
        title: (column["available"]["immediate"], column["sent"]["immediate"])
        for title, column in columns.items()
    }


def test_successive_answers_divide_the_burden_among_the_columns(crew):
    crew.depart(None, MEMORIAL, immediate=2)
    for already, more, then in ((2, 4, 3), (5, 1, 0), (5, 6, 2)):
        crew.do(open_poll(crew.fold))
        crew.answer(MEMORIAL, immediate=(already, more))
        crew.depart(None, MEMORIAL, immediate=then)
    assert immediates(crew) == {
        "1st Wave": (2, 2),
        "Poll 1": (4, 3),
        "Poll 2": (1, 0),
        "Poll 3": (6, 2),
        "Final Total": (11, 7),
    }


def test_blank_dash_and_zero_stay_apart(crew):
    def first_wave(name):
        return crew.sheet["hospitals"][name]["columns"]["1st Wave"]["available"]

    assert first_wave("UC Davis") == {"immediate": 1, "delayed": "-", "minor": None}
    assert first_wave("Palm Drive")["immediate"] == 0


def test_a_poll_waits_for_those_asked_and_an_undone_answer_is_no_answer(crew):
    crew.do(open_poll(crew.fold))
    crew.answer(MEMORIAL, immediate=(0, 4))
    crew.do(open_poll(crew.fold, (MEMORIAL, SUTTER)))
    crew.answer(SUTTER, minor=(0, 4))
    crew.undo(crew.answer(MEMORIAL, immediate=(0, 9)))
    first, second = crew.sheet["polls"]
    assert (len(first["unanswered"]), second["unanswered"]) == (16, [MEMORIAL])
    assert (immediates(crew)["Poll 1"], immediates(crew)["Poll 2"]) == ((4, 0), (None, None))


def test_a_closure_needs_a_reason_and_stands_against_a_concurrent_reopening(scene, crew):
    with pytest.raises(FirstwaveError, match="Say why"):
        set_status(crew.fold, MEMORIAL, Status.CLOSED)
    door = scene.enrol("hospital", MEMORIAL)
    crew.do(
        set_status(crew.fold, MEMORIAL, Status.CLOSED, "Heard of a lockdown")
        + comment(crew.fold, MEMORIAL, "CT down")
    )
    door.do(set_status(door.fold, MEMORIAL, Status.OPEN))
    in_step(crew, door)
    assert [door.sheet["hospitals"][MEMORIAL][key] for key in ("status", "comment")] == [
        "closed",
        "CT down",
    ]
    door.settle("Open")
    assert door.sheet["hospitals"][MEMORIAL]["status"] == "open"


def test_a_hospital_added_during_an_incident_can_be_advised(crew):
    tent = Hospital(name="Fairground", first_wave={Category.MINOR: 30})
    added = crew.do(add_hospital(crew.fold, tent))
    assert advise(crew.fold, Load(counts=Counts(minor=9))).first.name == "Fairground"
    crew.undo(added)
    assert "Fairground" not in crew.sheet["hospitals"]


def test_an_unasked_update_leaves_the_polls_answer_and_its_patients_in_their_column(crew):
    crew.depart(None, MEMORIAL, immediate=2)
    crew.do(open_poll(crew.fold))
    crew.answer(MEMORIAL, immediate=(2, 4))
    crew.depart(None, MEMORIAL, immediate=3)
    crew.answer(MEMORIAL, immediate=(5, 6))
    crew.depart(None, MEMORIAL, immediate=2)
    assert immediates(crew) == {
        "1st Wave": (2, 2),
        "Poll 1": (4, 5),
        "Poll 2": (None, None),
        "Final Total": (11, 7),
    }
    (row,) = (
        form_row for form_row in capacity_form(crew.fold).rows if form_row.load.name == MEMORIAL
    )
    assert row.update == "Final Total is from a later update"
    assert not row.cells[1][Category.IMMEDIATE].is_over


def test_an_answer_that_is_undone_gives_its_column_to_the_next(crew):
    crew.do(open_poll(crew.fold))
    crew.undo(crew.answer(MEMORIAL, immediate=(0, 40)))
    crew.answer(MEMORIAL, immediate=(0, 4))
    assert immediates(crew)["Poll 1"] == (4, 0)


def test_a_poll_that_repeats_one_with_no_answer_yet_is_questioned(crew):
    assert open_poll(crew.fold).cautions == ()
    crew.do(open_poll(crew.fold, (MEMORIAL, SUTTER)))
    assert open_poll(crew.fold).cautions == ()
    assert open_poll(crew.fold, (SUTTER,)).cautions == (
        "Poll 1 is open, and nobody has answered yet. This starts Poll 2.",
    )
    crew.answer(MEMORIAL, minor=(0, 1))
    assert open_poll(crew.fold, (SUTTER,)).cautions == ()


def test_an_answer_to_a_poll_that_was_taken_back_is_no_answer_to_the_next(scene, crew):
    door = scene.enrol("hospital", MEMORIAL)
    slip = crew.do(open_poll(crew.fold))
    in_step(crew, door)
    door.answer(MEMORIAL, immediate=(0, 4))
    crew.undo(slip)
    in_step(crew, door)
    crew.do(open_poll(crew.fold))
    (poll,) = crew.sheet["polls"]
    assert MEMORIAL in poll["unanswered"]
    assert crew.sheet["hospitals"][MEMORIAL]["available"]["immediate"] == 4
