import contextlib
import itertools

import pytest

from shared_models.errors import FirstwaveError
from shared_models.patients.scans import Scans
from shared_models.patients.search import doubt_about, search
from shared_models.patients.tags import ALPHABET, clean_tag, fails_check, is_ours, issue_tag
from shared_models.text import digest

IDS = [issue_tag(lambda number=number: digest(str(number))) for number in range(2000)]
OURS = next(tag for tag in IDS if "Q" in tag and len(set(tag)) == 8)


def test_ids_are_eight_characters_that_are_safe_on_the_radio_and_use_them_all():
    assert {len(tag) for tag in IDS} == {8}
    assert len(set(IDS)) == len(IDS)
    for place in range(8):
        assert {tag[place] for tag in IDS} == set(ALPHABET)
    assert not set(ALPHABET) & set("0O1IL")


@pytest.mark.parametrize("tag", IDS[:20])
def test_any_one_wrong_character_and_any_swap_fails_the_check(tag):
    wrong = {tag[:at] + letter + tag[at + 1 :] for at in range(8) for letter in ALPHABET}
    for one, other in itertools.combinations(range(8), 2):
        swapped = list(tag)
        swapped[one], swapped[other] = tag[other], tag[one]
        wrong.add("".join(swapped))
    assert [tag for tag in wrong if is_ours(tag)] == [tag]


def test_an_o_read_for_a_q_is_caught():
    assert fails_check(OURS.replace("Q", "O"))


@pytest.mark.parametrize("tag", [OURS, "017", "23456789", "A1", "MCI-2026-0001", "CA100234"])
def test_a_sound_id_and_other_vendors_tags_raise_no_doubt(crew, tag):
    assert doubt_about(crew.fold, tag, typed=True) is None


@pytest.mark.parametrize(
    "typed", [OURS[:7], OURS[1:], OURS + "2", OURS[1] + OURS[0] + OURS[2:], OURS.replace("Q", "G")]
)
def test_a_slip_in_a_known_id_offers_the_one_that_was_meant(crew, typed):
    crew.triage(OURS, "minor")
    assert doubt_about(crew.fold, typed, typed=True).likely == (OURS,)


def test_a_doubted_tag_can_be_kept_and_is_not_doubted_again_or_when_scanned(crew):
    other = OURS.replace("Q", "G")
    assert doubt_about(crew.fold, other, typed=True)
    assert doubt_about(crew.fold, other, typed=False) is None
    crew.triage(other, "minor")
    assert doubt_about(crew.fold, other, typed=True) is None


def test_an_id_of_ours_may_be_written_in_halves_and_another_vendors_keeps_its_hyphen():
    assert (
        clean_tag(f"{OURS[:4]}-{OURS[4:]}".lower()) == clean_tag(f"{OURS[:4]} {OURS[4:]}") == OURS
    )
    assert clean_tag("2026-0001") == "2026-0001"


def test_a_drivers_license_is_not_taken_for_a_tag():
    with pytest.raises(FirstwaveError, match="driver's license"):
        clean_tag("@\n\x1e\rANSI 636014090002DL00410278DLDAQD1234562\nDCSEXAMPLE\nDACADA")


def test_search_finds_any_part_of_a_tag_living_or_dead_and_a_whole_tag_first(crew):
    for tag, category in (
        ("MCI-0170", "deceased"),
        ("A017", "minor"),
        ("017", "minor"),
        ("18", "minor"),
    ):
        crew.triage(tag, category)
    assert [patient.label for patient in search(crew.fold, "017")] == ["017", "A017", "MCI-0170"]
    assert [patient.label for patient in search(crew.fold, "ci 01")] == ["MCI-0170"]


def scanned(*texts, gap_ms=0):
    scans, tags = Scans(), []
    for at, text in enumerate(texts):
        with contextlib.suppress(FirstwaveError):
            tags.append(scans.tag_in(text, at * gap_ms))
    return list(filter(None, tags))


DOCUMENTS = {
    "license": "@\n\x1e\nANSI 636014090002DL00410278\nDLDAQD1234562\nDCSLI\nDAG1 ELM ST\nZCZCAGRN",
    "old license": "]L2@\nAAMVA6360110101DL00290179DLDAAEXAMPLE,ADA\nDBB19900101",
    "boarding pass": "M2EXAMPLEHAUSEN/ADALIEABC123 SFOJFKUA 0123 061Y012A0007 100",
    "boarding pass with spaces lost": "M1SAMPLE/BEN MR EABC123 SFOJFKUA",
    "contact card": "BEGIN:VCARD\nVERSION:2.1\nN;CHARSET=UTF-8:Example;Ada\n QUJD\nEND:VCARD",
    "short contact card": "MECARD:N:Example,Ada;TEL:5555550101;;",
    "passport": "P<UTOEXAMPLE<<ADA<<<<<<<<<<<<<\nX000000000UTO9001011F3001011000000",
    "stripe": "%CAANYTOWN^EXAMPLE$ADA^1 ELM ST^?\n;6360141234567=2901?",
    "joining link": f"https://county.example/#i={'1' * 32}&k={'a' * 32}",
    "French keyboard": "&àè",
    "shifted digits": "EX!@#$%",
    "license on a British keyboard": '"\nANSI 636014090002DL00410278\nDAG1 ELM ST',
    "Czech keyboard": "T-+ěš",
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_a_document_is_no_tag_whole_or_line_by_line_and_the_next_tag_is(kind):
    assert scanned(DOCUMENTS[kind], "101") == ["101"]
    assert scanned(*DOCUMENTS[kind].split("\n"), "101") == ["101"]


def test_a_tag_that_is_like_a_line_of_a_license_is_taken_after_a_pause():
    assert scanned("@", "DAG1001") == []
    assert scanned("@", "DAG1001", gap_ms=3000) == ["DAG1001"]


@pytest.mark.parametrize(
    ("text", "tag"),
    [
        ("]Q1ex-7", "EX-7"),
        ("]d20042", "0042"),
        ("]A0412461", "412461"),
        ("\uff11\uff10\uff14", "104"),
        ("*EX123*", "EX123"),
        ("M1/42", "M1/42"),
        ("TEL-004", "TEL-004"),
        ("DCS0042", "DCS0042"),
    ],
)
def test_a_scanners_prefix_and_other_digits(text, tag):
    assert scanned(text) == [tag]
