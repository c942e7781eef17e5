"""Whether a center is activated, for what, and whether that is a drill."""

from collections.abc import Iterable
from dataclasses import replace

from shared_models.centers.activations import Activation, drawn_from, end_activation, endings
from shared_models.centers.duty_calls import Called, calls
from shared_models.centers.entries import YES, Entry, EntrySlot, entries_of, entry_in, fill
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center
from shared_models.clock import HOUR_MS
from shared_models.incident.activation import declaration, is_over
from shared_models.incident.linking import named_links
from shared_models.incident.opening import incident_name, is_drill, opening
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold, derived

ACTIVATION = "activation"
"""The key of each center's own section of that name."""
EVENT_NAME = Field("name", "Incident or event")
DRILL = Field("drill", "This is a drill", Kind.TICK)

BED_POLLS = "bed_poll"
_CHOICES = "activation_incident"
_TAKEN_OVER = "incidents_id"
"""Of an earlier activation's incidents, those that were still running when this one began."""
_REAL_POLL_COUNTS_MS = 2 * HOUR_MS
"""So that a drill that opens somewhere does not take a real poll off the agency's screen."""
_CALL_COUNTS_MS = 2 * HOUR_MS
LEAD_MS = 12 * HOUR_MS
"""An incident that opened this long before an activation may be its cause."""


def activation_of(fold: Fold) -> Entry | None:
    return entry_in(fold, ACTIVATION)


def in_drill(center: Center) -> bool:
    """Before an activation says, it is one if there are only drills to work on."""
    if center.drill is not None:
        return center.drill
    if activation := activation_of(center.own):
        return activation.versions.get(DRILL.key) == (YES,)
    drills = [
        *map(is_drill, present_incidents(center)),
        *(call.drill for call in _early_calls(center)),
    ]
    since_ms = center.clock.now_ms - _REAL_POLL_COUNTS_MS
    recent = (entry for entry in entries_of(center.county, BED_POLLS) if entry.first_ms > since_ms)
    polls = (entry for entry in recent if not center.is_earlier(entry.first))
    return bool(drills) and all(drills) and all(entry[DRILL.key] for entry in polls)


def _early_calls(center: Center) -> list[Called]:
    """A duty call can come before its incident's log, and the officer may act on it at once."""
    held = {
        log for fold in center.incidents if opening(fold) for log in (fold.log, *named_links(fold))
    }
    since_ms = max(center.since_ms, center.clock.now_ms - _CALL_COUNTS_MS)
    made = (call.first for call in calls(center.own) if call.first.time_ms > since_ms)
    return [event.fact for event in made if event.fact.incident not in held]


def counted_incidents(center: Center) -> list[Fold]:
    """A drill's figures never reach a real form, nor the other way round."""
    drill = in_drill(center)
    return [fold for fold in present_incidents(center) if is_drill(fold) == drill]


def leaves_out_a_real_incident(center: Center) -> bool:
    real = (fold for fold in center.incidents if not is_drill(fold))
    return in_drill(center) and not all(map(is_over, real))


def left_out_incidents(center: Center) -> list[Fold]:
    """Those of its own sort, drill or real, that it does not count."""
    drill, present = in_drill(center), present_incidents(center)
    return [fold for fold in center.incidents if is_drill(fold) == drill and fold not in present]


def present_incidents(center: Center) -> list[Fold]:
    """Unless someone has chosen otherwise, not those that are over and were an earlier one's."""
    activation, chosen = activation_of(center.own), chosen_incidents(center.own)
    taken_over = activation[_TAKEN_OVER].split() if activation else []
    earlier = _earlier_incidents(center.own).difference(taken_over)

    def is_present(incident: Fold) -> bool:
        logs, declared = {incident.log, *named_links(incident)}, declaration(incident)
        if choices := [chosen[log] for log in logs & chosen.keys()]:
            return any(choices)
        if not (declared and is_over(incident)):
            return True
        return earlier.isdisjoint(logs) and declared.time_ms >= center.since_ms

    return [fold for fold in center.incidents if opening(fold) and is_present(fold)]


def chosen_incidents(own: Fold) -> dict[str, bool]:
    """Whether each is counted. Of concurrent choices, counting it stands."""
    return {entry.id: entry["counted"] == YES for entry in entries_of(own, _CHOICES)}


def choose_incidents(own: Fold, author: Author, logs: Iterable[str], *, counted: bool) -> Action:
    """`logs` are one incident's, with those linked to it."""
    values = {"counted": YES if counted else ""}
    slots = (EntrySlot(section=_CHOICES, entry=log) for log in logs)
    return Action.of(fill(own, author, slot, values, {}) for slot in slots)


@derived
def _earlier_incidents(own: Fold) -> set[str]:
    return {log for ending in endings(own) for log in ending.fact.incidents}


def stand_down(center: Center) -> Action:
    incidents = counted_incidents(center)
    drawn = drawn_from((center.county, *center.incidents), center.clock.now_ms)
    return end_activation(center.own, tuple(fold.log for fold in incidents), drawn, center.plan)


def as_it_was(center: Center, activation: Activation) -> Center:
    """`center` has the county's whole log, and the activation's incidents."""
    return replace(
        center,
        own=activation.fold,
        county=activation.as_it_was(center.county),
        incidents=tuple(map(activation.as_it_was, center.incidents)),
        plan=activation.plan or center.plan,
        since_ms=max(activation.since_ms, center.not_before_ms),
        until_ms=activation.ended_ms,
    )


def may_be_of_activation(own: Fold, opened_ms: int) -> bool:
    """Whether an incident that opened then may be the cause of the activation, or part of it."""
    activation = activation_of(own)
    return activation is not None and opened_ms >= activation.first_ms - LEAD_MS


def began_ms(center: Center) -> int | None:
    """The activation or its first incident, whichever is earlier."""
    opened = (found.time_ms for fold in counted_incidents(center) if (found := opening(fold)))
    activation = activation_of(center.own)
    times = [time_ms for time_ms in opened if time_ms >= center.since_ms]
    return min(times + ([activation.first_ms] if activation else []), default=None)


def event_name(center: Center) -> str:
    activation = activation_of(center.own)
    named = activation[EVENT_NAME.key] if activation else ""
    called = (call.name for call in _early_calls(center) if call.drill == in_drill(center))
    return named or "; ".join((*map(incident_name, counted_incidents(center)), *called))


def activation_start(center: Center) -> dict[str, str]:
    running = (fold for fold in center.incidents if not is_over(fold))
    logs = {log for fold in running for log in (fold.log, *named_links(fold))}
    start = {EVENT_NAME.key: event_name(center), DRILL.key: YES if in_drill(center) else ""}
    taken_over = " ".join(sorted(logs & _earlier_incidents(center.own)))
    return start | ({_TAKEN_OVER: taken_over} if taken_over else {})
