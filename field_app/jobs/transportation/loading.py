"""Loading the patients who are chosen in the queue."""

from field_app.ui.app import App
from field_app.ui.components import Draft
from shared_models.log.action import Action
from shared_models.log.fold import Fold
from shared_models.patients.patient import awaiting_among
from shared_models.transport.commands import load

Selection = Draft[tuple[str, ...]]
"""The record ids of the patients chosen in the queue."""


async def load_chosen(app: App, selection: Selection, vehicle: str) -> None:
    chosen, labels = selection.value, list[str]()
    selection.set(())

    def decide(fold: Fold) -> Action:
        patients = awaiting_among(fold, chosen)
        labels.extend(patient.label for patient in patients)
        return Action.of(load(fold, patient, vehicle) for patient in patients)

    if not await app.record(decide, lambda: f"{', '.join(labels)} loaded on {vehicle}"):
        selection.set(chosen)
