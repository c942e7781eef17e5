"""What someone must settle: open questions and conflicts, each with its one-tap choices.

Settling a conflict keeps one account, with its own author and time. It is nobody's fresh report.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from shared_models.access.roles import Rights
from shared_models.counting.sectors import sectors
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import keep_answer, latest_offers
from shared_models.hospitals.loads import destination_loads
from shared_models.hospitals.onward import came_by_transfer
from shared_models.hospitals.status import statuses
from shared_models.incident.activation import declarations
from shared_models.incident.devices import source_of
from shared_models.log.action import Action, Author
from shared_models.log.event import Event, keeping
from shared_models.log.fold import Fold, derived
from shared_models.log.indexes import Ranked, listed
from shared_models.overview.count_questions import (
    count_questions,
    open_overlap_question,
    overlap_question,
)
from shared_models.overview.question import Choice, Question, choice_keeping, choice_to, distinct
from shared_models.overview.removals import removal_questions
from shared_models.patients import commands
from shared_models.patients.facts import Area, InSector, SectorSet
from shared_models.patients.merging import split
from shared_models.patients.patient import (
    Conflict,
    Patient,
    every_patient,
    is_death_certified,
    patient_of,
    record_alone,
    urgency_order,
)
from shared_models.patients.traits import TRAIT_VALUES, Trait, trait_accounts, trait_values
from shared_models.patients.wording import where_is
from shared_models.runs.progress import progress
from shared_models.transport import commands as transport
from shared_models.transport.aboard import OpenTrip, open_trips, say_who_was_aboard
from shared_models.transport.assignments import assignments
from shared_models.transport.vehicles import trip_name
from shared_models.transport.wording import vehicle_in_words
from shared_models.triage.categories import Category
from shared_models.trips.trip import Trip, every_departed
from shared_models.trips.unfilled import (
    came_alone,
    goes_to,
    may_be_counted_twice,
    unfilled_transfers,
    unfilled_trips,
)

_MAY_BE_ALIVE = "Urgent: pronounced dead or removed, and may be alive. "
_NAMED_MAX = 5


@derived
def questions(fold: Fold) -> tuple[Question, ...]:
    """The urgent come first."""
    asked = (
        *removal_questions(fold),
        *(
            open_overlap_question(fold, sector.name)
            for sector in sectors(fold)
            if sector.in_question
        ),
        *_about_patients(fold),
        *_trip_questions(fold),
        *(_aboard_question(fold, open_trip) for open_trip in open_trips(fold)),
        *_assignment_questions(fold),
        *count_questions(fold),
        *_room_questions(fold),
        *_declaration_questions(fold),
        *_status_questions(fold),
    )
    return tuple(sorted(asked, key=lambda question: not question.urgent))


def questions_for(fold: Fold, rights: Rights) -> tuple[Question, ...]:
    """Those that a device may answer."""
    return tuple(asked for asked in questions(fold) if rights.in_command or not asked.device)


def settle(fold: Fold, author: Author, key: str, label: str) -> Action:
    """Make the choice that someone saw, if it is still on offer."""
    # Whether tallies and tags are the same people can be said unasked, and said again.
    overlaps = (overlap_question(fold, sector) for sector in sectors(fold) if sector.may_overlap)
    for question in (*questions(fold), *overlaps):
        for choice in question.choices:
            if (question.key, choice.label) == (key, label):
                return choice.settle(author)
    raise FirstwaveError("That question has just changed or been settled. Look again.")


@listed(every_patient)
def _about_patients(fold: Fold, patient: Patient) -> Ranked[Question]:
    return ((None, urgency_order(patient), asked) for asked in patient_questions(fold, patient))


def patient_questions(fold: Fold, patient: Patient) -> list[Question]:
    asked = {
        f"{conflict}": _PATIENT_QUESTIONS[conflict](fold, patient) for conflict in patient.conflicts
    }
    for trait in Trait:
        if len(values := trait_values(patient, trait)) > 1:
            labels, accounts = TRAIT_VALUES[trait], trait_accounts(patient, trait)
            given = {event.fact.value: event for event in accounts}
            asked[trait] = (
                f"Recorded both as {labels[values[0]]} and as {labels[values[1]]}. Which is right?",
                [choice_keeping(labels[value], given[value], accounts) for value in values],
            )
    if may_be_counted_twice(fold, patient):
        asked["duplicate"] = _which_head_count(fold, patient)
    grave = _doubts_of_death(fold, patient) if asked else ()
    return [
        Question(
            f"{key} {patient.id}",
            patient.label,
            f"{_MAY_BE_ALIVE if key in grave else ''}{text}",
            distinct(choices),
            urgent=key in grave,
        )
        for key, (text, choices) in asked.items()
    ]


def _doubts_of_death(fold: Fold, patient: Patient) -> list[Conflict]:
    """The conflicts that put in doubt a death that is pronounced, or a body that is removed."""
    if not is_death_certified(fold, patient.records):
        return []
    categories, place = {triage.fact.category for triage in patient.triages}, patient.whereabouts
    doubts = {
        Conflict.CATEGORY: Category.DECEASED in categories,
        Conflict.WHEREABOUTS: Area.MORGUE in (place.area, *place.rivals),
    }
    return [conflict for conflict, doubts_it in doubts.items() if doubts_it]


@derived
def in_question(fold: Fold, record: str) -> bool:
    patient = patient_of(fold, record)
    return bool(patient and patient_questions(fold, patient))


def _which_category(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    given = [(triage.fact.category, triage) for triage in patient.triages if triage.fact.category]
    accounts = "; ".join(
        f"{category.word} by {source_of(fold, event)}" for category, event in given
    )
    return f"Triaged twice: {accounts}. Which is right?", [
        choice_to(f"Keep {category.word}", commands.keep_category, patient, triage)
        for category, triage in given
    ]


def _which_sector(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    findings = {finding.fact.sector: finding for finding in patient.findings}
    choices = [
        choice_to(f"One patient, found in {sector}", _keep_sector, patient, findings[sector])
        for sector in patient.sectors
    ]
    # Whoever was found first keeps the tag as it is.
    parts = [record_alone(fold, record) for record in patient.records]
    found = sorted((part for part in parts if part.sectors), key=lambda part: part.first_seen_ms)
    others = tuple(patient.id for patient in found if patient.sectors[0] != found[0].sectors[0])
    if others:
        choices.append(choice_to("Different patients", split, fold, patient, others))
    return f"This tag was found in {' and in '.join(patient.sectors)}. Is it one patient?", choices


def _keep_sector(patient: Patient, kept: Event[InSector]) -> Action:
    """Only the sector: a first finding, said again, would also say where the patient is."""
    said = SectorSet(record=patient.id, sector=kept.fact.sector)
    return Action([keeping(replace(kept, fact=said), patient.findings)])


def _which_place(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    rivals = patient.whereabouts.rivals
    return "Recorded in two places. Where is this patient?", [
        choice_to(where_is(patient), commands.keep_place, patient, patient.whereabouts.area),
        *(choice_to(area.label, commands.keep_place, patient, area) for area in rivals),
    ]


def _which_trip(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    legs = (leg for leg in patient.legs if len({load.fact.trip for load in leg.loads}) > 1)
    loads = next(legs).loads
    return "Recorded on two trips. Which is right?", [
        choice_to(
            f"On {vehicle_in_words(load.fact.trip, load.fact.vehicle)}",
            transport.keep_load,
            patient,
            load,
        )
        for load in loads
    ]


def _which_hospital(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    arrivals = [
        arrival for leg in patient.legs if len(leg.arrivals) > 1 for arrival in leg.arrivals
    ]
    return "Two hospitals recorded this arrival. Which is right?", [
        choice_to(f"At {arrival.fact.hospital}", transport.keep_arrival, patient, arrival)
        for arrival in arrivals
    ]


def _which_head_count(fold: Fold, patient: Patient) -> tuple[str, list[Choice]]:
    def on(trip: Trip) -> Choice:
        name = vehicle_in_words(trip.id, trip.vehicle)
        if trip.origin:
            label = f"On {name} from {trip.origin} ({trip.unfilled.in_words()})"
            return choice_to(label, came_by_transfer, fold, patient, trip)
        label = f"On {name} ({trip.unfilled.in_words()})"
        return choice_to(
            label, partial(transport.join_trip, leg=patient.legs[0].number), patient, trip
        )

    text = (
        "Possible duplicate: this arrival may already be in a trip's head count. How did they come?"
    )
    direct = (
        trip for trip in unfilled_trips(fold, patient) if goes_to(trip, patient.legs[0].hospital)
    )
    possible = (*direct, *unfilled_transfers(fold, patient))
    otherwise = "On none of these" if patient.legs[0].loads else "On their own"
    return text, [*map(on, possible), choice_to(otherwise, came_alone, patient)]


_PATIENT_QUESTIONS = {
    Conflict.CATEGORY: _which_category,
    Conflict.SECTOR: _which_sector,
    Conflict.WHEREABOUTS: _which_place,
    Conflict.TRIP: _which_trip,
    Conflict.HOSPITAL: _which_hospital,
}


@listed(every_departed)
def _trip_questions(fold: Fold, trip: Trip) -> Ranked[Question]:
    if trip.in_conflict:
        yield None, trip.time_ms, _trip_question(fold, trip)


def _trip_question(fold: Fold, trip: Trip) -> Question:
    if trip.progress.arrivals and len(trip.progress.hospitals) > 1:
        arrivals = trip.progress.arrivals
        choices = [
            choice_keeping(f"At {arrival.fact.hospital}", arrival, arrivals) for arrival in arrivals
        ]
    else:
        choices = []
        for departure in trip.progress.departures:
            label = f"To {departure.fact.hospital or 'an unknown hospital'}"
            if departure.fact.head_count:
                label += f", {departure.fact.head_count.in_words()}"
            choices.append(choice_keeping(label, departure, trip.progress.departures))
        separate = partial(transport.separate_departures, fold, trip=trip)
        choices += [Choice("Two separate runs", separate)] if trip.progress.separable else []
    text = "Two devices recorded this run differently. Which is right?"
    return Question(f"trip {trip.id}", trip_name(trip.id, trip.vehicle), text, distinct(choices))


def _aboard_question(fold: Fold, unsure: OpenTrip) -> Question:
    trip, first = unsure.trip, unsure.candidates[:_NAMED_MAX]
    more = len(unsure.candidates) - len(first)
    names = ", ".join(patient.label for patient in first) + (f" and {more} more" if more else "")
    return Question(
        f"aboard {trip.id}",
        trip_name(trip.id, trip.vehicle),
        f"It left with {trip.unfilled.in_words()} by head count. "
        f"Who was aboard? Still listed on scene: {names}.",
        (choice_to("None of these", say_who_was_aboard, fold, trip.id),),
        trip=trip.id,
    )


@listed("assignment")
def _assignment_questions(fold: Fold, trip: str) -> Ranked[Question]:
    """Once a trip has left, it is its departure that says where it goes."""
    accounts = assignments(fold, trip)
    told = {event.fact.hospital: event for event in accounts if event.fact.hospital}
    if len(told) > 1 and not progress(fold, trip).begun:
        choices = tuple(
            choice_keeping(f"To {name}", event, accounts) for name, event in told.items()
        )
        subject = trip_name(trip, accounts[0].fact.vehicle)
        asked = Question(f"assignment {trip}", subject, "Assigned twice. Where to?", choices)
        yield None, None, asked


def _declaration_questions(fold: Fold) -> Iterator[Question]:
    accounts = declarations(fold)
    declared = {event.fact.words(): event for event in reversed(accounts)}
    if len(declared) > 1:
        choices = [
            choice_keeping(words, event, accounts) for words, event in reversed(declared.items())
        ]
        text = "Two declarations differ. The higher stands until you choose."
        yield Question("declaration", "Activation", text, tuple(choices))


def _status_questions(fold: Fold) -> Iterator[Question]:
    for load in destination_loads(fold):
        accounts = statuses(fold, load.name)
        said = {event.fact.status: event for event in reversed(accounts)}
        if len(said) > 1:
            choices = [
                choice_keeping(status.label, event, accounts)
                for status, event in reversed(said.items())
            ]
            text = f"Two accounts differ. {load.status.label} stands until you choose."
            yield Question(f"status {load.name}", load.name, text, tuple(choices))


def _room_questions(fold: Fold) -> Iterator[Question]:
    for load in destination_loads(fold):
        for category in (category for category, room in load.room.items() if room.in_conflict):
            choices = [
                choice_to(f"Room for {offer.total} in all", keep_answer, fold, given, category)
                for offer, given in latest_offers(fold, load.name, category)
            ]
            text = f"Two answers for {category.word} differ. The lower stands until you choose."
            yield Question(f"room {load.name} {category}", load.name, text, distinct(choices))
