import datetime
import io
from pathlib import Path

import openpyxl
import pytest

from paperwork.readers.patient_table import read_patients
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models.clock import time_on_paper
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.importing.patients import prepare_import
from shared_models.patients.traits import Trait, trait_of
from shared_models.triage.categories import Counts
from sync_server.system import now_ms
from tests.support.scene import MEMORIAL, SUTTER, in_step, some

LOG = Path(__file__).with_name("paper-log.csv").read_text()
NOW_MS = now_ms()


def read(content, **choices):
    file = TableFile("log.csv", content if isinstance(content, bytes) else content.encode())
    return read_patients(file, Choices(**choices), lambda at: time_on_paper(at, NOW_MS, "15:00"))


def lines(content):
    return read(content).lines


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
        ("Stays Deceased, and not Immediate",),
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
    ("row", "cause", "is_kept"),
    [
        ("1,purple", '"Category" is "purple"', True),
        (",purple", '"Category" is "purple"', True),
        ("1,,A,noon", '"Time" is "noon"', True),
        ("1,,,,,old", "The age is not understood", True),
        ("1.23457E+11", "A spreadsheet has rounded it", False),
        ("M1EXAMPLE/ADA EAAA111", "That is a boarding pass", False),
        ("1,,A,,4", "This is both", False),
        (",,A,,many", '"Minor" is "many"', False),
        (",,A", "no tag, name, category or count", False),
        ("1,red,,,,,extra", "more cells than the header", False),
        ('"1,red', "unclosed quote", False),
        ("1,red,,,,#VALUE!", "cell F2 shows the error", True),
        ("#REF!,red", "cell A2 shows the error", False),
    ],
)
def test_a_bad_row_or_value_is_named_and_stops_no_other(row, cause, is_kept):
    found = read(f"Tag,Category,Unit,Time,Minor,Age\n{row}\n2,red\n")
    (remark,) = found.table.remarks
    assert remark.startswith("Line 2: ")
    assert cause in remark
    assert [line.number for line in found.lines] == [2] * is_kept + [3]


def test_a_list_that_is_too_long_or_has_nobody_is_refused():
    with pytest.raises(FirstwaveError, match="at most 6,000 rows"):
        read("Tag\n" + "1\n" * 6001)
    assert "A spreadsheet has rounded it" in read("Tag\n1.23457E+11").refusal.message


def test_columns_of_notes_are_joined():
    assert lines("Tag,Injuries,Comments\n1,Chest,Trapped\n")[0].notes == "Chest; Trapped"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Student ID,Name,House Color\n7,Ada Example,Red", {}),
        ("No,Name,Color\n1,Ada Example,Red\n2,Ben Sample,Blue", {}),
        ("Name,D,M,Y\nAda Example,1,1,2001", {}),
        ("Name,M,T,W,F\nAda Example,x,,,", {}),
        ("Name,Unit,Facility\nAda Example,2 East,Oak House", {}),
        ("ID,Name,Status\n12,Ada Example,Enrolled", {}),
        ("Name,Priority,Seat\nAda Example,1,1A", {}),
        ("Name,Category\nAda Example,Minor\nBen Sample,Adult", {}),
        ("Name,Origin,Destination\nExample/Ada Mrs,SFO,Denver", {}),
        ("Tag,Name,Destination\nnone,Ada Example,On scene", {}),
        ("Tag,Name,Red,Yellow,Green\n101.0,Ada Example,x,x,", {"tag": "101"}),
        ("Name\nPage 1 of 2\nAda Example", {}),
        ("First Name,Name\nAda,Example", {}),
        ("Name,Last Name\nAda Example,Example", {}),
        ("Passenger Name\nExample/Ada", {}),
        ("Name\nExample, Ada", {}),
        ("Guardian Name,Student Name\nBo Sample,Ada Example", {}),
        ("Name,I,D,M\nAda Example,,,x", {"category": "minor"}),
        ("Name,Acuity\nAda Example,1\nBen Sample,5", {}),
        ("Name,Triage\nAda Example,Priority 2 (Yellow)", {"category": "delayed"}),
        ("Name,Triage\nAda Example,Red - Delayed", {}),
        ("Name,Triage\nAda Example,NOT BREATHING", {"category": "not_breathing"}),
        ("Patient ID,Name,Triage\n4410,Ada Example,G", {"tag": "4410", "category": "minor"}),
        ("Patient #,Name,Triage\n1,Ada Example,G", {"category": "minor"}),
        ("case/tag,case/name,kin/name\n\u0664\u0661,Ada Example,Bo Sample", {"tag": "41"}),
        ("Resident,Mobility\nAda Example,W/C with oxygen", {"travel": "wheelchair"}),
        ("Resident,Mobility\nAda Example,Non-ambulatory", {}),
        ("Resident,Mobility\nAda Example,Non-ambulatory (gurney)", {"travel": "stretcher"}),
    ],
)
def test_only_what_is_safe_is_guessed(content, expected):
    blank = {"tag": "", "category": None, "travel": None, "vehicle": "", "hospital": ""}
    expected = blank | {"name": "Ada Example"} | expected
    assert {key: getattr(lines(content)[0], key) for key in expected} == expected


def test_a_person_says_what_each_column_and_value_is():
    content = "Nom;Couleur;Nr\nAda Example;Orange;7\nBen Sample;Rouge;8\n"
    assert read(content).refusal.code == "no_header"
    found = read(
        content,
        columns={"nom": "name", "B": "category", "[C]": "tag"},
        values={("", "orange"): "delayed"},
    )
    assert [(line.tag, line.name, line.category) for line in found.lines] == [
        ("7", "Ada Example", "delayed"),
        ("8", "Ben Sample", None),
    ]
    values = found.table.values(found.table.column("category"), found.table.rows)
    assert values == [("Rouge", 1, None), ("Orange", 1, "Delayed")]
    bare = read("Ada Example\nBen Sample\n", header_line=0, columns={"A": "name"})
    assert [line.name for line in bare.lines] == ["Ada Example", "Ben Sample"]


def test_merged_cells_hidden_rows_and_uncalculated_formulas():
    book = openpyxl.Workbook()
    for row in (
        ("Tag", "Unit", "Destination", "Minor"),
        ("1", "Medic 1", MEMORIAL),
        ("2",),
        ("3",),
        ("=A2+3",),
        (None, "Bus 1", SUTTER, 9),
        (None, "Bus 2", SUTTER),
    ):
        book.active.append(row)
    for cells in ("B2:B3", "C2:C3", "D6:D7"):
        book.active.merge_cells(cells)
    book.active.row_dimensions[4].hidden = True
    book.create_sheet("Bus 2").append(["Name"])
    book.save(saved := io.BytesIO())
    found = read(saved.getvalue())
    assert [(line.tag, line.vehicle, line.hospital, line.counts) for line in found.lines] == [
        ("1", "Medic 1", MEMORIAL, None),
        ("2", "Medic 1", MEMORIAL, None),
        ("", "Bus 1", SUTTER, Counts(minor=9)),
    ]
    other_sheet, hidden, formula, count = found.table.remarks
    assert other_sheet == 'Only the sheet "Sheet" is read, and not: Bus 2.'
    assert hidden == "Line 4: 1 hidden row is left out."
    assert formula.startswith("Line 5: cell A5 is a formula that has not been calculated")
    assert count.startswith("Line 7: its count is merged with the row above")


def test_a_roster_and_then_a_tagged_list_are_the_same_people(crew):
    crew.do(prepared(crew, "Name,Age\nJosé Núñez,40\nBo Sample,5\nUnknown male,30").action)
    tagged = "Tag,Name,Age,Triage\n1,NUNEZ JOSE,,red\n2,Bo Sample,35,green\n3,Unknown male,,red"
    crew.do(prepared(crew, tagged).action)
    assert crew.reads("1", slots.NAME)[0]["name"] == "José Núñez"
    assert (crew.sheet["total"], crew.sheet["not_triaged"]["tracked"]) == (5, 2)
    assert prepared(crew, tagged).action.facts == []


def test_a_name_typed_without_its_struck_letters_is_the_same_person(crew):
    crew.do(prepared(crew, "Name\nSøren Łukasz").action)
    assert prepared(crew, "Name\nSoren Lukasz").action.facts == []


def test_namesakes_are_told_apart_by_what_is_known_of_them_or_not_at_all(crew):
    twins = "Name,Triage,Destination\n" + f"Sam Lee,Green,{SUTTER}\nSam Lee,Red,\n" * 4
    crew.do(prepared(crew, twins).action)
    assert prepared(crew, twins).action.facts == []
    crew.do(prepared(crew, "Tag,Name,Triage\n1,Mary Hill,Red\n2,Mary Hill,Green").action)
    unsure = prepared(crew, f"Name,Destination\nMary Hill,{SUTTER}")
    assert unsure.action.facts == []
    assert unsure.lines[0].remarks == ("Skipped: 1 and 2 have this name. Give the tag",)
    crew.do(prepared(crew, f"Name,Triage,Destination\nMary Hill,Green,{SUTTER}").action)
    assert (crew.patient("1").hospital, crew.patient("2").hospital) == (None, SUTTER)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Name,Triage\nJohn Doe,Red", "Name,Triage\nUnknown female,Red"),
        ("Triage,Notes\nRed,Burns", "Triage,Notes\nRed,Chest"),
        ("Tag,Name,Sex\n1,Alex Kim,M", "Name,Sex\nAlex Kim,F"),
        ("Tag,Name\n1,Maria", "Name\nMaria"),
        ("Tag,Name\n1,Ada Example", "Tag,Name\n1,Ada Example\n1,Ben Sample"),
    ],
)
def test_two_people_are_never_made_one(crew, first, second):
    for content in (first, second, first, second):
        if (action := prepared(crew, content).action).facts:
            crew.do(action)
    assert crew.sheet["total"] == 2


def test_lost_zeros_join_no_two_patients_who_differ(crew):
    crew.triage("007", "immediate")
    (line,) = prepared(crew, "Tag,Category\n7,green").lines
    assert (line.is_new, line.remarks) == (True, ("Only leading zeros tell it from 007",))


def test_a_preview_counts_the_patients_that_it_makes_apart_from_those_it_adds_to(crew):
    crew.triage("A1", "minor")
    preview = prepared(crew, "Tag,Category,Name\nA1,Minor,Ana\nA2,Minor,\nA3,Delayed,\n")
    assert [preview.patients_changed(new=new) for new in (True, False)] == [2, 1]
