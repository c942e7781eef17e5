"""Taking in a patient list or a paper transport log. It adds what is missing, and changes nothing.

A row is recognised again by its tag, else by its name, else by what it says and how many rows
before it said the same. A trip is recognised by its vehicle, hospital and time.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from shared_models.clock import minute_of_day
from shared_models.counting.sectors import spelled_sector
from shared_models.details import slots
from shared_models.details.notes import Held, latest_notes, note
from shared_models.hospitals.loads import load_at
from shared_models.importing.lines import ListLine
from shared_models.importing.names import person_key
from shared_models.importing.recognising import Recognised, Recogniser
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.patients.commands import set_category
from shared_models.patients.facts import Found, Tagged
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.traits import Trait, set_trait, trait_of
from shared_models.plans.plan import NO_PLAN
from shared_models.runs.progress import TripDeparted
from shared_models.text import digest, name_key, same_name
from shared_models.transport.commands import put_aboard
from shared_models.transport.vehicles import spelled_vehicle
from shared_models.triage.categories import category_word
from shared_models.trips.trip import Trip, transport_log, trips

_SAME_DEPARTURE_MS = 10 * 60_000
_PASSED_OVER_MAX = 500


@dataclass(frozen=True)
class ImportedLine:
    line: ListLine
    is_new: bool
    adds: bool
    remarks: tuple[str, ...]


@dataclass
class Import:
    lines: list[ImportedLine] = field(default_factory=list)
    action: Action = field(default_factory=Action)
    new_trips: int = 0

    def patients_changed(self, *, new: bool) -> int:
        people = (imported for imported in self.lines if imported.line.counts is None)
        return sum(person.adds and person.is_new is new for person in people)


def prepare_import(fold: Fold, author: Author, lines: Sequence[ListLine], held: Held) -> Import:
    return _Importer(fold, author, held, Recogniser(fold, held, lines)).run(lines)


class _Importer:
    def __init__(self, fold: Fold, author: Author, held: Held, recogniser: Recogniser) -> None:
        self._fold, self._author, self._held = fold, author, held
        self._result = Import()
        self._alike: Counter[str] = Counter()
        self._tagged: dict[str, ListLine] = {}
        self._passed_over: dict[str, list[Patient]] = {}
        self._runs: dict[str, tuple[str, str | None]] = {}
        self._steps: list[Action] = []
        self._recogniser = recogniser

    def run(self, lines: Sequence[ListLine]) -> Import:
        for line in lines:
            before = len(self._steps)
            is_new, remarks = self._departure(line) if line.counts else self._patient(line)
            adds = any(action.facts for action in self._steps[before:])
            self._result.lines.append(ImportedLine(line, is_new, adds, tuple(remarks)))
        # The preview has shown each row, so no death among them is asked about again.
        self._result.action = replace(Action.of(self._steps), cautions=())
        return self._result

    def _nth(self, *said: object) -> tuple[str, int]:
        key = repr(said)
        self._alike[key] += 1
        return key, self._alike[key]

    def _patient(self, line: ListLine) -> tuple[bool, list[str]]:
        if first := self._tagged.get(line.tag):
            return self._with_a_used_tag(line, first)
        (known, remark, gains_tag, is_ambiguous), record = self._recognise(line)
        if is_ambiguous:
            return False, [remark]
        patient = known or Patient(record, (line.tag,) if line.tag else ())
        if line.tag:
            self._tagged[line.tag] = line
        steps = self._additions(line, patient, is_new=known is None)
        remarks = [remark] if remark else []
        if gains_tag:
            steps.append(Action([Tagged(record=patient.id, tag=line.tag)]))
        if known and line.category and known.category not in (None, line.category):
            remarks.append(f"Stays {category_word(known.category)}, and not {line.category.word}")
        if line.has_left and not patient.legs:
            trip, vehicle = self._trip(line)
            category = patient.category or line.category
            steps.append(put_aboard(patient, trip, vehicle, category=category))
        elif line.hospital and not same_name(patient.hospital, line.hospital):
            remarks.append(f"Stays on the trip to {patient.hospital or 'an unknown hospital'}")
        has_hospitals = (plan_of(self._fold) or NO_PLAN).hospitals
        if has_hospitals and line.hospital and load_at(self._fold, line.hospital) is None:
            remarks.append(f"{line.hospital} is not in the plan")
        self._steps.append(Action.of(steps))
        return known is None, remarks

    def _with_a_used_tag(self, line: ListLine, first: ListLine) -> tuple[bool, list[str]]:
        """Another name is another person, who must not be lost to a slip in the tag."""
        if len({person_key(line.name), person_key(first.name)} - {""}) > 1:
            is_new, remarks = self._patient(replace(line, tag=""))
            return is_new, [f"Kept with no tag: line {first.number} gives it to another", *remarks]
        is_changed = line.category and line.category is not first.category
        but = f", though this row says {category_word(line.category)}" if is_changed else ""
        return False, [f"Skipped: the same tag as line {first.number}{but}"]

    def _recognise(self, line: ListLine) -> tuple[Recognised, str]:
        """With the id for a new patient, if the row is about nobody who is known."""
        if line.tag:
            return self._recogniser.by_tag(line), self._author.new_id()
        if person_key(line.name):
            # An id made from a name would let anyone test the log for that name.
            return self._recogniser.by_name(line), self._author.new_id()
        known, record = self._alike_before(line)
        remark = f'"{line.name}" is a stand-in, and identifies nobody' if line.name else ""
        return Recognised(known, remark), record

    def _alike_before(self, line: ListLine) -> tuple[Patient | None, str]:
        """Whom the same row made at an earlier import. Its id holds nothing of the details."""
        said = (line.category, line.age_group, line.sex, name_key(line.sector), _run_key(line))
        others = self._passed_over.setdefault(repr(said), [])
        for known in others[:_PASSED_OVER_MAX]:
            if not self._recogniser.is_another(line, known):
                others.remove(known)
                return known, known.id
        while True:
            record = digest(f"import {self._fold.log} {self._nth(*said)}")
            made = patient_of(self._fold, record)
            if made is None or not self._recogniser.is_another(line, made):
                return made, record
            others.append(made)

    def _additions(self, line: ListLine, patient: Patient, *, is_new: bool) -> list[Action]:
        steps = []
        if is_new:
            sector = spelled_sector(self._fold, line.sector) if line.sector else None
            steps.append(Action([Tagged(record=patient.id, tag=line.tag)] if line.tag else []))
            # A patient who has left is put aboard below, and is not also found on the scene.
            if sector or not line.has_left:
                steps.append(Action([Found(record=patient.id, sector=sector)]))
        if line.category and patient.category is None:
            steps.append(set_category(patient, line.category))
        for trait, value in ((Trait.AGE_GROUP, line.age_group), (Trait.TRAVEL, line.travel)):
            if value and trait_of(patient, trait) is None:
                steps.append(set_trait(patient, trait, value))
        name = {"name": line.name, "source": "list", "confirmed": "no"} if line.name else {}
        details = {
            slots.NAME: name,
            slots.NOTE: {"note": line.notes},
            slots.INJURIES: {"sex": line.sex},
        }
        for slot, values in details.items():
            if not latest_notes(patient, slot):
                steps.append(note(self._fold, self._author, patient, slot, values, self._held))
        return steps

    def _departure(self, line: ListLine) -> tuple[bool, list[str]]:
        before = self._result.new_trips
        self._trip(line)
        return self._result.new_trips > before, []

    def _trip(self, line: ListLine) -> tuple[str, str | None]:
        """Rows with one vehicle, hospital and time are one trip, but each head count is its own."""
        key = _run_key(line)
        key = repr(self._nth(key, line.counts)) if line.counts else key
        if key not in self._runs:
            trip_id = digest(f"import {self._fold.log} {key}")
            known = trips(self._fold).get(trip_id) or self._recorded_already(line)
            vehicle = spelled_vehicle(self._fold, line.vehicle) if line.vehicle else None
            if known and known.progress.begun:
                trip_id, vehicle = known.id, known.vehicle
            else:
                planned = load_at(self._fold, line.hospital)
                departed = TripDeparted(
                    trip=trip_id,
                    vehicle=vehicle,
                    hospital=planned.name if planned else line.hospital or None,
                    head_count=line.counts,
                    left_ms=line.left_ms,
                    radio=True,
                )
                self._steps.append(Action([departed]))
                self._result.new_trips += 1
            self._runs[key] = (trip_id, vehicle)
        return self._runs[key]

    def _recorded_already(self, line: ListLine) -> Trip | None:
        taken = {trip for trip, _ in self._runs.values()}
        alike = (
            trip
            for trip in transport_log(self._fold)
            if line.vehicle
            and trip.id not in taken
            and same_name(trip.vehicle, line.vehicle)
            and (not (line.hospital and trip.hospital) or same_name(trip.hospital, line.hospital))
            and (line.left_ms is None or abs(trip.time_ms - line.left_ms) <= _SAME_DEPARTURE_MS)
        )
        return next(alike, None)


def _run_key(line: ListLine) -> str:
    minute = minute_of_day(line.time) if line.time else None
    return repr((name_key(line.vehicle), name_key(line.hospital), minute))
