"""The standing logs, which no event opens: a device works out their ids from its credentials.

The agency and each hospital have one of their own. What passes between them, such as a bed poll or
a hospital's request, is in the county's, so that neither need read the other's.
"""

from shared_models.text import digest, name_key

CENTER_PREFIX = "0" * 12
"""No hash is expected to begin so, and a server takes no incident whose id does."""


def _log(name: str) -> str:
    return CENTER_PREFIX + digest(name)[len(CENTER_PREFIX) :]


AGENCY_LOG = _log("agency")
COUNTY_LOG = _log("county")


def hospital_log(hospital: str) -> str:
    """By the first name that it had."""
    return _log(f"hospital {name_key(hospital)}")


def is_center(log: str) -> bool:
    return log.startswith(CENTER_PREFIX)
