"""What is recorded while two people share a tag is with the right one after the split."""

from dataclasses import replace

import pytest

from shared_models.counting.commands import triage
from shared_models.details import slots
from shared_models.details.notes import latest_notes
from shared_models.morgue import commands as morgue
from shared_models.morgue import custody
from shared_models.patients.commands import set_category
from shared_models.patients.facts import Area
from shared_models.patients.patient import patients
from shared_models.patients.wording import where_is
from shared_models.treatment.dispatch import is_ready, mark_ready
from shared_models.treatment.tourniquets import Limb, set_tourniquet, tourniquets
from shared_models.triage.categories import Category
from sync_server.system import new_id
from tests.support.scene import in_step


@pytest.fixture(params=["0f", "f0"])
def share(scene, crew, request):
    """Two phones each tag a 017. Either record may have the lesser id."""

    def tag(*categories):
        phones = [scene.join("North"), scene.join("South")]
        sectors = ("North", "South")
        for phone, sector, category, digit in zip(
            phones, sectors, categories, request.param, strict=True
        ):
            author = replace(phone.author, new_id=lambda digit=digit: digit + new_id()[1:])
            phone.do(triage(phone.fold, author, "017", Category(category), sector))
        in_step(*phones, crew)
        return phones

    return tag


def parted(crew, *others):
    in_step(*others, crew)
    crew.settle("Different patients")
    return sorted(patients(crew.fold), key=lambda patient: patient.sectors)


@pytest.mark.parametrize(("source", "owners"), [("document", [0, 1]), ("patient", [1, 0])])
def test_a_name_goes_with_the_dead_unless_the_patient_said_it(share, crew, source, owners):
    share("immediate", "deceased")
    crew.note("017", slots.NAME, name="Ysolde Pemberwick", source=source)
    assert [len(latest_notes(patient, slots.NAME)) for patient in parted(crew)] == owners


def test_a_name_goes_with_the_one_whom_its_author_found(share, crew):
    north, _ = share("immediate", "deceased")
    north.note("017", slots.NAME, name="Ysolde Pemberwick", source="document")
    assert [len(latest_notes(patient, slots.NAME)) for patient in parted(crew, north)] == [1, 0]


def test_the_morgue_takes_the_dead_and_leaves_the_immediate(share, crew):
    share("immediate", "deceased")
    crew.about("017", morgue.receive)
    for step, values in ((morgue.pronounce, {"by": "Dr A"}), (morgue.remove, {"coroner": "B"})):
        (body,) = custody.bodies(crew.fold)
        crew.do(step(crew.fold, crew.author, body, values))
    living, dead = parted(crew)
    assert (living.category, where_is(living)) == (Category.IMMEDIATE, "North")
    assert [(body.id, body.state) for body in custody.removed(crew.fold)] == [
        (dead.id, "Pronounced")
    ]
    assert custody.body_of(crew.fold, living).steps == ()


def test_care_goes_with_the_living(share, crew):
    share("immediate", "deceased")
    crew.move("017", "immediate")
    crew.about("017", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, 5))
    crew.about("017", lambda patient: mark_ready(patient, ready=True))
    assert [
        (patient.whereabouts.area, tourniquets(patient), is_ready(patient))
        for patient in parted(crew)
    ] == [
        (Area.IMMEDIATE, {Limb.LEFT_LEG: 5}, True),
        (Area.FOUND, {}, False),
    ]


@pytest.mark.parametrize("area", ["minor", "released"])
def test_the_minor_is_moved_and_the_immediate_still_waits(share, crew, area):
    share("immediate", "minor")
    crew.move("017", area)
    assert [patient.whereabouts.area for patient in parted(crew)] == [Area.FOUND, Area(area)]


def test_a_new_category_hides_no_immediate(share, crew):
    share("immediate", "minor")
    crew.about("017", lambda patient: set_category(patient, Category.DELAYED))
    assert [patient.category for patient in parted(crew)] == [Category.IMMEDIATE, Category.DELAYED]


def test_a_second_tap_in_one_sector_leaves_the_other_sectors_immediate(share, crew):
    _, south = share("immediate", "minor")
    south.do(triage(south.fold, south.author, "017", Category.DELAYED, "South", wary=True))
    assert south.patient("017").category is Category.IMMEDIATE
    assert [patient.category for patient in parted(crew, south)] == [
        Category.IMMEDIATE,
        Category.DELAYED,
    ]
