"""The staging log."""

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.overview.demand import demand
from shared_models.transport.requests import Request, requests
from shared_models.transport.staging_log import Visit, staging_log

_KEY = "A type with a question mark is a guess from the call sign. A blank time was not recorded."


def staging(source: Source) -> Report:
    visits, need = staging_log(source.fold), demand(source.fold)
    columns: Columns = {"Unit": 3, "Type": 1.4, "Seats": 1.2, "Staging area": 3, "In": 1.5}
    columns |= {"Called up": 1.7, "To": 3, "Out": 1.5, "Outcome": 7}
    asked: Columns = {"Request": 3, "Asked": 1.5, "Due": 1.5, "Outcome": 6}
    figures = {
        "Units": len({visit.vehicle.name for visit in visits}),
        "Ambulances here": need.ambulances,
        "Ambulances coming": need.ambulances_coming,
        "More needed": need.more_needed,
    }
    units = [_visit_row(source, visit) for visit in visits]
    orders = [_request_row(source, request) for request in requests(source.fold)]
    parts = [
        Table("Units", columns, units, blank_rows=12, note="" if source.is_blank else _KEY),
        Table("Requests", asked, orders, blank_rows=3),
    ]
    summary = [] if source.is_blank else [source.summary("Summary", figures)]
    return Report("Staging log", [*summary, *parts], landscape=True)


def _visit_row(source: Source, visit: Visit) -> list[Cell]:
    vehicle, stay = visit.vehicle, visit.stay
    is_due = vehicle.due_ms and not (stay or visit.out_ms)
    return [
        vehicle.name,
        vehicle.kind_label,
        vehicle.seats,
        stay.area if stay else "",
        source.clock(stay.came_ms if stay else None),
        source.clock(stay.call.time_ms if stay and stay.call else None),
        stay.called_to if stay else "",
        source.clock(visit.out_ms),
        visit.outcome + (f", due {source.clock(vehicle.due_ms)}" if is_due else ""),
    ]


def _request_row(source: Source, request: Request) -> list[Cell]:
    unfilled = "Cancelled" if request.is_cancelled else "Open"
    outcome = f"Filled by {request.filled_by}" if request.filled_by else unfilled
    return [request.name, source.clock(request.asked_ms), source.clock(request.due_ms), outcome]
