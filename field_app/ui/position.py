"""Asking the browser where this device is."""

from field_app.ui.app import App


async def take_position(app: App) -> str:
    """Blank if there is none to be had."""
    app.say("Finding this device's position.")
    answer = await app.host.ask("position")
    if answer in ("", "refused"):
        cause = "Location is not allowed for this site" if answer else "No position was found"
        app.say(f"{cause}. Describe the place instead.", failed=True)
        return ""
    app.receipt = None
    latitude, longitude, error_m = map(float, answer.split())
    return f"{latitude:.5f}, {longitude:.5f} (within {error_m:.0f} m)"
