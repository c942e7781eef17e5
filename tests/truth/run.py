"""One seeded incident, from the first tap to the last answer."""

import random
import traceback
from collections import Counter
from types import SimpleNamespace
from unittest import mock

from sync_server import system
from tests.truth import checks
from tests.truth.deeds import Deeds
from tests.truth.people import Method, populate
from tests.truth.places import DeedsInPlaces
from tests.truth.responders import Responders
from tests.truth.settling import settle_all
from tests.truth.slips import a_slip

_WEIGHTS = {
    "triage": 14,
    "radio_a_count": 3,
    "scan_again": 1,
    "worsen": 2,
    "treat": 1,
    "release": 0.7,
    "die_on_scene": 0.7,
    "take_a_name": 1.5,
    "recover_a_body": 2,
    "send_off": 2.5,
    "arrive": 2,
    "die_in_hospital": 0.7,
    "send_on": 0.7,
    "walk_in": 0.7,
}
_WEIGHTS_IN_PLACES = _WEIGHTS | {"treat": 3, "send_off": 4, "count_those_left": 3}
_SLIP_LIKELIHOOD = 0.12

IN_PLACES_FROM = 1_000_000
"""From this seed on, a scene has treatment sites, and counts of those still here."""


def simulate(seed, keep_fold=lambda fold: None):
    """How often each thing happened. Raises `AssertionError` if a figure is not the true one."""
    chance, ids = random.Random(seed), random.Random(f"ids {seed}")
    secrets = SimpleNamespace(token_hex=lambda size: ids.randbytes(size).hex())
    clock = SimpleNamespace(time_ns=lambda: 1_800_000_000 * 10**9)
    with mock.patch.object(system, "secrets", secrets), mock.patch.object(system, "time", clock):
        responders = Responders(chance, lambda device: checks.check_names(deeds, device))
        deeds = (DeedsInPlaces if seed >= IN_PLACES_FROM else Deeds)(
            chance, *populate(chance), responders
        )
        with responders.scene:
            _play(deeds)
            responders.come_into_step()
            checks.check_before_any_answer(deeds)
            settle_all(deeds)
            responders.come_into_step()
            checks.check_once_settled(deeds)
            checks.check_names_once_settled(deeds)
            if isinstance(deeds, DeedsInPlaces):
                checks.check_places(deeds)
            keep_fold(responders.tablet.fold)
    return responders.seen + Counter(people=len(deeds.people))


def attempt(seed):
    try:
        return simulate(seed), None
    except AssertionError as failure:
        return Counter(), f"Seed {seed}: {failure}"
    except Exception:
        return Counter(), f"Seed {seed}: {traceback.format_exc()}"


def _play(deeds):
    chance, responders = deeds.chance, deeds.responders
    weights = _WEIGHTS_IN_PLACES if isinstance(deeds, DeedsInPlaces) else _WEIGHTS
    for _ in range(chance.randint(2, 5) * len(deeds.people)):
        if chance.random() < _SLIP_LIKELIHOOD:
            _slip_and_undo(deeds)
        (deed,) = chance.choices(list(weights), list(weights.values()))
        if device := getattr(deeds, deed)():
            responders.seen[deed.replace("_", " ")] += 1
            responders.put_down(device)
    while deeds.triage() or deeds.radio_a_count():
        pass
    # Until they are tagged, the counted dead cannot be told from one who died after the count.
    while deeds.anyone_died_on_scene and deeds.recover_a_body():
        pass
    hurried = [
        person for person in deeds.people if deeds.methods[person.sector] is Method.TAGS_OR_GONE
    ]
    unknown = [person for person in hurried if person.is_on_ground and not person.tag]
    for site in dict.fromkeys(person.site for person in unknown):
        deeds.send([person for person in unknown if person.site == site], site)


def _slip_and_undo(deeds):
    """Others may see the slip before it is undone. A warning that someone is dead is heeded."""
    responders = deeds.responders
    name, device, action = a_slip(deeds)
    if any("alive" in caution for caution in action.cautions):
        responders.seen["revivals warned of"] += 1
        return
    recorded = device.do(action)
    responders.put_down(device)
    responders.put_down(deeds.chance.choice(responders.all))
    device.undo(recorded)
    responders.put_down(device)
    responders.seen[f"undone: {name}"] += 1
