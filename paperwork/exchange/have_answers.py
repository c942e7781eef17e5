"""An EDXL-HAVE file, read as answers to a bed poll."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, timezone

from paperwork.exchange import have_terms as terms
from paperwork.exchange.have_beds import Warn, bed_counts, count_in, quoted
from paperwork.exchange.values import DRILL
from paperwork.exchange.xml_tree import Node, parse
from shared_models.agency import beds
from shared_models.agency.beds import BedPoll, answer_id, answer_to
from shared_models.centers.entries import fill
from shared_models.centers.fields import Clock, stored
from shared_models.clock import HOUR_MS
from shared_models.errors import FirstwaveError
from shared_models.hospitals.status import Status
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.plans.plan import HOSPITALS_MAX, NO_PLAN, Plan
from shared_models.text import clean_line, name_key, plural

_HOSPITALS_MAX = 2 * HOSPITALS_MAX
"""A file of our own may hold more than the plan's."""
_NAME_LENGTH_MAX = 200
_WARNINGS_MAX = 50
_LAST_ZONE = timezone(timedelta(hours=-12))
"""For a time with no offset, so that figures are never called older than they are."""
_FIELDS = {field.key: field for field in (beds.DECONTAMINATION, *beds.ASSESSMENT)}
_TRAFFIC = {"Normal": Status.OPEN, "Advisory": Status.OPEN, "Closed": Status.DIVERSION}
_FACILITY = {"Normal": Status.OPEN, "Closed": Status.CLOSED, "Evacuating": Status.CLOSED}
_VENTILATORS = re.compile(
    r"(?:ventilators (?:free|available)|(?:free|available) ventilators) ?[:=] ?(.+)"
)


@dataclass(frozen=True)
class HaveFile:
    answers: dict[str, dict[str, str]]
    """By hospital. One of which the file says nothing that a poll asks is left out."""
    warnings: tuple[str, ...] = ()
    drill: bool = False
    """The file says that it is an exercise or a test, so it must not answer a real poll."""
    updated_ms: dict[str, int] = field(default_factory=dict)
    """By hospital, where the file says when its figures were last changed."""

    def fit_for(self, county: Fold, poll: BedPoll, plan: Plan) -> "HaveFile":
        """Figures from before the poll bring a warning, and never replace an answer to it."""
        if self.drill and not poll.drill:
            raise FirstwaveError(
                "The file is marked as a drill or a test, and the bed poll is real."
            )
        hours = {name: (poll.opened_ms - at) // HOUR_MS for name, at in self.updated_ms.items()}
        old = {name: _span(hour) for name, hour in hours.items() if hour > 0}
        outdone = {name for name in old if answer_to(county, poll, plan.known_as(name))}
        told = [
            f"The figures of {name} date from {span} before this poll."
            + (" It has answered since, so they were left out." if name in outdone else "")
            for name, span in old.items()
        ]
        answers = {name: answer for name, answer in self.answers.items() if name not in outdone}
        return replace(self, answers=answers, warnings=_at_most([*told, *self.warnings]))


def read_have(data: bytes, plan: Plan, bed_types: Sequence[str]) -> HaveFile:
    root = parse(data)
    answers, lines, warnings = dict[str, dict[str, str]](), dict[str, int](), list[str]()
    hospitals, updated_ms = _hospitals(root), dict[str, int]()
    for hospital in hospitals:
        name = _name(hospital, plan)
        if (key := name_key(name)) in lines:
            hospital.refuse(f"{name} is given twice. It is also on line {lines[key]}.")
        lines[key] = hospital.line
        status, advisory = _status(hospital, name, warnings.append)
        values = _choices(hospital, warnings.append) | ({beds.STATUS.key: status} if status else {})
        values |= bed_counts(hospital, bed_types, warnings.append)
        values |= _ventilators(hospital, warnings.append) | _comments(hospital, advisory)
        if values:
            answers[name] = values
            if plan is not NO_PLAN and not plan.hospital_named(name):
                warnings.append(f"{name} is not in the plan, so it counts as one more hospital.")
            if (at_ms := _updated_ms(hospital, warnings.append)) is not None:
                updated_ms[name] = at_ms
    if not answers:
        warnings.append("The file holds nothing that a bed poll asks for.")
    marks = (mark.text for node in hospitals for mark in node.all("Organization", "CommentText"))
    is_drill = DRILL in marks or not _envelope_says(root, "Status").isdisjoint(("exercise", "test"))
    return HaveFile(answers, tuple(dict.fromkeys(warnings)), is_drill, updated_ms)


def record_answers(
    county: Fold,
    author: Author,
    poll: BedPoll,
    plan: Plan,
    answers: Mapping[str, Mapping[str, str]],
) -> Action:
    """What a hospital has already answered stays, where the file does not give it."""
    slots = {
        name: poll.section.slot(answer_id(county, poll, plan.known_as(name))) for name in answers
    }
    return Action.of(
        fill(county, author, slots[name], {**values, "hospital": name}, {})
        for name, values in answers.items()
    )


def _at_most(warnings: Sequence[str]) -> tuple[str, ...]:
    more = len(warnings) - _WARNINGS_MAX
    return (*warnings[:_WARNINGS_MAX], f"And {more} more.") if more > 0 else tuple(warnings)


def _span(hours: int) -> str:
    return plural(hours, "hour") if hours < 48 else plural(hours // 24, "day")


def _updated_ms(hospital: Node, warn: Warn) -> int | None:
    if not (given := [node for node in hospital.all("LastUpdateTime") if node.text]):
        return None
    node = given[-1]
    try:
        time = datetime.fromisoformat(node.text.upper())
    except ValueError:
        warn(f"Line {node.line}: {quoted(node.text)} is not a time, so the age is unknown.")
        return None
    return int(time.replace(tzinfo=time.tzinfo or _LAST_ZONE).timestamp() * 1000)


def _hospitals(root: Node) -> list[Node]:
    for node in root.within("HAVE"):
        node.refuse("this is EDXL-HAVE 2.0, and only 1.0 is read. Ask the sender for version 1.0.")
    if root.name not in ("HospitalStatus", "EDXLDistribution"):
        root.refuse(
            f"this is not EDXL-HAVE 1.0. It begins {quoted(root.name)}, not HospitalStatus."
        )
    if "cancel" in _envelope_says(root, "Type") | _envelope_says(root, "Kind"):
        root.refuse("this EDXL-DE message cancels another, so it is no answer.")
    reports = list(root.within("HospitalStatus"))
    if not reports:
        root.refuse("this EDXL-DE envelope holds no HospitalStatus.")
    for node in reports:
        if node.namespace not in (terms.NAMESPACE, ""):
            node.refuse(f"this is not EDXL-HAVE 1.0. Its namespace is {quoted(node.namespace)}.")
    hospitals = [hospital for node in reports for hospital in node.all("Hospital")]
    if not 1 <= len(hospitals) <= _HOSPITALS_MAX:
        root.refuse(f"a file must hold from 1 to {_HOSPITALS_MAX} Hospital elements.")
    return hospitals


def _envelope_says(root: Node, what: str) -> set[str]:
    """EDXL-DE 1.0 holds the word itself, and 2.0 holds it in a Value."""
    said = (node for node in root.children if node.name.casefold() == f"distribution{what.lower()}")
    return {element.text.casefold() for node in said for element in (node, *node.within("Value"))}


def _name(hospital: Node, plan: Plan) -> str:
    """Of several names, one that the plan knows."""
    names = []
    for node in (*hospital.within("OrganisationName"), *hospital.within("OrganizationName")):
        parts = [part.text for part in node.all("NameElement")]
        whole = " ".join(parts) or node.text
        if len(whole) > _NAME_LENGTH_MAX:
            node.refuse(f"a hospital's name may be at most {_NAME_LENGTH_MAX} characters.")
        names.append(clean_line(whole, "A hospital's name", _NAME_LENGTH_MAX))
    if not (names := list(dict.fromkeys(filter(None, names)))[:10]):
        hospital.refuse("this Hospital has no OrganisationName.")
    return next((known.name for name in names if (known := plan.hospital_named(name))), names[0])


def _word(hospital: Node, element: str, words: Iterable[str], warn: Warn) -> str:
    """Blank if none is given, or if HAVE has no such word.

    It is found at any depth, since senders misspell or leave out the elements round it.
    """
    if not (given := [node for node in hospital.within(element) if node.text]):
        return ""
    node, spelled = given[-1], {terms.letters(word): word for word in words}
    if len({terms.letters(node.text) for node in given}) > 1:
        node.refuse(f"{node.name} is given twice.")
    if terms.letters(node.text) not in spelled:
        warn(f"Line {node.line}: {node.name} cannot be {quoted(node.text)}. It was left out.")
    return spelled.get(terms.letters(node.text), "")


def _choices(hospital: Node, warn: Warn) -> dict[str, str]:
    return {
        key: word
        for key, path in terms.CHOICES.items()
        if (word := _word(hospital, path[-1], _FIELDS[key].choices, warn))
    }


def _status(hospital: Node, name: str, warn: Warn) -> tuple[str, str]:
    """The worst of the traffic's, the facility's and the clinical one, and any advisory."""
    traffic = _word(hospital, "EMSTrafficStatus", (*_TRAFFIC, "NotApplicable"), warn)
    facility = _word(hospital, "FacilityStatus", (*_FACILITY, "Compromised"), warn)
    reason = next((node.text for node in hospital.within("EMSTrafficReason")), "")
    if traffic == "Advisory" and reason.startswith(Status.DIVERSION.label):
        # As Firstwave's first release wrote a diversion.
        traffic = "Closed"
    given = {_TRAFFIC.get(traffic), _FACILITY.get(facility)}
    if facility == "Compromised":
        warn(f"{name} says that its facility is compromised. The poll has no field for that.")
    for node in hospital.within("SecurityStatus"):
        if terms.letters(node.text) not in ("", "normal"):
            warn(
                f"{name} gives its security as {quoted(node.text)}. The poll has no field for that."
            )
    if _word(hospital, "ClinicalStatus", ("Normal", "Full"), warn) == "Full":
        given.add(Status.DIVERSION)
        warn(f"{name} gives its ClinicalStatus as Full, so it is not taken for open.")
    advisory = ""
    if traffic == "Advisory":
        advisory = f"Advisory: {reason[:300] or 'a shortage may affect some ambulances'}"
        warn(f"{name} has an advisory, which is no diversion. It is kept in its comments.")
    status = next((state.label for state in Status if state in given), "")
    for node in hospital.all("EmergencyDepartmentStatus", "EMSTraffic", "CommentText"):
        polled = node.text.removeprefix(terms.POLL_STATUS)
        if polled != node.text and polled in (*beds.STATUS.choices, terms.NOT_GIVEN):
            if status not in ("", Status.OPEN.label):
                warn(f"An incident has {name} as {status}. That is not part of its answer.")
            status = "" if polled == terms.NOT_GIVEN else polled
    return status, advisory


def _ventilators(hospital: Node, warn: Warn) -> dict[str, str]:
    """They come as free text, in which a bare number might be those owned and not those free."""
    counts = set[int]()
    for node in hospital.within("ResourcesInformationText"):
        if found := _VENTILATORS.fullmatch(name_key(node.text)):
            counts.add(count_in(node, found[1], beds.VENTILATORS.label))
            if len(counts) > 1:
                node.refuse("ventilators have two different counts.")
        elif "ventilator" in node.text.casefold():
            warn(
                f'Line {node.line}: {quoted(node.text)} was left out. Write "Ventilators free: 4".'
            )
    return {beds.VENTILATORS.key: str(counts.pop())} if counts else {}


def _comments(hospital: Node, advisory: str) -> dict[str, str]:
    nodes = hospital.all("HospitalFacilityStatus", "CommentText")
    lines = filter(None, (advisory, *(node.text for node in nodes)))
    try:
        text = stored(_FIELDS["comments"], "\n".join(lines), Clock(0, str))
    except FirstwaveError as error:
        nodes[0].refuse(error.message)
    return {"comments": text} if text else {}
