"""The map of the scene: finding a place or a patient, and placing things by tapping."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice

import flet as ft

from field_app.parts.maps.frame import map_sheet, spot_rows
from field_app.parts.maps.marks import symbol
from field_app.parts.maps.picture import Picture
from field_app.parts.places.editor import NewPlaceSheet
from field_app.ui.app import App
from field_app.ui.buttons import Look, button, button_grid
from field_app.ui.components import Draft, call, component, keyed, use_watching
from field_app.ui.layout import Part, beside, card, column
from field_app.ui.lists import ListRow
from field_app.ui.position import take_fix
from field_app.ui.sheets import sheet
from field_app.ui.text import captioned, heading, notice, quiet
from shared_models.incident.location import Position, locate_scene
from shared_models.incident.opening import length_unit_of
from shared_models.maps.geometry import View, way_to
from shared_models.maps.patients import SHOWN_MAX, Fix, patient_spots, spot_of
from shared_models.maps.scene import not_on_the_map, place_spots, put_on_map, ways, where_in_words
from shared_models.maps.spots import Mark, Spot, Thing
from shared_models.organisation.places import PlaceKind, with_its_kind
from shared_models.patients.patient import Patient, patient_of

_CLOSEST_ZOOM = 18
_ADDED = (PlaceKind.HAZARD, PlaceKind.ACCESS_POINT, PlaceKind.HELISPOT, PlaceKind.SECTOR)


@dataclass(frozen=True)
class _Looking:
    """It outlasts a sheet that opens over the map."""

    record: str
    """The patient who is sought, who is shown wherever they have gone since."""
    open_patient: Callable[[str], object] | None
    chosen: Draft[str]
    placing: Draft[Thing | None] = field(default_factory=lambda: Draft(None))
    device: Draft[Fix | None] = field(default_factory=lambda: Draft(None))
    view: Draft[View | None] = field(default_factory=lambda: Draft(None))


def open_scene_map(
    app: App, record: str = "", open_patient: Callable[[str], object] | None = None
) -> None:
    chosen = Thing(kind=Mark.PATIENT, name=record, title="").key
    app.open(SceneMapSheet, _Looking(record, open_patient, Draft(chosen)))


def map_button(app: App, patient: Patient) -> Part:
    """Only where this device may read the patient's position."""
    if spot_of(app.fold, patient, app.details) is None:
        return None
    show = call(open_scene_map, app, patient.id)
    return button("Where found, on the map", show, Look.TINTED, ft.Icons.MAP_OUTLINED)


@component
def SceneMapSheet(app: App, looking: _Looking) -> ft.Control:
    use_watching(looking.chosen, looking.placing, looking.device)
    patients = list(islice(patient_spots(app.fold, app.details), SHOWN_MAX + 1))
    spots = _spots(app, looking, patients[:SHOWN_MAX])
    if not spots:
        return _nowhere(app)

    async def tapped(position: Position, near: Spot | None) -> None:
        if (thing := looking.placing.value) is None:
            looking.chosen.set(near.key if near else "")
            return
        words = where_in_words(app.fold, thing)

        def said() -> str:
            is_cleared = words and not where_in_words(app.fold, thing)
            return f"{thing.title} is on the map" + (f', no longer "{words}"' if is_cleared else "")

        if await app.record(lambda fold: put_on_map(fold, thing, position), said):
            looking.placing.set(None)
            looking.chosen.set(thing.key)

    def show(spot: Spot) -> None:
        looking.chosen.set(spot.key)
        looking.view.set(View(spot.position, _CLOSEST_ZOOM))

    picture = Picture(
        spots=spots,
        arrows=ways(app.fold),
        frame=[spot.position for spot in spots],
        closest_zoom=_CLOSEST_ZOOM,
        view=looking.view,
        chosen=looking.chosen.value,
        on_tap=tapped,
    )
    here = button("Where am I", call(_find_device, app, looking), Look.TINTED, ft.Icons.MY_LOCATION)
    too_many = f"Only the {SHOWN_MAX} most urgent patients are shown."
    return map_sheet(
        app,
        "The scene",
        picture,
        _in_hand(app, looking, spots),
        here,
        notice(too_many) if patients[SHOWN_MAX:] else None,
        spot_rows(spots, looking.chosen.value, show),
        quiet("A patient is shown where found, if that was recorded and you may read it.", 13),
        *(_to_place(app, looking) if app.rights.may_close_or_link else ()),
    )


def _spots(app: App, looking: _Looking, patients: Sequence[Spot]) -> list[Spot]:
    patient = patient_of(app.fold, looking.record) if looking.record else None
    sought = spot_of(app.fold, patient, app.details) if patient else None
    spots = [
        *filter(None, [sought]),
        *place_spots(app.fold),
        *(one for one in patients if one != sought),
    ]
    if fix := looking.device.value:
        within = length_unit_of(app.fold).near_words(fix.accuracy_m)
        note = f"At {app.clock(fix.time_ms)}, within {within}"
        you = Spot(
            kind=Mark.DEVICE,
            name="",
            title="You",
            position=fix.position,
            note=note,
            accuracy_m=fix.accuracy_m,
        )
        spots.insert(0, you)
    return spots


async def _find_device(app: App, looking: _Looking) -> None:
    if fix := await take_fix(app):
        looking.device.set(fix)
        looking.view.set(None)
    app.redraw()


def _in_hand(app: App, looking: _Looking, spots: Sequence[Spot]) -> Part:
    if thing := looking.placing.value:
        cancel = button("Cancel", call(looking.placing.set, None))
        return beside(notice(f"Tap the map where it is: {thing.title}", ft.Icons.TOUCH_APP), cancel)
    if (spot := next((one for one in spots if one.key == looking.chosen.value), None)) is None:
        return None
    unit, fix = length_unit_of(app.fold), looking.device.value
    way = (
        f"{way_to(fix.position, spot.position, unit)} of you"
        if fix and spot.kind != Mark.DEVICE
        else ""
    )
    action = None
    if spot.kind == Mark.PATIENT and looking.open_patient:
        opens = call(looking.open_patient, spot.name)
        action = button("Open", opens, Look.TINTED, name=f"Open {spot.title}")
    elif spot.kind not in (Mark.PATIENT, Mark.DEVICE) and app.rights.may_close_or_link:
        move = call(looking.placing.set, spot)
        action = button("Move", move, Look.TINTED, name=f"Move {spot.title}")
    words = captioned(spot.title, ". ".join(filter(None, (way, spot.note))))
    return card(beside(words, action), padding=8)


def _to_place(app: App, looking: _Looking) -> list[Part]:
    def add(kind: PlaceKind) -> None:
        def added(name: str) -> None:
            looking.placing.set(Thing(kind=kind, name=name, title=with_its_kind(kind.label, name)))

        app.open(NewPlaceSheet, kind, added)

    def line(thing: Thing) -> ft.Control:
        place = call(looking.placing.set, thing)
        return keyed(thing.key, ListRow(f"Place {thing.title}", symbol(thing), "", place))

    unplaced = not_on_the_map(app.fold)
    return [
        heading("Add to the map"),
        button_grid({f"Add {kind.with_article}": call(add, kind) for kind in _ADDED}, 2),
        keyed("unplaced", column(*map(line, unplaced), gap=6)),
    ]


def _nowhere(app: App) -> ft.Control:
    async def here() -> None:
        if fix := await take_fix(app):
            await app.record(lambda fold: locate_scene(fold, fix.position), "the scene's position")

    start = button("This device is at the scene", here, Look.PRIMARY, ft.Icons.MY_LOCATION)
    advice = "The map needs the scene's position. Whoever leads can also type it, from their menu."
    return sheet(app, "The scene", quiet(advice, 16), foot=None if app.only_watches else start)
