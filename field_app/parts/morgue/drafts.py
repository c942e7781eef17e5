"""Receiving forms that were left half filled. They are kept while the app runs, never on disk."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from field_app.parts.patients.details import NameDraft, merged_values
from field_app.ui.app import App
from field_app.ui.components import Draft, values_of
from shared_models.details import slots
from shared_models.log.fold import Fold
from shared_models.patients.patient import Patient, patient_of, patient_tagged

LABELS = {
    "location": "Where found",
    "grid": "Grid reference",
    "found_by": "Found by",
    "how": "How found, and signs",
    "effects": "Personal effects",
}


@dataclass(frozen=True, eq=False)
class Receiving:
    """For a known record, or else for a tag that may be new."""

    log: str
    tag: str
    record: str | None
    known: dict[str, str]
    known_name: dict[str, str]
    """These two are what stood when the form was first opened."""
    fields: dict[str, Draft[str]]
    position: Draft[str]
    photo: Draft[str]
    name: NameDraft

    def subject(self, fold: Fold) -> Patient | None:
        return patient_of(fold, self.record) if self.record else patient_tagged(fold, self.tag)

    def is_about(self, patient: Patient) -> bool:
        return self.record in patient.records or self.tag in patient.tags

    def particulars(self) -> dict[str, str]:
        return values_of({"position": self.position, **self.fields})

    @property
    def is_begun(self) -> bool:
        is_named = self.name.name.value != self.known_name.get("name", "")
        changed = (typed != self.known.get(key, "") for key, typed in self.particulars().items())
        return bool(self.photo.value) or is_named or any(changed)


_kept: WeakKeyDictionary[App, list[Receiving]] = WeakKeyDictionary()


def unfinished(app: App) -> list[Receiving]:
    return [form for form in _kept.get(app, ()) if form.log == app.log and form.is_begun]


def drop(app: App, form: Receiving) -> None:
    _kept[app] = [other for other in _kept.get(app, ()) if other is not form]


def receiving_form(app: App, tag: str, record: str | None) -> Receiving:
    """The one that was left unfinished, or else a new one."""
    patient = patient_of(app.fold, record) if record else patient_tagged(app.fold, tag)
    for form in unfinished(app):
        if form.is_about(patient) if patient else (form.tag, form.record) == (tag, None):
            return form
    known, name = (merged_values(app, patient, slot) for slot in (slots.PARTICULARS, slots.NAME))
    form = Receiving(
        app.log,
        tag,
        record,
        known,
        name,
        {key: Draft(known.get(key, "")) for key in LABELS},
        Draft(known.get("position", "")),
        Draft(""),
        NameDraft.of(name),
    )
    _kept[app] = [*(form for form in _kept.get(app, ()) if form.is_begun), form]
    return form
