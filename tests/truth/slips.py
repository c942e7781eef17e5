"""Slips of the thumb. Each returns the device and what it recorded, which is then undone."""

from shared_models.counting.commands import tally, triage
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.patients.commands import for_tag, move
from shared_models.patients.facts import Area
from shared_models.transport import commands as transport
from shared_models.triage.categories import Category, Counts
from tests.truth.responders import HOSPITALS


def a_slip(deeds):
    """A device and a wrong action. It may be one that the app asks about twice."""
    chance, responders = deeds.chance, deeds.responders
    sector, category = chance.choice(list(deeds.methods)), chance.choice(list(Category))
    someone = deeds.one(lambda person: person.tag)
    tag, own_sector = (someone.tag, someone.sector) if someone else ("999", sector)
    hospital, counts = chance.choice(HOSPITALS), Counts(immediate=chance.randint(1, 30))
    phone, tablet, door = (
        chance.choice(responders.phones),
        responders.tablet,
        responders.doors[hospital],
    )

    def about(device, command):
        return lambda: for_tag(device.fold, device.author, tag, command)

    slips = {
        "a wrong tally": (phone, lambda: tally(phone.fold, sector, category)),
        "a mistyped tag": (phone, lambda: triage(phone.fold, phone.author, "X7", category, sector)),
        "a wrong category": (
            phone,
            lambda: triage(phone.fold, phone.author, tag, category, own_sector),
        ),
        "a wrong release": (phone, about(phone, lambda known: move(known, Area.RELEASED))),
        "a wrong count": (tablet, lambda: count_heads(tablet.fold, Scope.SECTOR, sector, counts)),
        "a wrong load": (
            tablet,
            about(tablet, lambda patient: transport.load(tablet.fold, patient, "Air 9")),
        ),
        "a wrong departure": (
            tablet,
            lambda: transport.depart(tablet.fold, tablet.author, "Bus 9", hospital, counts),
        ),
        "a wrong arrival": (
            door,
            about(door, lambda patient: transport.patient_arrives(patient, hospital)),
        ),
    }
    name = chance.choice(list(slips))
    device, decide = slips[name]
    responders.pick_up(device)
    return name, device, decide()
