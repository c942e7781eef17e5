"""Whether each hospital can be alerted while its app is not in front, for the facility."""

import flet as ft

from field_app.device.status import ago, duration
from field_app.parts.freshness.age import stale_note
from field_app.ui.app import App
from field_app.ui.components import component, keyed
from field_app.ui.layout import column
from field_app.ui.sheets import sheet
from field_app.ui.text import captioned, named, quiet
from shared_models.clock import HOUR_MS
from shared_models.hospitals.loads import hospital_names
from shared_models.sync.alerts import Ability, DeviceAlerts, Failure
from shared_models.text import same_name

_OLD_AFTER_MS = 48 * HOUR_MS
_WHY_OFF = {
    Ability.OFF: "They are not turned on",
    Ability.REFUSED: "Its browser blocks them",
    Ability.NEEDS_INSTALL: "Its iPhone or iPad does not have the app on the Home Screen",
    Ability.INSECURE: "Its app did not come over HTTPS",
    Ability.UNSUPPORTED: "Its browser cannot take them",
}
_WHY_FAILING = {
    Failure.UNREACHABLE: "The server could not reach the push service",
    Failure.BUSY: "The push service was too busy for the last one",
    Failure.REJECTED: "The push service refused the last one",
    Failure.GONE: "The push service has forgotten its device",
}


def alerts_of(app: App, hospital: str) -> str:
    """A few words. Blank until a server has answered."""
    if app.alerts.hospitals is None:
        return ""
    said = _said_by(app, hospital)
    if said is None:
        return "Alerts unknown"
    if not said.is_working:
        return "Alerts failing" if said.failure else "Alerts off"
    age_ms = app.now_ms() - said.known_ms
    return f"Alerts were on {duration(age_ms)} ago" if age_ms > _OLD_AFTER_MS else "Alerts on"


@component
def HospitalAlertsSheet(app: App) -> ft.Control:
    def line(hospital: str) -> ft.Control:
        title, why = f"{hospital}: {alerts_of(app, hospital).lower()}", _grounds(app, hospital)
        return keyed(hospital, named(f"{title}. {why}", captioned(title, why, 15)))

    return sheet(
        app,
        "Hospitals' alerts",
        stale_note(app, "these may have changed"),
        quiet(
            "With alerts on, a hospital's device is sent a notification while its app is not in "
            "front. That does not show that the device is switched on, or that anyone hears it."
        ),
        quiet("The server has not said.", 16)
        if app.alerts.hospitals is None
        else column(*map(line, hospital_names(app.fold)), gap=10),
    )


def _said_by(app: App, hospital: str) -> DeviceAlerts | None:
    known = app.alerts.hospitals.hospitals if app.alerts.hospitals else {}
    return next((said for name, said in known.items() if same_name(name, hospital)), None)


def _grounds(app: App, hospital: str) -> str:
    said, now_ms = _said_by(app, hospital), app.now_ms()
    if said is None:
        return "None of its devices has told this server."
    if said.ability is not Ability.ON:
        why = _WHY_OFF[said.ability]
    elif said.failure:
        why = _WHY_FAILING[said.failure]
    elif said.taken_ms:
        why = f"A push service took the last one {ago(now_ms - said.taken_ms)}"
    else:
        why = "None has been sent yet"
    return f"{why}. Its device last reported {ago(now_ms - said.reported_ms)}."
