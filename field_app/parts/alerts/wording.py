"""How a device's own alerts stand, in words that claim no more than is known."""

from field_app.device.alerts import Setback
from field_app.device.status import ago
from field_app.ui.app import App
from shared_models.access.roles import CredentialKind
from shared_models.sync.alerts import Ability, Failure

SETBACKS = {
    Setback.NOT_READY: "The app is still being stored on this device. Try again in a minute.",
    Setback.NOT_ALLOWED: "Alerts were not allowed, so they are off.",
    Setback.NO_SERVICE: (
        "The browser could not reach its push service. That needs the internet, and does not work "
        "in a private window."
    ),
}
_BARRIERS = {
    Ability.REFUSED: (
        "Notifications from Firstwave are blocked. Allow them in the browser's settings for this "
        "site, or in the device's settings."
    ),
    Ability.NEEDS_INSTALL: (
        "An iPhone or iPad alerts only an app on its Home Screen, from iOS 16.4. Tap Share, then "
        "Add to Home Screen, and turn alerts on there."
    ),
    Ability.INSECURE: "Alerts need HTTPS, and this app came over plain HTTP.",
    Ability.UNSUPPORTED: "This browser cannot take alerts.",
}
_FAILURES = {
    Failure.UNREACHABLE: (
        "The server could not reach this browser's push service. It may have no internet."
    ),
    Failure.BUSY: "This browser's push service was too busy to take the last alert.",
    Failure.REJECTED: "This browser's push service refused the last alert.",
    Failure.GONE: "This browser's push service has forgotten it.",
}
_SUBJECTS = {
    CredentialKind.HOSPITAL: "an activation or a poll",
    CredentialKind.COORDINATING: "an activation",
    CredentialKind.OPERATIONS: "a call to the duty officer",
}


def purpose(app: App) -> str:
    enrolled = [words for kind, words in _SUBJECTS.items() if kind in app.profile.enrolled_as]
    subjects = ", and ".join(enrolled) or "an order to withdraw"
    return (
        f"A notification tells you of {subjects} while this app is not in front. It names no "
        "patient. This device and the server both need the internet."
    )


def obstacle(app: App) -> str:
    """Why this device cannot be alerted. Blank if nothing is known to be in the way."""
    alerts = app.alerts
    if barrier := _BARRIERS.get(alerts.ability) or alerts.refusal:
        return barrier
    if not alerts.is_wanted or alerts.browser is None:
        return ""
    if alerts.ability is not Ability.ON:
        return "The browser has dropped this device's alerts. Turn them on again."
    failure = alerts.at_server and alerts.at_server.device.failure
    return _FAILURES[failure] if failure else ""


def standing(app: App) -> tuple[str, str]:
    """A headline, and what it rests on."""
    alerts = app.alerts
    if why := obstacle(app):
        is_only_failing = alerts.ability is Ability.ON and alerts.at_server
        return "Alerts are failing" if is_only_failing else "This device cannot be alerted", why
    if alerts.ability is not Ability.ON:
        return "Alerts are off", "Only an open app will sound."
    if alerts.at_server is None:
        return "Alerts are not confirmed", "The server is out of reach, and may not know of them."
    if (taken_ms := alerts.at_server.device.taken_ms) is None:
        return "Alerts are on", "None has been sent to this device yet."
    return "Alerts are on", (
        f"The push service took the last one {ago(app.now_ms() - taken_ms)}. If nothing showed, "
        "look at this device's notification and Do Not Disturb settings."
    )
