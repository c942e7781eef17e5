"""Accounted, Still on scene, and the parts of the total."""

import pytest

from shared_models.hospitals.door import Disposition, dispose
from shared_models.overview.concerns import unreconciled
from shared_models.overview.totals import totals
from shared_models.transport import corrections
from shared_models.transport.aboard import say_who_was_aboard
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import transport_log
from tests.support.scene import MEMORIAL, SUTTER, in_step, some


def parts(device):
    return {label: str(n) for label, n in totals(device.fold).parts.items() if n.most}


def waiting(device):
    return some(device.sheet["still_on_scene_by_category"])


def tag(device, category, *tags):
    for label in tags:
        device.triage(label, category)


def test_tags_a_bus_the_dead_and_those_on_the_ground_are_all_in_the_total(crew):
    tag(crew, "immediate", "1", "2", "3", "4", "5")
    tag(crew, "deceased", "6")
    for number in "1234":
        crew.load(number, "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.depart("Bus 2", SUTTER, minor=5)
    assert crew.sheet["total_range"] == [11, 11]
    assert parts(crew) == {"Still on scene": "1", "In transit": "9", "Dead": "1"}
    assert waiting(crew) == {"immediate": 1}


class TestWhoWasAboard:
    @pytest.fixture(autouse=True)
    def bus_left(self, crew):
        tag(crew, "minor", "M1", "M2")
        tag(crew, "immediate", "I1")
        self.departure = crew.depart("Bus 2", SUTTER, minor=3)
        self.trip = transport_log(crew.fold)[0].id

    def test_it_is_asked_and_close_out_has_the_most_that_may_be_left(self, crew):
        assert (crew.sheet["total_range"], crew.sheet["still_on_scene_range"]) == ([4, 6], [1, 3])
        (question,) = crew.sheet["questions"]
        assert "Who was aboard? Still listed on scene: M1, M2." in question
        left = next(
            concern for concern in unreconciled(crew.fold, {}, 0) if concern.key == "on_scene"
        )
        assert (left.count, left.names) == (3, ("I1", "M1", "M2"))

    def test_none_of_these_is_an_answer_that_can_be_undone(self, crew):
        answered = crew.settle("None of these")
        assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([6, 6], [])
        assert waiting(crew) == {"immediate": 1, "minor": 2}
        crew.undo(answered)
        assert crew.sheet["total_range"] == [4, 6]

    def test_naming_one_rules_out_the_others(self, crew):
        crew.do(say_who_was_aboard(crew.fold, self.trip, [crew.patient("M1").id]))
        assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([5, 5], [])
        assert parts(crew) == {"Still on scene": "2", "In transit": "3"}

    def test_a_patient_found_after_the_answer_is_not_asked_about(self, crew):
        crew.settle("None of these")
        tag(crew, "minor", "M3")
        assert (crew.sheet["total_range"], crew.sheet["questions"]) == ([7, 7], [])

    def test_a_patient_whom_the_answer_could_not_see_is_asked_about(self, scene, crew):
        offline = scene.join("Engine 2")
        tag(offline, "minor", "M3")
        crew.settle("None of these")
        in_step(crew, offline)
        assert crew.sheet["total_range"] == [6, 7]
        assert crew.sheet["questions"][0].endswith("Still listed on scene: M3.")

    def test_the_answer_outlasts_a_diversion(self, crew):
        crew.settle("None of these")
        crew.do(corrections.redirect(transport_log(crew.fold)[0], MEMORIAL))
        assert crew.sheet["total_range"] == [6, 6]

    def test_a_departure_that_is_taken_back_and_made_again_is_asked_about_again(self, crew):
        crew.settle("None of these")
        crew.undo(self.departure)
        crew.depart("Bus 2", SUTTER, minor=3)
        assert crew.sheet["total_range"] == [4, 6]

    def test_the_hospital_scanning_a_tag_answers_for_that_tag(self, crew):
        crew.arrive("M1", SUTTER)
        assert (crew.sheet["total_range"], crew.sheet["still_on_scene_range"]) == ([4, 6], [1, 2])
        assert parts(crew) == {"Still on scene": "1 to 2", "In transit": "2", "At hospital": "1"}


def test_a_place_of_no_category_is_kept_for_whoever_has_no_other(scene, crew):
    """M1 fits either trip and M2 only the first, whichever is tried first."""
    other = scene.join("Engine 2")
    tag(crew, "minor", "M1")
    crew.depart("Bus 1", SUTTER, minor=1)
    tag(other, "delayed", "D1")
    crew.depart("Car", None, unknown=1)
    in_step(crew, other)
    assert crew.sheet["total_range"] == [2, 4]


def test_doubt_leaves_the_immediate_on_scene(crew):
    tag(crew, "immediate", "I1")
    tag(crew, "minor", "M1")
    crew.depart(None, None, unknown=1)
    assert waiting(crew) == {"immediate": 1}


def test_a_death_in_hospital_explains_none_of_the_dead_at_the_scene(crew):
    crew.count("Sector 1", immediate=2, deceased=2)
    tag(crew, "immediate", "A1")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.arrive("A1", MEMORIAL)
    crew.do(dispose(crew.patient("A1"), MEMORIAL, Disposition.DIED))
    assert (crew.sheet["total"], waiting(crew)) == (4, {"immediate": 1})
    assert parts(crew) == {"Still on scene": "1", "Dead": "3"}


def test_a_death_at_the_scene_takes_one_from_the_category_that_they_had(crew):
    crew.count("Sector 1", immediate=3, minor=2)
    tag(crew, "immediate", "A1")
    tag(crew, "deceased", "A1")
    assert waiting(crew) == {"immediate": 2, "minor": 2}


def test_the_dead_of_a_head_count_stay_when_the_living_outgrow_it(crew):
    crew.count("Sector 1", immediate=2, deceased=2)
    crew.count("Bus", immediate=3)
    seen = []
    for number in range(5):
        tag(crew, "minor", f"M{number}")
        seen.append((crew.sheet["total"], crew.sheet["still_on_scene"]))
    assert seen == [(7, 5), (7, 5), (8, 6), (9, 7), (10, 8)]
    assert parts(crew)["Dead"] == "2"


def test_one_who_was_counted_dead_and_is_alive_is_waiting(crew):
    crew.count("Sector 1", minor=3, deceased=1)
    tag(crew, "deceased", "A1")
    tag(crew, "immediate", "A1")
    assert (crew.sheet["total"], waiting(crew)) == (4, {"immediate": 1, "minor": 3})


def test_an_upgrade_in_one_sector_hides_no_immediate_in_another(crew):
    crew.count("Bus", immediate=3)
    crew.count("Sector 1", minor=5)
    tag(crew, "minor", "A1")
    tag(crew, "immediate", "A1")
    assert waiting(crew) == {"immediate": 4, "minor": 4}


@pytest.mark.parametrize("is_counted_again", [False, True])
def test_one_who_got_worse_is_not_taken_for_the_immediate_who_was_counted(crew, is_counted_again):
    crew.count("Sector 1", immediate=1, delayed=2)
    tag(crew, "delayed", "A1")
    tag(crew, "immediate", "A1")
    if is_counted_again:
        crew.count("Sector 1", immediate=2, delayed=1)
    assert waiting(crew) == {"immediate": 2, "delayed": 1}


def test_one_who_died_in_hospital_and_is_then_put_on_their_trip_left_alive(crew):
    crew.count("Sector 1", immediate=1, deceased=1)
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.arrive("H1", MEMORIAL)
    crew.do(dispose(crew.patient("H1"), MEMORIAL, Disposition.DIED))
    crew.settle("On Medic 1 (1 Immediate)")
    assert (parts(crew), some(crew.sheet["trips"][0]["load"])) == ({"Dead": "2"}, {"immediate": 1})


def test_an_upgrade_in_hospital_puts_no_immediate_on_the_scene(crew):
    crew.count("Bus", minor=5)
    tag(crew, "delayed", "A1")
    crew.load("A1", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    tag(crew, "immediate", "A1")
    assert waiting(crew) == {"minor": 5}


@pytest.mark.parametrize(
    ("counted", "records", "load"),
    [
        ({"minor": 2}, {"immediate": 1}, {"immediate": 1, "minor": 1}),
        ({"immediate": 1, "minor": 1}, {"delayed": 1}, {"immediate": 1, "delayed": 1}),
        ({"immediate": 1}, {"unknown": 1}, {"immediate": 1}),
        ({"unknown": 3}, {"minor": 1}, {"minor": 1, "unknown": 2}),
        ({"minor": 1}, {"delayed": 2, "unknown": 2}, {"delayed": 2, "minor": 1, "unknown": 1}),
    ],
)
def test_a_load_has_every_record_and_then_the_most_urgent_of_the_rest(counted, records, load):
    assert Counts(**counted).covering(Counts(**records)) == Counts(**load)


@pytest.mark.parametrize("sector", ["Sector 1", None])
@pytest.mark.parametrize("tagged", [False, True])
@pytest.mark.parametrize(
    ("answer", "total", "waiting"), [("No, add them: 8", 8, 2), ("Yes: 6", 6, 0)]
)
def test_dead_whom_a_count_leaves_out_hide_no_immediate(
    crew, sector, tagged, answer, total, waiting
):
    for tag in ("X1", "X2"):
        crew.triage(tag, "deceased") if tagged else crew.tally("deceased")
    crew.count(sector, immediate=2, minor=4)
    crew.depart("Bus", MEMORIAL, minor=4)
    figures = totals(crew.fold)
    assert (figures.total_range, figures.waiting_range(Category.IMMEDIATE)) == ((6, 8), (0, 2))
    crew.settle(answer)
    figures = totals(crew.fold)
    assert (figures.total_range, figures.waiting.immediate) == ((total, total), waiting)
    assert crew.sheet["questions"] == []
