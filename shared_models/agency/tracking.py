"""The MACS 420 sheet, which is worked out from the requests."""

from collections.abc import Callable, Iterator, Sequence

from shared_models.access.jobs import position_label
from shared_models.agency.requests import Request, RequestStage, counted_requests
from shared_models.centers.entries import whole_number
from shared_models.centers.fields import Field
from shared_models.centers.forms import Cell, Center, Figures, Part, Section, own
from shared_models.centers.state import event_name
from shared_models.details.notes import Values

_ORDER = Section(
    "resource_order",
    "Order",
    (
        Field("incident", "Incident Name"),
        Field("order", "Order Number"),
        Field("reference", "Reference Number"),
        Field("location", "Location"),
        Field("phone", "Base Phone"),
        Field("jurisdiction", "Jurisdiction"),
        Field("office", "Ordering Office"),
        Field("aircraft", "Aircraft Information"),
    ),
    is_single=True,
)


def _tracking_lines(request: Request, at: Callable[[int | None], str]) -> Iterator[Sequence[Cell]]:
    """One for each filling, since each may have its own supplier, and one for what is left."""
    entry, found = request.entry, 0
    is_released = request.stage is RequestStage.RELEASED
    released_ms = request.time_of(RequestStage.RELEASED) if is_released else None
    fillings: dict[int, tuple[int, Values]] = {}
    for event, stage in request.steps():
        said: Values = event.fact.values
        if stage is RequestStage.FILLED and (count := whole_number(said.get("filled", ""))):
            # A later one for as many or fewer is a correction.
            fillings = {total: filling for total, filling in fillings.items() if total < count}
            fillings[count] = (event.time_ms, said)

    def line(quantity: int | None, time_ms: int | None, said: Values) -> Sequence[Cell]:
        times = [at(whole_number(said.get(key, ""))) for key in ("etd_ms", "eta_ms")]
        return (
            *(request.number, at(entry.first_ms), entry["agency"], quantity, entry["item"]),
            *(at(entry.number("needed_ms")), entry["deliver_to"], said.get("supplier")),
            *(at(time_ms), said.get("agency_code"), said.get("assigned")),
            " / ".join(time or "?" for time in times) if any(times) else "",
            *(at(released_ms), request.state),
        )

    for count, (time_ms, said) in fillings.items():
        if count <= request.count("filled"):
            yield line(count - found, time_ms, said)
            found = count
    if not found:
        yield line(request.wanted, None, {key: entry[key] for key in ("supplier", "eta_ms")})
    elif request.back_ordered:
        yield line(request.back_ordered, None, {"assigned": "On back-order"})


def tracking_parts(center: Center) -> list[Part]:
    requests, local_time = counted_requests(center), center.clock.local_time
    lines = [line for request in requests for line in _tracking_lines(request, center.clock.at)]
    relayed = [
        (request.number, local_time(event.time_ms), position_label(event.position), stage.label)
        for request in requests
        for event, stage in request.steps()
    ]
    columns = {
        "Request #": 1.5,
        "Order Date/Time": 1.7,
        "From": 2,
        "Qty": 0.9,
        "Resource Requested": 2.6,
        "Needed Date/Time": 1.7,
        "Deliver To": 2,
        "Supplier": 2,
        "Time": 1.1,
        "Agency ID": 1.3,
        "Resource Assigned": 2,
        "ETD/ETA": 1.5,
        "Released": 1.5,
        "Status": 2,
    }
    start = {"incident": event_name(center), "jurisdiction": center.plan.title}
    steps = {"Request #": 1, "Date and Time": 1.5, "To/From": 2, "Action Taken": 4}
    return [
        own(center, _ORDER, start),
        Figures("Resources", columns, lines),
        Figures("Order Relayed", steps, relayed),
    ]
