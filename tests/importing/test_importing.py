import datetime
import io
from pathlib import Path

import openpyxl
import pytest

from paperwork.readers.patient_table import read_patients
from shared_models.clock import time_on_paper
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.importing.patients import prepare_import
from shared_models.patients.traits import Trait, trait_of
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, SUTTER, in_step, some

LOG = Path(__file__).with_name("paper-log.csv").read_text()
NOW_MS = now_ms()


def lines(content):
    data = content if isinstance(content, bytes) else content.encode()
    return read_patients(
        "log.csv", data, lambda written: time_on_paper(written, NOW_MS, "15:00").time_ms
    ).lines


def prepared(device, content=LOG):
    return prepare_import(device.fold, device.author, lines(content), device.working_copy.details)


def test_a_paper_log_becomes_patients_and_trips_and_the_preview_records_nothing(crew):
    preview = prepared(crew)
    assert (preview.new_trips, crew.sheet["total"]) == (3, 0)
    imported = crew.do(preview.action)
    assert some(crew.sheet["tracked"]) == {"immediate": 2, "delayed": 1, "minor": 3}
    assert [
        (trip["hospital"], trip["load_total"], trip["departed_ms"]) for trip in crew.sheet["trips"]
    ] == [
        (MEMORIAL, 2, NOW_MS - 55 * 60_000),
        ("Petaluma Valley", 12, NOW_MS - 30 * 60_000),
        (SUTTER, 1, NOW_MS - 10 * 60_000),
    ]
    assert crew.reads("017", slots.NAME) == [
        {"name": "Ada Example", "source": "list", "confirmed": "no"}
    ]
    assert trait_of(crew.patient("018"), Trait.AGE_GROUP) == "child"
    assert not any(
        "Example" in event.text or "Sample" in event.text for event in crew.fold.events.values()
    )
    crew.undo(imported)
    assert (crew.sheet["total"], crew.sheet["trips"]) == (0, [])


def test_importing_twice_adds_nobody_twice_from_another_device_or_in_another_order(scene):
    other = scene.join("Tablet", "command")
    scene.command.do(prepared(scene.command).action)
    in_step(scene.command, other)
    header, *rows = LOG.splitlines()
    assert prepared(scene.command).action.facts == []
    assert (
        prepared(other, "\n".join([header.upper(), *reversed(rows)]).replace(",", ";")).action.facts
        == []
    )
    other.do(prepared(other, f"{LOG}020,,Red,,,,,,,,\n,,Green,,,,,,,,").action)
    assert some(other.sheet["tracked"]) == {"immediate": 3, "delayed": 1, "minor": 4}


def test_what_the_app_has_recorded_stays_and_a_known_trip_is_not_doubled(crew):
    crew.triage("017", "deceased")
    crew.depart("Medic 7", MEMORIAL, delayed=2)
    preview = prepared(
        crew, "Tag,Category,Unit,Hospital\n017,red,,\n5,d,medic 7,sr memorial\n5,d,,"
    )
    assert [line.remarks for line in preview.lines] == [
        ("Stays Deceased",),
        (),
        ("Skipped: the same tag as line 3",),
    ]
    crew.do(preview.action)
    assert [(trip["load_total"], trip["tags"]) for trip in crew.sheet["trips"]] == [(2, ["5"])]


def test_a_workbook_keeps_leading_zeros_and_times():
    book = openpyxl.Workbook()
    book.active.append(["Tag #", "Priority", "Ambulance", "Time out"])
    book.active.append([17, "I", "Medic 1", datetime.time(14, 5)])
    book.active["A2"].number_format = "000"
    book.save(saved := io.BytesIO())
    (line,) = lines(saved.getvalue())
    assert (line.tag, line.category, line.left_ms) == ("017", "immediate", NOW_MS - 55 * 60_000)


@pytest.mark.parametrize(
    "written", ["1405", "2:05 PM", "14.05", "12/25/2026 14:05:09", "2026-12-25T14:05"]
)
def test_a_time_however_it_is_written(written):
    assert lines(f"Tag,Unit,Time\n1,A,{written}")[0].left_ms == NOW_MS - 55 * 60_000


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Tag,Category\n1,purple", 'Line 2: "Category" is "purple"'),
        ("Tag,Unit,Time\n1,A,noon", "Line 2: Write the time"),
        ("Tag\n1.23457E+11", "A spreadsheet has rounded it"),
        ("Tag,Unit,Minor\n1,A,4", "This is both"),
        ("Unit,Hospital\nA,B", "no tag, name, category or count"),
        ("Tag\n" + "1\n" * 6001, "at most 6,000 rows"),
    ],
    ids=range(6),
)
def test_a_bad_list_names_the_line_and_the_cause(content, cause):
    with pytest.raises(FirstwaveError, match=cause):
        lines(content)


def test_columns_of_notes_are_joined_and_an_odd_age_gets_a_warning():
    read = read_patients("log.csv", b"Tag,Injuries,Comments,Age\n1,Chest,Trapped,old\n", int)
    assert read.lines[0].notes == "Chest; Trapped"
    assert read.warnings == ["The age on line 2 is not understood, and is left out."]


def test_a_preview_counts_the_patients_that_it_makes_apart_from_those_it_adds_to(crew):
    crew.triage("A1", "minor")
    preview = prepared(crew, "Tag,Category,Name\nA1,Minor,Ana\nA2,Minor,\nA3,Delayed,\n")
    assert [preview.patients_changed(new=new) for new in (True, False)] == [2, 1]
