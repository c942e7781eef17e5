import random
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from paperwork.reports.centers import forms_of
from shared_models.centers.activations import activations, current, end_activation
from shared_models.centers.editing import Edit
from shared_models.centers.entries import entries_of
from shared_models.centers.fields import Clock, Field, Kind, stored
from shared_models.centers.forms import Entries
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from shared_models.organisation.positions import assign, holder_of
from sync_server.sync.retention import erase_expired
from sync_server.system import now_ms
from tests.support.centers import LOCAL_TIME, Staff
from tests.support.scene import MEMORIAL, in_step

ORDERS = "procurement-summary-report"
DAY_MS = 86_400_000


@pytest.fixture
def colleague(scene):
    return Staff(scene, "hospital", MEMORIAL)


def only_row(staff, form):
    ((row, _),) = staff.part(form).lines()
    return row


def test_offline_edits_to_different_fields_merge_and_to_one_field_both_show(memorial, colleague):
    memorial.enter(ORDERS, item="Saline", vendor="Acme")
    in_step(memorial, colleague)
    row = only_row(memorial, ORDERS)
    memorial.enter(ORDERS, row, amount="$1,250.5", vendor="Acme West")
    colleague.enter(ORDERS, row, order="PO 7", vendor="Bay Supply")
    in_step(memorial, colleague)
    assert memorial.values(ORDERS) == colleague.values(ORDERS)
    (entry,) = memorial.values(ORDERS)
    assert (entry["amount"], entry["order"]) == ("1250.50", "PO 7")
    assert entry["vendor"] == "Bay Supply / Acme West"
    assert memorial.part(ORDERS).note == "Total: $1,250.50"
    colleague.enter(ORDERS, row, vendor="Bay Supply")
    in_step(colleague, memorial)
    assert memorial.part(ORDERS).entries[0].conflicts == []


def test_undo_takes_back_a_new_entry_an_edit_and_a_taking_back(memorial):
    memorial.own.undo(memorial.enter("activity-log", problem="Lift stuck"))
    assert memorial.values("activity-log") == []
    memorial.enter("activity-log", problem="Water off", action="Bottles sent")
    before, part = memorial.values("activity-log"), memorial.part("activity-log")
    ((row, entry),) = part.lines()
    memorial.own.undo(memorial.enter("activity-log", row, action="", section="Finance"))
    assert memorial.values("activity-log") == before
    taken = memorial.own.do(
        Edit(part, row, entry).withdraw(memorial.own.fold, memorial.author, memorial.center.held)
    )
    assert memorial.values("activity-log") == []
    memorial.own.undo(taken)
    assert memorial.values("activity-log") == before


def test_a_fixed_row_that_was_taken_back_starts_afresh(memorial):
    form = "facility-system-status-report"
    memorial.own.undo(memorial.enter(form, "Water", status="Not working", comments="Main burst"))
    memorial.enter(form, "Water", status="Working")
    assert [entry for entry in memorial.values(form) if entry] == [{"status": "Working"}]


def test_what_may_name_someone_is_not_in_the_log_and_is_erased_in_time(scene, memorial):
    memorial.enter("volunteer-staff-registration", volunteer="Ann Lee", driver="D123", skills="RN")
    memorial.sync()
    log = "".join(event.text for event in memorial.own.fold.events.values())
    assert ("Ann" in log, "D123" in log, "RN" in log) == (False, False, True)
    for days_on, is_kept in ((29, True), (31, False)):
        scene.client.ask(
            lambda hub, d=days_on: erase_expired(hub.log_set, 30, now_ms() + d * DAY_MS)
        )
        memorial.sync()
        assert ("volunteer" in memorial.values("volunteer-staff-registration")[0]) == is_kept


def test_ending_an_activation_clears_its_forms_and_keeps_the_settings(agency):
    agency.enter("duty-officers", "Primary", name="Lee")
    agency.enter("activation", level="Full")
    agency.own.do(assign(agency.own.fold, "DOC Director", "Kim"))
    ended = agency.own.do(end_activation(current(agency.own.fold)))
    assert holder_of(agency.center.own, "DOC Director") == ""
    assert "level" not in agency.values("activation")[0]
    assert agency.values("duty-officers")[0] == {"name": "Lee"}
    earlier, _ = activations(agency.own.fold)
    assert holder_of(earlier.fold, "DOC Director") == "Kim"
    agency.own.undo(ended)
    assert agency.values("activation")[0]["level"] == "Full"


def test_a_record_that_the_ending_had_not_seen_shows_in_the_next_activation(memorial, colleague):
    memorial.enter(ORDERS, item="Saline")
    colleague.enter(ORDERS, item="Gauze")
    memorial.own.do(end_activation(memorial.center.own))
    in_step(memorial, colleague)
    assert [entry["item"] for entry in memorial.values(ORDERS)] == ["Gauze"]
    memorial.own.do(end_activation(memorial.center.own))
    items = [
        [entry["item"] for entry in entries_of(activation.fold, "procurement")]
        for activation in activations(memorial.own.fold)
    ]
    assert items == [["Saline"], ["Gauze"], []]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["operations", "hospital"])
def test_devices_agree_on_every_form_whatever_they_did_apart(scene, kind, seed):
    chance, staff = random.Random(seed), [Staff(scene, kind, MEMORIAL) for _ in range(3)]
    samples = {
        Kind.NUMBER: "7",
        Kind.MONEY: "9.50",
        Kind.PAST: "1405",
        Kind.FUTURE: "2pm",
        Kind.NEAR: "now",
        Kind.TICK: "yes",
    }
    forms = list(forms_of(staff[0].center))
    for _ in range(60):
        one, form = chance.choice(staff), chance.choice(forms)
        parts = forms_of(one.center)[form].parts(one.center)
        if fillable := [
            section for section in parts if isinstance(section, Entries) and section.section.verb
        ]:
            part = chance.choice(fillable)
            is_fixed = part.section.is_single or part.section.rows
            edit = Edit(
                part,
                *chance.choice(
                    part.lines() + ([(one.author.new_id(), None)] if not is_fixed else [])
                ),
            )
            fields = (
                field
                for at, field in enumerate(edit.fields)
                if field.required or not at or chance.random() < 0.5
            )
            typed = {
                field.key: samples.get(field.kind) or chance.choice(field.choices or "abc")
                for field in fields
            }
            saved = one.save(edit, **typed)
            if saved.can_be_undone and chance.random() < 0.2:
                one.logs[part.log].undo(saved)
        if chance.random() < 0.03:
            one.own.do(end_activation(one.center.own))
        if chance.random() < 0.3:
            one.sync()
    in_step(*staff)

    def read(fold, held):
        sections = {getattr(event.fact, "section", "") for event in fold.events.values()}
        return {
            key: [(entry.id, entry.versions) for entry in entries_of(fold, key, held)]
            for key in sections
        }

    events = list(staff[0].own.fold.events.values())
    chance.shuffle(events)
    expected = read(current(Fold(staff[0].own.fold.log, events)), staff[0].center.held)
    assert len(events) > 20
    assert [read(person.center.own, person.center.held) for person in staff] == [expected] * 3


def clock_at(*moment):
    time_ms = int(datetime(*moment, tzinfo=ZoneInfo("America/Los_Angeles")).timestamp() * 1000)
    return Clock(time_ms, LOCAL_TIME)


@pytest.mark.parametrize(
    ("kind", "typed", "meant"),
    [
        (Kind.PAST, "2330", "2026-03-06 23:30"),
        (Kind.PAST, "8:30 pm", "2026-03-07 20:30"),
        (Kind.FUTURE, "07:00", "2026-03-08 07:00"),
        (Kind.FUTURE, "19:00", "2026-03-07 19:00"),
        (Kind.FUTURE, "2026/7/1 0900", "2026-07-01 09:00"),
        (Kind.FUTURE, "6am", "2026-03-08 06:00"),
        (Kind.PAST, "Now", "2026-03-07 20:00"),
    ],
)
def test_a_time_is_read_as_meant_also_across_a_change_of_clocks(kind, typed, meant):
    assert (
        LOCAL_TIME(int(stored(Field("at_ms", "Time", kind), typed, clock_at(2026, 3, 7, 20))))
        == meant
    )


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        (Field("at_ms", "ETA", Kind.FUTURE), "3/4 10:00", "Write ETA as 14:05"),
        (Field("at_ms", "ETA", Kind.FUTURE), "2026-02-30 10:00", "Write ETA as 14:05"),
        (Field("at_ms", "ETA", Kind.FUTURE), "2026-13-01 10:00", "Write ETA as 14:05"),
        (Field("at_ms", "ETA", Kind.FUTURE), "6", "Write ETA as 14:05"),
        (Field("n", "Beds", Kind.NUMBER), "1,5", "Beds must be a whole number"),
        (Field("n", "Cost", Kind.MONEY), "1.234", "Cost must be an amount"),
        (Field("n", "Item", required=True), " ", "Item is needed"),
        (Field("n", "Goals", Kind.LINES), "x" * 8001, "at most 8,000"),
    ],
)
def test_a_wrong_value_is_refused_by_its_label(field, typed, cause):
    with pytest.raises(FirstwaveError, match=cause):
        stored(field, typed, clock_at(2026, 3, 7, 20))


def test_an_edit_that_crosses_an_ending_stays_with_its_activation(memorial, colleague):
    memorial.enter("activity-log", problem="Water off")
    in_step(memorial, colleague)
    colleague.enter("activity-log", only_row(colleague, "activity-log"), action="Bottles sent")
    memorial.own.do(end_activation(memorial.center.own))
    in_step(memorial, colleague)
    (entry,) = entries_of(
        activations(memorial.own.fold)[0].fold, "activity_log", memorial.center.held
    )
    assert (memorial.values("activity-log"), entry["action"]) == ([], "Bottles sent")


def test_two_concurrent_endings_end_one_activation(memorial, colleague):
    for staff, item in ((memorial, "Saline"), (colleague, "Gauze")):
        staff.enter(ORDERS, item=item)
        staff.own.do(end_activation(staff.center.own))
    in_step(memorial, colleague)
    assert [
        len(entries_of(activation.fold, "procurement"))
        for activation in activations(memorial.own.fold)
    ] == [
        2,
        0,
    ]


def test_a_prefilled_time_is_kept_however_far_ahead_it_is(agency):
    for _ in range(4):
        agency.enter("activation", at=2)
    periods = [
        (entry.number("from_ms"), entry.number("to_ms"))
        for entry in agency.part("activation", 2).entries
    ]
    assert [period[0] for period in periods[1:]] == [period[1] for period in periods[:-1]]
    assert periods[-1][1] - periods[0][0] == 2 * DAY_MS


def test_an_undone_start_and_an_undone_overwriting_leave_no_trace(crew, agency):
    agency.own.undo(agency.enter("activation", level="Full"))
    agency.enter("activation", level="Partial")
    (entry,) = agency.part("activation").entries
    assert entry.first == entry.events[-1]
    agency.enter("ics-201", safety="Fuel")
    agency.own.undo(agency.enter("ics-201", situation="Mine"))
    assert agency.values("ics-201")[0]["situation"].startswith("Test crash: 0 patients")
