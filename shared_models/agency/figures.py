"""What the agency knows without asking: each incident's patients, and each hospital's load."""

from collections import Counter
from dataclasses import dataclass

from shared_models.agency.beds import STATUS, answer_to, poll_of, total_of
from shared_models.centers.entries import Entry
from shared_models.centers.forms import Cell, Center, Figures
from shared_models.centers.state import counted_incidents
from shared_models.hospitals.loads import (
    hospitals_across,
    loads_across,
    shared_room,
)
from shared_models.hospitals.status import Status
from shared_models.incident.opening import incident_name
from shared_models.log.fold import Fold
from shared_models.overview.census import Census, census_across
from shared_models.overview.totals import totals
from shared_models.text import plural
from shared_models.transport.listings import VehicleState
from shared_models.transport.vehicles import Vehicle, vehicles
from shared_models.triage.categories import TRANSPORTED, Category, Counts, category_word


@dataclass(frozen=True)
class HospitalState:
    name: str
    status: Status | None
    """The worst that any incident or the bed poll gives. None if nothing is known."""
    sent: Counts
    burden: Counts
    census: Census
    answer: Entry | None
    beds_free: int | None
    overloaded: bool

    @property
    def load_in_words(self) -> str:
        """How its patients came, and where they are now."""
        alone, now = self.burden.beyond(self.sent), self.census.whereabouts_in_words()
        said = [f"sent {self.sent.in_words()}"] if self.sent.total else []
        said += [f"{alone.in_words()} came on no trip"] if alone.total else []
        return "; ".join([*said, f"now {now}"] if now else said)


def hospital_states(center: Center) -> list[HospitalState]:
    """Those with patients first."""
    incidents = counted_incidents(center)
    poll, states = poll_of(center), []
    for hospital in hospitals_across(center.plan, incidents):
        name, theirs = hospital.name, loads_across(incidents, hospital)
        answer = answer_to(center.county, poll, hospital) if poll else None
        said = {load.status.label for load in theirs if load.status is not Status.OPEN}
        said.update(answer.versions.get(STATUS.key, ()) if answer else ())
        free = total_of(center.county, poll, name, [hospital]).all_free if poll else None
        status = next((state for state in Status if state.label in said), None)
        sent = Counts.sum(load.sent for load in theirs)
        burden = Counts.sum(load.burden for load in theirs)
        is_shared_out = any((shared_room(theirs, category) or 0) < 0 for category in TRANSPORTED)
        is_over = is_shared_out or any(load.overloaded for load in theirs)
        census = census_across(incidents, hospital)
        states.append(HospitalState(name, status, sent, burden, census, answer, free, is_over))
    return sorted(states, key=lambda state: -state.burden.total)


def patients_in_words(incident: Fold) -> str:
    figures = totals(incident)
    kinds = ", ".join(
        f"{figures.category_range(category)} {category.word}" for category in figures.columns
    )
    if (untriaged := figures.category_range(None)).most:
        kinds += f", {untriaged} not triaged"
    parts = ", ".join(f"{part} {key.lower()}" for key, part in figures.parts.items() if part.most)
    alone = figures.walk_ins.total
    walk_ins = f" Also {plural(alone, 'walk-in')}." if alone else ""
    return f"{figures.in_words} ({kinds}).{f' {parts}.' if parts else ''}{walk_ins}"


def situation_in_words(center: Center) -> str:
    return "\n".join(
        f"{incident_name(fold)}: {patients_in_words(fold)}" for fold in counted_incidents(center)
    )


def hospitals_in_words(center: Center) -> str:
    lines = []
    for state in hospital_states(center):
        said = [state.load_in_words] if state.load_in_words else []
        said += [state.status.label] if state.status not in (None, Status.OPEN) else []
        lines += [f"{state.name}: {'; '.join(said)}."] if said else []
    return "\n".join(lines)


def patient_figures(center: Center) -> Figures:
    incidents = [(incident_name(fold), totals(fold)) for fold in counted_incidents(center)]
    has_untriaged = any(figures.category_range(None).most for _, figures in incidents)
    in_use = {kind for _, figures in incidents for kind in figures.columns}
    usual = (kind for kind in Category if kind is not Category.NOT_BREATHING or kind in in_use)
    shown = [*usual, *([None] if has_untriaged else [])]
    columns = {"Incident": 3.0, "Total": 1, **dict.fromkeys(map(category_word, shown), 1.4)}
    rows: list[tuple[Cell, ...]] = [
        (
            name,
            figures.total_range.cell,
            *(figures.category_range(category).cell for category in shown),
            figures.still_on_scene_range.cell,
        )
        for name, figures in incidents
    ]
    alone = sum(figures.walk_ins.total for _, figures in incidents)
    note = f"Also {plural(alone, 'walk-in')}." if alone else ""
    return Figures("Patients", columns | {"Still on scene": 1.3}, rows, note, 2)


def committed_vehicles(center: Center) -> list[tuple[str, Vehicle]]:
    """Each with its incident's name."""
    return [
        (incident_name(fold), vehicle)
        for fold in counted_incidents(center)
        for vehicle in vehicles(fold)
        if vehicle.state is not VehicleState.RELEASED
    ]


def vehicles_in_words(center: Center) -> str:
    states: dict[str, Counter[str]] = {}
    for incident, vehicle in committed_vehicles(center):
        states.setdefault(incident, Counter())[vehicle.state.label.lower()] += 1
    return "\n".join(
        f"{name}: {plural(counts.total(), 'vehicle')} "
        f"({', '.join(f'{number} {state}' for state, number in counts.items())})"
        for name, counts in states.items()
    )
