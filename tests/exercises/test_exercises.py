import json
from dataclasses import replace

import pytest
import zxingcpp

from shared_models.access.links import read_link
from shared_models.errors import FirstwaveError
from shared_models.exercises.cards import deal
from shared_models.exercises.scoring import Verdict, marks, set_exercise
from shared_models.incident.linking import set_link
from shared_models.patients.tags import is_ours
from tests.support.camera import pages_of
from tests.support.scenarios import command
from tests.support.scene import PLAN, Responder, in_step


def test_a_seed_gives_the_same_cards_at_any_size_and_a_believable_mix():
    cards = deal(3, 1000, PLAN)
    assert deal(3, 20, PLAN) == cards[:20] != deal(4, 20, PLAN)
    assert len({card.tag for card in cards if is_ours(card.tag)}) == 1000
    assert all((card.category == "minor") == (card.findings["walking"] == "yes") for card in cards)
    assert 150 < sum(card.category == "immediate" for card in cards) < 350
    salt = replace(PLAN, adult_protocol="salt", child_protocol="salt")
    assert len({card.category for card in deal(3, 300, salt)}) == 5


def test_printed_cards_scan_and_the_command_opens_their_drill(tmp_path):
    options = ("--data", tmp_path, "--public-url", "https://mci.example.org")
    printed = command("drill", "--size", 8, "--seed", 3, "--out", tmp_path / "cards.pdf", *options)
    codes = {
        code.text
        for page in pages_of(tmp_path / "cards.pdf")
        for code in zxingcpp.read_barcodes(page)
    }
    assert codes == {card.tag for card in deal(3, 8, PLAN)}
    incident = json.loads(command("worksheet", "--data", tmp_path, "--json").stdout)["incident"]
    link = read_link(printed.stdout.split("Triage: ")[1].split()[0])
    assert (link.incident, link.drill, incident["drill"]) == (incident["id"], True, True)


def test_the_first_triage_that_was_meant_is_scored(crew):
    cards = [card for card in deal(1, 40, PLAN) if card.category == "delayed"][:5]
    crew.do(set_exercise(crew.fold, 1, cards))
    crew.undo(crew.triage(cards[0].tag, "minor"))
    for card, category in zip(cards, ("delayed", "immediate", "minor", "deceased"), strict=False):
        crew.triage(card.tag, category)
    crew.triage(cards[1].tag, "delayed")
    expected = [Verdict.RIGHT, Verdict.OVER, Verdict.UNDER, Verdict.UNDER, Verdict.MISSED]
    assert [mark.verdict for mark in marks(crew.fold)] == expected


def test_a_real_incident_takes_no_exercise_and_no_link_to_a_drill(scene):
    drill, real = scene.command, Responder(scene.client, "Command")
    real.token, real.author = drill.token, drill.author
    real.open("Real", PLAN, drill=False)
    with pytest.raises(FirstwaveError, match="only in a drill"):
        set_exercise(real.fold, 1, deal(1, 1, PLAN))
    drill.tally("minor")
    for one, other in ((drill, real), (real, drill)):
        one.do(set_link(one.fold, other.working_copy.log, linked=True))
    in_step(drill, real)
    assert scene.client.worksheet(real.token, real.working_copy.log)["total"] == 0
