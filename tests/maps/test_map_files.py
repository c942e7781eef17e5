import io
import zipfile

import pypdfium2
import pytest
from geojson_pydantic import FeatureCollection
from lxml import etree

from shared_models.details import slots
from shared_models.incident.location import Position, locate_scene
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import add_place
from sync_server.storage.store import open_store
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, Scene

HAZARD = 'Gas <"&> leak'


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("map")
    with Scene(open_store(folder / "data")) as scene:
        chief = scene.command
        chief.do(locate_scene(chief.fold, Position(38.41, -122.71)))
        for kind, name, east in (
            (PlaceKind.HAZARD, HAZARD, 0.001),
            (PlaceKind.SECTOR, "Bus", 0.002),
        ):
            chief.do(
                add_place(chief.fold, kind, name, "By Ann Lee", Position(38.41, east - 122.71))
            )
        chief.count("Bus", immediate=3, minor=4)
        chief.triage("T77", "delayed", "Sector 1")
        chief.note("T77", slots.NAME, name="Jo Rivera", source="patient")
        chief.note("T77", slots.POSITION, position="38.41234, -122.71234")
        chief.depart("Medic 1", MEMORIAL, immediate=1)
        chief.sync()
    options = ("--with-identities", "--with-typed-text")
    assert command("export", "--data", folder / "data", "--out", folder, *options).exit_code == 0
    return folder


def test_the_geojson_has_longitude_first_and_each_places_counts(exported):
    features = FeatureCollection.model_validate_json((exported / "map.geojson").read_bytes())
    named = {one.properties["name"].removeprefix("DRILL "): one for one in features.features}
    assert tuple(named[f"Hazard: {HAZARD}"].geometry.coordinates) == (-122.709, 38.41)
    assert (named["The scene"].properties["total"], named["Bus"].properties["minor"]) == (7, 4)
    assert named[MEMORIAL].properties["immediate"] == 1
    assert len({one.id for one in features.features}) == len(named) == 3 + 18


def test_the_data_package_lists_a_marker_for_each_and_marks_a_drill(exported):
    with zipfile.ZipFile(exported / "map-cot.zip") as package:
        listed = etree.fromstring(package.read("MANIFEST/manifest.xml")).xpath("//@zipEntry")
        events = [etree.fromstring(package.read(name)) for name in listed]
    named = {event.find("detail/contact").get("callsign"): event for event in events}
    hazard = named[f"DRILL Hazard: {HAZARD}"]
    assert [hazard.get(key) for key in ("version", "type", "opex")] == ["2.0", "b-m-p-s-m", "e"]
    assert hazard.get("time") < hazard.get("stale")
    assert [hazard.find("point").get(key) for key in ("lat", "lon")] == ["38.410000", "-122.709000"]
    remarks = named["DRILL The scene"].findtext("detail/remarks")
    assert remarks == "Still on scene: 2 Immediate, 1 Delayed, 4 Minor"
    assert len({event.get("uid") for event in events}) == 3 + 18


def test_neither_has_a_patient_or_a_places_words_and_the_report_has_the_sketch(exported):
    with zipfile.ZipFile(io.BytesIO((exported / "map-cot.zip").read_bytes())) as package:
        whole = b"".join(map(package.read, package.namelist()))
    whole += (exported / "map.geojson").read_bytes()
    assert not [word for word in (b"Rivera", b"T77", b"41234", b"Ann Lee") if word in whole]
    report = pypdfium2.PdfDocument(exported / "after-action-report.pdf")
    words = " ".join(page.get_textpage().get_text_range() for page in report)
    assert all(said in words for said in ("as last put on the map", f"Hazard: {HAZARD}", " ft"))
