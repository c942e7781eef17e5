from shared_models.organisation.places import FIRST_SITE
from shared_models.patients.facts import Area
from shared_models.patients.patient import awaiting_among
from shared_models.treatment.areas import (
    TREATMENT_AREAS,
    count_area,
    move_to_own_area,
    receive,
    receiving_area,
    still_to_bring,
)
from tests.support.scene import some


def test_a_patient_first_seen_in_an_area_takes_its_category(crew):
    crew.about("NEW", lambda patient: receive(patient, Area.DELAYED))
    assert some(crew.sheet["tracked"]) == {"delayed": 1}


def to_bring(crew):
    lists = (still_to_bring(crew.fold, area, FIRST_SITE) for area in TREATMENT_AREAS)
    return [patient.label for some in lists for patient in some]


def test_a_known_patient_keeps_their_category_and_leaves_the_list_to_be_brought(crew):
    for tag, category in (("A1", "minor"), ("A2", "immediate"), ("A3", "deceased")):
        crew.triage(tag, category)
    assert to_bring(crew) == ["A2", "A1"]
    crew.about("A2", lambda patient: receive(patient, Area.DELAYED))
    assert to_bring(crew) == ["A1"]
    assert crew.patient("A2").category == "immediate"


def test_an_areas_head_count_stands_beside_its_records_and_is_not_added(crew):
    crew.about("A1", lambda patient: receive(patient, Area.MINOR))
    crew.do(count_area(crew.fold, Area.MINOR, FIRST_SITE, 6))
    assert crew.sheet["treatment_areas"]["minor"] == {"records": 1, "head_count": 6, "reported": 6}


def test_a_scan_receives_only_someone_who_waits_elsewhere_on_scene(crew):
    def into(area):
        return receiving_area(crew.fold, crew.patient("A1"), area, FIRST_SITE)

    assert (into(Area.MINOR), into(None)) == (Area.MINOR, None)
    crew.triage("A1", "delayed")
    assert (into(Area.MINOR), into(None)) == (Area.MINOR, Area.DELAYED)
    assert [len(still_to_bring(crew.fold, area, FIRST_SITE)) for area in TREATMENT_AREAS] == [
        0,
        1,
        0,
    ]
    crew.about("A1", move_to_own_area)
    assert (into(Area.DELAYED), into(None)) == (None, None)
    crew.load("A1", "Medic 1")
    assert into(Area.MINOR) is None


def test_someone_who_is_loaded_meanwhile_is_no_longer_among_the_chosen(crew):
    for tag in ("A1", "A2", "A3"):
        crew.triage(tag, "minor")
    chosen = [crew.patient(tag).id for tag in ("A1", "A2")]
    crew.load("A1", "Medic 1")
    assert awaiting_among(crew.fold, chosen) == [crew.patient("A2")]
