"""The transportation supervisor's worksheet and log, and the list of patients."""

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.counting.sectors import sector_named
from shared_models.details.slots import NAME
from shared_models.hospitals.walk_ins import walk_ins
from shared_models.organisation.checklist import CRITICAL_ACTIONS, ticked
from shared_models.organisation.positions import WORKSHEET_POSITIONS, holder_of
from shared_models.overview.totals import totals
from shared_models.overview.waiting import Waiting, waiting_by_sector
from shared_models.patients.patient import by_tag, patients
from shared_models.patients.traits import travel_words
from shared_models.patients.wording import where_is
from shared_models.transport.vehicles import vehicles
from shared_models.triage.categories import TRANSPORTED, Counts, category_word
from shared_models.trips.trip import Trip, transport_log


def worksheet(source: Source) -> Report:
    fold, figures = source.fold, totals(source.fold)
    rows = {"Reported": figures.reported, "Tracked": figures.tracked, "Walk-ins": figures.walk_ins}
    shown = [*figures.columns, *([None] if any(counts.unknown for counts in rows.values()) else [])]
    victims = Table(
        "Number of Victims Reported by Triage Priority",
        dict.fromkeys(("", *map(category_word, shown), "Totals"), 1),
        [
            (label, *(source.number(row[category]) for category in shown), source.number(row.total))
            for label, row in rows.items()
        ],
    )
    summary = {
        "Total": figures.total_range.cell,
        "Not yet tagged": figures.not_yet_tagged_range.cell,
        "Still on scene": figures.still_on_scene_range.cell,
        "Transported": figures.transported,
    }
    least, most = figures.total_range
    doubt = (
        f"An open question leaves the total between {least} and {most}, "
        f"with {figures.still_on_scene_range} still on scene."
        if least < most or len(set(figures.still_on_scene_range)) > 1
        else ""
    )
    done = {label: ticked(fold, item) for item, label in CRITICAL_ACTIONS.items()}
    parts = (
        victims,
        source.summary("Summary", summary, note=doubt),
        *([_by_sector(source)] if waiting_by_sector(fold)[1:] else []),
        Table(
            "Positions",
            {"Position": 1, "Holder": 1.4},
            [(position, holder_of(fold, position)) for position in WORKSHEET_POSITIONS],
        ),
        Table(
            "Critical Actions Checklist",
            {"Action": 5, "Time": 1},
            [
                (label, source.clock(event.time_ms if event else None))
                for label, event in done.items()
            ],
        ),
        Table(
            "Ambulances Attached",
            {"Vehicle": 2, "Kind": 1, "State": 1},
            [(vehicle.name, vehicle.kind_label, vehicle.state.label) for vehicle in vehicles(fold)],
            blank_rows=3,
        ),
    )
    return Report("Transportation Group Supervisor Worksheet", parts)


def _by_sector(source: Source) -> Table:
    def line(row: Waiting) -> list[Cell]:
        counted = sector_named(source.fold, row.sector).head_count if row.sector else None
        said = (
            f"{source.clock(counted.source.time_ms)} {counted.source.fact.in_words()}"
            if counted
            else ""
        )
        living = [row.ranges[category].cell for category in TRANSPORTED]
        return [row.sector or "No known sector", *living, row.total.cell, said]

    columns: Columns = {"Sector": 2.2, **dict.fromkeys(map(category_word, TRANSPORTED), 1.3)}
    columns |= {"All": 1.1, "Last head count": 4.5}
    return Table(
        "Still on scene, by sector", columns, list(map(line, waiting_by_sector(source.fold)))
    )


def transport(source: Source) -> Report:
    trips = transport_log(source.fold)
    columns: Columns = {"Left": 2, "Vehicle": 3.5, "From": 3, "To": 4.5}
    columns |= {("Aboard", column): 1.3 for column in ("I", "D", "M", "Other", "Total")}
    columns |= {"Tags": 7, "Arrived": 2}
    rows = [_trip_row(source, trip) for trip in trips]
    from_scene = sum(trip.from_scene for trip in trips)
    note = "" if source.is_blank else f"Trips: {len(trips)}. Taken from the scene: {from_scene}."
    parts = [Table("Trips", columns, rows, blank_rows=17, note=note)]
    return Report("Transport log", parts, landscape=True)


def _trip_row(source: Source, trip: Trip) -> list[Cell]:
    tags = [rider.patient.label for rider in trip.riders]
    arrivals = [event.time_ms for event in trip.progress.arrivals]
    if not trip.still_aboard.total:
        arrivals += [event.time_ms for rider in trip.riders for event in rider.leg.arrivals]
    return [
        source.clock(trip.time_ms if trip.departure else None),
        trip.vehicle or "Unlisted",
        trip.origin or trip.left_from or "Scene",
        trip.hospital or "Unknown",
        *_load(trip.load),
        ", ".join(tags + ([f"{trip.untagged} untagged"] if trip.untagged > 0 else [])),
        source.clock(min(arrivals, default=None)),
    ]


def _load(load: Counts) -> list[int]:
    usual = [load[category] for category in TRANSPORTED]
    return [*usual, load.total - sum(usual), load.total]


def patient_list(source: Source) -> Report:
    columns: Columns = {"Tag": 2, "Category": 2, "Found in": 2, "First seen": 1.4}
    columns["Now"] = 4
    if source.with_identities:
        columns["Name"] = 5
    rows = [
        (
            ", ".join(listed.tags) or listed.label,
            category_word(listed.category),
            "Walk-in" if listed.walk_in else ", ".join(listed.sectors),
            source.clock(listed.first_seen_ms),
            "; ".join(filter(None, (where_is(listed), travel_words(listed)))),
            source.said(listed, NAME),
        )[: len(columns)]
        for listed in by_tag(patients(source.fold))
    ]
    untagged = totals(source.fold).not_yet_tagged_range
    note = f"{untagged} more are known only by count." if untagged.most else ""
    if alone := sum(door.untagged for door in walk_ins(source.fold).values()):
        note = f"{note} Walk-ins known only by count: {alone}.".strip()
    return Report("Patient list", [Table("Patients", columns, rows, blank_rows=24, note=note)])
