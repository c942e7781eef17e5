"""The five rules for choosing a destination, on plain values. docs/destinations.md gives them."""

from collections.abc import Sequence

from shared_models.destinations.candidate import Candidate
from shared_models.destinations.options import Advice, Fit, Load, Situation
from shared_models.destinations.reasons import explained, load_warnings
from shared_models.hospitals.loads import HospitalLoad
from shared_models.triage.categories import Category


def rank(hospitals: Sequence[HospitalLoad], load: Load, situation: Situation) -> Advice:
    judged = [Candidate(hospital, load, situation) for hospital in hospitals]
    if load.most_urgent is Category.IMMEDIATE and not load.air:
        _mark_detours(judged, situation.plan.immediate_detour_minutes)
    by_plan_order = all(
        candidate.travel.reach is None or candidate.state.field_site for candidate in judged
    )
    keys = {candidate: candidate.key(at, by_plan_order) for at, candidate in enumerate(judged)}
    ranked = sorted(judged, key=keys.__getitem__)
    may_take = (Fit.ROOM, Fit.ROOM_UNKNOWN, Fit.FULL)
    able = (candidate for candidate in judged if candidate.fit in may_take)
    centers = [candidate for candidate in able if candidate.hospital.is_trauma_center]
    are_full = load.needs_trauma_center and all(center.fit is not Fit.ROOM for center in centers)
    return Advice(
        options=tuple(explained(ranked, by_plan_order)),
        to_poll=tuple(center.hospital.name for center in centers) if are_full else (),
        warnings=tuple(load_warnings(load, situation)),
    )


def _mark_detours(judged: Sequence[Candidate], minutes_max: int) -> None:
    timed = [
        (candidate, candidate.travel.minutes)
        for candidate in judged
        if candidate.fit < Fit.FULL and candidate.travel.minutes is not None
    ]
    furthest_first = sorted(timed, key=lambda pair: -pair[1])
    nearest = {candidate.standing: minutes for candidate, minutes in furthest_first}
    for candidate, minutes in timed:
        if (past := minutes - nearest[candidate.standing]) > minutes_max:
            candidate.detour_minutes = past
