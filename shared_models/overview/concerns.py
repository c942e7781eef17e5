"""What needs a supervisor now, and what is still open when an incident is to be closed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from shared_models.access.jobs import Job
from shared_models.counting.search import expected_total
from shared_models.hospitals.inbound_changes import refused_trips
from shared_models.hospitals.polls import open_polls
from shared_models.incident.devices import device_label
from shared_models.incident.invitations import is_revoked
from shared_models.log.fold import Fold
from shared_models.log.indexes import Ranked, listed
from shared_models.morgue.custody import awaiting_morgue, in_morgue
from shared_models.overview.conflicts import questions
from shared_models.overview.demand import demand
from shared_models.overview.sources import is_silent
from shared_models.overview.totals import Range, totals
from shared_models.overview.waiting import uncounted_in_treatment
from shared_models.patients.patient import awaiting_transport, by_urgency, patients
from shared_models.patients.upgrades import upgrades
from shared_models.patients.whereabouts import Place
from shared_models.text import plural
from shared_models.transport.vehicles import trip_name
from shared_models.treatment.care import overdue_awaiting
from shared_models.triage.categories import Category
from shared_models.trips.trip import Trip, every_trip, transport_log

NAMES_SHOWN = 8
"""On a screen. Of the patients who need attention, no more are named."""


@dataclass(frozen=True)
class Concern:
    key: str
    count: int
    title: str
    names: tuple[str, ...] = ()
    job: Job | None = None
    """The screen on which it is dealt with."""


def _concern(
    key: str,
    words: str,
    names: Iterable[str] = (),
    job: Job | None = None,
    count: int | None = None,
) -> Concern:
    """`words` are the singular and the plural, parted by a bar."""
    names, (one, many) = tuple(names), words.split("|")
    count = len(names) if count is None else count
    return Concern(key, count, plural(count, one, many), names, job)


def _to_settle(fold: Fold) -> Concern:
    subjects = (question.subject for question in questions(fold))
    return _concern("conflicts", "conflict to settle|conflicts to settle", subjects)


def _never_found(missing: Range) -> Concern:
    who = "person was" if missing == (1, 1) else "people were"
    words = f"{missing} expected {who} never found"
    return Concern("expected", missing.most, words, (), Job.TRIAGE_LEADER)


def silent_devices(fold: Fold, heard_ms: Mapping[str, int], now_ms: int) -> list[str]:
    """Each may hold records that nobody else has."""
    silent = [writer for writer, at in heard_ms.items() if is_silent(at, now_ms)]
    jobs = {writer: event.position for writer, event in fold.last_by.items()}
    return sorted(
        device_label(fold, writer, jobs.get(writer, ""))
        for writer in silent
        if not is_revoked(fold, writer)
    )


@listed(every_trip)
def _worsened(fold: Fold, trip: Trip) -> Ranked[str]:
    if trip.worsened:
        yield None, None, f"{trip_name(trip.id, trip.vehicle)}: {trip.worsened}"


def needing_attention(fold: Fold, heard_ms: Mapping[str, int], now_ms: int) -> list[Concern]:
    needs, raised, overdue = demand(fold), upgrades(fold), overdue_awaiting(fold, now_ms)
    urgent = [
        f"{patient.label} ({max(now_ms - patient.first_seen_ms, 0) // 60_000} min)"
        for patient in awaiting_transport(fold)[:NAMES_SHOWN]
        if patient.category is Category.IMMEDIATE
    ]
    unanswered = dict.fromkeys(name for poll in open_polls(fold) for name in poll.unanswered)
    tablet, silent = Job.TRANSPORTATION, silent_devices(fold, heard_ms, now_ms)
    uncounted = uncounted_in_treatment(fold)
    found = (
        _concern(
            "refused",
            "trip is bound for a hospital that is not taking patients"
            "|trips are bound for hospitals that are not taking patients",
            (
                f"{trip_name(refused.trip.id, refused.trip.vehicle)}: {refused.warning}"
                for refused in refused_trips(fold).values()
            ),
            tablet,
        ),
        _concern(
            "immediate",
            "Immediate waiting|Immediates waiting",
            urgent,
            tablet,
            totals(fold).waiting_range(Category.IMMEDIATE).most,
        ),
        _concern(
            "worsened",
            "load is more urgent than it was counted|loads are more urgent than they were counted",
            _worsened(fold),
            tablet,
        ),
        _concern(
            "upgraded",
            "patient has become more urgent|patients have become more urgent",
            (f"{one.patient.label} (was {one.was.word})" for one in raised[:NAMES_SHOWN]),
            tablet,
            len(raised),
        ),
        _concern(
            "uncounted",
            "patient in treatment is missing from the sectors' counts"
            "|patients in treatment are missing from the sectors' counts",
            (),
            Job.TRIAGE_LEADER,
            uncounted.total,
        ),
        _concern(
            "rechecks",
            "re-check overdue|re-checks overdue",
            (patient.label for patient in overdue[:NAMES_SHOWN]),
            Job.TREATMENT,
            len(overdue),
        ),
        Concern("vehicles", needs.more_needed, needs.shortage_in_words, (), tablet),
        _to_settle(fold),
        _concern("devices", "device silent|devices silent", silent, Job.TRIAGE_LEADER),
        _concern(
            "polls",
            "hospital has not answered a poll|hospitals have not answered a poll",
            unanswered,
            Job.COORDINATING,
        ),
    )
    return [concern for concern in found if concern.count]


def unreconciled(fold: Fold, heard_ms: Mapping[str, int], now_ms: int) -> list[Concern]:
    figures, tablet = totals(fold), Job.TRANSPORTATION
    here = (
        patient
        for patient in by_urgency(patients(fold))
        if patient.place is Place.ON_SCENE and not patient.dead
    )
    tags = [patient.label for patient in here]
    lost = (
        f"{trip_name(trip.id, trip.vehicle)} to {trip.hospital or 'an unknown hospital'}"
        for trip in transport_log(fold)
        if not trip.progress.arrivals and trip.still_aboard.total
    )
    dead = (body.label for body in (*awaiting_morgue(fold), *in_morgue(fold)))
    found = (
        _concern(
            "on_scene",
            "patient is not known to have left|patients are not known to have left",
            tags,
            tablet,
            figures.still_on_scene_range.most,
        ),
        _never_found(figures.short_of(expected_total(fold))),
        _concern("trips", "trip has not arrived|trips have not arrived", lost, tablet),
        _concern(
            "dead", "body has not been removed|bodies have not been removed", dead, Job.MORGUE
        ),
        _to_settle(fold),
        _concern(
            "devices",
            "device may still hold records|devices may still hold records",
            silent_devices(fold, heard_ms, now_ms),
            Job.TRIAGE_LEADER,
        ),
    )
    return [concern for concern in found if concern.count]
