"""The places and their counts, as GeoJSON and as Cursor-on-Target. No patient is in either."""

import json
from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree as ET

from paperwork.exchange.values import allowed, stable_id
from paperwork.reports.model import Source
from shared_models.incident.opening import is_drill
from shared_models.maps.region import hospital_spots
from shared_models.maps.scene import place_spots
from shared_models.maps.spots import Mark, Spot
from shared_models.organisation.places import PlaceKind
from shared_models.overview.totals import totals
from shared_models.triage.categories import Category, Counts

_STALE = timedelta(hours=2)
_UNKNOWN = "9999999.0"
_MAGENTA, _BLUE = "-65281", "-16776961"
_COUNTED: dict[str, str] = {
    Mark.SCENE: "Still on scene",
    Mark.HOSPITAL: "There or on the way",
    PlaceKind.SECTOR: "Found here and still on scene",
    PlaceKind.TREATMENT_SITE: "In treatment",
}


def as_geojson(source: Source) -> bytes:
    def feature(spot: Spot, counts: Counts | None) -> dict[str, object]:
        properties: dict[str, object] = {"name": _label(source, spot), "kind": str(spot.kind)}
        if counts is not None:
            properties |= {"counted": _COUNTED[spot.kind], "total": counts.total}
            properties |= {kind.value: counts[kind] for kind in Category}
            properties["not_triaged"] = counts.unknown
        return {
            "type": "Feature",
            "id": stable_id(source.fold.log, spot.key),
            "geometry": {
                "type": "Point",
                "coordinates": [round(at, 6) for at in spot.position[::-1]],
            },
            "properties": properties | {"drill": is_drill(source.fold), "time": _utc(_now(source))},
        }

    features = [feature(*pair) for pair in _counted(source)]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, indent=1).encode()


def as_cursor_on_target(source: Source) -> dict[str, bytes]:
    """The files of a data package: a marker for each place, and the manifest that lists them."""
    files = {}
    manifest = ET.Element("MissionPackageManifest", version="2")
    settings, contents = (ET.SubElement(manifest, part) for part in ("Configuration", "Contents"))
    ET.SubElement(settings, "Parameter", name="uid", value=stable_id(source.fold.log, "map"))
    ET.SubElement(settings, "Parameter", name="name", value=allowed(source.name))
    for spot, counts in _counted(source):
        uid = stable_id(source.fold.log, spot.key)
        files[f"{uid}/{uid}.cot"] = _written(_event(source, uid, spot, counts))
        entry = ET.SubElement(contents, "Content", ignore="false", zipEntry=f"{uid}/{uid}.cot")
        ET.SubElement(entry, "Parameter", name="uid", value=uid)
    return files | {"MANIFEST/manifest.xml": _written(manifest)}


def _counted(source: Source) -> list[tuple[Spot, Counts | None]]:
    spots = (*place_spots(source.fold), *hospital_spots(source.fold))
    waiting = totals(source.fold).waiting
    return [(spot, waiting if spot.kind == Mark.SCENE else spot.counts) for spot in spots]


def _event(source: Source, uid: str, spot: Spot, counts: Counts | None) -> ET.Element:
    now = _now(source)
    times = {"time": _utc(now), "start": _utc(now), "stale": _utc(now + _STALE)}
    kind = {"type": "b-m-p-s-m", "how": "h-e", "opex": "e" if is_drill(source.fold) else "o"}
    event = ET.Element("event", {"version": "2.0", "uid": uid, **kind, **times})
    latitude, longitude = (f"{degrees:.6f}" for degrees in spot.position)
    ET.SubElement(
        event, "point", lat=latitude, lon=longitude, hae=_UNKNOWN, ce=_UNKNOWN, le=_UNKNOWN
    )
    detail = ET.SubElement(event, "detail")
    ET.SubElement(detail, "contact", callsign=allowed(_label(source, spot)))
    remarks = "" if counts is None else f"{_COUNTED[spot.kind]}: {counts.in_words()}"
    ET.SubElement(detail, "remarks").text = remarks
    ET.SubElement(detail, "color", argb=_MAGENTA if spot.is_alarming else _BLUE)
    ET.SubElement(detail, "archive")
    return event


def _label(source: Source, spot: Spot) -> str:
    return f"DRILL {spot.title}" if is_drill(source.fold) else spot.title


def _now(source: Source) -> datetime:
    return datetime.fromtimestamp(source.now_ms // 1000, UTC)


def _utc(moment: datetime) -> str:
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


def _written(root: ET.Element) -> bytes:
    written: bytes = ET.tostring(root, "utf-8", xml_declaration=True)
    return written
