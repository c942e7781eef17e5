"""The transportation supervisor's three documents."""

import itertools

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.counting.sectors import sector_named
from shared_models.details.slots import NAME
from shared_models.hospitals.field_sites import FieldSite, field_sites
from shared_models.hospitals.form import FormRow, capacity_form
from shared_models.hospitals.walk_ins import walk_ins
from shared_models.organisation.checklist import CRITICAL_ACTIONS, ticked
from shared_models.organisation.positions import WORKSHEET_POSITIONS, holder_of
from shared_models.overview.census import census
from shared_models.overview.totals import totals
from shared_models.overview.waiting import Waiting, waiting_by_sector
from shared_models.patients.patient import by_tag, patients
from shared_models.patients.wording import where_is
from shared_models.transport.vehicles import vehicles
from shared_models.triage.categories import CATEGORY_LETTERS, TRANSPORTED, Counts, category_word
from shared_models.trips.trip import Trip, transport_log

_STAGES_A_PAGE = 4
_KEY = "I Immediate, D Delayed, M Minor. A dash takes none, a blank is unknown. Sent has walk-ins."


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


def hospital_capacity(source: Source) -> Report:
    form, tables = capacity_form(source.fold), []
    for start in range(0, len(form.columns), _STAGES_A_PAGE):
        stages = range(start, min(start + _STAGES_A_PAGE, len(form.columns)))
        columns: Columns = {"Hospital": 9}
        for column in (form.columns[at] for at in stages):
            title = f"{column.title} ({source.clock(column.time_ms)})".removesuffix(" ()")
            for side, category in itertools.product(("Available", "Sent"), TRANSPORTED):
                columns[title, side, CATEGORY_LETTERS[category]] = 1
        rows = [_capacity_row(source, row, stages) for row in form.rows]
        title = "Capacity" if not start else f"Capacity, from {form.columns[start].title}"
        tables.append(Table(title, columns | {"Comments": 4.5}, rows, 2, bool(start), _KEY))
    tables += [_field_sites(source)] if field_sites(source.fold) else []
    return Report("MCI Hospital Capacity & Destination Form", tables, landscape=True)


def _capacity_row(source: Source, row: FormRow, stages: range) -> list[Cell]:
    hospital = row.load.hospital
    notes = (hospital.group, hospital.trauma_label, "" if hospital.helipad else "No Helipad")
    phone, traits = hospital.phone, ", ".join(filter(None, notes))
    cells: list[Cell] = ["\n".join(filter(None, (f"{hospital.name}  {phone}".strip(), traits)))]
    for at in stages:
        stage = [row.cells[at][category] for category in TRANSPORTED]
        cells += [None if source.is_blank and at else cell.available for cell in stage]
        cells += [source.number(cell.sent) for cell in stage]
    status = "" if row.load.status == "open" else f"{row.load.status.label}. "
    update = f"{row.update}. " if row.update else ""
    return [*cells, status + update + row.comment]


def _field_sites(source: Source) -> Table:
    def line(site: FieldSite) -> list[Cell]:
        figures = census(source.fold, site.name)
        room = [site.room.get(category, "-") for category in TRANSPORTED]
        patients = [figures.inbound.cell, figures.present.cell, figures.transferred]
        return [site.name, site.kind.label, site.where, *room, *patients]

    columns: Columns = {"Name": 4, "Kind": 3.5, "Where": 5}
    columns |= {("Room in all", CATEGORY_LETTERS[category]): 1 for category in TRANSPORTED}
    columns |= dict.fromkeys(("Inbound", "There", "Sent on"), 1.6)
    rows = list(map(line, field_sites(source.fold).values()))
    return Table(
        "Field treatment sites and shelters", columns, rows, note="These are not hospitals."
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
            where_is(listed),
            source.said(listed, NAME),
        )[: len(columns)]
        for listed in by_tag(patients(source.fold))
    ]
    untagged = totals(source.fold).not_yet_tagged_range
    note = f"{untagged} more are known only by count." if untagged.most else ""
    if alone := sum(door.untagged for door in walk_ins(source.fold).values()):
        note = f"{note} Walk-ins known only by count: {alone}.".strip()
    return Report("Patient list", [Table("Patients", columns, rows, blank_rows=24, note=note)])
