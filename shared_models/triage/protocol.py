"""A triage protocol as data: questions whose answers lead to a question or to a category.

A person walks it one answer at a time. A table of findings is matched against the same answers.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.triage.categories import TRANSPORTED, Category

Findings = Mapping[str, str | float]
"""What was observed, by name. What was not is left out."""


@dataclass(frozen=True)
class Sign:
    """One finding has one of some values, or lies within some bounds."""

    finding: str
    values: tuple[str, ...] = ()
    over: float | None = None
    under: float | None = None
    at_least: float | None = None
    at_most: float | None = None

    def shown_by(self, findings: Findings) -> bool:
        found = findings.get(self.finding)
        if found is None or isinstance(found, str):
            return found in self.values
        return (
            (self.over is None or found > self.over)
            and (self.under is None or found < self.under)
            and (self.at_least is None or found >= self.at_least)
            and (self.at_most is None or found <= self.at_most)
        )


@dataclass(frozen=True)
class Answer:
    key: str
    """Stored in events, so it never changes. It is unique within its protocol."""
    label: str
    then: str
    """A step's key, or a category."""
    when: tuple[Sign, ...]
    """Any one of these gives this answer, if no earlier answer of the step was given."""
    unless: tuple[Sign, ...] = ()


@dataclass(frozen=True)
class Step:
    question: str
    answers: tuple[Answer, ...]
    first: str = ""
    """What to do before answering."""


@dataclass(frozen=True, kw_only=True)
class Guided:
    """How a protocol was walked. It stays in the record when a person overrides its result."""

    protocol: str
    answers: tuple[str, ...]
    result: Category


@dataclass(frozen=True)
class Protocol:
    key: str
    name: str
    steps: dict[str, Step]
    """The walk begins at the first."""
    gravest: Category = Category.DECEASED

    @property
    def keys(self) -> tuple[Category, ...]:
        """The four that one tap gives."""
        return (*TRANSPORTED, self.gravest)

    def after(self, answers: Sequence[Answer]) -> Step | Guided:
        key = answers[-1].then if answers else next(iter(self.steps))
        if key in self.steps:
            return self.steps[key]
        given = tuple(answer.key for answer in answers)
        return Guided(protocol=self.key, answers=given, result=Category(key))

    def decide(self, findings: Findings) -> Guided:
        """A missing finding is no obstacle where every answer to it ends in the same category."""
        walks = self._walks(findings, ())
        if len({walk.result for walk, _ in walks}) > 1:
            raise FirstwaveError(
                f"{self.name} cannot decide without {self._wanting(findings, ())}.",
                code="too_few_findings",
            )
        return Guided(protocol=self.key, answers=walks[0][1], result=walks[0][0].result)

    def _walks(
        self, findings: Findings, given: tuple[Answer, ...]
    ) -> list[tuple[Guided, tuple[str, ...]]]:
        """Every walk that the findings allow, and the answers on it that they establish."""
        step = self.after(given)
        if isinstance(step, Guided):
            return [(step, tuple(answer.key for answer in given if _any(answer.when, findings)))]
        walks = (self._walks(findings, (*given, answer)) for answer in _possible(step, findings))
        return [walk for group in walks for walk in group]

    def _wanting(self, findings: Findings, given: tuple[Answer, ...]) -> str:
        step = self.after(given)
        assert isinstance(step, Step)
        possible = _possible(step, findings)
        if len(possible) == 1:
            return self._wanting(findings, (*given, *possible))
        named = dict.fromkeys(sign.finding for answer in possible for sign in answer.when)
        return " or ".join([f'"{name}"' for name in named if name not in findings] or named)


def says_yes(*findings: str) -> tuple[Sign, ...]:
    return tuple(Sign(finding, ("yes",)) for finding in findings)


def says_no(*findings: str) -> tuple[Sign, ...]:
    return tuple(Sign(finding, ("no",)) for finding in findings)


def either(
    question: str, finding: str, yes: tuple[str, str], no: tuple[str, str], first: str = ""
) -> Step:
    """`yes` and `no` are each a label, and what follows."""
    answers = (
        Answer(f"{finding}.yes", *yes, says_yes(finding)),
        Answer(f"{finding}.no", *no, says_no(finding)),
    )
    return Step(question, answers, first)


def _any(signs: tuple[Sign, ...], findings: Findings) -> bool:
    return any(sign.shown_by(findings) for sign in signs)


def _possible(step: Step, findings: Findings) -> list[Answer]:
    allowed = [answer for answer in step.answers if not _any(answer.unless, findings)]
    return [answer for answer in allowed if _any(answer.when, findings)][:1] or allowed
