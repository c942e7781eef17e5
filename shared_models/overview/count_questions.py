"""Questions about how many there are."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from shared_models.counting.head_counts import (
    HeadCounted,
    Scope,
    count_heads,
    head_counts,
    latest_counts,
)
from shared_models.counting.search import expectations, expected_totals
from shared_models.counting.sectors import (
    OverlapAnswered,
    Sector,
    answer_overlap,
    is_counted_after_leaving,
    scene_count,
    sector_named,
    sectors_in_use,
    unplaced_left,
)
from shared_models.counting.untagged import dead_left_out
from shared_models.log.action import Action
from shared_models.log.event import ids
from shared_models.log.fold import Fold, derived
from shared_models.overview.question import Choice, Question, choice_keeping, choice_to
from shared_models.patients.commands import set_sector
from shared_models.patients.wording import state_of
from shared_models.text import name_key
from shared_models.transport.corrections import amend
from shared_models.transport.vehicles import trip_name
from shared_models.triage.categories import Counts


def overlap_question(fold: Fold, sector: Sector) -> Question:
    same, different = sector.if_same.total, sector.if_different.total
    answers = fold.latest(("overlap", name_key(sector.name)), OverlapAnswered)
    given = {answer.fact.same_people: answer for answer in answers}
    verb = "was" if sector.tallies.total == 1 else "were"

    def choice(label: str, same_people: bool) -> Choice:
        if len(given) > 1 and same_people in given:
            return choice_keeping(label, given[same_people], answers)
        return choice_to(label, answer_overlap, fold, sector.name, same_people)

    return Question(
        f"overlap {sector.name}",
        f"{sector.name}: {same} to {different}",
        f"{sector.tallies.total} {verb} tallied and {sector.records.total} tagged here. "
        "Are they the same people?",
        (choice(f"Same people: {same}", True), choice(f"Different people: {different}", False)),
    )


@derived
def open_overlap_question(fold: Fold, sector: str) -> Question:
    return overlap_question(fold, sector_named(fold, sector))


def count_questions(fold: Fold) -> Iterator[Question]:
    yield from _every_head_count_question(fold)
    yield from (_dead_question(fold, *left_out) for left_out in dead_left_out(fold).items())
    yield from _origin_questions(fold)
    yield from _expected_questions(fold)


@derived
def _every_head_count_question(fold: Fold) -> tuple[Question, ...]:
    return tuple(_head_count_questions(fold))


def _head_count_questions(fold: Fold) -> Iterator[Question]:
    for counted in (count for scope in Scope for count in head_counts(fold, scope) if count.rivals):
        said = counted.source.fact
        taken = fold.latest(said.count_topic, HeadCounted)
        given = {event.fact.counts: event for event in taken}
        choices = tuple(
            choice_keeping(f"Keep {given[counts].fact.in_words()}", given[counts], taken)
            for counts in (counted.counts, *counted.rivals)
        )
        text = "Two head counts differ. The larger stands until you choose."
        yield Question(f"count {' '.join(said.count_topic)}", said.subject, text, choices)


def _origin_questions(fold: Fold) -> Iterator[Question]:
    """Only where a later count of those still here makes the total depend on the answer."""
    if not is_counted_after_leaving(fold):
        return
    readings = zip(unplaced_left(fold, False), unplaced_left(fold, True), strict=True)
    doubtful = [gone for (gone, least), (_, most) in readings if least != most]
    for trip in {gone.trip.id: gone.trip for gone in doubtful if gone.trip}.values():
        yield Question(
            f"origin {trip.id}",
            trip_name(trip.id, trip.vehicle),
            f"It left with {trip.load.in_words()}. From which sector? "
            "If from several, count those still here in each.",
            tuple(
                choice_to(f"From {sector}", partial(amend, sector=sector), trip)
                for sector in sectors_in_use(fold)
            ),
        )
    for patient in (gone.patient for gone in doubtful if gone.patient and not gone.trip):
        yield Question(
            f"origin {patient.id}",
            patient.label,
            f"{state_of(patient)} In which sector were they found?",
            tuple(
                choice_to(f"From {sector}", set_sector, patient, sector)
                for sector in sectors_in_use(fold)
            ),
        )


def _dead_question(fold: Fold, sector: str, dead: int) -> Question:
    scope = Scope.SECTOR if sector else Scope.SCENE
    counted = sector_named(fold, sector).head_count if sector else scene_count(fold, None)
    assert counted

    def besides(counts: Counts) -> Counts:
        return counts + Counts(deceased=dead)

    def among(counts: Counts) -> Counts:
        living = replace(counts, deceased=0).less(Counts(deceased=dead))
        return living + Counts(deceased=counts.deceased + dead)

    def choice(label: str, change: Callable[[Counts], Counts]) -> Choice:
        said, counts = counted.source.fact, change(counted.counts)
        if said.here is None:
            return choice_to(f"{label}: {counts.total}", count_heads, fold, scope, sector, counts)
        seen = ids(latest_counts(fold, scope, sector))
        again = replace(said, counts=counts, here=change(said.here), keeps=None, replaces=seen)
        return choice_to(f"{label}: {counts.total}", Action, [again])

    return Question(
        f"dead {sector}",
        sector or "Whole scene",
        f"The head count is {counted.counts.in_words()}, which leaves out {dead} found dead. "
        "Were they counted alive?",
        (choice("No, add them", besides), choice("Yes", among)),
    )


def _expected_questions(fold: Fold) -> Iterator[Question]:
    if len(totals := expected_totals(fold)) > 1:
        accounts = expectations(fold)
        given = {event.fact.total: event for event in accounts}
        choices = tuple(
            choice_keeping(f"Expect {total}", given[total], accounts) for total in totals
        )
        text = "Two figures differ. The larger stands until you choose."
        yield Question("expected", "Expected total", text, choices)
