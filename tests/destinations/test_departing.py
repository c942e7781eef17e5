"""Sending off, assigning and diverting a load that may have changed since it was seen."""

import pytest

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.destinations.advice import advise, load_on
from shared_models.destinations.departing import depart_with
from shared_models.errors import FirstwaveError
from shared_models.transport.assignments import assign_before_leaving, assignment_of, divert
from shared_models.transport.commands import load_as
from shared_models.transport.vehicles import vehicle_named
from shared_models.triage.categories import Category, Counts
from shared_models.trips.trip import departed_trip, transport_log
from tests.support.scene import MEMORIAL, SUTTER


def test_a_departure_records_the_advice_and_is_refused_a_second_time(crew):
    crew.about("A1", lambda patient: load_as(crew.fold, patient, "Medic 1", Category.DELAYED))
    seen = load_on(vehicle_named(crew.fold, "Medic 1"), Counts())
    advised = advise(crew.fold, seen).first.name
    assert (seen.counts, departed_trip(crew.fold, "medic 1#1")) == (Counts(delayed=1), None)
    crew.do(depart_with(crew.fold, crew.author, "Medic 1", SUTTER.upper(), seen))
    trip = departed_trip(crew.fold, "medic 1#1")
    assert (trip.hospital, trip.departure.fact.advised) == (SUTTER, advised)
    with pytest.raises(FirstwaveError, match="has just left"):
        depart_with(crew.fold, crew.author, "Medic 1", SUTTER, seen)
    with pytest.raises(FirstwaveError, match="has just left"):
        assign_before_leaving(crew.fold, trip.id, "Medic 1", MEMORIAL, None)


def test_a_departure_needs_a_vehicle_or_a_count(crew):
    with pytest.raises(FirstwaveError, match="Name the vehicle"):
        depart_with(crew.fold, crew.author, "", SUTTER, load_on(None, Counts()))


def test_loading_never_changes_a_category(crew):
    crew.triage("A1", "minor")
    crew.about("A1", lambda patient: load_as(crew.fold, patient, "Medic 1", Category.DELAYED))
    assert crew.patient("A1").category is Category.MINOR


@pytest.mark.parametrize(("party", "is_assigned"), [(FACILITY, True), (SCENE, False)])
def test_only_the_facilitys_diversion_is_an_assignment(crew, party, is_assigned):
    crew.depart("Medic 1", SUTTER, minor=1)
    (seen,) = transport_log(crew.fold)
    crew.do(divert(crew.fold, seen, seen, MEMORIAL, None, party))
    assert bool(assignment_of(crew.fold, seen.id)) is is_assigned
    crew.vehicle_arrives("Medic 1", MEMORIAL)
    with pytest.raises(FirstwaveError, match=f"just arrived at {MEMORIAL}"):
        divert(crew.fold, seen, departed_trip(crew.fold, seen.id), SUTTER, None, party)
