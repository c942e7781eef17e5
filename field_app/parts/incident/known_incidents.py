"""The incidents to which this device can go."""

from collections import Counter
from dataclasses import replace

from field_app.ui.app import App
from shared_models.access.standing_logs import is_center
from shared_models.sync.messages import Listing


def known_incidents(app: App) -> list[Listing]:
    """Those that the server lists and those that this device has joined, newest first."""
    listed = {listing.id: listing for listing in app.device.enrolment.incidents or ()}
    for membership in app.identity.memberships.values():
        if (
            membership.log not in listed
            and (membership.name or membership.job)
            and not is_center(membership.log)
        ):
            name = membership.name or "Incident"
            listed[membership.log] = Listing(
                id=membership.log, name=name, drill=membership.drill, opened_ms=membership.joined_ms
            )
    names = Counter(listing.name for listing in listed.values())
    told_apart = (
        replace(listing, name=f"{listing.name} ({listing.id[:4].upper()})")
        if names[listing.name] > 1
        else listing
        for listing in listed.values()
    )
    return sorted(told_apart, key=lambda listing: listing.opened_ms, reverse=True)
