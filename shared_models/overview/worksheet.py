"""The worksheet as plain data: what the command line prints and the HTTP API returns."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from shared_models.counting.search import expected_total, searched
from shared_models.counting.sectors import Sector, sectors
from shared_models.hospitals.field_sites import FieldSite, field_sites
from shared_models.hospitals.form import CapacityForm, FormRow, capacity_form
from shared_models.hospitals.loads import hospital_loads, load_at
from shared_models.hospitals.polls import polls
from shared_models.incident.activation import announcement, declaration, suggested_level
from shared_models.incident.closing import closings, late_events
from shared_models.incident.opening import opening
from shared_models.log.event import entries_in
from shared_models.log.facts import UNREADABLE
from shared_models.log.fold import Fold
from shared_models.morgue import custody
from shared_models.orders.audience import audience_name
from shared_models.orders.owed import public_orders
from shared_models.organisation.checklist import CRITICAL_ACTIONS, ticked
from shared_models.organisation.positions import WORKSHEET_POSITIONS, holders
from shared_models.organisation.site import ScenePlace, every_place
from shared_models.overview.census import census
from shared_models.overview.conflicts import in_question, questions
from shared_models.overview.demand import demand
from shared_models.overview.groups import MedicalGroup, medical_groups
from shared_models.overview.notices import acknowledgement
from shared_models.overview.roll_call import Progress, latest_records, roll_call
from shared_models.overview.totals import totals
from shared_models.patients.patient import patients
from shared_models.text import natural_order
from shared_models.transport.listings import VehicleKind, VehicleState
from shared_models.transport.requests import open_requests
from shared_models.transport.vehicles import Vehicle, vehicles
from shared_models.treatment.areas import (
    TREATMENT_AREAS,
    TreatmentArea,
    treatment_sites,
)
from shared_models.treatment.dispatch import ready_queue
from shared_models.treatment.supplies import stocks
from shared_models.triage.categories import LIVING, TRANSPORTED, Category, Counts
from shared_models.trips.trip import Trip, transport_log

_ORDERS_MAX = 100
"""Only the latest are listed, since each has a roll call of every device and unit."""


def worksheet_of(fold: Fold) -> dict[str, Any]:
    figures = totals(fold)
    conflicted = (patient for patient in patients(fold) if in_question(fold, patient.id))
    form, sites = capacity_form(fold), treatment_sites(fold)
    flags = [charge.label for charge in custody.flagged(fold)]
    return {
        "incident": _incident(fold),
        "reported": _by_category(figures.reported),
        "tracked": _by_category(figures.tracked) | {"not_breathing": figures.tracked.not_breathing},
        "walk_ins": _by_category(figures.walk_ins),
        "not_triaged": {
            "reported": figures.reported.unknown,
            "tracked": figures.tracked.unknown,
            "walk_ins": figures.walk_ins.unknown,
            "still_on_scene": figures.waiting.unknown,
        },
        "total": figures.total,
        "total_range": list(figures.total_range),
        "expected_total": expected_total(fold),
        "not_yet_tagged": figures.not_yet_tagged,
        "not_yet_tagged_range": list(figures.not_yet_tagged_range),
        "still_on_scene": figures.still_on_scene,
        "still_on_scene_range": list(figures.still_on_scene_range),
        "still_on_scene_by_category": _by_category(figures.waiting, LIVING),
        "still_on_scene_by_sector": {
            name: _by_category(waiting, LIVING) for name, waiting in figures.shown.by_sector.items()
        },
        "accounted": figures.shown.accounted.total,
        "transported": figures.transported,
        "places": {place.value: count for place, count in figures.places.items()},
        "conflicts": sorted(
            {*flags, *(tag for patient in conflicted for tag in patient.tags or [patient.label])}
        ),
        "questions": [f"{question.subject}. {question.text}" for question in questions(fold)],
        "sectors": {sector.name: _sector(fold, sector) for sector in sectors(fold)},
        "treatment_areas": _areas(area for areas in sites.values() for area in areas),
        "treatment_sites": {site: _areas(areas) for site, areas in sites.items()},
        "medical_groups": {str(group.number): _group(group) for group in medical_groups(fold)},
        "site_plan": [_place(known) for known in every_place(fold)],
        "ready": [patient.label for patient in ready_queue(fold)],
        "morgue": {**custody.morgue_counts(fold), "unauthorised": sorted(flags)},
        **_staging(fold),
        "critical_actions": {
            item: done.time_ms if (done := ticked(fold, item)) else None
            for item in CRITICAL_ACTIONS
        },
        "activation": _activation(fold),
        "orders": _orders(fold),
        "polls": [
            {"poll": poll.number, "opened_ms": poll.opened_ms, "unanswered": list(poll.unanswered)}
            for poll in polls(fold)
        ],
        "positions": {position: list(holders(fold, position)) for position in WORKSHEET_POSITIONS},
        "trips": [_trip(trip) for trip in transport_log(fold)],
        "hospitals": {row.load.name: _hospital(row, form) for row in form.rows},
        "field_sites": {site.name: _field_site(fold, site) for site in field_sites(fold).values()},
        "closed_ms": next((closing.time_ms for closing in closings(fold)), None),
        "late_records": entries_in(late_events(fold)),
        "supplies": {
            stock.item: {
                "requested": stock.requested,
                "received": stock.received,
                "distributed": stock.distributed,
                "on_hand": stock.on_hand,
            }
            for stock in stocks(fold)
        },
        "unreadable_events": len(fold.about(UNREADABLE)),
    }


def _by_category(counts: Counts, some: tuple[Category, ...] = tuple(Category)) -> dict[str, int]:
    """A program written for the first release meets no new key that it does not need."""
    shown = (kind for kind in some if kind is not Category.NOT_BREATHING or counts[kind])
    return {category.value: counts[category] for category in shown}


def _incident(fold: Fold) -> dict[str, Any]:
    opened = opening(fold)
    if opened is None:
        return {"id": fold.log}
    return {
        "id": fold.log,
        "name": opened.fact.name,
        "drill": opened.fact.drill,
        "plan": opened.fact.plan.name,
        "sample_plan": opened.fact.plan.sample,
        "time_zone": opened.fact.plan.time_zone,
        "opened_ms": opened.time_ms,
    }


def _staging(fold: Fold) -> dict[str, Any]:
    units = sorted(vehicles(fold), key=lambda vehicle: natural_order(vehicle.name))
    asked, need = open_requests(fold), demand(fold)
    return {
        "ambulances": [vehicle.name for vehicle in units],
        "vehicles": {vehicle.name: vehicle.state.as_first_released.value for vehicle in units}
        | {request.name: VehicleState.REQUESTED.value for request in asked},
        "units": {vehicle.name: _unit(vehicle) for vehicle in units},
        "requests": dict(Counter(_type(request.kind) or "other" for request in asked)),
        "ambulances_here": need.ambulances,
        "ambulances_coming": need.ambulances_coming,
        "more_ambulances_needed": need.more_needed,
    }


def _unit(vehicle: Vehicle) -> dict[str, Any]:
    return {
        "type": _type(vehicle.likely_kind),
        "type_guessed": vehicle.guess is not None,
        "seats": vehicle.seats,
        "state": vehicle.state.label.lower().replace(" ", "_"),
        "staging_area": vehicle.area or None,
        "called_to": vehicle.called_to,
        "due_ms": vehicle.due_ms,
    }


def _type(kind: VehicleKind | None) -> str | None:
    return kind.name.lower() if kind else None


def _sector(fold: Fold, sector: Sector) -> dict[str, Any]:
    return {
        "head_count": _by_category(sector.head_count.counts) if sector.head_count else None,
        "tallies": _by_category(sector.tallies),
        "records": _by_category(sector.records),
        "reported": _by_category(sector.reported),
        "range": [sector.if_same.total, sector.if_different.total] if sector.in_question else None,
        "searched": searched(fold, sector.name) is not None,
    }


def _areas(areas: Iterable[TreatmentArea]) -> dict[str, dict[str, int | None]]:
    """Each figure adds across sites."""
    every, summed = list(areas), {}
    for area in TREATMENT_AREAS:
        own = [at_site for at_site in every if at_site.area is area]
        counted = [at_site.counted for at_site in own if at_site.counted is not None]
        summed[area.value] = {
            "records": sum(len(at_site.patients) for at_site in own),
            "head_count": sum(counted) if counted else None,
            "reported": sum(at_site.reported for at_site in own),
        }
    return summed


def _group(group: MedicalGroup) -> dict[str, Any]:
    return {
        "supervisor": group.supervisor or None,
        "sectors": list(group.sectors),
        "treatment_sites": list(group.sites),
        "still_on_scene": _by_category(group.still_on_scene, LIVING),
        "still_on_scene_range": list(group.total),
        "in_treatment": _by_category(group.in_treatment, TRANSPORTED),
    }


def _place(known: ScenePlace) -> dict[str, Any]:
    return {
        "kind": known.kind.value,
        "name": known.name,
        "where": known.where,
        "position": list(known.position) if known.position else None,
        "closed": known.is_closed,
    }


def _trip(trip: Trip) -> dict[str, Any]:
    return {
        "vehicle": trip.vehicle,
        "origin": trip.origin,
        "sector": trip.sector or None,
        "site": trip.site or None,
        "hospital": trip.hospital,
        "advised": trip.departure.fact.advised if trip.departure else None,
        "air": trip.air,
        "departed_ms": trip.time_ms if trip.departure else None,
        "arrived": bool(trip.progress.arrivals),
        "load": _by_category(trip.load),
        "load_total": trip.load.total,
        "tags": [rider.patient.label for rider in trip.riders],
    }


def _activation(fold: Fold) -> dict[str, Any]:
    declared, news = declaration(fold), announcement(fold)
    suggested = suggested_level(fold, totals(fold).to_transport)
    names = (load.name for load in hospital_loads(fold))
    return {
        "stage": declared.fact.stage if declared else None,
        "level": declared.fact.level or None if declared else None,
        "suggested_level": suggested.name if suggested else None,
        "acknowledged": [name for name in names if news and acknowledgement(fold, news.id, name)],
    }


def _orders(fold: Fold) -> list[dict[str, Any]]:
    latest = latest_records(fold) if public_orders(fold) else {}
    rolls = (roll_call(fold, order, latest) for order in public_orders(fold)[-_ORDERS_MAX:])
    return [
        {
            "order": roll.order.kind.value,
            "text": roll.order.words,
            "to": audience_name(fold, roll.order.audience),
            "stands": roll.order.stands,
            "acknowledged": sorted(called.name for called in roll.acknowledged),
            "waiting": sorted(called.name for called in roll.waiting),
            "not_reached": sorted(called.name for called in roll.unreached),
            "out": sorted(one.name for one in roll.called if one.progress is Progress.OUT),
        }
        for roll in rolls
    ]


def _hospital(row: FormRow, form: CapacityForm) -> dict[str, Any]:
    load = row.load
    return {
        "status": load.status.value,
        "comment": row.comment,
        "columns": {
            column.title: {
                "available": {category.value: cell.available for category, cell in cells.items()},
                "sent": {category.value: cell.sent for category, cell in cells.items()},
            }
            for column, cells in zip(form.columns, row.cells, strict=True)
        },
        "available": {category.value: room.available for category, room in load.room.items()},
        "takes_none": [
            category.value for category, room in load.room.items() if room.stated == "-"
        ],
        "sent": _by_category(load.sent, TRANSPORTED),
        "burden": _by_category(load.burden, TRANSPORTED),
        "remaining": {category.value: room.remaining for category, room in load.room.items()},
        "sent_total": load.sent.total,
        "burden_total": load.burden.total,
    }


def _field_site(fold: Fold, site: FieldSite) -> dict[str, Any]:
    load, figures = load_at(fold, site.name), census(fold, site.name)
    assert load
    return {
        "kind": site.kind.value,
        "where": site.where,
        "status": load.status.value,
        "remaining": {category.value: load.room[category].remaining for category in site.room},
        "inbound": figures.coming.total,
        "present": figures.staying.total,
        "sent_on": figures.transferred,
    }
