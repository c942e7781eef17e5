"""The menu items that jobs share. Each job lists its own."""

from collections.abc import Callable

import flet as ft

from field_app.parts.centers import gate
from field_app.parts.hospitals.editor import open_addition
from field_app.parts.hospitals.polls import PollSheet
from field_app.parts.incident.activation import ActivationSheet
from field_app.parts.incident.location import LocationSheet
from field_app.parts.organisation.chart import ChartSheet
from field_app.parts.organisation.closing import ClosingSheet
from field_app.parts.organisation.site import SiteSheet
from field_app.parts.patients.importing import ImportSheet
from field_app.parts.records.exercise import ExerciseSheet
from field_app.parts.records.exporting import RecordsSheet, open_own_records
from field_app.ui.app import App
from field_app.ui.job import MenuItem
from shared_models.organisation.chart import Seat, likely_seats


def opens(sheet: Callable[[App], ft.Control]) -> Callable[[App], None]:
    return lambda app: app.open(sheet)


def records(app: App) -> bool:
    return not app.only_watches


def _own_seats(app: App) -> list[Seat]:
    return likely_seats(app.fold, app.author.writer, app.job)


def _forward_records(app: App) -> None:
    open_own_records(app, *_own_seats(app))


LEADING = (
    MenuItem("Activation", opens(ActivationSheet), records),
    MenuItem("Polls", opens(PollSheet), records),
    MenuItem("Scene's position", opens(LocationSheet), records),
    MenuItem("Add a hospital", open_addition, records),
    MenuItem("Import patients", opens(ImportSheet), records),
)
PAPERWORK = (
    MenuItem("Forward records", _forward_records, lambda app: records(app) and _own_seats(app)),
    MenuItem("Positions", opens(ChartSheet), records),
    MenuItem("Site plan", opens(SiteSheet)),
    MenuItem("Records", opens(RecordsSheet)),
    MenuItem("Exercise", opens(ExerciseSheet), lambda app: app.is_drill and app.rights.in_command),
    MenuItem("Close out", opens(ClosingSheet), lambda app: app.rights.may_close_or_link),
)
REQUESTS = MenuItem("Request resources", gate.open_requests, records)
