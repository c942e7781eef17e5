"""Patients and their encounters as a FHIR R4 bundle. Each element used is the same in R4B."""

import json
from collections.abc import Iterator, Mapping, Sequence

from paperwork.exchange.identities import details, sex_of
from paperwork.exchange.journeys import Ride, journeys
from paperwork.exchange.values import allowed, moment, stable_id
from paperwork.reports.model import Source
from shared_models.details import slots
from shared_models.hospitals.door import Disposition
from shared_models.hospitals.field_sites import field_site_named
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.location import Position, position_of, scene_position
from shared_models.incident.opening import is_drill
from shared_models.patients.patient import Conflict, Patient
from shared_models.plans.plan import Hospital
from shared_models.text import name_key

Json = Mapping[str, object]

CATEGORY_SYSTEM = f"urn:uuid:{stable_id('triage category')}"

_HL7 = "http://terminology.hl7.org/CodeSystem/"
_TEST_DATA = {"system": f"{_HL7}v3-ActReason", "code": "HTEST", "display": "test health data"}
_CLASSES = {"FLD": "field", "EMER": "emergency", "IMP": "inpatient encounter"}


def as_fhir(source: Source) -> bytes:
    fold, everyone = source.fold, list(journeys(source.fold))
    meta = {"security": [_TEST_DATA]} if is_drill(fold) else None
    scene = {"name": source.name, "position": _position(scene_position(fold))}
    resources = [_resource("Location", _id(source, "scene"), scene)]
    known = {name_key(load.name): load.hospital for load in hospital_loads(fold)}
    ridden = [ride for _, rides in everyone for ride in rides]
    names = (name for ride in ridden for name in (ride.origin, ride.leg.hospital))
    for key, name in {name_key(name): name for name in names if name}.items():
        if site := field_site_named(fold, name):
            described = {"name": allowed(site.name) or "Unnamed", "description": site.kind.label}
            resources.append(_resource("Location", _id(source, "Location", key), described))
        else:
            resources += _hospital(source, known.get(key) or Hospital(name=name))
    for patient, rides in everyone:
        resources += _about(source, patient, rides)
    bundle = {
        **_resource("Bundle", _id(source, "bundle"), {"meta": meta}),
        "type": "collection",
        "timestamp": moment(source.now_ms, source.local_time),
        # Each is labelled too, since a receiver keeps the resources and drops the bundle.
        "entry": [
            {"fullUrl": f"urn:uuid:{resource['id']}", "resource": {**resource, "meta": meta}}
            for resource in resources
        ],
    }
    return json.dumps(_pruned(bundle), ensure_ascii=False, separators=(",", ":")).encode()


def _pruned(value: object) -> object:
    """FHIR allows no null, and no empty string, list or object."""
    if isinstance(value, str):
        return allowed(value) or None
    if isinstance(value, list):
        return [kept for inner in value if (kept := _pruned(inner)) is not None] or None
    if isinstance(value, dict):
        kept_items = ((key, _pruned(inner)) for key, inner in value.items())
        return {key: kept for key, kept in kept_items if kept is not None} or None
    return value


def _id(source: Source, *parts: object) -> str:
    return stable_id(source.fold.log, *parts)


def _to(source: Source, *parts: object) -> Json:
    return {"reference": f"urn:uuid:{_id(source, *parts)}"}


def _to_hospital(source: Source, kind: str, name: str | None) -> Json | None:
    return _to(source, kind, name_key(name)) if name else None


def _resource(kind: str, uuid: str, contents: Json) -> Json:
    return {"resourceType": kind, "id": uuid, **contents}


def _position(at: Position | None) -> Json | None:
    return at._asdict() if at else None


def _hospital(source: Source, hospital: Hospital) -> Iterator[Json]:
    key, name = name_key(hospital.name), allowed(hospital.name) or "Unnamed"
    phone = {"system": "phone", "value": hospital.phone} if allowed(hospital.phone) else None
    organization = {"name": name, "telecom": [phone]}
    yield _resource("Organization", _id(source, "Organization", key), organization)
    location = {
        "name": name,
        "position": _position(position_of(hospital)),
        "managingOrganization": _to(source, "Organization", key),
    }
    yield _resource("Location", _id(source, "Location", key), location)


def _about(source: Source, patient: Patient, rides: Sequence[Ride]) -> Iterator[Json]:
    yield _patient(source, patient)
    if patient.category:
        yield _triage(source, patient)
    if not patient.walk_in:
        yield _at_scene(source, patient, rides)
    for ride, onward in zip(rides, [*rides[1:], None], strict=False):
        # Of a patient who simply turned up, no transport is known.
        if ride.trip:
            yield _transport(source, ride)
        if ride.leg.arrived:
            yield _stay(source, ride, onward)


def _patient(source: Source, patient: Patient) -> Json:
    # A tag is unique only within its incident, so each incident is a system of its own.
    tags = f"urn:uuid:{_id(source, 'tags')}"
    identifiers = [
        {"system": "urn:ietf:rfc:3986", "value": f"urn:uuid:{_id(source, patient.id)}"},
        *({"type": {"text": "Triage tag"}, "system": tags, "value": tag} for tag in patient.tags),
        *(
            {"type": {"text": slots.HOSPITAL_NUMBER.label}, "value": detail["number"]}
            for detail in details(source, patient, slots.HOSPITAL_NUMBER)
            if allowed(detail.get("number", ""))
        ),
    ]
    names = [
        {"use": None if detail.get("confirmed") == "yes" else "temp", "text": detail["name"]}
        for detail in details(source, patient, slots.NAME)
        if allowed(detail.get("name", ""))
    ]
    contents = {
        "identifier": identifiers,
        "name": names,
        "gender": sex_of(source, patient),
        "deceasedBoolean": patient.dead or None,
    }
    return _resource("Patient", _id(source, patient.id), contents)


def _triage(source: Source, patient: Patient) -> Json:
    given = [triage.fact.category for triage in patient.triages if triage.fact.category]
    coding = {"system": CATEGORY_SYSTEM, "code": given[0].value, "display": given[0].word}
    differing = f"Accounts differ: {', '.join(dict.fromkeys(category.word for category in given))}."
    contents = {
        "status": "preliminary" if Conflict.CATEGORY in patient.conflicts else "final",
        "code": {"text": "Mass-casualty triage category"},
        "subject": _to(source, patient.id),
        "effectiveDateTime": moment(patient.triages[0].time_ms, source.local_time),
        "valueCodeableConcept": {"coding": [coding], "text": given[0].word},
        "note": [{"text": differing if Conflict.CATEGORY in patient.conflicts else ""}],
    }
    return _resource("Observation", _id(source, patient.id, "triage"), contents)


def _encounter(source: Source, patient: Patient, key: str, code: str, contents: Json) -> Json:
    common = {
        "class": {"system": f"{_HL7}v3-ActCode", "code": code, "display": _CLASSES[code]},
        "subject": _to(source, patient.id),
    }
    return _resource("Encounter", _id(source, patient.id, key), {**common, **contents})


def _period(source: Source, start_ms: int | None, end_ms: int | None) -> Json:
    """Two devices' clocks can put the end first, which FHIR forbids."""
    times = {"start": start_ms, "end": None if (end_ms or 0) < (start_ms or 0) else end_ms}
    return {key: moment(time, source.local_time) for key, time in times.items() if time is not None}


def _ended_ms(patient: Patient) -> int | None:
    return patient.whereabouts.since_ms if patient.has_ended else None


def _at_scene(source: Source, patient: Patient, rides: Sequence[Ride]) -> Json:
    end_ms = rides[0].left_ms if rides else _ended_ms(patient)
    contents = {
        "status": "finished" if rides or patient.dead or patient.has_ended else "in-progress",
        "type": [{"text": "At the scene"}],
        "period": _period(source, patient.first_seen_ms, end_ms),
        "location": [{"location": _to(source, "scene")}],
    }
    return _encounter(source, patient, "scene", "FLD", contents)


def _transport(source: Source, ride: Ride) -> Json:
    origin = _to_hospital(source, "Location", ride.origin)
    under_way = "unknown" if ride.later or ride.patient.has_ended else "in-progress"
    contents = {
        "status": "finished" if ride.leg.arrived else under_way,
        "type": [{"text": "Transfer" if ride.is_transfer else "Transport"}],
        "period": _period(source, ride.left_ms, ride.arrived_ms),
        "hospitalization": {
            "origin": origin if ride.is_transfer else _to(source, "scene"),
            "destination": _to_hospital(source, "Location", ride.leg.hospital),
        },
        "location": [{"location": {"display": ride.vehicle}}],
    }
    return _encounter(source, ride.patient, f"transport {ride.leg.number}", "FLD", contents)


def _stay(source: Source, ride: Ride, onward: Ride | None) -> Json:
    patient, disposition = ride.patient, ride.disposition
    outcome = None
    if disposition is Disposition.DIED:
        outcome = _outcome("exp", disposition.label)
    elif disposition is Disposition.DISCHARGED:
        # Where to is not recorded, and each of FHIR's codes would say.
        outcome = {"text": disposition.label}
    elif onward:
        outcome = _outcome("other-hcf", "Transferred")
    contents = {
        "status": "finished" if outcome or patient.has_ended else "in-progress",
        "type": [{"text": "At a hospital"}],
        "period": _period(
            source, ride.arrived_ms, onward.left_ms if onward else _ended_ms(patient)
        ),
        "hospitalization": {"dischargeDisposition": outcome},
        "location": [{"location": _to_hospital(source, "Location", ride.leg.hospital)}],
        "serviceProvider": _to_hospital(source, "Organization", ride.leg.hospital),
    }
    if site := field_site_named(source.fold, ride.leg.hospital):
        contents |= {"type": [{"text": f"At a {site.kind.label.lower()}"}], "serviceProvider": None}
    code = "FLD" if site else "IMP" if ride.is_admitted else "EMER"
    return _encounter(source, patient, f"stay {ride.leg.number}", code, contents)


def _outcome(code: str, text: str) -> Json:
    return {"coding": [{"system": f"{_HL7}discharge-disposition", "code": code}], "text": text}
