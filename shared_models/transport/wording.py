"""A trip in a few words."""

from shared_models.transport.vehicles import trip_name


def vehicle_in_words(trip_id: str, vehicle: str | None) -> str:
    """For the middle of a sentence, where the title of a nameless trip would read as a name."""
    return trip_name(trip_id, vehicle) if vehicle else "an unlisted vehicle"
