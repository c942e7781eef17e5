"""A bed poll's results, as a form and in words."""

from collections.abc import Sequence

from shared_models.agency.beds import (
    ASSESSMENT,
    DECONTAMINATION,
    REGION,
    STATUS,
    BedPoll,
    Total,
    answer_to,
    bed_totals,
    poll_of,
    polled,
    total_of,
)
from shared_models.centers.fields import Kind
from shared_models.centers.forms import Cell, Center, Figures, Part
from shared_models.text import plural


def beds_in_words(center: Center) -> str:
    if (poll := poll_of(center)) is None:
        return "No bed poll has been taken."
    lines = [f"Bed poll of {center.clock.local_time(poll.opened_ms)}."]
    for total in bed_totals(center.county, poll, center.plan):
        if total.answered or total.name == REGION:
            known = ((kind, count) for kind, count in total.free.items() if count is not None)
            kinds = ", ".join(f"{kind} {count}" for kind, count in known)
            beds, spare = plural(total.all_free or 0, "bed"), total.ventilators
            free = f"{beds} free ({kinds})" if kinds else "free beds unknown"
            ventilators = "" if spare is None else f", {plural(spare, 'ventilator')}"
            lines.append(
                f"{total.name}: {free}{ventilators}; {total.answered} of {total.asked} answered."
            )
    return "\n".join(lines)


def poll_parts(center: Center) -> list[Part]:
    found, county, at = poll_of(center), center.county, center.clock.at
    poll = found or BedPoll("none", 0, False, center.plan.bed_types)
    note = f"Polled at {at(poll.opened_ms)}, due by {at(poll.due_ms)}. " if found else ""
    sums = ("All free", "Bed Capacity", "Ventilators")
    taken = (*sums, "County", "Hospital", "Answered")
    kinds = (f"{bed_type} (beds)" if bed_type in taken else bed_type for bed_type in poll.bed_types)
    counts = dict.fromkeys((*kinds, *sums), 1.5)

    def cells(total: Total) -> tuple[Cell, ...]:
        is_more = total.staffed is not None and total.staffed_is_partial
        staffed = f"{total.staffed}+" if is_more else total.staffed
        return (*total.free.values(), total.all_free, staffed, total.ventilators)

    assessment = (STATUS, DECONTAMINATION, *ASSESSMENT)
    beds, states = list[Sequence[Cell]](), list[Sequence[Cell]]()
    for hospital in polled(county, poll, center.plan):
        answer = answer_to(county, poll, hospital)
        late = ", late" if answer and answer.first_ms > poll.due_ms else ""
        when = f"{at(answer.last_ms)}{late}" if answer else ("No" if found else "")
        total = total_of(county, poll, hospital.name, [hospital])
        beds.append((hospital.name, when, *cells(total)))
        said = answer.versions if answer else {}
        states.append(
            (hospital.name, *(" / ".join(said.get(field.key, ())) for field in assessment))
        )
    totals = [
        (total.name, f"{total.answered} of {total.asked}" if found else "", *cells(total))
        for total in bed_totals(county, poll, center.plan)
    ]
    assessed = {field.label: 4.0 if field.kind is Kind.LINES else 1.9 for field in assessment}
    return [
        Figures(
            "Staffed beds free, by county and region",
            {"County": 2.2, "Answered": 1.4, **counts},
            totals,
            f"{note}Blank is unknown and + is a partial count. Totals are of those that answered.",
            0,
        ),
        Figures("By hospital", {"Hospital": 2.2, "Answered": 1.4, **counts}, beds, blank_rows=0),
        Figures("Situational Assessment", {"Hospital": 3, **assessed}, states, blank_rows=0),
    ]
