from pathlib import Path

import pytest

from paperwork.readers.job_sheet_table import as_table, read_job_sheets
from paperwork.reports.spreadsheets import as_csv
from shared_models.access.jobs import Job
from shared_models.centers import chart
from shared_models.centers.editing import Edit
from shared_models.centers.state import activation_of, may_be_of_activation
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospital_command import messages, staffing, status_report
from shared_models.hospital_command.sheets import SHEETS
from shared_models.hospital_command.staffing import activation_form
from shared_models.hospitals.door import Disposition, come_in, dispose
from shared_models.organisation.positions import assign
from sync_server.system import now_ms
from tests.support.centers import Staff
from tests.support.scene import MEMORIAL, PLAN, SUTTER, in_step

OWN_SHEETS = Path(__file__).with_name("own-sheets.csv")
COMMANDER, LIAISON = "Emergency Incident Commander", "Liaison Officer"


def test_the_chart_opens_only_as_far_as_the_filled_positions(memorial):
    assert chart.needed(memorial.center.own, SHEETS) == {COMMANDER}
    holders = dict.fromkeys(staffing.NIGHT_SHIFT, "Kim")
    memorial.own.do(staffing.start_night_shift(memorial.center, memorial.author, holders))
    above = {"Planning Section Chief", "Operations Section Chief", "Medical Care Director"}
    assert len(holders) == 5
    assert chart.needed(memorial.center.own, SHEETS) == {*holders, *above}
    assert (
        chart.covered_by(memorial.center.own, SHEETS, "Morgue Unit Leader")
        == "Treatment Areas Supervisor"
    )
    assert len(chart.seats_in(SHEETS)) == 49


def test_a_hospitals_own_sheets_replace_ours_and_can_be_taken_back(memorial):
    def liaison():
        return chart.sheet_in_use(memorial.center.own, ours)

    (ours,) = (sheet for sheet in SHEETS if sheet.title == LIAISON)
    tasks = read_job_sheets("own.csv", OWN_SHEETS.read_bytes(), SHEETS)
    memorial.own.do(chart.replace_sheets(memorial.own.fold, memorial.author, tasks))
    assert liaison().immediate == ("Ring the county on the red phone", "Open the binder, tab 4")
    assert (liaison().intermediate, liaison().mission) == ((), ours.mission)
    memorial.own.do(chart.restore_sheet(memorial.own.fold, memorial.author, LIAISON))
    assert liaison() == ours


def test_the_saved_table_reads_back_as_the_same_sheets():
    read = read_job_sheets("saved.csv", as_csv(as_table(SHEETS)), SHEETS)
    assert read == {sheet.title: {t: list(sheet.tasks(t)) for t in chart.TIERS} for sheet in SHEETS}


def test_a_table_may_leave_a_repeated_position_or_tier_blank():
    typed = b"Our sheets\n\nJOB;When;Task\nliaison officer;IMMEDIATE;One\n;;Two\n;extended;Three\n"
    assert read_job_sheets("a.csv", typed, SHEETS) == {
        LIAISON: {"immediate": ["One", "Two"], "extended": ["Three"]}
    }


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (b"Janitor,Immediate,Mop", 'Line 2: "Janitor" is not a position'),
        (b"Liaison Officer,Soon,Ring", "Line 2: the tier must be"),
        (b"", "holds no task"),
    ],
)
def test_a_wrong_table_is_refused_by_its_line(rows, cause):
    with pytest.raises(FirstwaveError, match=cause):
        read_job_sheets("a.csv", b"Position,Tier,Task\n" + rows, SHEETS)


def test_a_message_is_delivered_to_its_position_received_and_forwarded(scene, memorial):
    commander, liaison = (Staff(scene, "hospital", MEMORIAL) for _ in range(2))
    commander.own.do(assign(commander.own.fold, COMMANDER, "Kim", commander.author.writer))
    liaison.own.do(assign(liaison.own.fold, LIAISON, "Lee", liaison.author.writer))

    def waiting():
        in_step(memorial, commander, liaison)
        return [
            len(messages.for_this_device(person.center))
            for person in (memorial, commander, liaison)
        ]

    def receive(staff, at, **typed):
        part = messages.message_form(staff.center)
        staff.save(Edit(part, *part.lines()[0], messages.RECEIPTS[at]), **typed)

    form = messages.message_form(memorial.center)
    memorial.save(
        Edit(form, memorial.author.new_id()), to="Finance Section Chief", message="Need cash"
    )
    assert waiting() == [0, 1, 0]
    receive(commander, 0, received_by="Kim", forward_to=LIAISON)
    assert waiting() == [0, 0, 1]
    receive(liaison, 1, second_received_by="Lee")
    assert waiting() == [0, 0, 0]
    (whole,) = memorial.values("emergency-incident-message")
    assert (whole["message"], whole["received_by"], whole["second_received_by"]) == (
        "Need cash",
        "Kim",
        "Lee",
    )


@pytest.fixture
def arrivals(crew, memorial):
    for tag, category in (("A1", "immediate"), ("A2", "delayed"), ("A3", "delayed")):
        crew.triage(tag, category)
        crew.note(tag, slots.NAME, name=f"Patient {tag}")
        crew.load(tag, "Medic 2" if tag == "A3" else "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.depart("Medic 2", SUTTER)
    crew.depart("Bus", MEMORIAL, minor=4)
    crew.vehicle_arrives("Bus", MEMORIAL)
    crew.depart("Medic 3", MEMORIAL, delayed=1)
    in_step(crew, memorial)
    door = memorial.at_scene
    for tag, disposition in (("A1", Disposition.SURGERY), ("A2", Disposition.DISCHARGED)):
        door.about(tag, lambda patient: come_in(door.fold, patient, MEMORIAL))
        door.do(dispose(door.patient(tag), MEMORIAL, disposition))
    memorial.sync()


def test_the_tracking_sheet_is_filled_from_arrivals(memorial, arrivals):
    sheet = memorial.part("patient-tracking-sheet")
    assert sheet.rows == [
        ("A1", "Patient A1", "", "Immediate", "Surgery", "Admitted"),
        ("A2", "Patient A2", "", "Delayed", "", "Discharged"),
    ]
    assert sheet.note == "Also 4 known only by head count."


def test_the_liaisons_report_reaches_the_coordinating_facility_with_a_receipt(
    scene, memorial, arrivals
):
    board = Staff(scene, "coordinating", "Board")
    memorial.enter("facility-system-status-report", "Oxygen", status="Not working")
    memorial.enter("liaison-status-report", shortages="O negative")
    in_step(memorial, board)
    (report,) = status_report.latest_reports(board.county.fold, PLAN, now_ms(), drill=True)
    assert status_report.report_in_words(report) == (
        "Room for Immediate 1, Room for Delayed 1, Casualties received 6, Admitted 1, "
        "Discharged 1, Dead 0. Shortages: O negative. Oxygen: not working; "
        "0 of 24 systems checked and working"
    )
    board.county.do(status_report.mark_seen(board.county.fold, board.author, report.id))
    in_step(board, memorial)
    assert memorial.values("liaison-status-report")[0]["seen"] == "Received"


def test_a_time_sheet_works_out_the_hours(memorial):
    form = "section-personnel-time-sheet"
    memorial.enter(form, name="Kim", in_ms="2026-11-01 00:00", out_ms="2026-11-01 07:30")
    assert memorial.values(form)[0]["hours"] == "8.50", "the clocks went back that night"


def test_an_awaited_receipt_proposes_who_and_when(memorial):
    form = messages.message_form(memorial.center)
    memorial.save(Edit(form, "1" * 32), to="Anyone", message="Hello", priority="Urgent-Top")
    (message,) = messages.messages_of(memorial.center)
    receipt = messages.receipt_of(memorial.center, message, Job.HOSPITAL_COMMAND)
    assert (message.is_urgent, [*receipt.proposed]) == (True, ["received_by", "received_ms"])


def test_an_incident_from_twelve_hours_before_may_be_an_activations_cause(memorial):
    assert not may_be_of_activation(memorial.center.own, 2**46)
    memorial.save(Edit(activation_form(memorial.center), ""), name="Fire")
    earliest_ms = activation_of(memorial.center.own).first_ms - 12 * 3_600_000
    times = (earliest_ms - 1, earliest_ms)
    assert [may_be_of_activation(memorial.center.own, at) for at in times] == [False, True]
