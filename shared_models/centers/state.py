"""Whether a center is activated, for what, and whether that is a drill."""

from shared_models.centers.entries import Entry, entry_in
from shared_models.centers.fields import HOUR_MS, Field, Kind
from shared_models.centers.forms import Center
from shared_models.incident.opening import is_drill, opening
from shared_models.log.fold import Fold

ACTIVATION = "activation"
"""The key of each center's own section of that name."""
EVENT_NAME = Field("name", "Incident or event")
DRILL = Field("drill", "This is a drill", Kind.TICK)

LEAD_MS = 12 * HOUR_MS
"""An incident that opened this long before an activation may be its cause."""


def activation_of(fold: Fold) -> Entry | None:
    return entry_in(fold, ACTIVATION)


def in_drill(center: Center) -> bool:
    """Before an activation says, it is one if there are only drills to work on."""
    if activation := activation_of(center.own):
        return activation.versions.get(DRILL.key) == ("yes",)
    return bool(center.incidents) and all(map(is_drill, center.incidents))


def counted_incidents(center: Center) -> list[Fold]:
    """A drill's figures never reach a real form, nor the other way round."""
    drill = in_drill(center)
    return [each for each in center.incidents if opening(each) and is_drill(each) == drill]


def incident_name(incident: Fold) -> str:
    opened = opening(incident)
    return opened.fact.name if opened else "Incident"


def event_name(center: Center) -> str:
    activation = activation_of(center.own)
    named = activation[EVENT_NAME.key] if activation else ""
    return named or "; ".join(map(incident_name, counted_incidents(center)))


def activation_start(center: Center) -> dict[str, str]:
    return {EVENT_NAME.key: event_name(center), DRILL.key: "yes" * in_drill(center)}
