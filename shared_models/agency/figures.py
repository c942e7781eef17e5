"""What the agency knows without asking: each incident's patients, and each hospital's load."""

from collections import Counter
from dataclasses import dataclass

from shared_models.agency.beds import STATUS, answer_to, poll_of, total_of
from shared_models.centers.entries import Entry
from shared_models.centers.forms import Cell, Center, Figures
from shared_models.centers.state import counted_incidents, incident_name
from shared_models.hospitals.loads import hospital_loads
from shared_models.hospitals.status import Status
from shared_models.log.fold import Fold
from shared_models.overview.totals import totals
from shared_models.plans.plan import Hospital
from shared_models.text import name_key, plural
from shared_models.transport.vehicles import Vehicle, VehicleState, vehicles
from shared_models.triage.categories import Category, Counts


@dataclass(frozen=True)
class HospitalState:
    name: str
    status: Status | None
    """The worst that any incident or the bed poll gives. None if nothing is known."""
    burden: Counts
    answer: Entry | None
    beds_free: int | None
    overloaded: bool


def hospital_states(center: Center) -> list[HospitalState]:
    """Those with patients first."""
    loads = [each for fold in counted_incidents(center) for each in hospital_loads(fold)]
    names = {
        name_key(e.name): e.name for e in (*center.plan.hospitals, *(e.hospital for e in loads))
    }
    poll, states = poll_of(center), []
    for key, name in names.items():
        theirs = [each for each in loads if name_key(each.name) == key]
        answer = answer_to(center.county, poll, name) if poll else None
        said = {each.status.label for each in theirs if each.status is not Status.OPEN}
        said.update(answer.versions.get(STATUS.key, ()) if answer else ())
        free = total_of(center.county, poll, name, [Hospital(name=name)]).all_free if poll else None
        status = next((each for each in Status if each.label in said), None)
        states.append(
            HospitalState(
                name,
                status,
                Counts.sum(e.burden for e in theirs),
                answer,
                free,
                any(e.overloaded for e in theirs),
            )
        )
    return sorted(states, key=lambda each: -each.burden.total)


def patients_in_words(incident: Fold) -> str:
    figures = totals(incident)
    kinds = ", ".join(f"{figures.category_range(each)} {each.word}" for each in figures.columns)
    least, most = figures.total_range
    total = f"{least} to {most} patients" if least < most else plural(most, "patient")
    parts = ", ".join(f"{n} {label.lower()}" for label, n in figures.parts.items() if n.most)
    walk_ins = f" Also {plural(figures.walk_ins.total, 'walk-in')}." * bool(figures.walk_ins.total)
    return f"{total} ({kinds}).{f' {parts}.' * bool(parts)}{walk_ins}"


def situation_in_words(center: Center) -> str:
    return "\n".join(
        f"{incident_name(e)}: {patients_in_words(e)}" for e in counted_incidents(center)
    )


def hospitals_in_words(center: Center) -> str:
    lines = []
    for each in hospital_states(center):
        said = [f"sent {each.burden.in_words()}"] * bool(each.burden.total)
        said += [each.status.label] if each.status not in (None, Status.OPEN) else []
        lines += [f"{each.name}: {'; '.join(said)}."] * bool(said)
    return "\n".join(lines)


def patient_figures(center: Center) -> Figures:
    columns = {"Incident": 3.0, "Total": 1, **{each.word: 1.4 for each in Category}}
    rows: list[tuple[Cell, ...]] = [
        (
            incident_name(each),
            totals(each).total,
            *map(totals(each).single_figure, Category),
            totals(each).still_on_scene,
        )
        for each in counted_incidents(center)
    ]
    return Figures("Patients", columns | {"Still on scene": 1.3}, rows, blank_rows=2)


def committed_vehicles(center: Center) -> list[tuple[str, Vehicle]]:
    """Each with its incident's name."""
    return [
        (incident_name(fold), each)
        for fold in counted_incidents(center)
        for each in vehicles(fold)
        if each.state is not VehicleState.RELEASED
    ]


def vehicles_in_words(center: Center) -> str:
    states: dict[str, Counter[str]] = {}
    for incident, each in committed_vehicles(center):
        states.setdefault(incident, Counter())[each.state.label.lower()] += 1
    return "\n".join(
        f"{name}: {plural(counts.total(), 'vehicle')} "
        f"({', '.join(f'{number} {state}' for state, number in counts.items())})"
        for name, counts in states.items()
    )
