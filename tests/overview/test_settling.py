"""Settling a conflict keeps one account. It is never the settler's own report."""

import pytest

from shared_models.access.jobs import SCENE
from shared_models.counting.search import expect
from shared_models.counting.sectors import answer_overlap
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.loads import load_at
from shared_models.hospitals.status import Status, confirm_by_ms, set_status, statuses
from shared_models.incident.activation import Stage, declare
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.morgue.chain import Pronounced
from shared_models.overview.conflicts import questions, settle
from shared_models.overview.notices import acknowledge, unacknowledged
from shared_models.overview.totals import totals
from shared_models.patients.traits import Trait, set_trait
from shared_models.triage.categories import Category
from sync_server.system import new_id
from tests.support.chaos import random_scene
from tests.support.scene import MEMORIAL, SUTTER, in_step


@pytest.fixture
def other(scene):
    return scene.join("Radio")


def told(device, party):
    return [notice.words for notice in unacknowledged(device.fold, party)]


def test_settling_two_answers_to_one_poll_answers_no_later_poll(scene, crew, other):
    crew.do(open_poll(crew.fold))
    in_step(crew, other)
    crew.answer(MEMORIAL, immediate=(0, 4), minor=(0, 9))
    other.answer(MEMORIAL, immediate=(0, 2))
    facility = scene.command
    in_step(crew, other, facility)
    facility.do(open_poll(facility.fold))
    facility.do(open_poll(facility.fold))
    facility.settle("Room for 4 in all")
    sheet = facility.sheet
    assert [MEMORIAL in poll["unanswered"] for poll in sheet["polls"]] == [False, True, True]
    columns = sheet["hospitals"][MEMORIAL]["columns"]
    assert [columns[f"Poll {n}"]["available"]["immediate"] for n in (1, 2, 3)] == [4, None, None]
    assert columns["Poll 1"]["available"]["minor"] == 9
    source = load_at(facility.fold, MEMORIAL).room[Category.IMMEDIATE].source
    assert source.writer == crew.author.writer


def test_a_hospital_whose_answer_is_overruled_has_answered_all_the_same(crew, other):
    crew.do(open_poll(crew.fold))
    in_step(crew, other)
    crew.answer(MEMORIAL, immediate=(0, 4))
    other.do(open_poll(other.fold))
    other.answer(MEMORIAL, immediate=(0, 2))
    in_step(crew, other)
    crew.settle("Room for 4 in all")
    assert MEMORIAL not in crew.sheet["polls"][1]["unanswered"]
    assert crew.sheet["hospitals"][MEMORIAL]["available"]["immediate"] == 4


def test_settling_for_a_closure_neither_confirms_it_nor_alerts_again(scene, crew, other):
    crew.depart("Medic 1", MEMORIAL, immediate=1)
    crew.do(set_status(crew.fold, MEMORIAL, Status.CLOSED, "Fire"))
    due_ms = confirm_by_ms(statuses(crew.fold, MEMORIAL)[0])
    other.do(set_status(other.fold, MEMORIAL, Status.OPEN))
    in_step(crew, other)
    other.do(acknowledge(other.fold, unacknowledged(other.fold, SCENE)[0].id, SCENE))
    other.settle("Closed")
    assert [confirm_by_ms(event) for event in statuses(other.fold, MEMORIAL)] == [due_ms]
    assert told(other, SCENE) == []


@pytest.mark.parametrize(
    ("kept", "news"), [("Activated: MCI", []), ("Alert", ["Correction. Alert"])]
)
def test_settling_a_declaration_is_news_only_if_it_changes(crew, other, kept, news):
    crew.do(declare(crew.fold, Stage.ALERT))
    crew.do(acknowledge(crew.fold, unacknowledged(crew.fold, MEMORIAL)[0].id, MEMORIAL))
    other.do(declare(other.fold, Stage.ACTIVATED, "MCI"))
    in_step(crew, other)
    crew.do(acknowledge(crew.fold, unacknowledged(crew.fold, MEMORIAL)[0].id, MEMORIAL))
    crew.settle(kept)
    assert told(crew, MEMORIAL) == news


RIVALS = {
    "head count": lambda device, first: device.count(minor=3 + first),
    "expected total": lambda device, first: device.do(expect(device.fold, 30 + first)),
    "overlap": lambda device, first: device.do(answer_overlap(device.fold, "Sector 1", first)),
    "trait": lambda device, first: device.about(
        "A1", lambda patient: set_trait(patient, Trait.AGE_GROUP, "child" if first else "adult")
    ),
    "category": lambda device, first: device.triage("A1", "delayed" if first else "immediate"),
    "sector": lambda device, first: device.triage("B1", "minor", "North" if first else "South"),
    "departure": lambda device, first: device.depart("Medic 1", MEMORIAL, delayed=1 + first),
    "trip's arrival": lambda device, first: device.vehicle_arrives(
        "Medic 1", MEMORIAL if first else SUTTER
    ),
    "patient's arrival": lambda device, first: device.arrive("A1", MEMORIAL if first else SUTTER),
}


@pytest.mark.parametrize("subject", RIVALS)
def test_what_is_kept_stays_under_its_own_author(scene, crew, other, subject):
    crew.triage("A1", "minor")
    if subject == "overlap":
        other.tally("minor")
    in_step(crew, other)
    RIVALS[subject](crew, True)
    RIVALS[subject](other, False)
    settler = scene.command
    in_step(crew, other, settler)
    (question,) = questions(settler.fold)
    (event,) = settler.do(question.choices[0].settle(settler.author)).events
    topic = next(iter(event.fact.topics(event.writer)))
    (filed,) = (held for held in settler.fold.about(topic) if held == event)
    assert filed.writer in (crew.author.writer, other.author.writer)
    assert questions(settler.fold) == ()


def test_every_choice_between_accounts_keeps_one():
    author, kinds = Author(new_id(), new_id), set()
    news = ("Different patients", "Same people", "Different people", "None of these")
    for seed in range(60):
        for question in questions(Fold(*random_scene(seed))):
            for choice in question.choices:
                if not (
                    choice.label.startswith(news) or question.key.startswith(("duplicate", "dead"))
                ):
                    kinds.add(question.key.split()[0])
                    assert any(said.keeps for said in choice.settle(author).facts), choice.label
    assert len(kinds) > 5


def test_a_conflict_about_a_pronounced_death_is_urgent_and_comes_first(scene, crew, other):
    morgue = scene.join("Morgue", "morgue")
    for device, category in ((crew, "immediate"), (other, "minor")):
        device.triage("A1", category)
    crew.triage("502", "immediate")
    morgue.triage("502", "deceased")
    in_step(crew, other, morgue)
    assert [question.urgent for question in questions(morgue.fold)] == [False, False]
    morgue.about("502", lambda patient: Action([Pronounced(record=patient.id, detail=new_id())]))
    assert [(question.subject, question.urgent) for question in questions(morgue.fold)] == [
        ("502", True),
        ("A1", False),
    ]


def test_a_choice_that_is_no_longer_on_offer_is_refused(crew):
    crew.tally("minor")
    crew.triage("A1", "minor")
    assert totals(crew.fold).short_of(2) == (0, 1)
    for label, missing in (("Same people: 1", 2), ("Different people: 2", 1)):
        crew.do(settle(crew.fold, crew.author, "overlap Sector 1", label))
        assert totals(crew.fold).short_of(3) == (missing, missing)
    with pytest.raises(FirstwaveError, match="Look again"):
        settle(crew.fold, crew.author, "overlap Sector 1", "Same people: 7")
