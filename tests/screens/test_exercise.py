"""Setting a drill's exercise."""

import pytest

from shared_models.exercises.cards import deal
from shared_models.exercises.scoring import exercise_of, set_exercise
from tests.support.scene import PLAN
from tests.support.screen import TABLET


@pytest.fixture
def tablet(county, crew):
    """Exercise 1 is set, and two of its cards are triaged rightly."""
    opened = county.open("supervisor", TABLET)
    opened.tap("Menu", "Exercise", "Set this exercise")
    opened.sees("Saved: exercise 1, of 30 cards")
    for card in deal(1, 2, PLAN):
        crew.triage(card.tag, card.category)
    crew.sync()
    opened.sees("Right: 2")
    return opened


def test_another_number_asks_before_it_drops_a_score_and_can_be_undone(tablet):
    tablet.type("Exercise number", "2")
    tablet.double_tap("Set this exercise")
    tablet.sees("This drops the score of 2 cards already triaged.", "Right: 2")
    tablet.tap("Tap again")
    tablet.sees("Saved: exercise 2", "Right: 0")
    tablet.tap("Undo")
    tablet.sees("Score of exercise 1", "Right: 2")


def test_more_cards_of_the_same_exercise_keep_the_score_unasked(tablet):
    tablet.type("Casualties", "40")
    tablet.tap("Set this exercise")
    tablet.sees("Saved: exercise 1, of 40 cards", "Right: 2")


def test_a_refusal_goes_with_the_sheet(tablet):
    tablet.type("Casualties", "")
    tablet.tap("Set this exercise")
    tablet.sees("An exercise has from 1 to")
    tablet.back()
    tablet.lacks("An exercise has from 1 to")


def test_the_receipt_gives_the_exercise_that_stands(tablet, crew):
    crew.do(set_exercise(crew.fold, 1, deal(1, 50, PLAN)))
    crew.sync()
    tablet.type("Casualties", "40")
    tablet.tap("Set this exercise")
    stands = len(exercise_of(tablet.fold).fact.key)
    tablet.sees(f"Saved: exercise 1, of {stands} cards. Someone else changed it")
    tablet.tap("Set this exercise")
    assert len(exercise_of(tablet.fold).fact.key) == 40
