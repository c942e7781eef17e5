"""Alert, activation at a level, cancellation and termination. A person declares each."""

import enum
from collections.abc import Iterable

from shared_models.incident.opening import plan_of
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, ids, of_kind, standing
from shared_models.log.facts import Code, Fact, Senders, Topic, fact
from shared_models.log.fold import Fold, derived
from shared_models.plans.plan import NO_PLAN, Level

_DECLARED: Topic = ("declared", "")
_ONLY_LEVEL = Level(name="MCI", from_patients=1)


class Stage(enum.StrEnum):
    """Of concurrent declarations the earlier here stands, so that nobody stands down too soon."""

    ACTIVATED = "activated"
    ALERT = "alert"
    TERMINATED = "terminated"
    CANCELLED = "cancelled"


@fact("incident.declared")
class Declared(Fact):
    topic = _DECLARED
    taken_from = Senders.COMMAND_OR_FACILITY

    stage: Stage | None
    """None is how the first release takes back a first declaration."""
    level: Code = ""

    def senders(self) -> Senders:
        """Whoever is first on scene may raise the alarm, and not stand the hospitals down."""
        ends = self.stage in (Stage.TERMINATED, Stage.CANCELLED)
        return self.taken_from if ends else Senders.ANY_WRITER

    def words(self) -> str:
        if self.stage is Stage.ACTIVATED:
            return f"Activated: {self.level}"
        return self.stage.capitalize() if self.stage else "Declaration withdrawn"


def levels(fold: Fold) -> tuple[Level, ...]:
    return (plan_of(fold) or NO_PLAN).levels or (_ONLY_LEVEL,)


@derived
def declarations(fold: Fold) -> list[Event[Declared]]:
    """The first is shown. Another that says something else is a conflict."""
    return _highest_first(fold, fold.latest(_DECLARED, Declared))


def _highest_first(fold: Fold, said: Iterable[Event[Declared]]) -> list[Event[Declared]]:
    ranks = {level.name: -rank for rank, level in enumerate(levels(fold))}
    order = (*Stage, None)
    return sorted(
        said, key=lambda event: (order.index(event.fact.stage), ranks.get(event.fact.level, 1))
    )


def declaration(fold: Fold) -> Event[Declared] | None:
    return next(iter(declarations(fold)), None)


@derived
def announcement(fold: Fold) -> Event[Declared] | None:
    """What a hospital must have in order to know how the incident stands.

    An Undo is news, though it only brings back an earlier declaration or none: its echo is the
    announcement. Settling for the declaration that was shown already is no news.
    """
    declared, said = declaration(fold), of_kind(fold.history(_DECLARED), Declared)
    last = standing(said)
    echoes = (event for event in last if event.fact.echo == (declared.id if declared else ""))
    news = declared if declared in last else next(echoes, declared)
    while news and (news.original or news.fact.keeps or news.fact.echo is not None):
        replaced = standing(event for event in said if event.id in news.fact.replaces)
        shown = next(iter(_highest_first(fold, replaced)), None)
        if shown is None or shown.fact.words() != news.fact.words():
            # As it was written, with the time of the change.
            return of_kind([fold.events[news.id]], Declared)[0]
        news = shown
    return news


def is_correction(announced: Declared) -> bool:
    """It puts an earlier declaration in the place of one that was announced."""
    return announced.stage is not None and bool(announced.echo or announced.keeps)


def first_activation_ms(fold: Fold) -> int | None:
    said = of_kind(fold.about(_DECLARED), Declared)
    activations = (event.time_ms for event in said if event.fact.stage is Stage.ACTIVATED)
    return min(activations, default=None)


def stage_of(fold: Fold) -> Stage | None:
    declared = declaration(fold)
    return declared.fact.stage if declared else None


def is_declared(fold: Fold) -> bool:
    return stage_of(fold) in (Stage.ALERT, Stage.ACTIVATED)


def is_over(fold: Fold) -> bool:
    return stage_of(fold) in (Stage.TERMINATED, Stage.CANCELLED)


def level_of(fold: Fold) -> Level:
    """Until one is declared, the lowest applies."""
    declared = declaration(fold)
    named = (level for level in levels(fold) if declared and level.name == declared.fact.level)
    return next(named, levels(fold)[0])


def suggested_level(fold: Fold, to_transport: int) -> Level | None:
    """A plan with no levels gives no threshold to suggest from."""
    planned = (plan_of(fold) or NO_PLAN).levels
    return next((level for level in reversed(planned) if to_transport >= level.from_patients), None)


def level_to_propose(fold: Fold, to_transport: int) -> Level | None:
    """The suggested one, unless it is declared already or the incident is over."""
    level = suggested_level(fold, to_transport)
    return level if level and not (is_over(fold) or is_activated_at(fold, level)) else None


def is_activated_at(fold: Fold, level: Level) -> bool:
    declared = declaration(fold)
    return bool(declared and declared.fact.level == level.name and not is_over(fold))


def to_notify(fold: Fold) -> list[str]:
    """Whom the plan wants told, besides the hospitals that the app itself tells."""
    plan, stage, every = plan_of(fold) or NO_PLAN, stage_of(fold), levels(fold)
    declared = declaration(fold)
    if declared and declared.fact.level:
        reached = every[: every.index(level_of(fold)) + 1]
        return list(dict.fromkeys(name for level in reached for name in level.notify))
    return list(plan.alert_notify) if stage else []


def declare(fold: Fold, stage: Stage | None, level: str = "") -> Action:
    """An ending keeps the level, so that the first wave on the form stays as it was."""
    if stage in (Stage.TERMINATED, Stage.CANCELLED):
        level = before.fact.level if (before := declaration(fold)) else ""
    withdrawals = (event for event in standing(fold.history(_DECLARED)) if event.fact.echo == "")
    seen = ids((*declarations(fold), *withdrawals))
    said = Declared(stage=stage, level=level, replaces=seen)
    is_repeat = {declaration.fact.words() for declaration in declarations(fold)} == {said.words()}
    warning = f'"{said.words()}" stands already. This calls every hospital again.'
    return Action([said]) + caution(warning, when=is_repeat)
