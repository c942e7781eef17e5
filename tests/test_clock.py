"""A typed time of day."""

import pytest

from shared_models.clock import time_on_form, time_on_paper, time_written
from shared_models.errors import FirstwaveError

NOW = 1_800_000_000_000


def minutes_and_doubt(read):
    return (read.time_ms - NOW) // 60_000, read.doubt


@pytest.mark.parametrize(
    ("now", "written", "minutes", "doubt"),
    [
        ("13:12", "", 0, ""),
        ("13:12", "1305", -7, ""),
        ("13:12", "105", -7, ""),
        ("13:12", "1:05 pm", -7, ""),
        ("13:12", "1314", 0, ""),
        ("13:12", "1330", 18, "13:30 is still to come."),
        ("13:12", "139", 27, "13:39 is still to come."),
        ("13:12", "0105", -727, "01:05 is 12 hours ago."),
        ("13:12", "1:05 am", -727, "01:05 is 12 hours ago."),
        ("13:12", "1800", -1152, "18:00 yesterday is 19 hours ago."),
        ("13:12", "1105", -127, ""),
        ("01:12", "105", -7, ""),
        ("00:10", "2355", -15, ""),
        ("00:10", "23.50", -20, ""),
        ("00:10", "0:05", -5, ""),
        ("00:10", "1205", -5, ""),
        ("23:50", "0010", 20, "00:10 is still to come."),
    ],
)
def test_a_time_is_the_recent_one_or_is_questioned(now, written, minutes, doubt):
    read = time_written(written, NOW, now)
    assert minutes_and_doubt(read) == (minutes, doubt)
    assert read.question.cautions == ((doubt,) if doubt else ())


@pytest.mark.parametrize("written", ["5", "2460", "13:60", "soon", "14 pm"])
def test_what_is_no_time_is_refused(written):
    with pytest.raises(FirstwaveError, match="24-hour clock"):
        time_written(written, NOW, "13:12")


@pytest.mark.parametrize(
    ("written", "minutes", "doubt"),
    [
        ("0400", -552, ""),
        ("1314", 0, ""),
        ("105", -727, "105 is taken as 01:05, not 13:05."),
        ("1339", -1413, "13:39 is still to come today, so it is taken as yesterday's."),
    ],
)
def test_a_paper_log_is_read_as_written_and_says_where_that_is_odd(written, minutes, doubt):
    assert minutes_and_doubt(time_on_paper(written, NOW, "13:12")) == (minutes, doubt)


@pytest.mark.parametrize(
    ("written", "hours_behind", "expected"),
    [
        ("1339", 22, (27, "13:39 is still to come.")),
        ("1339", 2, (27, "")),
        ("0600", 22, (-432, "")),
        ("330", 2, (858, "330 is taken as 03:30, not 15:30.")),
    ],
)
def test_a_form_questions_a_time_by_what_its_field_is_for(written, hours_behind, expected):
    assert time_on_form(written, "13:12", hours_behind) == expected
