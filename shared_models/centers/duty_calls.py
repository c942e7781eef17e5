"""Calling the duty officers: the primary, and the secondary if nobody confirms in five minutes.

A server makes the calls, since it hears of an incident first, and one clock then times them.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from shared_models.centers.circumstances import circumstances_of
from shared_models.incident.activation import is_over
from shared_models.incident.opening import opening
from shared_models.log.action import Action
from shared_models.log.event import Event, ids, of_kind
from shared_models.log.facts import Fact, IncidentName, ResponderName, Topic, fact
from shared_models.log.fold import Fold
from shared_models.overview.totals import totals
from shared_models.text import plural

PRIMARY, SECONDARY = "Primary", "Secondary"
CONFIRM_WITHIN_MS = 5 * 60_000


@fact("duty.called")
class Called(Fact):
    typed_as = "Call to the duty officer"
    can_be_undone = False

    incident: str
    name: IncidentName
    drill: bool
    officer: ResponderName
    reason: str

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("duty", self.incident)]


@fact("duty.confirmed")
class Confirmed(Fact):
    incident: str
    officer: ResponderName
    """Blank takes a confirmation back."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("duty", self.incident)]

    def words(self) -> str:
        return f"The {self.officer.lower()} duty officer confirmed a call" if self.officer else ""


@dataclass(frozen=True)
class Call:
    first: Event[Called]
    escalated: Event[Called] | None
    confirmed: Event[Confirmed] | None

    @property
    def confirm_by_ms(self) -> int:
        return self.first.time_ms + CONFIRM_WITHIN_MS

    def is_for_secondary(self, now_ms: int) -> bool:
        """Also by the clock, for a screen that has lost its server."""
        return self.escalated is not None or now_ms >= self.confirm_by_ms


def call_about(agency: Fold, incident: str) -> Call | None:
    topic = ("duty", incident)
    made = sorted(of_kind(agency.about(topic), Called), key=lambda event: event.time_ms)
    answers = (event for event in agency.latest(topic, Confirmed) if event.fact.officer)
    escalated = next((event for event in made if event.fact.officer == SECONDARY), None)
    confirmed = min(answers, key=lambda answer: answer.time_ms, default=None)
    return Call(made[0], escalated, confirmed) if made else None


def calls(agency: Fold) -> list[Call]:
    """Newest first."""
    found = filter(None, (call_about(agency, key) for key in agency.keys_of("duty")))
    return sorted(found, key=lambda call: -call.first.time_ms)


def reason_to_call(incident: Fold) -> str:
    """Blank while the incident meets none of its plan's triggers."""
    opened = opening(incident)
    if opened is None or is_over(incident):
        return ""
    total = totals(incident).total
    many = [plural(total, "patient")] if total >= opened.fact.plan.duty_patients else []
    return "; ".join((*many, *circumstances_of(incident)))


def first_call(incident: Fold) -> Called | None:
    opened, reason = opening(incident), reason_to_call(incident)
    if not (opened and reason):
        return None
    name, drill = opened.fact.name, opened.fact.drill
    return Called(incident=incident.log, name=name, drill=drill, officer=PRIMARY, reason=reason)


def second_call(call: Call, now_ms: int) -> Called | None:
    if call.confirmed or call.escalated or now_ms < call.confirm_by_ms:
        return None
    return replace(call.first.fact, officer=SECONDARY)


def confirm(agency: Fold, incident: str, officer: str) -> Action:
    seen = ids(agency.latest(("duty", incident), Confirmed))
    return Action([Confirmed(incident=incident, officer=officer, replaces=seen)])
