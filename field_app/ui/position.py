"""Asking the browser where this device is."""

from field_app.ui.app import App
from shared_models.incident.location import Position
from shared_models.maps.patients import Fix


def fix_told(app: App, text: str) -> Fix:
    latitude, longitude, accuracy_m = map(float, text.split())
    return Fix(Position(round(latitude, 5), round(longitude, 5)), accuracy_m, app.now_ms())


async def take_fix(app: App) -> Fix | None:
    app.say("Finding this device's position.")
    answer = await app.host.ask("position")
    if answer in ("", "refused"):
        cause = "Location is not allowed for this site" if answer else "No position was found"
        app.say(f"{cause}. Describe the place instead.", failed=True)
        return None
    app.receipt = None
    return fix_told(app, answer)


async def take_position(app: App) -> str:
    """Blank if there is none to be had."""
    return str(await take_fix(app) or "")
