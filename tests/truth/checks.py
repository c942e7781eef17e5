"""The app's figures against the truth."""

from shared_models.hospitals.loads import load_at
from shared_models.overview.totals import totals
from shared_models.overview.waiting import waiting_by_sector
from shared_models.treatment.areas import treatment_areas
from shared_models.triage.categories import Category, Counts
from tests.truth.places import SITES
from tests.truth.responders import HOSPITALS, counts_of


def check_before_any_answer(deeds):
    """Everyone has been reported, and the devices are in step. Questions are still open."""
    figures, people = totals(deeds.responders.tablet.fold), deeds.people
    least, most = figures.total_range
    assert least <= len(people) <= most, f"the total is {least} to {most}, not {len(people)}"
    _check_parts(figures)
    _check_immediates(deeds, figures)


def check_once_settled(deeds):
    fold, people = deeds.responders.tablet.fold, deeds.people
    figures, on_ground = totals(fold), [person for person in people if person.is_on_ground]
    assert figures.total_range == (len(people),) * 2, f"the total is not {len(people)}"
    assert figures.still_on_scene_range == (len(on_ground),) * 2, (
        f"still on scene is {figures.still_on_scene_range}, not {len(on_ground)}"
    )
    assert figures.dead == counts_of(people).deceased, f"the dead are not {figures.dead}"
    assert figures.walk_ins.total == len(deeds.walk_ins), "the walk-ins are wrong"
    _check_parts(figures)
    _check_immediates(deeds, figures)
    for hospital in HOSPITALS:
        there = [person for person in (*people, *deeds.walk_ins) if person.hospital == hospital]
        burden = load_at(fold, hospital).burden.total
        assert burden == len(there), f"{len(there)} people take {burden} places at {hospital}"
    other = deeds.chance.choice(deeds.responders.all)
    assert totals(other.fold) == figures, f"{other.position} has other figures"


def check_places(deeds):
    fold = deeds.responders.tablet.fold
    shown = totals(fold).shown
    parts = Counts.sum((*shown.by_sector.values(), shown.in_no_sector))
    assert parts == shown.waiting + shown.left_unknown_sector, "the sectors do not add up"
    for row in filter(lambda row: row.sector, waiting_by_sector(fold)):
        there = sum(person.is_on_ground for person in deeds.people if person.sector == row.sector)
        assert row.total.least <= there <= row.total.most, (
            f"{there} wait in {row.sector}, not {row.total}"
        )
        deeds.responders.seen["sectors with an exact figure"] += row.total.least == row.total.most
    for area in (area for site in SITES for area in treatment_areas(fold, site)):
        there = deeds.in_area(area.site, Category(area.area))
        tagged = sum(bool(person.tag) for person in there)
        assert len(area.patients) == tagged, f"the records in {area.site} are wrong"
        assert len(there) - tagged <= area.reported <= len(there), (
            f"{len(there)} are in the {area.area.label} of {area.site}, not {area.reported}"
        )


def _check_parts(figures):
    parts = figures.parts
    assert min(part.least for part in parts.values()) >= 0, f"a part is below zero: {parts}"
    shown = figures.still_on_scene + figures.dead
    shown += sum(parts[name].most for name in ("In transit", "At hospital", "Released"))
    assert shown == figures.total, f"the parts add up to {shown}, not {figures.total}"


def _check_immediates(deeds, figures):
    urgent = [person for person in deeds.people if person.category is Category.IMMEDIATE]
    on_ground = sum(person.is_on_ground for person in urgent)
    waiting = figures.waiting_range(Category.IMMEDIATE)
    assert waiting.most >= on_ground, f"{on_ground} Immediates wait, and {waiting} are shown"
    for hospital in HOSPITALS:
        runs = (run for run in deeds.runs if run.hospital == hospital and not run.has_arrived)
        aboard = sum(person in urgent for run in runs for person in run.aboard)
        sent = load_at(deeds.responders.tablet.fold, hospital).sent.immediate
        assert sent >= aboard, f"{aboard} Immediates are aboard, and {hospital} is sent {sent}"


def check_names(deeds, device):
    """After each sync: what a device holds that it did not write."""
    responders = deeds.responders
    held = {
        detail.contents.values.get("name") for detail in device.working_copy.details.values()
    } - {None}
    late = held & deeds.names_of_the_dead
    if device in responders.phones:
        assert not held, f"the name {min(held)} reached a triage phone"
    elif device in (responders.tablet, responders.facility):
        assert not late, f"the name {min(late)} reached {device.position}"


def check_names_once_settled(deeds):
    responders = deeds.responders
    for person in deeds.people:
        for device in (responders.facility, responders.morgue, *responders.doors.values()):
            may_read = {
                responders.facility: not person.is_dead,
                responders.morgue: person.is_dead,
            }.get(device, person.was_transferred or device.position == person.hospital)
            names = (
                detail.contents.values.get("name", "")
                for detail in device.working_copy.details.values()
            )
            is_held = any(name.endswith(person.name) for name in names)
            assert may_read or not is_held, f"the name {person.name} is on {device.position}"
