"""Plans and patient lists, read in the browser."""

import csv

import openpyxl

from tests.support.api import ask
from tests.support.browser import TABLET
from tests.support.servers import ROOT, eventually


def as_workbook(table, folder):
    book = openpyxl.Workbook()
    for row in csv.reader(table.read_text(encoding="utf-8").splitlines()):
        book.active.append(row)
    book.save(folder / "table.xlsx")
    return folder / "table.xlsx"


def test_a_plan_is_imported_from_a_workbook_edited_and_used(device, server, scene, tmp_path):
    tablet = device(TABLET).open(server.link("Open"))
    tablet.sees("Enrolled as")
    tablet.tap("Plan")
    (tmp_path / "bad.csv").write_text("Hospital,Trauma\nHill,Level 9\n")
    tablet.choose_file("Import a file", tmp_path / "bad.csv")
    tablet.sees("Line 2")
    table = as_workbook(ROOT / "tests/plans/as-people-keep-it.csv", tmp_path)
    tablet.choose_file("Import a file", table)
    tablet.sees("5 hospitals")
    tablet.tap("Replace the hospitals", "Save$", "Hillcrest Memorial")
    tablet.type("Immediate", "7")
    tablet.tap("Save hospital", "Use this plan")

    def hospitals():
        plan = ask(server, "/api/v1/incidents", scene.command.token).json()["plan"]
        return {hospital["name"]: hospital.get("first_wave") for hospital in plan["hospitals"]}

    eventually(lambda: len(hospitals()) == 5)
    assert hospitals()["Hillcrest Memorial"] == {"immediate": 7, "delayed": 3}
    assert len(scene.sheet["hospitals"]) == 18


def test_a_paper_log_imported_twice_adds_nobody_twice(join, scene):
    tablet, log = join("transportation", TABLET), ROOT / "tests/importing/paper-log.csv"
    tablet.tap("Menu", "Import patients")
    tablet.choose_file("Choose a file", log)
    tablet.sees("6 new patients and 3 new trips")
    tablet.tap("Import$")
    eventually(lambda: scene.sheet["transported"] == 15)
    tablet.tap("Import patients")
    tablet.choose_file("Choose a file", log)
    tablet.sees("All of this is recorded already")
