"""Activating a hospital's command, and the five positions with which a night shift starts."""

from collections.abc import Mapping

from shared_models.centers.chart import me, superiors
from shared_models.centers.entries import fill
from shared_models.centers.forms import Center, Entries, Section, own
from shared_models.centers.state import (
    ACTIVATION,
    DRILL,
    EVENT_NAME,
    activation_of,
    activation_start,
)
from shared_models.errors import FirstwaveError
from shared_models.hospital_command.sheets import SHEETS
from shared_models.log.action import Action, Author
from shared_models.organisation.positions import assign

NIGHT_SHIFT = (
    "Emergency Incident Commander",
    "Safety and Security Officer",
    "Labor Pool Unit Leader",
    "Treatment Areas Supervisor",
    "Triage Unit Leader",
)
"""HEICS starts with five. Its text names the commander and the labor pool; the rest are ours."""
SECTIONS = ("Command", "Logistics", "Planning", "Finance", "Operations")

_COMMAND = Section(ACTIVATION, "Activation", (EVENT_NAME, DRILL), is_single=True)


def activation_form(center: Center) -> Entries:
    return own(center, _COMMAND, activation_start(center))


def who(center: Center) -> dict[str, str]:
    """The `name`, `position` and `section` of whoever has this device."""
    known = me(center, SHEETS)
    line = (known["position"], *superiors(SHEETS, known["position"]))
    section = next((name for name in SECTIONS if f"{name} Section Chief" in line), "Command")
    return known | {"section": section if known["position"] else ""}


def start_night_shift(center: Center, author: Author, holders: Mapping[str, str]) -> Action:
    """Fills these positions, and activates the command if nobody has."""
    fold = center.own
    action = Action.of(assign(fold, title, name) for title, name in holders.items())
    if not (action.facts or activation_of(fold)):
        raise FirstwaveError("Type at least one name.")
    if activation_of(fold) is None:
        action += fill(fold, author, _COMMAND.slot(""), activation_start(center), {})
    return action
