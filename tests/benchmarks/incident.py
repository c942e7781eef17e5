"""A large incident: crews of 100 patients each, with ten events and one detail a patient."""

import contextlib
import tempfile
from pathlib import Path

from shared_models.details import slots
from shared_models.patients.traits import Trait, set_trait
from shared_models.sync.messages import SyncRequest
from shared_models.treatment.dispatch import mark_ready
from tests.support.api import scene_on
from tests.support.scene import PLAN
from tests.support.servers import Server

_A_CREW = 100
_CATEGORIES = ("immediate", "delayed", "delayed", "minor", "minor", "minor")


@contextlib.contextmanager
def incident_of(patients):
    """A real server, and a scene on it."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server("serve", "--data", Path(folder), "--name", "County") as server,
        scene_on(server) as scene,
    ):
        server.data = Path(folder)
        crews = [scene.join(f"Engine {number}") for number in range(patients // _A_CREW)]
        for crew in crews:
            _work(crew)
            texts = [
                crew.fold.events[event_id].text
                for event_id in crew.working_copy.unsent
                if event_id in crew.fold.events
            ]
            assert len(texts) == 10 * _A_CREW, len(texts)
            details = tuple(detail.text for detail in crew.working_copy.details.values())
            scene.client.sync(
                crew.token, scene.log, SyncRequest(events=tuple(texts), details=details)
            )
        assert scene.sheet["total"] == patients
        yield server, scene


def _work(crew):
    for number in range(_A_CREW):
        tag, category = f"{crew.position}-{number}", _CATEGORIES[number % len(_CATEGORIES)]
        crew.triage(tag, category, f"Sector of {crew.position}")
        crew.about(tag, lambda patient: set_trait(patient, Trait.AGE_GROUP, "adult"))
        crew.move(tag, category)
        crew.note(tag, slots.NOTE, note="Cut to the left forearm, dressed")
        crew.about(tag, lambda patient: mark_ready(patient, ready=True))
        if number % 2:
            vehicle = f"Medic {tag}"
            crew.load(tag, vehicle)
            crew.depart(vehicle, PLAN.hospitals[number % len(PLAN.hospitals)].name)
        while len(crew.working_copy.replica.stream(crew.author.writer).events) < 10 * (number + 1):
            crew.triage(tag, category, None)
