"""The incidents to which this device can go."""

from collections import Counter
from dataclasses import replace

from field_app.ui.app import App
from shared_models.access.standing_logs import is_center
from shared_models.sync.messages import Listing


def known_incidents(app: App) -> list[Listing]:
    """Those that the server lists and those that this device has joined, newest first."""
    listed = {each.id: each for each in app.device.enrolment.incidents or ()}
    for each in app.identity.memberships.values():
        if each.log not in listed and (each.name or each.job) and not is_center(each.log):
            name = each.name or "Incident"
            listed[each.log] = Listing(
                id=each.log, name=name, drill=each.drill, opened_ms=each.joined_ms
            )
    names = Counter(each.name for each in listed.values())
    told_apart = (
        replace(each, name=f"{each.name} ({each.id[:4].upper()})") if names[each.name] > 1 else each
        for each in listed.values()
    )
    return sorted(told_apart, key=lambda each: each.opened_ms, reverse=True)
