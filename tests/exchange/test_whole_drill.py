from collections import Counter

import pytest

from paperwork.exchange.fhir import as_fhir
from paperwork.exchange.nemsis import as_nemsis
from shared_models.hospitals.loads import hospital_loads
from shared_models.overview.totals import totals
from shared_models.patients.patient import patients
from tests.exchange.reading import NEMSIS, Resources, assert_valid, reports_of, source_of, texts
from tests.support.drill import NAMES, Drill
from tests.support.reference import needs_reference
from tests.support.scene import Scene


@pytest.fixture(scope="module")
def chief():
    with Scene() as scene:
        yield Drill(scene, 60).play().chief


def test_the_reports_agree_with_the_hospital_form(chief):
    reports = reports_of(chief)
    assert len({report.get("UUID") for report in reports}) == totals(chief.fold).transported > 40
    sent = Counter({load.name: load.sent.total for load in hospital_loads(chief.fold)})
    assert Counter(texts(report, "eDisposition.01")[0] for report in reports) == sent


def test_the_bundle_agrees_with_the_worksheet(chief):
    found = Resources(chief, with_identities=True)
    categories = Counter(
        observation["valueCodeableConcept"]["text"] for observation in found.of("Observation")
    )
    assert categories == Counter(patient.category.word for patient in patients(chief.fold))
    assert len(found.of("Patient")) == 60
    assert len(found.of("Encounter")) == 60 + 2 * totals(chief.fold).transported


@pytest.mark.parametrize("write", [as_nemsis, as_fhir])
def test_names_are_there_only_when_asked_for(chief, write):
    plain, named = (
        write(source_of(chief, with_identities=named)).decode() for named in (False, True)
    )
    assert [(name in plain, name in named) for name in NAMES[:5]] == [(False, True)] * 5


@needs_reference
@pytest.mark.parametrize("with_identities", [False, True])
def test_the_reports_are_valid(chief, with_identities):
    assert_valid(as_nemsis(source_of(chief, with_identities=with_identities)), NEMSIS)
