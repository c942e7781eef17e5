"""The supervisor finds out what is true, and answers each of the app's questions with it."""

from shared_models.overview.conflicts import questions
from shared_models.patients.patient import patient_of
from shared_models.transport.aboard import may_be_aboard, say_who_was_aboard
from shared_models.trips.trip import trips
from tests.truth.people import Method

_ROUNDS_MAX = 100


def settle_all(deeds):
    tablet = deeds.responders.tablet
    by_tag = {person.tag: person for person in (*deeds.people, *deeds.walk_ins)}
    for _ in range(_ROUNDS_MAX):
        if not (asked := questions(tablet.fold)):
            return
        question = deeds.chance.choice(asked)
        kind, _, key = question.key.partition(" ")
        deeds.responders.seen[f"questions: {kind}"] += 1
        if question.trip:
            trip = trips(tablet.fold)[question.trip]
            queue = (
                (patient, by_tag[patient.label].run) for patient in may_be_aboard(tablet.fold, trip)
            )
            aboard = [patient.id for patient, run in queue if run and run.vehicle == trip.vehicle]
            tablet.do(say_who_was_aboard(tablet.fold, trip.id, aboard))
            continue
        if kind == "origin" and (sector := _sector_left(deeds, by_tag, question)) is None:
            for name in deeds.methods:
                deeds.count_here(name)
            continue
        if kind == "origin":
            wanted = [f"From {sector}"]
        elif kind == "overlap":
            is_split = deeds.methods[key] is Method.TALLIES_OR_TAGS
            wanted = ["Different" if is_split else "Same"]
        else:
            patient = patient_of(tablet.fold, key)
            assert patient, f"needless question: {question.text}"
            wanted = _true_of(by_tag[patient.label], kind)
        true = [
            choice
            for start in wanted
            for choice in question.choices
            if choice.label.startswith(start)
        ]
        labels = [choice.label for choice in question.choices]
        assert true, f"{question.subject}: {question.text} None of {labels} is {wanted}"
        tablet.do(true[0].settle(tablet.author))
    raise AssertionError("the questions never end")


def _true_of(person, kind):
    """How the true answers begin, the best first."""
    if kind == "category":
        return [f"Keep {person.category.word}"]
    if kind == "duplicate":
        return [f"On {person.run.vehicle} " if person.run else "On their own"]
    assert kind == "whereabouts", f"needless question about the {kind} of {person.tag}"
    return ["Morgue" if person.is_dead else "Released"]


def _sector_left(deeds, by_tag, question):
    """None if it left from several."""
    runs = {run.vehicle: run for run in deeds.runs}
    return (runs.get(question.subject) or by_tag[question.subject]).sector
