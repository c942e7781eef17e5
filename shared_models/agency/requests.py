"""Resource requests, from asking to release.

A request is one entry, and stays in the log in which it was made: a scene's in its incident's, and
a hospital's in the county's. The agency reads both, and records each step beside the request.
"""

import enum
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from shared_models.centers.entries import Entry, Filled, entries_of
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Entries, Part, Section
from shared_models.centers.state import DRILL, in_drill
from shared_models.details.notes import Values
from shared_models.incident.opening import is_drill
from shared_models.log.event import Event, of_kind
from shared_models.log.fold import Fold
from shared_models.text import plural


class RequestStage(enum.StrEnum):
    """Of concurrent steps the later here is shown: what has happened beats what was decided."""

    REQUESTED = "requested"
    DECLINED = "declined"
    CANCELLED = "cancelled"
    APPROVED = "approved"
    BACK_ORDERED = "back_ordered"
    FILLED = "filled"
    DELIVERED = "delivered"
    RELEASED = "released"

    @property
    def label(self) -> str:
        return self.replace("_", "-").capitalize()


def _outcome(entry: Entry) -> str:
    request = Request(entry, drill=False)
    return f"{request.title}: {request.state.lower()}"


def _count(key: str, label: str, *at_most: Field) -> Field:
    return Field(key, label, Kind.NUMBER, required=True, at_most=at_most)


_QUANTITY = _count("quantity", "Quantity Requested")
_APPROVED = _count("approved", "Approved", _QUANTITY)
_FILLED = _count("filled", "Filled, in all", _APPROVED, _QUANTITY)
_DELIVERED = _count("delivered", "Delivered, in all", _FILLED, _APPROVED, _QUANTITY)

PRIORITIES = ("12 hours or less", "Over 12 hours", "Sustainment")
REQUEST = Section(
    "resource_request",
    "Resource request",
    (
        Field("item", "Item Description", required=True),
        _QUANTITY,
        Field("priority", "Priority", choices=PRIORITIES),
        Field("deliver_to", "Deliver to/Report to POC"),
        Field("needed_ms", "Needed Date/Time", Kind.FUTURE),
        Field("kind", "Kind/Rx Strength"),
        Field("type", "Type/Rx"),
        Field("duration", "Expected Duration of Use"),
        Field("mission", "Mission/Tasks", Kind.LINES),
        Field("sources", "Suggested Sources, Substitutes"),
        Field("incident", "Incident Name"),
        Field("agency", "Requesting agency"),
        Field("name", "Requestor's name"),
        Field("position", "Position"),
        Field("phone", "Phone/Email"),
        DRILL,
    ),
    verb="Send the request",
    can_withdraw=False,
    outcome=_outcome,
)
_NOTES = Field("notes", "Notes", Kind.LINES)
_ETA = Field("eta_ms", "ETA", Kind.FUTURE)
_DECIDED_BY = Field("decided_by", "MHOAC or designee")


def _reopening(entry: Entry) -> str:
    stage = Request(entry, drill=False).stage
    if stage not in (RequestStage.CANCELLED, RequestStage.DECLINED, RequestStage.RELEASED):
        return ""
    return f"This request has been {stage}. Saving takes it up again."


def _step(verb: str, *fields: Field, ends: bool = False) -> Section:
    doubt = None if ends else _reopening
    return Section(REQUEST.key, verb, fields, verb=verb, outcome=_outcome, doubt=doubt)


STEPS = {
    RequestStage.APPROVED: _step(
        "Approve",
        _APPROVED,
        _DECIDED_BY,
        Field("processing", "Processing Activities", Kind.LINES),
    ),
    RequestStage.FILLED: _step(
        "Fill",
        _FILLED,
        Field("supplier", "Supplier Name/Phone/Email"),
        Field("assigned", "Resource Assigned"),
        Field("etd_ms", "ETD", Kind.FUTURE),
        _ETA,
        Field("agency_code", "Agency ID"),
        Field("tracking", "Tracking #"),
        Field("cost", "Cost, in all", Kind.MONEY),
        Field("level", "Filled at", choices=("County", "Region", "State")),
    ),
    RequestStage.BACK_ORDERED: _step(
        "Back-order", Field("supplier", "Supplier Name/Phone/Email"), _ETA, _NOTES
    ),
    RequestStage.DELIVERED: _step(
        "Delivered",
        _DELIVERED,
        Field("received_by", "Received by"),
    ),
    RequestStage.RELEASED: _step("Release", _NOTES, ends=True),
    RequestStage.DECLINED: _step(
        "Decline", Field("reason", "Reason", required=True), _DECIDED_BY, ends=True
    ),
    RequestStage.CANCELLED: _step("Cancel", Field("reason", "Reason"), ends=True),
}
FINANCE = Section(
    REQUEST.key,
    "Finance reply",
    (
        Field("finance_reply", "Finance Reply/Comments", Kind.LINES),
        Field("finance_by", "Finance Name and Position"),
        Field("finance_ms", "Finance Date/Time", Kind.PAST),
    ),
    verb="Finance reply",
)
_NEXT = {
    RequestStage.REQUESTED: RequestStage.APPROVED,
    RequestStage.APPROVED: RequestStage.FILLED,
    RequestStage.BACK_ORDERED: RequestStage.FILLED,
    RequestStage.FILLED: RequestStage.DELIVERED,
    RequestStage.DELIVERED: RequestStage.RELEASED,
}

REQUESTORS_STEPS = (RequestStage.DELIVERED, RequestStage.RELEASED, RequestStage.CANCELLED)
"""The others are the agency's alone."""


@dataclass(frozen=True)
class Request:
    entry: Entry
    drill: bool

    @property
    def number(self) -> str:
        """From its random id, since two offline devices could not agree on a count."""
        return f"R-{self.entry.id[:5].upper()}"

    @property
    def stages(self) -> list[RequestStage]:
        """A second is a conflict."""
        said = self.entry.versions.get("stage", ())
        stages = [stage for stage in reversed(RequestStage) if stage in said]
        return stages or [RequestStage.REQUESTED]

    @property
    def stage(self) -> RequestStage:
        return self.stages[0]

    def count(self, key: str) -> int:
        return self.entry.number(key) or 0

    @property
    def wanted(self) -> int:
        """A request may be lowered after it is approved."""
        approved, asked = self.entry.number("approved"), self.count("quantity")
        return asked if approved is None else min(approved, asked)

    @property
    def back_ordered(self) -> int:
        """What is still to be found, once the agency has begun to fill it."""
        is_begun = self.stage in (
            RequestStage.BACK_ORDERED,
            RequestStage.FILLED,
            RequestStage.DELIVERED,
        )
        found = max(self.count("filled"), self.count("delivered"))
        return max(self.wanted - found, 0) if is_begun else 0

    @property
    def next_stage(self) -> RequestStage | None:
        if self.stage is RequestStage.DELIVERED and self.back_ordered:
            return RequestStage.FILLED
        if self.stage is RequestStage.DELIVERED and self.count("delivered") < self.count("filled"):
            return RequestStage.DELIVERED
        return _NEXT.get(self.stage)

    @property
    def is_open(self) -> bool:
        """Something is still to arrive."""
        return self.next_stage not in (None, RequestStage.RELEASED)

    @property
    def is_on_loan(self) -> bool:
        """All has been delivered, and is yet to be released."""
        return self.next_stage is RequestStage.RELEASED

    @property
    def is_settled(self) -> bool:
        return self.next_stage is None

    def is_overdue(self, now_ms: int) -> bool:
        needed_ms = self.entry.number("needed_ms")
        return self.is_open and needed_ms is not None and needed_ms < now_ms

    def is_news(self, writer: str, *, is_agency: bool) -> bool:
        """The agency hears each new request, and a hospital each answer."""
        is_ours = self.entry.events[-1].writer == writer
        return self.is_open and not is_ours and (self.stage is RequestStage.REQUESTED) == is_agency

    @property
    def title(self) -> str:
        return f"{self.entry['quantity']} {self.entry['item']}"

    @property
    def state(self) -> str:
        # A step that has a count keeps it in a field of the step's own name.
        counted = (RequestStage.APPROVED, RequestStage.FILLED, RequestStage.DELIVERED)
        count = self.entry[self.stage] if self.stage in counted else ""
        asked = self.entry["quantity"]
        part = f" {count} of {asked}" if count not in ("", asked) else ""
        short = self.back_ordered if self.stage is not RequestStage.BACK_ORDERED else ""
        return f"{self.stage.label}{part}" + (f", {short} on back-order" if short else "")

    def steps(self) -> list[tuple[Event[Filled], RequestStage]]:
        """Each step that was recorded, oldest first."""
        filled = of_kind(self.entry.events, Filled)
        said = ((event, event.fact.values.get("stage")) for event in filled)
        return [(event, known) for event, stage in said for known in RequestStage if known == stage]

    def time_of(self, stage: RequestStage) -> int | None:
        return {step: event.time_ms for event, step in self.steps()}.get(stage)

    def start_for(self, stage: RequestStage, name: str) -> Values:
        """What a step's form most likely says."""
        filled = self.entry["filled"] or str(self.wanted)
        likely = {"approved": str(self.wanted), "filled": str(self.wanted), "delivered": filled}
        likely |= {key: self.entry[key] or name for key in ("decided_by", "received_by")}
        return {
            field.key: likely.get(field.key, self.entry[field.key]) for field in STEPS[stage].fields
        }


def requests_in(folds: Iterable[Fold]) -> list[Request]:
    """Open ones first, the most urgent and oldest at the top; then the rest, newest first."""
    found = [
        Request(replace(entry, log=entry.first.log), is_drill(fold) or bool(entry[DRILL.key]))
        for fold in folds
        for entry in entries_of(fold, REQUEST.key)
    ]

    def order(request: Request) -> tuple[bool, int, int]:
        priority = request.entry["priority"]
        rank = PRIORITIES.index(priority) if priority in PRIORITIES else 0
        if request.is_open:
            return False, rank, request.entry.first_ms
        return True, 0, -request.entry.last_ms

    return sorted(found, key=order)


def carried_over(requests: Iterable[Request], writer: str) -> dict[str, str]:
    """What a device's next request most likely shares with its last."""
    own = (request.entry for request in requests if request.entry.events[0].writer == writer)
    last = max(own, key=lambda entry: entry.first_ms, default=None)
    return {key: last[key] for key in ("deliver_to", "phone", "name") if last and last[key]}


def requests_of(center: Center) -> list[Request]:
    """A hospital has its own, and the agency all. Those settled in earlier activations are gone."""

    def is_ours(request: Request) -> bool:
        named = (request.entry["hospital_id"], request.entry["agency"])
        return not center.hospital or any(map(center.own_hospital.is_called, named))

    folds = (center.county, *(() if center.hospital else center.incidents))
    ours = filter(is_ours, requests_in(folds))
    return [
        request for request in ours if not (request.is_settled and _is_earlier(center, request))
    ]


def _is_earlier(center: Center, request: Request) -> bool:
    return all(map(center.is_earlier, request.entry.events))


def unfinished(center: Center) -> list[str]:
    """What a Stand down would leave."""
    requests = requests_of(center)
    waiting = sum(request.is_open for request in requests)
    loans = sum(request.is_on_loan for request in requests)
    said = {
        f"{plural(waiting, 'resource request')} still open.": waiting,
        f"{loans} {'delivery' if loans == 1 else 'deliveries'} not yet released.": loans,
    }
    return [words for words, count in said.items() if count]


def counted_requests(center: Center) -> list[Request]:
    """For its forms. An earlier activation's loan is on them only once something becomes of it."""
    drill = in_drill(center)
    alike = (request for request in requests_of(center) if request.drill == drill)
    counted = (request for request in alike if request.is_open or not _is_earlier(center, request))
    return sorted(counted, key=lambda request: request.entry.first_ms)


def whole_request(requests: Sequence[Request]) -> Entries:
    """Every field that a request can gain, to be read or printed."""

    def worked_out(key: str, label: str) -> Field:
        said = {request.entry.id: str(getattr(request, key) or "") for request in requests}
        return Field(key, label, worked_out=lambda entry: said[entry.id])

    fields = [
        worked_out("number", "Request Number"),
        worked_out("state", "Status"),
        *REQUEST.fields,
    ]
    for step in (*STEPS.values(), FINANCE):
        fields += step.fields
        if step is STEPS[RequestStage.FILLED]:
            fields.append(worked_out("back_ordered", "Back Ordered"))
    fields += [Field(key, f"{key} Signature", Kind.PEN) for key in ("MHOAC", "Finance")]
    distinct = tuple({field.key: field for field in fields}.values())
    section = replace(REQUEST, fields=distinct, as_pages=True, is_final=True, verb="")
    return Entries(section, "", [request.entry for request in requests])


def request_parts(center: Center) -> list[Part]:
    return [whole_request(counted_requests(center))]
