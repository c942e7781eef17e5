"""Why a hospital stands where it does in the advice, in a few words."""

from collections.abc import Iterator, Sequence

from shared_models.destinations.candidate import Candidate, Specialty
from shared_models.destinations.options import Fit, Load, Option, Situation
from shared_models.hospitals.decontamination import Decontamination
from shared_models.text import minutes_in_words
from shared_models.triage.categories import TRANSPORTED

_SPECIALTIES = {
    Specialty.PEDIATRIC_TRAUMA_CENTER: "pediatric trauma center",
    Specialty.TRAUMA_CENTER: "trauma center",
    Specialty.NONE: "",
}


def explained(ranked: Sequence[Candidate], by_plan_order: bool) -> Iterator[Option]:
    for candidate in ranked:
        is_first, site = candidate is ranked[0], candidate.state.field_site
        decontaminates = candidate.state.decontamination is Decontamination.OPEN
        said = (
            _room(candidate),
            site.kind.label.lower() if site else _SPECIALTIES[candidate.specialty],
            "burn center" if candidate.treats_burns else "",
            "decontamination open" if candidate.load.contaminated and decontaminates else "",
            _rule(ranked, by_plan_order) if is_first and not site else "",
        )
        if candidate.refusal:
            yield Option(candidate.state, Fit.NEVER, (), (candidate.refusal,), candidate.travel, "")
            continue
        warnings = (*_warnings(candidate), *(_shortcomings(ranked) if is_first else ()))
        reasons, way = tuple(filter(None, said)), _way(candidate)
        yield Option(candidate.state, candidate.fit, reasons, warnings, candidate.travel, way)


def load_warnings(load: Load, situation: Situation) -> Iterator[str]:
    if load.contaminated:
        yield "Contaminated: decontaminate first, and tell the hospital"
    if load.is_bls and load.counts.immediate and situation.als_waiting:
        yield f"An Immediate on a BLS unit, while {situation.als_waiting} (ALS) waits"


def _room(candidate: Candidate) -> str:
    room, category = candidate.room, candidate.category
    if room is None or room.remaining is None or category is None:
        return "Room unknown"
    has_room = room.remaining >= candidate.load.counts[category]
    return f"Room for {room.remaining} {category.word}" if has_room else ""


def _way(candidate: Candidate) -> str:
    travel, situation = candidate.travel, candidate.situation
    if travel.minutes is None or travel.round_trip_minutes is None:
        return ""
    there = minutes_in_words(travel.minutes)
    if travel.is_estimated and travel.km is not None:
        there = f"about {there} ({situation.plan.length_unit.words(travel.km)})"
    back = f", back in {minutes_in_words(travel.round_trip_minutes)}"
    return there + ("" if situation.is_transfer else back)


def _rule(ranked: Sequence[Candidate], by_plan_order: bool) -> str:
    first, situation = ranked[0], ranked[0].situation
    if first.fit > Fit.ROOM_UNKNOWN or first.treats_burns:
        return ""
    if first.load.air:
        rule = "furthest, by air"
    elif situation.is_first_round:
        rule = "closest" if situation.is_transfer else "closest, first round"
    elif not first.goes_far:
        rule = f"{'near' if first.fit is Fit.ROOM_UNKNOWN else 'closest'}, units are short"
    elif any(other.detour_minutes and other.standing == first.standing for other in ranked):
        rule = "no further, for an Immediate"
    else:
        rule = "most distant, later round"
    if by_plan_order:
        return f"{rule} (by plan order)"
    return f"{rule} (distance unknown)" if first.travel.reach is None else rule


def _warnings(candidate: Candidate) -> Iterator[str]:
    if candidate.diverts:
        yield "On diversion"
    if candidate.is_too_far:
        yield "Beyond the longest ground trip"
    elif candidate.detour_minutes:
        yield f"{minutes_in_words(candidate.detour_minutes)} past the nearest"
    for category in TRANSPORTED:
        remaining = candidate.state.room[category].remaining
        aboard = candidate.load.counts[category]
        if aboard and remaining is not None and remaining < aboard:
            yield f"{aboard - remaining} over for {category.word}"
    state = candidate.state.decontamination
    if candidate.load.contaminated and state is not Decontamination.OPEN:
        yield f"Decontamination {state or 'not known'}"


def _shortcomings(ranked: Sequence[Candidate]) -> Iterator[str]:
    """Of the one that is advised all the same."""
    first, load = ranked[0], ranked[0].load
    if first.fit in (Fit.FULL, Fit.FULL_TOO_FAR):
        rooms = (other.room for other in ranked if other.fit is Fit.FULL)
        if any(room and (room.remaining or 0) > 0 for room in rooms):
            aboard = load.counts[first.category]
            yield f"No one hospital has room for all {aboard}: split the load if you can"
        else:
            yield "Nobody has room: this spreads the overload"
    if load.needs_trauma_center and first.specialty is Specialty.NONE:
        yield "Not a trauma center"
    elif load.child and first.specialty is Specialty.TRAUMA_CENTER:
        yield "Not a pediatric trauma center"
    if load.burns and not first.treats_burns:
        yield "Not a burn center: expect a transfer"
