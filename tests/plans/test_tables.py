import csv
import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from shared_models import codec
from sync_server.plans import load_plan
from tests.support.national_list import LAKE, national_list
from tests.support.reference import REFERENCE, needs_reference
from tests.support.scenarios import command

SAMPLE = Path(__file__).with_name("as-people-keep-it.csv")
CLEAN = SAMPLE.read_text(encoding="utf-8")
KEYS = ("name", "group", "trauma_level", "pediatric_trauma", "helipad", "travel_minutes")
EXPECTED = [
    ("Hillcrest Memorial", "Hill County", 2, "no", True, 12, [2, 3, None]),
    ("Clínica San José", "Hill County", None, "no", False, None, [0, 2, 6]),
    ("University Medical", "Other", 1, "yes", True, 70, [1, "-", None]),
    ("Bayside Children's", "Other", 1, "only", True, None, [1, "-", None]),
    ("Lake County Hospital", "Other", None, "no", True, None, [None] * 3),
]


def workbook(text):
    book = openpyxl.Workbook()
    book.active.append(["Instructions: see the next sheet"])
    sheet = book.create_sheet("Hospitals")
    sheet.append(["Hospital list"])
    sheet.append([])
    for row in csv.reader(text.splitlines()):
        sheet.append([float(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def check(tmp_path, content, *options, name="hospitals.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return command("plan", "check", tmp_path / name, "--json", *options)


def read(result):
    assert result.exit_code == 0, result.output
    hospitals = json.loads(result.stdout)["hospitals"]
    return [
        (*(hospital[key] for key in KEYS), list(hospital["first_wave"].values()))
        for hospital in hospitals
    ]


SAVED = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";")
    .replace("8.4", "8,4")
    .replace("2.7", "2,7"),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "an old Mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "a title and empty rows": "Hospitals\nRevised in May\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "other words": CLEAN.replace("Level 2 TC", "LEVEL II")
    .replace("No Helipad", "N")
    .replace("Hospital,Trauma", "FACILITY NAME,Trauma Level (I-IV)")
    .replace("Immediate", "1st Wave I"),
    "a total": CLEAN + "Total,,,,4,5,6\n",
    "a workbook": workbook(CLEAN),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_table_as_people_keep_it_reads_like_a_clean_one(tmp_path, saved):
    assert read(check(tmp_path, SAVED[saved])) == EXPECTED


def test_only_the_name_is_required(tmp_path):
    assert [row[0] for row in read(check(tmp_path, "Name\nValley\nUCSF\n"))] == ["Valley", "UCSF"]


def test_the_paper_form_with_everything_in_the_names_cell(tmp_path):
    form = (
        "Hospital,1st Wave,,,Poll "
        "#1,,,Comments\n,Available,,,Available\n,I,D,M,I,D,M\nHill Hospitals\n"
        "General Level 3 TC (No Helipad) (555) 010-7200,1,\N{EN DASH},,9,9,9\n"
    )
    assert read(check(tmp_path, form)) == [
        ("General", "Hill", 3, "no", False, None, [1, "-", None])
    ]


def zip_bomb():
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(61 * 2**20))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Town,Beds\nA,1", 'a column called "Hospital" or "Name"'),
        ("Hospital,Immediate\n", "no hospital under it"),
        ("Plan,Hospital\nx,A\ny,A", "hospitals.csv#x"),
        ('{"v": 2, "name": "a", "title": "A", "time_zone": "UTC"}', "A newer Firstwave"),
        (workbook(CLEAN)[:900], "is damaged"),
        (zip_bomb(), "unpacks to over 60 MB"),
        ("Name\n" + "".join(f"H{number}\n" for number in range(301)), "at most 300 hospitals"),
    ],
    ids=range(7),
)
def test_a_table_that_gives_nothing_is_refused_with_the_cause(tmp_path, content, cause):
    result = check(tmp_path, content)
    assert result.exit_code == 1
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Hospital,1st Wave I\nA,1\n\nB,two", 'Line 4: "1st Wave I" is "two"'),
        ("Hospital,Immediate\nA,-1", "a whole number from 0"),
        ("Hospital,Trauma\nA,Level 9", "a level such as 2"),
        ("Hospital,Helipad\nA,sometimes", '"Helipad" is "sometimes"'),
        ("Hospital,Immediate\nA,1\n,2", 'Line 3: "Hospital" is blank'),
        ("Hospital,Immediate\nA,1\na,2", "Line 3: a is also on line 2, with other values"),
        ("Hospital,Lat,Lon\nA,-122.7,38.4", "from -90 to 90"),
        ("Hospital,Lat,Lon\nA,38.4,", "only one of latitude and longitude"),
        ("Hospital,X,Y\nA,-13658901.2,4642154.7", '"X" is passed over, since it is not in degrees'),
        ("Hospital,Phone,Phone\nA,1,2", "two columns called so"),
        (workbook("Hospital,Immediate\nA,x"), 'Line 4: "Immediate" is "x"'),
    ],
    ids=range(11),
)
def test_a_bad_row_or_value_is_named_and_stops_no_other(tmp_path, content, cause):
    found = json.loads(check(tmp_path, content).stdout)
    assert cause in " ".join(found["warnings"])
    first = found["hospitals"][0]
    assert (first["name"], first["trauma_level"], first["latitude"]) == ("A", None, None)
    assert first["helipad"] is ("Helipad" not in cause)


@pytest.mark.parametrize(
    "content",
    [
        "Name,Closed\nA,No\nB,Yes",
        "Name,Open\nA,Y\nB,N",
        "Name,Close date\nA,\nB,2019-03-01",
        "Name,Has ER\nA,1\nB,0",
        "Name\nA\nB (closed)",
        "Name,Beds\nA,9\nSource: the state's list of 2024,",
    ],
)
def test_what_is_no_destination_is_named_and_left_out(tmp_path, content):
    found = json.loads(check(tmp_path, content).stdout)
    assert [hospital["name"] for hospital in found["hospitals"]] == ["A"]
    assert found["warnings"][0].startswith("Line 3: ")


def test_a_level_in_the_childrens_column_alone_is_for_children_only(tmp_path):
    found = read(check(tmp_path, "Name,Trauma,Pediatric Trauma Level\nA,,I\nB,II,I\nC,II,1"))
    assert [row[2:4] for row in found] == [(1, "only"), (2, "yes"), (2, "yes")]


def test_unicode_is_never_taken_for_another_alphabet_and_another_can_be_named(tmp_path):
    assert read(check(tmp_path, CLEAN.replace("Hill County", "典淀豆肯")))[0][0] == "典淀豆肯"
    saved = "Name\nŁódź".encode("cp1250")
    assert read(check(tmp_path, saved, "--encoding", "cp1250"))[0][0] == "Łódź"


@pytest.mark.parametrize(
    ("written", "level", "pediatric"),
    [
        ("LEVEL II PEDIATRIC, LEVEL I", 1, "yes"),
        ("Level III Adult / Level I Pediatric", 3, "yes"),
        ("Adult Level 2; Pediatric Level 1", 2, "yes"),
        ("LEVEL I ADULT/PEDIATRIC", 1, "yes"),
        ("Pediatric Level II", 2, "only"),
        ("LEVEL V", 5, "no"),
        ("NOT AVAILABLE", None, "no"),
    ],
)
def test_a_level_for_adults_and_one_for_children(tmp_path, written, level, pediatric):
    (found,) = read(check(tmp_path, f'Name,Trauma\nA,"{written}"'))
    assert found[2:4] == (level, pediatric)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (("--county", "lake county, ca"), LAKE),
        (("--county", "Lake, CA", "--value", "Psychiatric=general"), [*LAKE, "LAKE BEHAVIORAL"]),
        (("--county", "Lake, CA", "--within", "40mi"), [*LAKE, "HILL GENERAL"]),
        (("--near", "39.5, -122.7", "--within", "20km"), ["HILL GENERAL"]),
    ],
)
def test_a_national_list_is_narrowed_by_county_or_distance(tmp_path, options, expected):
    assert sorted(row[0] for row in read(check(tmp_path, national_list(), *options))) == sorted(
        expected
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "Narrow the list by county or distance"),
        (("--county", "Lake"), "Choose from: Lake, CA; Lake, FL"),
        (("--county", "Lakes"), 'No county is called "Lakes"'),
        (("--within", "40"), "with its unit"),
        (("--column", "Beds=size"), 'A column cannot be "size"'),
        (("--column", "Size=phone"), 'There is no column "Size"'),
        (("--value", "TRF=9"), 'A value cannot be "9"'),
    ],
)
def test_a_choice_that_cannot_be_followed_says_why(tmp_path, options, cause):
    result = check(tmp_path, national_list(), *options)
    assert (result.exit_code, cause in result.stderr) == (1, True)


def test_a_states_own_level_is_shown_until_someone_says_what_it_is(tmp_path):
    (path := tmp_path / "national.csv").write_text(national_list())
    options = (path, "--county", "Lake, CA")
    assert re.search(r"TRAUMA +TRF +not understood", command("plan", "check", *options).stdout)
    used = command("plan", "use", *options, "--value", "trf=4", "--data", tmp_path / "data")
    assert "OLD LAKE is closed" in used.stderr
    kept = json.loads(command("plan", "show", "--data", tmp_path / "data").stdout)
    assert [hospital.get("trauma_level") for hospital in kept["hospitals"]] == [2, 4, None]


def test_a_saved_plan_reads_back_whole(tmp_path):
    (tmp_path / "ours.json").write_text(codec.dumps(load_plan("marin")))
    assert load_plan(str(tmp_path / "ours.json")) == load_plan("marin")


def test_replay_takes_a_table_as_its_plan(tmp_path):
    (tmp_path / "drill.csv").write_text("device,action,immediate\nA,depart,1")
    printed = command("replay", tmp_path / "drill.csv", "--plan", SAMPLE, "--json").stdout
    assert [trip["hospital"] for trip in json.loads(printed)["trips"]] == ["Hillcrest Memorial"]


@needs_reference
@pytest.mark.parametrize("name", ["sonoma", "mendocino", "napa"])
def test_the_reference_table_gives_the_samples(name):
    read = load_plan(f"{REFERENCE}/data/hospitals.csv#{name}")
    assert read.hospitals == load_plan(name).hospitals


def test_a_heading_row_may_carry_a_note(tmp_path):
    result = check(tmp_path, "Hospital,Notes\nHill County,Revised in May\nHillcrest,\n")
    read = json.loads(result.stdout)["hospitals"]
    assert [(row["name"], row["group"]) for row in read] == [("Hillcrest", "Hill County")]
