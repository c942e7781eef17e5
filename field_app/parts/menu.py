"""The menu items that jobs share. Each job lists its own."""

from field_app.parts.centers import gate
from field_app.parts.counting.site_count import SiteCountSheet
from field_app.parts.door.field_sites import FieldSitesSheet
from field_app.parts.hospitals.editor import open_addition
from field_app.parts.hospitals.polls import PollSheet
from field_app.parts.incident.activation import ActivationSheet
from field_app.parts.incident.location import LocationSheet
from field_app.parts.maps.region import RegionMapSheet
from field_app.parts.maps.scene import open_scene_map
from field_app.parts.organisation.chart import ChartSheet
from field_app.parts.organisation.closing import ClosingSheet
from field_app.parts.organisation.groups import GroupsSheet
from field_app.parts.patient_sheet.sheet import PatientSheet
from field_app.parts.patients.importing import ImportSheet
from field_app.parts.places.own import SITE, open_own_place
from field_app.parts.places.site_plan import SiteSheet
from field_app.parts.records.exercise import ExerciseSheet
from field_app.parts.records.exporting import RecordsSheet, open_own_records
from field_app.parts.transport.evacuation import open_evacuation
from field_app.ui.app import App
from field_app.ui.job import MenuItem
from shared_models.organisation.chart import Seat, group_count, likely_seats
from shared_models.organisation.places import PlaceKind


def may_record(app: App) -> bool:
    return not app.only_watches


def open_map(app: App) -> None:
    open_scene_map(app, "", lambda record: app.open(PatientSheet, record))


def _own_seats(app: App) -> list[Seat]:
    return likely_seats(app.fold, app.author.writer, app.job)


def _forward_records(app: App) -> None:
    open_own_records(app, *_own_seats(app))


GROUPS = MenuItem("Medical groups", GroupsSheet, lambda app: group_count(app.fold) > 1)
SITE_COUNT = MenuItem("Count in treatment", SiteCountSheet, may_record)
LEADING = (
    SITE_COUNT,
    GROUPS,
    MenuItem("Activation", ActivationSheet, may_record),
    MenuItem("Polls", PollSheet, may_record),
    MenuItem("Map of the region", RegionMapSheet),
    MenuItem("Scene's position", LocationSheet, may_record),
    MenuItem("Add a hospital", open_addition, may_record, is_sheet=False),
    MenuItem("Field sites and shelters", FieldSitesSheet, may_record),
    MenuItem("Import patients", ImportSheet, may_record),
    MenuItem("Evacuation", open_evacuation, may_record, is_sheet=False),
)
SITE_PLAN = MenuItem("Site plan", SiteSheet)
SCENE_MAP = MenuItem("Map of the scene", open_map, is_sheet=False)
PAPERWORK = (
    MenuItem(
        "Forward records",
        _forward_records,
        lambda app: may_record(app) and _own_seats(app),
        is_sheet=False,
    ),
    MenuItem("Positions", ChartSheet, may_record),
    SITE_PLAN,
    SCENE_MAP,
    MenuItem("Records", RecordsSheet),
    MenuItem("Exercise", ExerciseSheet, lambda app: app.is_drill and app.rights.in_command),
    MenuItem("Close out", ClosingSheet, lambda app: app.rights.may_close_or_link),
)
REQUESTS = MenuItem("Request resources", gate.open_requests, may_record, is_sheet=False)
OWN_SITE = MenuItem[App]("Treatment site", lambda app: open_own_place(app, SITE), is_sheet=False)
OWN_MORGUE = MenuItem[App](
    "Which morgue", lambda app: open_own_place(app, PlaceKind.MORGUE), is_sheet=False
)
