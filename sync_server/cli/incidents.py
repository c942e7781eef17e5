"""Choosing one of a database's incidents."""

import click

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Listing
from shared_models.text import printable

incident_option = click.option(
    "--incident", metavar="ID", help="An incident's id, or its first few characters."
)


def chosen_incident(listings: list[Listing], wanted: str | None) -> str:
    if not listings:
        raise FirstwaveError("There is no incident here yet.")
    if wanted is None:
        return listings[0].id
    matches = [listing for listing in listings if listing.id.startswith(wanted.strip().lower())]
    if len(matches) == 1:
        return matches[0].id
    known = "\n".join(
        f"  {listing.id}  {printable(listing.name)}" for listing in (matches or listings)[:20]
    )
    problem = "Several incidents have" if matches else "No incident has"
    raise FirstwaveError(f'{problem} an id that begins "{wanted}". The latest are:\n{known}')
