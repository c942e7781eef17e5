"""Transported patients as NEMSIS 3.5: a report for each leg of each one's journey."""

from collections.abc import Sequence

from paperwork.exchange.identities import details, sex_of
from paperwork.exchange.journeys import Ride, journeys
from paperwork.exchange.markup import Xml, branch, document, leaf
from paperwork.exchange.nemsis_care import care, date_time
from paperwork.exchange.nemsis_outline import Values, report
from paperwork.exchange.values import DRILL, allowed, stable_id
from paperwork.reports.model import Source
from shared_models.details import slots
from shared_models.hospitals.field_sites import field_site_named
from shared_models.incident.activation import Stage, stage_of
from shared_models.incident.location import scene_position
from shared_models.incident.opening import is_drill, opening, plan_of
from shared_models.overview.totals import totals
from shared_models.patients.patient import meant_triages
from shared_models.patients.traits import TRAIT_VALUES, Trait, trait_of, trait_values
from shared_models.plans.plan import NO_PLAN
from shared_models.transport.listings import VehicleKind
from shared_models.treatment.tourniquets import tourniquets
from shared_models.triage.categories import Category, category_word

SOFTWARE_VERSION = "0.1.0"
"""The server's number is out of the app's reach. A test keeps the two equal."""

_NAMESPACES = 'xmlns="http://www.nemsis.org" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_UNKNOWN = "Not Recorded"
"""For mandatory text that takes no NV."""
_NO_STATE = "00"
_NO, _YES = "9923001", "9923003"
_NARRATIVE_LENGTH_MAX = 10_000

_TRIAGE: dict[Category | None, str] = {
    Category.IMMEDIATE: "2708001",
    Category.DELAYED: "2708003",
    Category.MINOR: "2708005",
    Category.EXPECTANT: "2708007",
    Category.DECEASED: "2708009",
}
_CAPABILITY: dict[VehicleKind | None, str] = {
    VehicleKind.AIR: "2207011",
    VehicleKind.ALS: "2207015",
    VehicleKind.BLS: "2207017",
}
_NO_EQUIPMENT = "2207027"
"""The one capability that claims nothing of a vehicle."""
_METHOD: dict[VehicleKind | None, str] = {
    VehicleKind.AIR: "4216003",
    VehicleKind.ALS: "4216005",
    VehicleKind.BLS: "4216005",
    VehicleKind.BUS: "4216013",
    VehicleKind.POLICE: "4216011",
    VehicleKind.OTHER: "4216011",
}

_TRANSFERS = {
    (False, False): "2205005",
    (False, True): "2205015",
    (True, True): "2205017",
    (True, False): "2205019",
}
"""By whether it is from, and to, a facility that is no hospital."""
_SEX = {"female": "9919001", "male": "9919003"}
_DISASTER_TAG = "4303001"
_BY_THIS_UNIT = "4230001"
_EMERGENCY_DEPARTMENT, _OTHER_DESTINATION = "4221003", "4221013"

_DRILL, _NAME, _STAND_IN = "firstwave.drill", "firstwave.name", "firstwave.standIn"
_CUSTOM = {
    _DRILL: ("Drill", "True where the report is of an exercise.", "9902011", _NO),
    _NAME: ("Patient's name", "The whole name, as it was recorded.", "9902009", _YES),
    _STAND_IN: (
        "Stand-in",
        "An element that the schema demands and that nobody recorded. Its value is no observation.",
        "9902009",
        _YES,
    ),
}
"""Each one's title, definition, type, and whether it repeats."""


def as_nemsis(source: Source) -> bytes | None:
    """None where nobody has been transported, since the schema demands a report."""
    reports = []
    for _, whole in journeys(source.fold):
        rides = [ride for ride in whole if not ride.is_walk_in]
        reports += [_report(source, ride, rides) for ride in rides]
    if not reports:
        return None
    plan = plan_of(source.fold) or NO_PLAN
    agency = branch(
        "DemographicGroup",
        leaf("dAgency.01", plan.agency_state_id or _UNKNOWN),
        leaf("dAgency.02", plan.agency_number or _UNKNOWN),
        leaf("dAgency.04", plan.agency_state or _NO_STATE),
    )
    header = branch("Header", agency, _custom_elements(), *reports)
    return document(branch("EMSDataSet", header, attributes=_NAMESPACES))


def _custom_elements() -> Xml:
    groups = []
    for key, terms in _CUSTOM.items():
        numbered = enumerate((*terms, "9903007"), 1)
        leaves = (leaf(f"eCustomConfiguration.0{at}", term) for at, term in numbered)
        attributes = f'CustomElementID="{key}"'
        groups.append(branch("eCustomConfiguration.CustomGroup", *leaves, attributes=attributes))
    return branch("eCustomConfiguration", *groups)


def _report(source: Source, ride: Ride, rides: Sequence[Ride]) -> Xml:
    fold, patient = source.fold, ride.patient
    uuid = stable_id(fold.log, patient.id, "report", ride.leg.number)
    mark = "DRILL-" if is_drill(fold) else ""
    stand_ins = _stand_ins(source, ride)
    values = {
        "eRecord.01": mark + uuid,
        "eRecord.02": "Firstwave",
        "eRecord.03": "Firstwave",
        "eRecord.04": SOFTWARE_VERSION,
        "eResponse.01": (plan_of(fold) or NO_PLAN).agency_number or _UNKNOWN,
        "eResponse.03": mark + fold.log,
        "ePatient.01": stable_id(fold.log, patient.id),
        "ePatient.25": _SEX.get(sex_of(source, patient)),
        "eSituation.02": "9922005" if trait_values(patient, Trait.CAUSE) == ["trauma"] else None,
        "eNarrative.01": _narrative(source, ride, sorted(stand_ins)),
        "eOutcome.01": "09" if ride.is_admitted else None,
        **_scene(source, ride),
        **_transport(source, ride),
        **stand_ins,
    }
    names = (allowed(detail.get("name", "")) for detail in details(source, patient, slots.NAME))
    custom = [
        (_DRILL, "true" if is_drill(fold) else "false"),
        *((_NAME, name[:_NARRATIVE_LENGTH_MAX]) for name in names if name),
        *((_STAND_IN, stand_in) for stand_in in sorted(stand_ins)),
    ]
    tags = filter(None, (_fitted(tag, 2, 100) for tag in patient.tags))
    repeats: dict[str, Sequence[Values]] = {
        # A name is one string, and which part of it is the family's cannot be known.
        "ePatient.PatientNameGroup": [{}] if source.with_identities else [],
        "eOutcome.ExternalDataGroup": [
            {"eOutcome.03": _DISASTER_TAG, "eOutcome.04": tag} for tag in tags
        ],
        "eCustomResults.ResultsGroup": [
            {"eCustomResults.01": said, "eCustomResults.02": key} for key, said in custom
        ],
        **care(source, ride, rides),
    }
    return report(uuid, values, repeats)


def _stand_ins(source: Source, ride: Ride) -> Values:
    """The mandatory elements that take no NV and are not in the record. The report lists them."""
    opened_ms = opened.time_ms if (opened := opening(source.fold)) else None
    own = [*(load.time_ms for load in ride.leg.loads), ride.left_ms, ride.arrived_ms]
    before = [] if ride.is_transfer else [ride.patient.first_seen_ms, opened_ms]
    known = sorted(at for at in (*before, *own) if at is not None and date_time(source, at))
    known = known or [source.now_ms]
    values = {
        "eResponse.23": "2223001",
        "eDispatch.01": "2301071" if ride.is_transfer else "2301051",
        "eTimes.03": date_time(source, known[0]),
        "eTimes.13": date_time(source, known[-1]),
    }
    if not ride.is_transfer:
        values["eResponse.05"] = "2205001"
    if ride.kind not in _CAPABILITY:
        values["eResponse.07"] = _NO_EQUIPMENT
    if ride.trip is None:
        values["eDisposition.27"] = "4227001"
    return values


def _scene(source: Source, ride: Ride) -> Values:
    fold = source.fold
    values = {
        "eScene.07": None if stage_of(fold) in (Stage.ALERT, Stage.CANCELLED) else _YES,
        "eScene.08": _TRIAGE.get(_first_category(ride)),
    }
    if ride.is_transfer:
        return values | {"eScene.13": _fitted(ride.origin, 2, 100)}
    at = scene_position(fold)
    return values | {
        "eScene.06": "2707001" if totals(fold).total > 1 else None,
        "eScene.11": f"{at.latitude:.6f},{at.longitude:.6f}" if at else None,
    }


def _transport(source: Source, ride: Ride) -> Values:
    aboard = ride.trip.load.total if ride.trip else 0
    return {
        "eResponse.05": _transfer_kind(source, ride) if ride.is_transfer else None,
        "eResponse.07": _CAPABILITY.get(ride.kind),
        # The record has the name used on the radio, and not the vehicle's permit number.
        "eResponse.13": _UNKNOWN,
        "eResponse.14": _fitted(ride.vehicle, 1, 50) or _UNKNOWN,
        "eTimes.09": date_time(source, ride.left_ms),
        "eTimes.11": date_time(source, ride.arrived_ms),
        "eDisposition.01": _fitted(ride.leg.hospital, 2, 100),
        "eDisposition.11": aboard if 1 <= aboard <= 100 else None,
        "eDisposition.16": _METHOD.get(ride.kind),
        "eDisposition.21": _destination_type(source, ride),
        "eDisposition.27": "4227001",
        "eDisposition.30": _BY_THIS_UNIT if ride.trip else None,
    }


def _destination_type(source: Source, ride: Ride) -> str | None:
    """A transfer may have gone to a ward."""
    if field_site_named(source.fold, ride.leg.hospital):
        return _OTHER_DESTINATION
    return _EMERGENCY_DEPARTMENT if ride.leg.hospital and not ride.is_transfer else None


def _transfer_kind(source: Source, ride: Ride) -> str:
    ends = (ride.origin, ride.leg.hospital)
    is_from_site, is_to_site = (field_site_named(source.fold, end) is not None for end in ends)
    return _TRANSFERS[is_from_site, is_to_site]


def _first_category(ride: Ride) -> Category | None:
    """NEMSIS asks for the initial triage. A death at the hospital is not that."""
    loaded = ride.leg.load.category if ride.leg.load else None
    meant = meant_triages(ride.patient.events)
    for triage in sorted(meant, key=lambda event: (event.time_ms, event.number)):
        if triage.fact.category is not Category.DECEASED:
            return triage.fact.category
        if loaded is Category.DECEASED:
            break
    return loaded


def _narrative(source: Source, ride: Ride, stand_ins: Sequence[str]) -> str:
    """What has no element, or does not fit its own. Notes come last, as the end may be cut."""
    patient, load = ride.patient, ride.leg.load
    traits = (TRAIT_VALUES[trait][value] for trait in Trait if (value := trait_of(patient, trait)))
    site = field_site_named(source.fold, ride.leg.hospital)
    said = {
        "Not recorded, and filled only because the schema demands it": ", ".join(stand_ins),
        "Incident": source.name,
        "Tag": ", ".join(patient.tags),
        "Category on loading": category_word(load.category) if load else "",
        "Category now": category_word(patient.category),
        "Known to be": ", ".join(traits),
        "Tourniquet": ", ".join(limb.label for limb in tourniquets(patient)),
        "Vehicle": ride.vehicle,
        "Destination": ride.leg.hospital,
        "Kind of destination": site.kind.label if site else "",
        "At the destination" if site else "At the hospital": ride.disposition.label
        if ride.disposition
        else "",
        "Name": source.said(patient, slots.NAME),
        "Injuries and care": source.said(patient, slots.INJURIES, slots.TREATMENT, slots.NOTE),
    }
    lines = [DRILL] if is_drill(source.fold) else []
    lines += [f"{key}: {value}" for key, value in said.items() if value]
    return _fitted("\n".join(lines), 1, _NARRATIVE_LENGTH_MAX) or ""


def _fitted(text: str | None, least: int, most: int) -> str | None:
    """Too long is visibly cut. Too short is left out, since padding would make it another."""
    text = allowed(text or "")
    if len(text) > most:
        return text[: most - 1] + "\N{HORIZONTAL ELLIPSIS}"
    return text if len(text) >= least else None
