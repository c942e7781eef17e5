"""Reports from the scene: filling one from the log, sending it, and when the next is due.

A report is a message to the coordinating facility, which is how the first release reads it too.
"""

from collections.abc import Iterable, Mapping

from shared_models.access.jobs import FACILITY, SCENE
from shared_models.incident.activation import Stage, declaration, first_activation_ms, stage_of
from shared_models.incident.location import scene_position
from shared_models.incident.opening import plan_of
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, standing
from shared_models.log.fold import Fold
from shared_models.orders.audience import audience_name
from shared_models.orders.owed import withdrawals
from shared_models.organisation.checklist import tick, ticked
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.site import SITES, open_places, place_title, where_is_site
from shared_models.overview.notices import Message, messages
from shared_models.overview.radio import patients_sentence, units_sentence
from shared_models.overview.report_forms import METHANE, REPORT_FORMS
from shared_models.overview.sources import is_believable
from shared_models.plans.plan import NO_PLAN
from shared_models.text import as_sentence, clean_line

_REPORTED = "conditions_reported"
_ADDED_LENGTH_MAX = 300
_LISTED_MAX = 10
_LASTING = ("location", "type", "hazards", "access")
"""What was added to these is likely to hold for the next report too."""


def sent_reports(fold: Fold) -> list[Event[Message]]:
    """Newest first, with the reports on conditions that the first release sends."""
    return [event for event in messages(fold) if event.fact.report]


def usual_form(fold: Fold) -> str:
    forms = (event.fact.form for event in sent_reports(fold))
    return next((form for form in forms if form in REPORT_FORMS), METHANE)


def added_before(fold: Fold) -> dict[str, str]:
    """For each line, what was added to it the last time that a report had it."""
    added: dict[str, str] = {}
    for event in reversed(sent_reports(fold)):
        added |= {key: event.fact.added.get(key, "") for key in _LASTING if key in event.fact.lines}
    return added


def lines_from_log(fold: Fold) -> dict[str, str]:
    """Blank where the log says nothing."""
    position = scene_position(fold)
    routes = (
        f"{SITES[route]}: {where}"
        for route in ("route_in", "route_out")
        if (where := where_is_site(fold, route))
    )
    ways_in = (PlaceKind.ACCESS_POINT, PlaceKind.STAGING_AREA, PlaceKind.HELISPOT)
    withdrawn = (
        f"Ordered to withdraw: {audience_name(fold, order.audience).lower()}"
        for order in withdrawals(fold)
    )
    return {
        "major": _major(fold),
        "location": _sentences(
            [str(position or ""), *_whereabouts(fold, [PlaceKind.COMMAND_POST])]
        ),
        "type": "",
        "hazards": _sentences(
            [*withdrawn, *(hazard.in_words for hazard in open_places(fold, PlaceKind.HAZARD))]
        ),
        "access": _sentences([*routes, *_whereabouts(fold, ways_in)]),
        "casualties": patients_sentence(fold),
        "services": units_sentence(fold),
    }


def send_report(fold: Fold, form: str, typed: Mapping[str, str], *, radio: bool = False) -> Action:
    """Each line is the log's as it is now, and then what was `typed`. It also ticks the duty."""
    shape, known = REPORT_FORMS[form], lines_from_log(fold)
    added = {
        key: clean_line(typed.get(key, ""), label, _ADDED_LENGTH_MAX)
        for key, label in shape.labels.items()
    }
    lines = {key: _sentences([known[key], added[key]]) or "Not stated." for key in shape.labels}
    report = Message(
        sender=SCENE,
        to=FACILITY,
        text=shape.in_words(lines),
        report=True,
        form=form,
        lines=lines,
        added={key: words for key, words in added.items() if words},
        radio=radio,
        replaces=ids(standing(event for event in sent_reports(fold) if event.fact.form)),
    )
    return Action([report]) + mark_reported(fold)


def mark_reported(fold: Fold) -> Action:
    """A report that was given on the radio alone starts the clock again too."""
    return tick(fold, _REPORTED)


def last_report_ms(fold: Fold, now_ms: int) -> int | None:
    given = (*sent_reports(fold), *filter(None, [ticked(fold, _REPORTED)]))
    times = (event.time_ms for event in given if is_believable(event.time_ms, now_ms))
    return max(times, default=None)


def report_due_ms(fold: Fold, now_ms: int) -> int | None:
    """The clock runs while the incident is activated, from then or from the last report."""
    minutes, activated_ms = (plan_of(fold) or NO_PLAN).report_minutes, first_activation_ms(fold)
    if not (minutes and activated_ms and stage_of(fold) is Stage.ACTIVATED):
        return None
    return (last_report_ms(fold, now_ms) or activated_ms) + minutes * 60_000


def is_report_due(fold: Fold, now_ms: int) -> bool:
    due_ms = report_due_ms(fold, now_ms)
    return due_ms is not None and due_ms <= now_ms


def _major(fold: Fold) -> str:
    declared = declaration(fold)
    if declared is None or declared.fact.stage is None:
        return "Not declared."
    return {
        Stage.ACTIVATED: f"Declared, {declared.fact.level}.",
        Stage.ALERT: "Not declared. On alert.",
    }.get(declared.fact.stage, f"{declared.fact.words()}.")


def _whereabouts(fold: Fold, kinds: Iterable[PlaceKind]) -> list[str]:
    return [
        ", ".join(filter(None, (place_title(fold, known), known.where)))
        for kind in kinds
        for known in open_places(fold, kind)
        if known.where or kind is PlaceKind.ACCESS_POINT
    ]


def _sentences(parts: Iterable[str]) -> str:
    said = [as_sentence(part) for part in parts if part]
    more = [f"And {len(said) - _LISTED_MAX} more."] if said[_LISTED_MAX:] else []
    return " ".join((*said[:_LISTED_MAX], *more))
