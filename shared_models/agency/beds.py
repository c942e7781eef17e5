"""The bed poll (HAvBED). Polls and answers are in the county's log."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from shared_models.centers.activations import endings, last_endings
from shared_models.centers.entries import (
    YES,
    Entry,
    EntrySlot,
    entries_of,
    entry_in,
    fill,
    whole_number,
)
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Entries, Section
from shared_models.centers.state import BED_POLLS, began_ms, in_drill
from shared_models.clock import MINUTE_MS
from shared_models.hospitals.status import Status
from shared_models.log.action import Action, Author, caution
from shared_models.log.event import ids
from shared_models.log.fold import Fold, derived
from shared_models.plans.plan import Hospital, Plan
from shared_models.text import name_key

ANSWER_WITHIN_MS = 30 * MINUTE_MS
ANSWERS = "bed_answer"
REGION = "Region"

_ASKED_FOR_MS = 24 * 60 * MINUTE_MS
"""After this, a poll is out of date, and a hospital's screen stops asking for an answer."""
_CLOSED_BY = "closed_id"
_ADEQUATE = ("Adequate", "Insufficient")
STATUS = Field(
    "status", "Facility Status", choices=tuple(status.label for status in Status), is_live=True
)
VENTILATORS = Field("ventilators", "Ventilators free", Kind.NUMBER)
DECONTAMINATION = Field(
    "decontamination", "Decontamination Status", choices=("Inactive", "Open", "Full", "Exceeded")
)
ASSESSMENT = (
    Field("emergency_plan", "Emergency plan", choices=("Active", "Inactive")),
    Field("staffing", "Staffing", choices=_ADEQUATE),
    Field("supplies", "Supplies", choices=_ADEQUATE),
    Field("utilities", "Utilities", choices=_ADEQUATE),
    Field("comments", "Comments", Kind.LINES),
)


def free_key(bed_type: str) -> str:
    return f"free {name_key(bed_type)}"


def staffed_key(bed_type: str) -> str:
    return f"staffed {name_key(bed_type)}"


@dataclass(frozen=True)
class BedPoll:
    id: str
    opened_ms: int
    drill: bool
    bed_types: tuple[str, ...]
    """As the plan had them, so that a later change to it cannot hide an answer."""
    closed_by: str = ""
    """The ending of the activation that asked."""

    @property
    def due_ms(self) -> int:
        return self.opened_ms + ANSWER_WITHIN_MS

    @property
    def section(self) -> Section:
        counts = []
        for kind in self.bed_types:
            staffed = Field(staffed_key(kind), f"{kind}: staffed", Kind.NUMBER)
            free = Field(free_key(kind), f"{kind}: free", Kind.NUMBER, at_most=(staffed,))
            counts += [free, staffed]
        fields = (STATUS, *counts, VENTILATORS, DECONTAMINATION, *ASSESSMENT)
        return Section(ANSWERS, "Bed poll (HAvBED)", fields)

    def entry_id(self, hospital: str) -> str:
        return f"{self.id} {name_key(hospital)}"


@dataclass(frozen=True)
class Total:
    name: str
    asked: int
    answered: int
    free: dict[str, int | None]
    """By bed type. None where nobody has given a figure."""
    staffed: int | None
    staffed_is_partial: bool
    """Some free beds came with no count of the staffed ones."""
    ventilators: int | None

    @property
    def all_free(self) -> int | None:
        return _sum(self.free.values())


@derived
def bed_polls(county: Fold) -> list[BedPoll]:
    """Oldest first. A poll counts those before it, so no clock decides which is the latest."""
    return [
        BedPoll(
            poll.id,
            poll.first_ms,
            bool(poll["drill"]),
            tuple(poll["bed_types"].splitlines()),
            poll[_CLOSED_BY],
        )
        for poll in sorted(entries_of(county, BED_POLLS), key=_place)
    ]


def _place(poll: Entry) -> int:
    return poll.number("after_id") or 0


def _is_earlier(center: Center, poll: BedPoll) -> bool:
    entry = entry_in(center.county, BED_POLLS, poll.id)
    return bool(entry and center.is_earlier(entry.first))


def latest_poll(county: Fold, *, drill: bool | None = None) -> BedPoll | None:
    return next((poll for poll in reversed(bed_polls(county)) if drill in (None, poll.drill)), None)


def poll_of(center: Center) -> BedPoll | None:
    """The latest, if it is of this activation, or of the last day and of no earlier one."""
    from_ms = (center.until_ms or center.clock.now_ms) - _ASKED_FOR_MS
    from_ms = min(from_ms, began_ms(center) or from_ms)
    poll = latest_poll(center.county, drill=in_drill(center))
    return poll if poll and poll.opened_ms >= from_ms and not _is_earlier(center, poll) else None


def close_polls(center: Center, author: Author) -> Action:
    """Hospitals cannot read the agency's log, so its Stand down, or the Undo, is told them here."""
    ended, action = last_endings(center.own), Action()
    for poll in _recent_polls(center.county, center.clock.now_ms):
        if _is_earlier(center, poll):
            closed_by = poll.closed_by or ended[0].id
        else:
            # An ending of which this device has yet to hear still stands.
            taken_back = center.own.events.keys() - ids(endings(center.own))
            closed_by = "" if poll.closed_by in taken_back else poll.closed_by
        if closed_by != poll.closed_by:
            slot = EntrySlot(section=BED_POLLS, entry=poll.id)
            action += fill(center.county, author, slot, {_CLOSED_BY: closed_by}, {})
    return action


def _recent_polls(county: Fold, now_ms: int) -> list[BedPoll]:
    """A real poll before a drill's."""
    latest = filter(None, (latest_poll(county, drill=drill) for drill in (False, True)))
    return [poll for poll in latest if now_ms - poll.opened_ms < _ASKED_FOR_MS]


def start_poll(county: Fold, author: Author, plan: Plan, *, drill: bool) -> Action:
    # A device may have shelved the older polls, and so cannot count them.
    places = [_place(poll) + 1 for poll in entries_of(county, BED_POLLS)]
    values = {
        "bed_types": "\n".join(plan.bed_types),
        "drill": YES if drill else "",
        "after_id": str(max([len(places), *places])),
    }
    return fill(county, author, EntrySlot(section=BED_POLLS, entry=author.new_id()), values, {})


def doubt_about_polling(county: Fold, now_ms: int, *, drill: bool) -> Action:
    last = latest_poll(county, drill=drill)
    return caution(
        "Hospitals are still answering the last bed poll. A new one sets their answers aside.",
        when=last and not last.closed_by and now_ms < last.due_ms,
    )


def answer_to(county: Fold, poll: BedPoll, hospital: Hospital) -> Entry | None:
    names = (hospital.name, *reversed(hospital.former_names))
    answers = (entry_in(county, ANSWERS, poll.entry_id(name)) for name in names)
    return next(filter(None, answers), None)


def answer_id(county: Fold, poll: BedPoll, hospital: Hospital) -> str:
    """An answer that was given under a former name is changed where it is."""
    given = answer_to(county, poll, hospital)
    return given.id if given else poll.entry_id(hospital.name)


def awaited_from(county: Fold, hospital: Hospital, now_ms: int) -> BedPoll | None:
    asking = (poll for poll in _recent_polls(county, now_ms) if not poll.closed_by)
    return next((poll for poll in asking if not answer_to(county, poll, hospital)), None)


def answer_form(
    county: Fold, poll: BedPoll, hospital: Hospital, status: Status = Status.OPEN
) -> Entries:
    """Staffed beds seldom change, so they start as last given. Free beds are counted afresh."""
    alike = (other for other in bed_polls(county) if other.drill == poll.drill)
    start = {"hospital": hospital.name, STATUS.key: status.label}
    for answer in filter(None, (answer_to(county, other, hospital) for other in alike)):
        start |= {key: answer[key] for key in map(staffed_key, poll.bed_types) if answer[key]}
    given = answer_to(county, poll, hospital)
    note = "Free is staffed and ready for a patient now. Leave blank what you do not know."
    starts = {answer_id(county, poll, hospital): start}
    return Entries(poll.section, county.log, [given] if given else [], starts, note=note)


def figure(answer: Entry, key: str) -> int | None:
    """Of concurrent answers, the lower."""
    given = map(whole_number, answer.versions.get(key, ()))
    return min((figure for figure in given if figure is not None), default=None)


def polled(county: Fold, poll: BedPoll, plan: Plan) -> list[Hospital]:
    """The plan's hospitals, then any other that has answered."""
    keys = (key for key in county.keys_of(f"entry {ANSWERS}") if key.startswith(poll.id))
    answers = filter(None, (entry_in(county, ANSWERS, key) for key in keys))
    names = (entry["hospital"] or entry.id.partition(" ")[2] for entry in answers)
    others = (name for name in names if not plan.hospital_named(name))
    return [*plan.hospitals, *(Hospital(name=name, group="Not in the plan") for name in others)]


def total_of(county: Fold, poll: BedPoll, name: str, hospitals: Sequence[Hospital]) -> Total:
    answers = [found for hospital in hospitals if (found := answer_to(county, poll, hospital))]
    return Total(
        name,
        len(hospitals),
        len(answers),
        {kind: _sum(figure(entry, free_key(kind)) for entry in answers) for kind in poll.bed_types},
        _sum(figure(entry, staffed_key(kind)) for entry in answers for kind in poll.bed_types),
        any(
            figure(entry, free_key(kind)) and figure(entry, staffed_key(kind)) is None
            for entry in answers
            for kind in poll.bed_types
        ),
        _sum(figure(entry, VENTILATORS.key) for entry in answers),
    )


def bed_totals(county: Fold, poll: BedPoll, plan: Plan) -> list[Total]:
    """By county, which is a hospital's group in the plan, and last for the whole region."""
    hospitals, groups = polled(county, poll, plan), dict[str, list[Hospital]]()
    for hospital in hospitals:
        groups.setdefault(hospital.group or plan.title, []).append(hospital)
    return [total_of(county, poll, *group) for group in (*groups.items(), (REGION, hospitals))]


def _sum(figures: Iterable[int | None]) -> int | None:
    known = [figure for figure in figures if figure is not None]
    return sum(known) if known else None
