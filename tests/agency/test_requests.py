from dataclasses import replace

from shared_models.agency.ics import planning_parts
from shared_models.agency.operations import staffed_positions
from shared_models.agency.requests import RequestStage, carried_over, requests_in
from shared_models.centers.state import leaves_out_a_real_incident
from shared_models.corrections.undo import outcome_of_undo
from shared_models.incident.opening import is_drill
from tests.support.centers import Staff
from tests.support.scene import SUTTER, in_step


def test_a_request_goes_through_approval_a_back_order_and_delivery_to_release(memorial, agency):
    def after(staff, stage, **typed):
        staff.step(stage, **typed)
        in_step(memorial, agency)
        ((theirs,), (ours,)) = memorial.requests, agency.requests
        assert theirs.state == ours.state
        return ours.state, ours.next_stage, ours.is_open

    memorial.request(item="Ventilators", quantity="12")
    in_step(memorial, agency)
    assert after(agency, RequestStage.APPROVED, approved="10") == (
        "Approved 10 of 12",
        RequestStage.FILLED,
        True,
    )
    assert after(agency, RequestStage.BACK_ORDERED) == ("Back-ordered", RequestStage.FILLED, True)
    assert after(agency, RequestStage.FILLED, filled="6", supplier="Napa cache") == (
        "Filled 6 of 12, 4 on back-order",
        RequestStage.DELIVERED,
        True,
    )
    assert after(memorial, RequestStage.DELIVERED) == (
        "Delivered 6 of 12, 4 on back-order",
        RequestStage.FILLED,
        True,
    )
    assert after(agency, RequestStage.FILLED, supplier="Marin") == (
        "Filled 10 of 12",
        RequestStage.DELIVERED,
        True,
    )
    assert after(memorial, RequestStage.DELIVERED) == (
        "Delivered 10 of 12",
        RequestStage.RELEASED,
        False,
    )
    assert after(memorial, RequestStage.RELEASED) == ("Released", None, False)
    lines, relayed = agency.part("macs-420", 1).rows, agency.part("macs-420", 2).rows
    assert [(*line[2:5], line[7], bool(line[12])) for line in lines] == [
        ("SR Memorial", 6, "Ventilators", "Napa cache", True),
        ("SR Memorial", 4, "Ventilators", "Marin", True),
    ]
    assert [row[3] for row in relayed] == [
        *("Requested", "Approved", "Back-ordered", "Filled", "Delivered", "Filled", "Delivered"),
        "Released",
    ]


def test_a_scenes_request_is_answered_in_the_incidents_log(scene, crew, agency):
    asker = Staff(scene, "coordinating", "Board")
    asker.request(scene.log, item="Bus", quantity="2")
    in_step(asker, agency)
    agency.step(RequestStage.DECLINED, reason="None free")
    in_step(agency, crew)
    (request,) = requests_in([crew.fold])
    assert (request.state, request.entry["reason"], request.is_open) == (
        "Declined",
        "None free",
        False,
    )


def test_a_filling_beats_a_concurrent_cancellation_and_both_show(memorial, agency):
    memorial.request(item="Blood", quantity="20")
    in_step(memorial, agency)
    memorial.step(RequestStage.CANCELLED)
    agency.step(RequestStage.FILLED)
    in_step(memorial, agency)
    assert (
        memorial.requests[0].stages
        == agency.requests[0].stages
        == [RequestStage.FILLED, RequestStage.CANCELLED]
    )


def test_a_hospital_lists_its_own_and_the_agency_the_most_urgent_first(scene, memorial, agency):
    sutter = Staff(scene, "hospital", SUTTER)
    memorial.request(item="Linen", quantity="50", priority="Sustainment")
    sutter.request(item="Blood", quantity="8", priority="12 hours or less")
    in_step(memorial, sutter, agency)
    assert [request.title for request in memorial.requests] == ["50 Linen"]
    assert [request.title for request in agency.requests] == ["8 Blood", "50 Linen"]


def test_an_undo_never_overwrites_or_removes_what_another_has_done_since(memorial, agency):
    asked = memorial.request(item="Blood", quantity="20")
    in_step(memorial, agency)
    memorial.county.undo(asked)
    filled = agency.step(RequestStage.FILLED)
    in_step(memorial, agency)
    assert [request.title for request in memorial.requests] == ["20 Blood"]
    memorial.step(RequestStage.DELIVERED)
    in_step(memorial, agency)
    agency.county.undo(filled)
    assert outcome_of_undo(agency.county.fold, filled, "filled").startswith("Partly undone. What")
    assert agency.requests[0].state == "Delivered"


def test_a_request_is_news_to_the_agency_and_its_answer_to_the_hospital(memorial, agency):
    def news():
        in_step(memorial, agency)
        (request,) = agency.requests
        return [request.is_news("a device", is_agency=side) for side in (True, False)]

    memorial.request(item="Cots", quantity="2", deliver_to="Dock 2")
    assert news() == [True, False]
    agency.step(RequestStage.APPROVED)
    assert news() == [False, True]
    writer = memorial.requests[0].entry.events[0].writer
    assert carried_over(memorial.requests, writer)["deliver_to"] == "Dock 2"
    assert carried_over(memorial.requests, "a device") == {}


def test_a_request_is_overdue_only_while_it_is_open(memorial):
    memorial.request(item="Cots", quantity="2", needed_ms="23:59")
    needed_ms = memorial.requests[0].entry.number("needed_ms")
    assert [memorial.requests[0].is_overdue(needed_ms + late) for late in (0, 1)] == [False, True]
    memorial.step(RequestStage.CANCELLED)
    assert not memorial.requests[0].is_overdue(needed_ms + 1)


def test_before_an_activation_only_the_duty_officer_is_called_for(agency):
    assert staffed_positions(agency.center.own) == ("Duty Officer",)


def test_a_drill_says_when_it_leaves_out_a_real_incident(scene, agency):
    real = replace(agency.center, incidents=(scene.command.fold,))
    drills = (replace(real, drill=drill) for drill in (True, False))
    assert [*map(leaves_out_a_real_incident, drills)] == [not is_drill(scene.command.fold), False]


def test_no_more_is_on_back_order_than_is_now_asked_for(memorial, agency):
    memorial.request(item="Ventilators", quantity="10")
    in_step(memorial, agency)
    agency.step(RequestStage.APPROVED, approved="100")
    agency.step(RequestStage.FILLED, filled="10")
    assert [request.state for request in agency.requests] == ["Filled"]


def test_more_delivered_than_was_asked_for_leaves_no_need_below_zero(agency):
    agency.request(item="Cots", quantity="6")
    agency.step(RequestStage.FILLED, filled="10")
    agency.step(RequestStage.DELIVERED, delivered="8")
    assert agency.requests[0].is_open
    assert planning_parts(agency.center)[1].rows == []
