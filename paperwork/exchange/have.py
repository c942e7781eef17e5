"""Every hospital's status, as EDXL-HAVE 1.0. What is unknown is left out."""

from collections.abc import Iterator
from dataclasses import dataclass

from paperwork.exchange import have_terms as terms
from paperwork.exchange.markup import NOTHING, Xml, branch, document, leaf
from paperwork.exchange.values import DRILL, allowed, moment
from shared_models.agency import beds
from shared_models.centers.entries import Entry
from shared_models.centers.forms import Center
from shared_models.centers.state import counted_incidents, in_drill
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import (
    HospitalLoad,
    hospitals_across,
    loads_across,
    name_in,
    shared_room,
)
from shared_models.hospitals.status import Status, StatusSet, statuses
from shared_models.incident.location import position_of
from shared_models.log.event import Event
from shared_models.overview.census import Census, census_across
from shared_models.plans.plan import Hospital
from shared_models.text import name_key
from shared_models.triage.categories import TRANSPORTED, Category, Counts

_NAMESPACES = (
    f'xmlns="{terms.NAMESPACE}" xmlns:xnl="urn:oasis:names:tc:ciq:xnl:3" '
    'xmlns:xpil="urn:oasis:names:tc:ciq:xpil:3" xmlns:gml="http://www.opengis.net/gml"'
)
_COLOURS = {
    Category.IMMEDIATE: "Red",
    Category.DELAYED: "Yellow",
    Category.MINOR: "Green",
    Category.DECEASED: "Black",
}
_GRAVEST_FIRST = {
    beds.STATUS.key: tuple(status.label for status in Status),
    "emergency_plan": ("Active", "Inactive"),
    "decontamination": ("Exceeded", "Full", "Inactive", "Open"),
    **dict.fromkeys(("staffing", "utilities", "supplies"), ("Insufficient", "Adequate")),
}


@dataclass(frozen=True)
class _Known:
    hospital: Hospital
    loads: list[HospitalLoad]
    """One for each incident."""
    census: Census
    statuses: list[Event[StatusSet]]
    answer: Entry | None

    def said(self, key: str) -> tuple[str, ...]:
        return self.answer.versions.get(key, ()) if self.answer else ()

    def choice(self, key: str) -> str | None:
        """Of concurrent answers, the graver."""
        return next((state for state in _GRAVEST_FIRST[key] if state in self.said(key)), None)

    def figure(self, key: str) -> int | None:
        return beds.figure(self.answer, key) if self.answer else None

    @property
    def status(self) -> Status | None:
        given = [
            self.choice(beds.STATUS.key),
            *(event.fact.status.label for event in self.statuses),
        ]
        return next((state for state in Status if state.label in given), None)

    @property
    def patients(self) -> Counts:
        """Those there or on the way, and its dead."""
        return self.census.staying + self.census.coming + Counts(deceased=self.census.dead)


def as_have(center: Center) -> bytes:
    poll, drill = beds.poll_of(center), in_drill(center)
    hospitals = [
        branch(
            "Hospital",
            _organization(known.hospital, drill),
            _emergency_department(known),
            _beds(center, known, poll) if poll else NOTHING,
            _services(known.hospital),
            _facility(known),
            _resources(known),
            leaf("LastUpdateTime", moment(_updated_ms(center, known), center.clock.local_time)),
        )
        for known in _hospitals(center, poll)
    ]
    if not hospitals:
        raise FirstwaveError("EDXL-HAVE needs at least one hospital, and the plan has none.")
    return document(branch("HospitalStatus", *hospitals, attributes=_NAMESPACES))


def _hospitals(center: Center, poll: beds.BedPoll | None) -> Iterator[_Known]:
    incidents = counted_incidents(center)
    listed = {name_key(known.name): known for known in hospitals_across(center.plan, incidents)}
    for polled in beds.polled(center.county, poll, center.plan) if poll else ():
        listed.setdefault(name_key(polled.name), polled)
    for hospital in listed.values():
        if allowed(hospital.name):
            said = [
                event for fold in incidents for event in statuses(fold, name_in(fold, hospital))
            ]
            answer = beds.answer_to(center.county, poll, hospital) if poll else None
            loads, census = loads_across(incidents, hospital), census_across(incidents, hospital)
            yield _Known(hospital, loads, census, said, answer)


def _updated_ms(center: Center, known: _Known) -> int:
    """The count of patients is live. Any other news is as old as its last report."""
    offers = (room.source for load in known.loads for room in load.room.values())
    times = [event.time_ms for event in (*known.statuses, *offers) if event]
    times += [known.answer.last_ms] if known.answer else []
    return max(times) if times and known.census == Census() else center.clock.now_ms


def _organization(hospital: Hospital, drill: bool) -> Xml:
    name = branch("xnl:OrganisationName", leaf("xnl:NameElement", hospital.name))
    phone = branch("xpil:ContactNumber", leaf("xpil:ContactNumberElement", hospital.phone))
    at = position_of(hospital)
    point = leaf("gml:pos", f"{at.latitude} {at.longitude}" if at else None)
    return branch(
        "Organization",
        branch("OrganizationInformation", name, branch("xpil:ContactNumbers", phone)),
        branch("OrganizationGeoLocation", branch("gml:Point", point)),
        leaf("CommentText", DRILL if drill else None),
    )


def _emergency_department(known: _Known) -> Xml:
    patients, offered = known.patients, () if known.status is Status.CLOSED else TRANSPORTED
    rooms = ((category, shared_room(known.loads, category)) for category in offered)
    room = {category: left for category, left in rooms if left is not None}
    answered = {category for category in room for load in known.loads if load.room[category].source}
    planned = [category.word for category in room if category not in answered]
    over = [f"{-left} {category.word}" for category, left in room.items() if left < 0]
    twice = known.census.maybe_twice + known.census.maybe_not_coming
    comments = {
        "Capacity is from the plan's first wave, and not from an answer": ", ".join(planned),
        "Over capacity by": ", ".join(over),
        # HAVE has no colour for Expectant or for the untriaged, so only this gives them.
        "The census is of incident patients alone, with those on the way": (
            patients.in_words() if patients.total else ""
        ),
        "Patients who may be counted twice, by tag and in a head count": f"up to {twice}"
        if twice
        else "",
    }
    census = {category: patients[category] for category in _COLOURS if patients[category]}
    return branch(
        "EmergencyDepartmentStatus",
        _traffic(known),
        _triage_counts("EMSCapacity", {category: max(left, 0) for category, left in room.items()}),
        _triage_counts("EMSCensus", census),
        *(leaf("CommentText", f"{what}: {said}.") for what, said in comments.items() if said),
    )


def _traffic(known: _Known) -> Xml:
    if (status := known.status) is None:
        return NOTHING
    reasons = (event.fact.reason for event in known.statuses if event.fact.status is status)
    reason = ": ".join(filter(None, (status.label, next(filter(None, reasons), ""))))
    answered = known.choice(beds.STATUS.key) or terms.NOT_GIVEN
    return branch(
        "EMSTraffic",
        leaf("EMSTrafficStatus", terms.TRAFFIC[status]),
        leaf("EMSTrafficReason", None if status is Status.OPEN else reason),
        leaf("CommentText", None if answered == status.label else terms.POLL_STATUS + answered),
    )


def _triage_counts(tag: str, counts: dict[Category, int]) -> Xml:
    pairs = (
        (leaf("TriageCodeValue", _COLOURS[category]), leaf("TriageCountQuantity", number))
        for category, number in counts.items()
    )
    return branch(tag, *(branch("TriageCode", *pair) for pair in pairs))


def _beds(center: Center, known: _Known, poll: beds.BedPoll) -> Xml:
    if known.answer is None:
        return NOTHING
    answered = moment(known.answer.last_ms, center.clock.local_time)
    standard, parts = terms.standard_types(poll.bed_types), []
    for bed_type in poll.bed_types:
        free = known.figure(beds.free_key(bed_type))
        vacancy = None if free is None else "Vacant/Available" if free else "NotAvailable"
        capacity = branch(
            "Capacity",
            leaf("CapacityStatus", vacancy),
            leaf("AvailableCount", free),
            leaf("BaselineCount", known.figure(beds.staffed_key(bed_type))),
        )
        if capacity:
            kind = leaf("BedType", standard.get(bed_type)) or leaf("SubCategoryBedType", bed_type)
            when = leaf("CommentText", f"Answered at {answered}.")
            parts.append(branch("BedCapacity", kind, capacity, when))
    return branch("HospitalBedCapacityStatus", *parts)


def _services(hospital: Hospital) -> Xml:
    if hospital.trauma_level not in (1, 2, 3, 4):
        return NOTHING
    level = leaf("TraumaCenterServicesLevel", f"Level{hospital.trauma_level}")
    trauma = branch("TraumaCenterServicesIndicator", leaf("TraumaCenterServices", "true"), level)
    return branch("ServiceCoverageStatus", trauma)


def _choices(known: _Known, container: str) -> Iterator[Xml]:
    for key, (within, *between, tag) in terms.CHOICES.items():
        if within == container:
            said = leaf(tag, known.choice(key))
            yield branch(between[0], said) if between else said


def _facility(known: _Known) -> Xml:
    """A diversion says nothing of the building."""
    answered = "Normal" if known.choice(beds.STATUS.key) == Status.OPEN.label else None
    return branch(
        "HospitalFacilityStatus",
        *_choices(known, "HospitalFacilityStatus"),
        leaf("FacilityStatus", "Closed" if known.status is Status.CLOSED else answered),
        *(leaf("CommentText", comment) for comment in known.said("comments")),
    )


def _resources(known: _Known) -> Xml:
    """HAVE 1.0 has no element for ventilators."""
    free = known.figure(beds.VENTILATORS.key)
    return branch(
        "HospitalResourcesStatus",
        *_choices(known, "HospitalResourcesStatus"),
        leaf("ResourcesInformationText", None if free is None else f"Ventilators free: {free}"),
    )
