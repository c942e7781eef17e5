"""Each small input of the reference folder, through the commands with which people try a file."""

import csv
import json
import re

import pytest
import zxingcpp
from PIL import Image

from tests.support.reference import REFERENCE, needs_reference
from tests.support.scenarios import command
from tests.support.servers import ROOT

pytestmark = needs_reference

FOLDER = REFERENCE / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8")) if FOLDER.is_dir() else {}


def of(*readers):
    return pytest.mark.parametrize("name", [n for n in CASES if CASES[n]["reader"] in readers])


def printed(*arguments):
    result = command(*arguments)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def fits(found, wanted):
    if isinstance(wanted, dict):
        return found in wanted["any"] if "any" in wanted else found.startswith(wanted["begins"])
    return found == wanted or str(found) == str(wanted)


def names_a_cause(said, case):
    told = " ".join(line for line in said if not line.endswith(" is not read.")).lower()
    return any(word.lower() in told for word in case["cause"])


def assert_rows(rows, warnings, case):
    """Where a case allows either the data or a warning, the data must be right."""
    if case["expect"] == "ask":
        assert names_a_cause(warnings, case)
        return
    for wanted in case["expect"]:
        alike = [row for row in rows if all(fits(row[key], wanted[key]) for key in wanted)]
        assert alike, f"{wanted} is not among {rows}"
        rows.remove(alike[0])
    assert rows == []


@of("hospitals")
def test_a_table_of_hospitals(name):
    read = printed("plan", "check", FOLDER / name, "--json")
    assert_rows(read["hospitals"], read["warnings"], CASES[name])


@of("patients", "roster")
def test_a_list_of_people_and_the_same_list_again(name, tmp_path):
    case, files = CASES[name], [FOLDER / name]
    if "already" in case:
        files.insert(0, tmp_path / "already.csv")
        with files[0].open("w", newline="") as file:
            writer = csv.DictWriter(file, ("tag", "category", "name", "age"))
            writer.writeheader()
            writer.writerows(case["already"])
    for times in (files, [*files, files[-1]]):
        read = printed("patients", "check", *times, "--json")
        assert_rows(read["patients"], read["warnings"], case)


@of("names")
def test_a_search_by_name(name):
    for verdict, pairs in CASES[name]["expect"].items():
        for asked, known in pairs:
            found = printed("patients", "check", FOLDER / name, "--find", asked, "--json")["found"]
            assert (known in found[asked]) is (verdict == "match"), (asked, known)


@of("have")
def test_a_file_of_hospitals_status(name):
    case = CASES[name]
    if case["expect"] == "ask":
        result = command("have", "check", FOLDER / name, "--json")
        assert (result.exit_code, names_a_cause([result.stderr], case)) == (1, True)
        return
    answers = printed("have", "check", FOLDER / name, "--json")["answers"]
    for hospital, values in case["expect"].items():
        assert all(fits(answers[hospital].get(key), values[key]) for key in values), answers


def decoded(picture):
    """By the library that the page runs, set as the page sets it."""
    script = (ROOT / "field_app/web/decoder.js").read_text()
    formats = json.loads(re.search(r"const FORMATS = (.*);", script)[1])
    wanted = zxingcpp.barcode_formats_from_str(",".join(formats))
    read = zxingcpp.read_barcodes(Image.open(picture), wanted, text_mode=zxingcpp.TextMode.Plain)
    return read[0].text


@of("scan")
def test_a_scan(name):
    case, path = CASES[name], FOLDER / name
    text = decoded(path) if path.suffix == ".png" else path.read_bytes().decode()
    texts = re.split(r"[\r\n]", text) if case.get("through") == "keyboard" else [text]
    (meant,) = printed("scan", "--json", "--", *texts)["tags"] or ["refuse"]
    assert fits(meant, case["expect"])
    for tag in case.get("still_tags", ()):
        assert printed("scan", "--json", "--", *texts, tag)["tags"][-1:] == [tag.upper()]
