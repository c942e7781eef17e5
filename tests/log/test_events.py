import hashlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared_models import FirstwaveError, worksheet
from shared_models.counting.sectors import Tallied
from shared_models.log.event import EVENT_LENGTH_MAX, Stamp, read_event, seal
from shared_models.log.facts import KINDS, Unreadable
from shared_models.triage.categories import Category
from tests.support.chaos import random_scene

LOG, WRITER = "a" * 32, "b" * 32
STAMP = Stamp(writer=WRITER, position="Triage", time_ms=1000, offset_ms=234)
TALLY = seal(LOG, 1, STAMP, Tallied(sector="Zürich", category=Category.MINOR))

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner),
    max_leaves=6,
)


def changed(**fields):
    return json.dumps(json.loads(TALLY.text) | fields)


def test_an_id_is_the_hash_of_the_stored_text():
    assert TALLY.id == hashlib.sha256(TALLY.text.encode()).hexdigest()[:32]
    assert read_event(TALLY.text + " ").id != TALLY.id


def test_the_time_shown_is_corrected_by_the_known_offset():
    assert TALLY.time_ms == 1234


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"v": 2}, "format"),
        ({"kind": "drone.launched"}, "kind"),
        ({"body": {"sector": ["Bus"], "category": "minor"}}, "sector must be"),
        ({"body": {"sector": " ", "category": "minor"}}, "sector must not be blank"),
        ({"time": "noon"}, "time must be a whole number"),
    ],
)
def test_an_event_that_cannot_be_understood_is_kept_and_left_out_of_the_figures(fields, reason):
    odd = read_event(changed(**fields))
    assert isinstance(odd.fact, Unreadable)
    assert reason in odd.fact.reason
    sheet = worksheet(LOG, [odd.text, changed(seq=2)])
    assert (sheet["unreadable_events"], sheet["total"]) == (1, 1)


def test_a_field_from_a_later_release_is_passed_over():
    later = changed(body={"sector": "Zürich", "category": "minor", "weather": "fog"}, extra=1)
    assert read_event(later).fact == TALLY.fact


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "[" * 100_000,
        changed(seq=0),
        changed(seq=True),
        changed(writer="me"),
        changed(log=7),
        changed(position="x" * EVENT_LENGTH_MAX),
    ],
    ids=range(8),
)
def test_text_that_has_no_place_in_a_stream_is_refused(text):
    with pytest.raises(FirstwaveError):
        read_event(text)


SCENE_LOG, SCENE = random_scene(0)


@given(st.sampled_from(SCENE[1:]), st.sampled_from(sorted(KINDS)), st.data())
def test_no_body_can_stop_the_fold(event, other_kind, data):
    parts = json.loads(event.text)
    parts["body"][data.draw(st.sampled_from(sorted(parts["body"])))] = data.draw(JSON)
    parts["kind"] = data.draw(st.sampled_from([parts["kind"], other_kind]))
    sheet = worksheet(SCENE_LOG, [json.dumps(parts), *(event.text for event in SCENE)])
    assert sheet["total"] >= sum(sheet["tracked"].values()) > 0
