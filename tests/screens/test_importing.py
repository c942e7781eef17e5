"""Seeing how a file was read, changing that, and only then taking it in."""

import pytest

from field_app.parts.plans.draft import plan_in_use
from tests.support.national_list import LAKE, national_list
from tests.support.scene import some
from tests.support.screen import PHONE, TABLET
from tests.support.servers import ROOT


def test_an_administrator_gets_from_a_national_list_to_a_countys_plan(county, tmp_path):
    (tmp_path / "national.csv").write_text(national_list())
    tablet = county.enrol("agency", "Battalion 1", TABLET)
    tablet.tap("Plan")
    tablet.choose_file("Import a file", tmp_path / "national.csv")
    tablet.sees("That is 404 hospitals")
    assert not any(name.startswith("Replace") for name in tablet.buttons())
    tablet.type("Find a county", "lak")
    tablet.tap("Lake, CA (5)")
    tablet.sees("3 hospitals.", "OLD LAKE is closed", "TRF, 1 row, Not understood")
    tablet.type("And all within", "70")
    tablet.tap("Apply")
    tablet.sees("4 hospitals.")
    tablet.tap("TRF", "Level IV")
    tablet.sees("TRF, Taken for: Level IV")
    tablet.double_tap("Replace the hospitals")
    tablet.tap("Save$", "Use this plan")
    plan = plan_in_use(tablet.app)
    assert (plan.title, sorted(one.name for one in plan.hospitals)) == (
        "Lake, CA",
        sorted([*LAKE, "HILL GENERAL"]),
    )
    assert [plan.known_as(name).trauma_level for name in LAKE] == [2, 4, None]


@pytest.fixture
def phone(county):
    opened = county.open("transportation", PHONE)
    opened.tap("Menu", "Import patients")
    return opened


def test_a_paper_log_imported_twice_adds_nobody_twice(phone, scene):
    log = ROOT / "tests/importing/paper-log.csv"
    phone.choose_file("Choose a file", log)
    phone.sees("6 new patients and 3 new trips")
    phone.tap("Import$", "Import patients")
    phone.choose_file("Choose a file", log)
    phone.sees("All of this is recorded already")
    assert scene.sheet["transported"] == 15


def test_a_list_with_unknown_headings_and_letters_is_read_as_a_person_says(phone, tmp_path):
    listed = "\n".join(
        ("Список", "Номер;ФИО;Группа", "17;Иван Примеров;Красная", "18;Анна;Зелёная")
    )
    (tmp_path / "list.csv").write_bytes(listed.encode("cp1251"))
    phone.choose_file("Choose a file", tmp_path / "list.csv")
    phone.sees("No header was found")
    phone.tap("Alphabet", "Cyrillic", "Группа", "Name$", "ФИО", "Name$", "Номер", "Triage tag")
    phone.tap("Группа", "Category", "Красная", "Immediate$")
    phone.sees("2 new patients", "Зелёная, 1 row, Not understood", "Иван Примеров")
    assert phone.worksheet["total"] == 0
    phone.double_tap("Import$")
    assert (phone.worksheet["total"], some(phone.worksheet["tracked"])) == (2, {"immediate": 1})


def test_a_guess_is_taken_back_and_a_bad_file_leaves_the_last_one_shown(phone, tmp_path):
    (tmp_path / "list.csv").write_text("Name,Destination\nAda Example,Home\n")
    (tmp_path / "empty.csv").write_text("")
    phone.choose_file("Choose a file", tmp_path / "list.csv")
    phone.sees("1 new patient and 1 new trip", "which means gone")
    phone.tap("Destination", "Do not read it")
    phone.choose_file("Choose another file", tmp_path / "empty.csv")
    phone.sees("The file is empty", "1 new patient and 0 new trips")
    phone.tap("Import$")
    assert phone.worksheet["still_on_scene"] == 1
