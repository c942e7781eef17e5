"""What an export says of the text that people typed, and what is in its files."""

import dataclasses
import re
import zipfile

import pytest

from paperwork.exports.archive import ARCHIVE_NAME
from paperwork.exports.catalogue import REPORTS
from paperwork.reports.centers import printing
from paperwork.reports.model import Report, Source, Table
from paperwork.reports.typed_text import Omission, carried
from shared_models.access.jobs import FACILITY, SCENE, Job
from shared_models.agency.beds import answer_form, latest_poll, start_poll
from shared_models.agency.requests import RequestStage
from shared_models.centers.editing import Edit
from shared_models.details import slots
from shared_models.history.activity import add_note
from shared_models.hospitals.status import Commented, Status, set_status
from shared_models.log.action import Action
from shared_models.log.facts import KINDS, Fact, fact
from shared_models.organisation.site import place
from shared_models.overview.notices import Message
from shared_models.treatment.supplies import Movement, log_supply, supply_log
from sync_server.storage.store import open_store
from sync_server.system import now_ms
from tests.paperwork.test_export import everything_in, rows
from tests.support.centers import LOCAL_TIME, Staff
from tests.support.drill import Drill
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Scene, in_step

SITE = "Oak Park, by the white van"
PRIVATE = {"Message": "Quill's son is here", "Activity note": "Told Quillon's wife"}
PLAIN = {
    "Supplies": "Insulin for Zenobia",
    "Site plan": SITE,
    "Comment on a hospital": "Knows Mrs Yarrow",
    "Resource request": "Wheelchair for Xavier",
    "Bed answer": "Wanda needs a bed",
    "Hospital's reason": "Ulric is infectious",
}


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    with Scene(open_store(folder)) as scene:
        chief = scene.command
        agency, memorial = Staff(scene, "operations", "Agency"), Staff(scene, "hospital", MEMORIAL)
        chief.triage("017", "delayed")
        chief.triage("Vera Smith", "minor")
        chief.note("017", slots.NAME, name="Park White")
        chief.do(log_supply(PLAIN["Supplies"], Movement.RECEIVED, 5))
        patient = chief.patient("017")
        chief.do(log_supply(PLAIN["Supplies"].upper(), Movement.DISTRIBUTED, 2, patient=patient))
        chief.do(log_supply("Tabitha's inhaler", Movement.RECEIVED, 1))
        chief.take_back(supply_log(chief.fold)[-1])
        chief.do(place(chief.fold, "helispot", SITE))
        chief.do(Action([Commented(hospital=MEMORIAL, text=PLAIN["Comment on a hospital"])]))
        chief.do(set_status(chief.fold, SUTTER, Status.CLOSED, PLAIN["Hospital's reason"]))
        chief.position = Job.TRANSPORTATION.label
        chief.do(Action([Message(sender=SCENE, to=FACILITY, text=PRIVATE["Message"])]))
        chief.do(
            add_note(chief.fold, chief.author, "Medical Group / Branch", PRIVATE["Activity note"])
        )
        agency.enter("activation", level="Full")
        agency.county.do(start_poll(agency.county.fold, agency.author, PLAN, drill=True))
        in_step(chief, agency, memorial)
        poll = latest_poll(memorial.county.fold)
        form = answer_form(memorial.county.fold, poll, PLAN.known_as(MEMORIAL))
        beds = {"comments": PLAIN["Bed answer"], "ventilators": "1,000", "staffing": "Adequate"}
        memorial.save(Edit(form, poll.entry_id(MEMORIAL)), **beds)
        memorial.request(item=PLAIN["Resource request"], quantity="3", priority="Sustainment")
        in_step(memorial, agency)
        agency.step(RequestStage.APPROVED)
        in_step(agency, memorial, chief)
        yield folder, agency, memorial


def export(typed, out, *options):
    result = command("export", "--data", typed[0], "--out", out, *options)
    assert result.exit_code == 0, result.output
    return result.output, " ".join(" ".join(everything_in(out)).split())


def test_a_preview_lists_each_typed_text_and_writes_nothing(typed, tmp_path):
    said, _ = export(typed, tmp_path / "out", "--preview")
    _, kept, left_out, archived, names = re.split("(?m)^Typed ", said)
    assert all(f"{what}: {text}" in kept for what, text in PLAIN.items()), said
    assert all(f"{what}: {text}" in left_out for what, text in PRIVATE.items()), said
    assert "Tabitha's inhaler" in archived
    assert "Tags: VERA SMITH\n" in names
    assert not re.search("Park White|Sustainment|Adequate|Full|approved", said)
    assert not (tmp_path / "out").exists()


def test_an_unattended_export_alters_no_word_and_prints_none(typed, tmp_path):
    said, files = export(typed, tmp_path)
    assert all(word in files for word in PLAIN.values())
    assert not any(word in files for word in (*PRIVATE.values(), "Park White"))
    assert not any(word in said for word in (*PLAIN.values(), *PRIVATE.values(), "name no"))
    assert "which may name a patient" in said
    assert "The archive holds the whole log" in said
    assert rows(tmp_path, "supply-log-entries")[1]["From or to"] == "patient 017"


def test_notes_and_messages_can_be_kept_without_patients_details(typed, tmp_path):
    _, files = export(typed, tmp_path, "--with-typed-text")
    assert all(word in files for word in PRIVATE.values())
    assert "Park White" not in files
    with zipfile.ZipFile(tmp_path / ARCHIVE_NAME) as archive:
        assert archive.read("details.jsonl") == b""


def test_text_that_is_left_out_is_only_in_the_archive_and_that_can_go_too(typed, tmp_path):
    _, files = export(typed, tmp_path, "--without-typed-text", "--with-identities")
    assert not re.search("(?i)zenobia|oak park|yarrow|xavier|wanda|ulric|quill|tabitha", files)
    assert "Park White" in files
    (stock,) = rows(tmp_path, "supply-log-stock")
    assert re.fullmatch(r"\[text \d+ left out\]", stock["Item"])
    assert stock["On hand"] == 3
    assert command("import", tmp_path / ARCHIVE_NAME, "--data", tmp_path / "other").exit_code == 0
    assert "Zenobia" in command("worksheet", "--data", tmp_path / "other", "--json").stdout
    out = tmp_path / "again"
    export(typed, out)
    said, _ = export(typed, out, "--without-archive")
    assert not (out / ARCHIVE_NAME).exists()
    assert "archive" not in said


def source_of(device):
    held = device.working_copy.details
    return Source(fold=device.fold, local_time=LOCAL_TIME, now_ms=now_ms(), held=held)


def cells(source, builders, omission=None):
    """Of every document, with each stand-in put back."""
    texts = {number: typed.text for typed, number in omission.numbers.items()} if omission else {}
    return [
        [
            re.sub(
                r"\[text (\d+) left out\]", lambda found: texts[int(found[1])], str(cell)
            ).lower()
            for row in (part.rows if isinstance(part, Table) else [dataclasses.astuple(part)])
            for cell in row
        ]
        for build in builders.values()
        for part in build(source).parts
    ]


def test_leaving_text_out_changes_nothing_else_in_a_drills_documents():
    with Scene() as scene:
        source = source_of(Drill(scene, 40).play().chief)
    omission = Omission(lambda typed: True)
    assert cells(omission.source(source), REPORTS, omission) == cells(source, REPORTS)
    assert {typed.what for typed in omission.numbers} == {
        "Supplies",
        "Site plan",
        "Activity note",
        "Message",
        "Order",
    }


def test_leaving_text_out_changes_nothing_else_in_the_centers_forms(typed):
    for staff in typed[1:]:
        center, omission = staff.center, Omission(lambda typed: True)
        without = printing(omission.center(center), with_identities=True)
        assert cells(*without, omission) == cells(*printing(center, with_identities=True))


def test_only_the_chosen_documents_text_is_listed(typed):
    source = source_of(typed[1].at_scene)
    found = carried(
        lambda omission: [(omission.source(source), {"a": REPORTS["supply-log"]})], source
    )
    assert [text.text for text in found.texts] == [PLAIN["Supplies"]]
    assert {SITE, "Tabitha's inhaler"} < {other.text for other in found.others}


def test_a_new_kind_of_text_in_a_new_document_is_found_unasked(scene, monkeypatch):
    monkeypatch.setattr("shared_models.log.facts.KINDS", kinds := dict(KINDS))
    monkeypatch.setattr("shared_models.log.event.KINDS", kinds)

    @fact("weather.noted")
    class Weather(Fact):
        remarks: tuple[str, ...]

        def topics(self, writer):
            return [("weather", "")]

    def document(source):
        remarks = [weather.fact.remarks for weather in source.fold.about(("weather", ""))]
        return Report("Weather", [Table("Remarks", {"Remark": 1}, remarks)])

    scene.command.do(Action([Weather(remarks=("Zenobia is cold",))]))
    source = source_of(scene.command)
    found = carried(lambda omission: [(omission.source(source), {"weather": document})])
    assert [(typed.what, typed.text) for typed in found.texts] == [
        ("Other text", "Zenobia is cold")
    ]
