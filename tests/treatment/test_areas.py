from shared_models.counting.head_counts import Scope, count_heads
from shared_models.patients.facts import Area
from shared_models.treatment.areas import awaiting_treatment, receive
from shared_models.triage.categories import Counts
from tests.support.scene import some


def test_a_patient_first_seen_in_an_area_takes_its_category(crew):
    crew.about("NEW", lambda patient: receive(patient, Area.DELAYED))
    assert some(crew.sheet["tracked"]) == {"delayed": 1}


def test_a_known_patient_keeps_their_category_and_leaves_the_list_to_be_brought(crew):
    for tag, category in (("A1", "minor"), ("A2", "immediate"), ("A3", "deceased")):
        crew.triage(tag, category)
    assert [patient.label for patient in awaiting_treatment(crew.fold)] == ["A2", "A1"]
    crew.about("A2", lambda patient: receive(patient, Area.DELAYED))
    assert [patient.label for patient in awaiting_treatment(crew.fold)] == ["A1"]
    assert crew.patient("A2").category == "immediate"


def test_an_areas_head_count_stands_beside_its_records_and_is_not_added(crew):
    crew.about("A1", lambda patient: receive(patient, Area.MINOR))
    crew.do(count_heads(crew.fold, Scope.AREA, "minor", Counts(minor=6)))
    assert crew.sheet["treatment_areas"]["minor"] == {"records": 1, "head_count": 6, "reported": 6}
