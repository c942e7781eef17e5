"""A 200-patient drill from alert to export, and each document's figures against the worksheet."""

import csv
import io
import json
import re
import zipfile
from collections import Counter
from contextlib import closing
from types import SimpleNamespace

import openpyxl
import pypdfium2
import pytest

from paperwork.exports.archive import ARCHIVE_NAME, zipped
from paperwork.exports.catalogue import FORMS, REPORTS
from shared_models.treatment.tourniquets import Limb, set_tourniquet
from sync_server.storage.store import open_store
from tests.support.drill import NAMES, Drill
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, PLAN, Scene

CATEGORIES = ("immediate", "delayed", "minor")


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drill")
    with Scene(open_store(folder / "data"), name="Bus crash") as scene:
        drill = Drill(scene, 200).play()
        sheet = scene.sheet
    for name, options in (("plain", ()), ("named", ("--with-identities",))):
        result = command("export", "--data", folder / "data", "--out", folder / name, *options)
        assert result.exit_code == 0, result.output
    return SimpleNamespace(
        drill=drill, sheet=sheet, **{name: folder / name for name in ("data", "plain", "named")}
    )


def pages(path):
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def rows(folder, name):
    text = (folder / f"tables/{name}.csv").read_text(encoding="utf-8-sig")
    lines = csv.DictReader(io.StringIO(text))
    return [
        {
            k: int(value) if re.fullmatch(r"-?[0-9]{1,5}", value) else value
            for k, value in row.items()
        }
        for row in lines
    ]


def by_first(folder, name):
    return {next(iter(row.values())): row for row in rows(folder, name)}


def test_the_drill_ends_with_everyone_accounted_for_and_one_late_record(done):
    sheet = done.sheet
    assert (sheet["total"], sheet["still_on_scene"], sheet["late_records"]) == (200, 0, 1)
    assert {k: value for k, value in sheet["tracked"].items() if value} == Counter(
        "immediate" if card in done.drill.over else card.category for card in done.drill.cards
    )
    (late,) = rows(done.named, "after-action-report-records-that-came-after-closing")
    assert late["Activity"] == "LATE: Note: Two litters are missing"


def test_the_worksheet(done):
    sheet, victims = (
        done.sheet,
        by_first(done.plain, "worksheet-number-of-victims-reported-by-triage-priority"),
    )
    for label, key in (("Reported", "reported"), ("Tracked", "tracked"), ("Walk-ins", "walk_ins")):
        expected = {
            category.capitalize(): sheet[key][category] for category in (*CATEGORIES, "deceased")
        }
        assert victims[label] == {"": label, **expected, "Totals": sum(sheet[key].values())}
    (summary,) = rows(done.plain, "worksheet-summary")
    assert summary == {name: sheet[name.lower().replace(" ", "_")] for name in summary}
    assert list(by_first(done.plain, "worksheet-ambulances-attached")) == sheet["ambulances"]
    held = {row["Position"]: row["Holder"] for row in rows(done.plain, "worksheet-positions")}
    assert held == {key: "".join(position) for key, position in sheet["positions"].items()}


def test_the_capacity_form(done):
    lines = rows(done.plain, "hospital-capacity-capacity")
    for line, (name, hospital) in zip(lines, done.sheet["hospitals"].items(), strict=True):
        assert line["Hospital"].startswith(name)
        found = {re.sub(r" \(.*\)", "", key): value for key, value in line.items()}
        for title, column in hospital["columns"].items():
            for side, cells in column.items():
                for category, cell in cells.items():
                    key = f"{title} {side.capitalize()} {category[0].upper()}"
                    assert found[key] == ("" if cell is None else cell)


def test_the_transport_log_and_the_patient_list(done):
    lines = rows(done.plain, "transport-log-trips")
    assert [
        (
            line["Vehicle"],
            line["To"],
            [line[f"Aboard {c}"] for c in ("I", "D", "M", "Total")],
            line["Tags"],
            bool(line["Arrived"]),
        )
        for line in lines
    ] == [
        (
            trip["vehicle"],
            trip["hospital"],
            [*(trip["load"][c] for c in CATEGORIES), trip["load_total"]],
            ", ".join(trip["tags"]),
            trip["arrived"],
        )
        for trip in done.sheet["trips"]
    ]
    assert (
        f"from the scene: {done.sheet['transported']}."
        in pages(done.plain / "transport-log.pdf")[0]
    )
    listed = Counter(row["Category"].lower() for row in rows(done.plain, "patient-list-patients"))
    assert listed == +Counter(done.sheet["tracked"])


def test_the_treatment_morgue_and_supply_records(done):
    sheet, text = done.sheet, " ".join(pages(done.plain / "treatment-logs.pdf"))
    at_platform = 0
    for area, figures in sheet["treatment_areas"].items():
        sites = [row["Site"] for row in rows(done.plain, f"treatment-logs-{area}-area")]
        assert len(sites) == sheet["tracked"][area]
        at_platform += sites.count("Platform")
        assert (
            f"Received: {sites.count('Treatment site 1')}. Here now: {figures['records']}." in text
        )
    assert at_platform == 1
    (summary,) = rows(done.plain, "morgue-record-summary")
    *numbers, unauthorised = sheet["morgue"].values()
    assert list(summary.values()) == [*numbers, len(unauthorised)]
    assert len(rows(done.plain, "morgue-record-the-dead")) == sheet["tracked"]["deceased"]
    steps = [row["Step"].split()[0] for row in rows(done.plain, "morgue-record-chain-of-custody")]
    held, removed = summary["Held"], summary["Removed"]
    assert sorted(steps) == ["Received"] * (held + removed) + ["Removed"] * removed
    (stock,) = rows(done.plain, "supply-log-stock")
    assert (
        list(stock.values())[1:]
        == list(sheet["supplies"]["@Tourniquets"].values())
        == [40, 25, 18, 7]
    )


def test_the_after_action_report(done):
    sheet, drill = done.sheet, done.drill

    def table(name):
        return by_first(done.plain, f"after-action-report-{name}")

    def minutes(time_ms):
        return round((time_ms - drill.start_ms) / 60_000)

    assert list(table("patients")[200].values()) == [200, 200, sheet["transported"], 0, 0]
    assert [row["Minutes"] for row in table("times").values()] == [
        *(2, 30, minutes(drill.last_immediate_ms), minutes(drill.last_left_ms)),
        minutes(sheet["closed_ms"]),
    ]
    changes = table("changes-of-category")
    assert changes["Delayed"]["Now Immediate"] == len(drill.under) > 0
    for category in (*CATEGORIES, "deceased"):
        column = (change[f"Now {category.capitalize()}"] for change in changes.values())
        assert sum(column) == sheet["tracked"][category]
    for name, line in table("load-against-capacity").items():
        hospital = sheet["hospitals"][name]
        for category in CATEGORIES:
            room, word = hospital["available"][category], category.capitalize()
            assert line[f"{word} Load"] == hospital["burden"][category]
            assert line[f"{word} Capacity"] == ("" if room is None else room)
    ignored = sum(trip["hospital"] != trip["advised"] for trip in sheet["trips"])
    assert len(rows(done.plain, "after-action-report-advice-not-followed")) == ignored
    text = " ".join(pages(done.plain / "after-action-report.pdf"))
    assert f"Followed {len(sheet['trips']) - ignored} Not followed {ignored}" in text
    assert f"{MEMORIAL} {sheet['hospitals'][MEMORIAL]['burden']['immediate']} of 12" in text
    over, under = len(drill.over), len(drill.under)
    assert [row["Cards"] for row in table("exercise-score").values()] == [
        200 - over - under,
        over,
        under,
        0,
    ]
    assert {row["Seconds a card"] for row in table("exercise-by-trainee").values()} == {12}


def as_printed(row):
    """The capacity form has each Sent under its Available."""
    available = [heading for heading in row if " Available " in heading]
    return [
        row[one.replace("Available", side)] for one in available for side in ("Available", "Sent")
    ]


def test_each_pdf_holds_every_figure_of_its_tables_and_marks_each_page(done):
    for report in REPORTS:
        printed = pages(done.plain / f"{report}.pdf")
        assert all("DRILL" in text and "Firstwave's own layout" in text for text in printed)
        text = " ".join(printed)
        for table in done.plain.glob(f"tables/{report}*.csv"):
            for row in rows(done.plain, table.stem):
                cells = as_printed(row) if "capacity-capacity" in table.stem else row.values()
                figures = [str(value) for value in cells if isinstance(value, int)]
                assert re.search(r"\b" + r"\b.{1,60}?\b".join(figures) + r"\b", text), (table, row)
    assert all("Left Vehicle From To" in page for page in pages(done.plain / "transport-log.pdf"))


def everything_in(folder):
    for path in sorted(folder.rglob("*.*")):
        if path.suffix == ".pdf":
            yield "".join(pages(path))
        elif path.suffix in (".csv", ".xml", ".json"):
            yield path.read_text()
        elif path.suffix == ".xlsx":
            yield str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])


def test_names_are_printed_only_with_identities(done):
    plain, named = ("".join(everything_in(folder)).lower() for folder in (done.plain, done.named))
    for word in (
        "quarrington",
        "quarington",
        "ambrose",
        "hương",
        "шостак",
        "王秀英",
        "wolfeschlegel",
    ):
        assert (word in plain, word in named) == (False, True), word
    assert "from mr thistlewood" in plain
    with zipfile.ZipFile(done.plain / ARCHIVE_NAME) as archive:
        assert archive.read("details.jsonl") == b""
        assert b"quarrington" not in archive.read("events.jsonl").lower()
    printed = "".join(pages(done.named / "patient-list.pdf"))
    assert "\N{WHITE SQUARE}" not in printed
    assert all(
        name.replace(" ", "") in printed.replace(" ", "") for name in NAMES if "محمد" not in name
    )
    assert re.search("[\ufe70-\ufefc\u0620-\u064a]{4}", printed)


def test_what_a_person_typed_is_never_a_formula(done):
    cells = [
        c
        for sheet in openpyxl.load_workbook(done.named / "tables.xlsx")
        for row in sheet
        for c in row
    ]
    assert {cell.data_type for cell in cells} <= {"s", "n"}
    assert any(str(cell.value).startswith("=HYPERLINK") for cell in cells)
    texts = [
        str(c)
        for table in done.named.glob("tables/*")
        for row in rows(done.named, table.stem)
        for c in row.values()
    ]
    assert [text for text in texts if text.startswith(("=", "@", "+"))] == []
    assert "'@Tourniquets" in texts


def test_another_server_opens_the_archive_whole_and_twice_is_harmless(done, tmp_path):
    from_app = tmp_path / "from-app.zip"
    from_app.write_bytes(zipped({ARCHIVE_NAME: (done.named / ARCHIVE_NAME).read_bytes()}))
    for file in (done.named / ARCHIVE_NAME, from_app):
        assert command("import", file, "--data", tmp_path / "other").exit_code == 0
    assert (
        json.loads(command("worksheet", "--data", tmp_path / "other", "--json").stdout)
        == done.sheet
    )
    log = done.sheet["incident"]["id"]
    with closing(open_store(done.data)) as first, closing(open_store(tmp_path / "other")) as other:
        assert other.logs.detail_ids(log) == first.logs.detail_ids(log) != set()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda files: b"tag,category", "not a Firstwave archive"),
        (lambda files: zipped(files)[:-300], "damaged"),
        (lambda files: zipped(files | {"details.jsonl": b""}), "not whole"),
        (lambda files: zipped(files | {"manifest.json": b'{"firstwave_archive":2}'}), "newer"),
        (
            lambda files: zipped(
                files | {"details.jsonl": files["details.jsonl"].replace(b"Zen", b"Xen")}
            ),
            "No event in this log names",
        ),
    ],
    ids=range(5),
)
def test_a_bad_archive_says_why_and_imports_nothing(done, tmp_path, spoil, cause):
    with zipfile.ZipFile(done.named / ARCHIVE_NAME) as archive:
        (tmp_path / "bad").write_bytes(
            spoil({name: archive.read(name) for name in archive.namelist()})
        )
    result = command("import", tmp_path / "bad", "--data", tmp_path / "data")
    assert (result.exit_code, cause in result.output) == (1, True), result.output
    assert command("worksheet", "--data", tmp_path / "data").exit_code == 1


def test_blank_forms_hold_the_plan_and_no_figure_of_an_incident(tmp_path):
    assert command("forms", "--out", tmp_path, "--paper", "a4").exit_code == 0
    scene = (
        path.stem
        for path in tmp_path.iterdir()
        if not path.stem.startswith(("agency", "hospital-comm"))
    )
    assert set(scene) == set(FORMS)
    form = " ".join(pages(tmp_path / "hospital-capacity.pdf"))
    assert all(hospital.name in form for hospital in PLAN.hospitals)
    assert not re.search("[0-9]", pages(tmp_path / "worksheet.pdf")[0].replace("Page 1", ""))


def test_an_empty_incident_and_a_row_taller_than_a_page_are_exported(tmp_path):
    def exported():
        assert command("export", "--data", tmp_path, "--out", tmp_path / "out").exit_code == 0
        return pages(tmp_path / "out/transport-log.pdf")

    with Scene(open_store(tmp_path)) as scene:
        assert "Trips: 0." in exported()[0]
        for number in range(400):
            scene.command.load(f"PASSENGER-{number}", "Ferry")
        scene.command.depart("Ferry", MEMORIAL)
        scene.command.sync()
    printed = exported()
    assert len(printed) > 2
    assert len(set(re.findall("PASSENGER.[0-9]+", " ".join(printed)))) == 400


def test_a_move_and_a_tourniquet_that_were_undone_are_in_no_treatment_log(tmp_path):
    with Scene(open_store(tmp_path)) as scene:
        medic = scene.command
        medic.triage("A1", "delayed")
        medic.undo(medic.move("A1", "minor"))
        medic.move("A1", "delayed")
        medic.undo(medic.about("A1", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, 1)))
        medic.sync()
    command("export", "--data", tmp_path, "--out", tmp_path)
    assert rows(tmp_path, "treatment-logs-minor-area") == []
    assert [row["Tourniquet"] for row in rows(tmp_path, "treatment-logs-delayed-area")] == [""]
