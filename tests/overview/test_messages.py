"""Who sees and must acknowledge a message, and when a device counts as silent."""

from shared_models.access.jobs import FACILITY, HOSPITALS, SCENE
from shared_models.overview.notices import messages_seen_by, readers_of, send_message
from shared_models.overview.sources import is_believable, is_silent
from tests.support.scene import MEMORIAL, PLAN, SUTTER


def test_a_party_sees_its_own_messages_and_the_facility_all(crew):
    for sender, to in ((SCENE, FACILITY), (FACILITY, HOSPITALS), (SUTTER, FACILITY)):
        crew.do(send_message(sender, to, "Hello"))
    parties = (SCENE, MEMORIAL, SUTTER, FACILITY)
    assert [len(messages_seen_by(crew.fold, party)) for party in parties] == [1, 1, 2, 3]
    (to_all,) = messages_seen_by(crew.fold, MEMORIAL)
    assert len(readers_of(crew.fold, to_all.fact)) == len(PLAN.hospitals)


def test_silence_begins_after_three_minutes_and_a_wrong_clock_after_one():
    assert [is_silent(0, now_ms) for now_ms in (180_000, 180_001)] == [False, True]
    assert [is_believable(time_ms, 0) for time_ms in (60_000, 60_001)] == [True, False]
