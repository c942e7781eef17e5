"""Plans and patient lists, read in the browser."""

import csv

import openpyxl

from tests.support.api import ask
from tests.support.browser import TABLET
from tests.support.national_list import national_list
from tests.support.servers import ROOT, eventually


def as_workbook(table, folder):
    book = openpyxl.Workbook()
    for row in csv.reader(table.read_text(encoding="utf-8").splitlines()):
        book.active.append(row)
    book.save(folder / "table.xlsx")
    return folder / "table.xlsx"


def test_a_plan_is_made_from_a_national_list_and_a_workbook(device, server, scene, tmp_path):
    tablet = device(TABLET).open(server.link("Open"))
    tablet.sees("Enrolled as")
    tablet.tap("Plan")
    national = national_list(8000).replace("LAKE MEMORIAL", "CLÍNICA DEL LAGO")
    (tmp_path / "national.csv").write_bytes(national.encode("cp1252"))
    tablet.choose_file("Import a file", tmp_path / "national.csv")
    tablet.sees("That is 8,004 hospitals")
    tablet.type("Find a county", "lake")
    tablet.tap("Lake, CA")
    tablet.sees("CLÍNICA DEL LAGO")
    tablet.tap("Replace the hospitals", "Save$")
    table = as_workbook(ROOT / "tests/plans/as-people-keep-it.csv", tmp_path)
    tablet.choose_file("Import a file", table)
    tablet.sees("5 hospitals")
    tablet.tap("Add to them", "Hillcrest Memorial")
    tablet.type("Immediate", "7")
    tablet.tap("Save hospital", "Use this plan")

    def hospitals():
        plan = ask(server, "/api/v1/incidents", scene.command.token).json()["plan"]
        return {hospital["name"]: hospital.get("first_wave") for hospital in plan["hospitals"]}

    eventually(lambda: len(hospitals()) == 3 + 5)
    assert hospitals()["Hillcrest Memorial"] == {"immediate": 7, "delayed": 3}
    assert len(scene.sheet["hospitals"]) == 18
