"""Each treatment site has its own areas and counts."""

from shared_models.counting.head_counts import HeadCounted
from shared_models.log.event import standing
from shared_models.organisation.places import FIRST_SITE
from shared_models.overview.waiting import uncounted_in_treatment
from shared_models.patients.facts import Area
from shared_models.transport.commands import depart
from shared_models.treatment.areas import count_area
from shared_models.triage.categories import Counts
from tests.support.scene import MEMORIAL, in_step


def count(device, site, number):
    return device.do(count_area(device.fold, Area.IMMEDIATE, site, number))


def reported(device):
    sites = device.sheet["treatment_sites"]
    return {site: areas["immediate"]["reported"] for site, areas in sites.items()}


def test_two_sites_counted_apart_add_up_and_are_no_conflict(scene, crew):
    count(crew, FIRST_SITE, 12)
    count(scene.command, "South lot", 5)
    in_step(crew, scene.command)
    assert crew.sheet["treatment_areas"]["immediate"]["reported"] == 17
    assert crew.sheet["questions"] == []


def test_the_first_release_is_given_the_sum(crew):
    count(crew, FIRST_SITE, 12)
    count(crew, "South lot", 5)
    count(crew, FIRST_SITE, 10)
    its_own = (event for event in crew.fold.events.values() if event.kind == HeadCounted.kind)
    assert [event.fact.counts.total for event in standing(its_own)] == [15]
    assert reported(crew) == {"South lot": 5, FIRST_SITE: 10}


def test_a_count_falls_with_a_later_departure_from_its_site_and_not_an_earlier_one(crew):
    def leaves(vehicle):
        aboard = Counts(immediate=2)
        return crew.do(depart(crew.fold, crew.author, vehicle, MEMORIAL, aboard, site="South lot"))

    count(crew, FIRST_SITE, 3)
    leaves("Medic 1")
    count(crew, "South lot", 5)
    left = leaves("Medic 2")
    assert reported(crew) == {"South lot": 3, FIRST_SITE: 3}
    crew.undo(left)
    assert reported(crew)["South lot"] == 5


def test_more_in_treatment_than_are_known_to_wait_is_pointed_out(crew):
    crew.triage("1", "immediate")
    count(crew, FIRST_SITE, 4)
    assert uncounted_in_treatment(crew.fold) == Counts(immediate=3)
    crew.count("Sector 1", immediate=4)
    assert uncounted_in_treatment(crew.fold) == Counts()
