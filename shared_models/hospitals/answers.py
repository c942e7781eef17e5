"""Polls, and hospitals' answers about their room."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action
from shared_models.log.event import Event, of_kind, standing
from shared_models.log.facts import Fact, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.text import name_key
from shared_models.triage.categories import Category, check_count

_POLLS: Topic = ("polls", "")


@fact("poll.opened")
class PollOpened(Fact):
    poll: int
    """Two devices that open "the next" poll at once open the same one."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_POLLS]


@dataclass(frozen=True, kw_only=True)
class Offer:
    already: int
    """The burden that the hospital had counted when it answered."""
    more: int

    def __post_init__(self) -> None:
        check_count(self.already)
        check_count(self.more)

    @property
    def total(self) -> int:
        return self.already + self.more


@fact("hospital.answered")
class Answered(Fact):
    hospital: str
    offers: dict[Category, Offer | None]
    """A category left out is unanswered. None is where an undo takes back a first answer."""
    poll: int = 0

    def __post_init__(self) -> None:
        require_text(hospital=self.hospital)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("answers", name_key(self.hospital))]


def current_poll(fold: Fold) -> int:
    return max((each.fact.poll for each in of_kind(fold.about(_POLLS), PollOpened)), default=0)


def open_poll(fold: Fold) -> Action:
    return Action([PollOpened(poll=min(current_poll(fold), 999_999) + 1)])


def latest_answers(fold: Fold, hospital: str, category: Category) -> list[Event[Answered]]:
    answers = of_kind(fold.about(("answers", name_key(hospital))), Answered)
    return standing(each for each in answers if category in each.fact.offers)


def latest_offers(
    fold: Fold, hospital: str, category: Category
) -> list[tuple[Offer, Event[Answered]]]:
    """The lowest first: it is the one that counts while answers conflict."""
    answers = latest_answers(fold, hospital, category)
    offers = [(offer, each) for each in answers if (offer := each.fact.offers[category])]
    return sorted(offers, key=lambda each: each[0].total)


def answer(
    fold: Fold, hospital: str, offers: dict[Category, Offer | None], *, radio: bool = False
) -> Action:
    if not offers:
        raise FirstwaveError("Give a number for at least one category.")
    seen = {each.id for category in offers for each in latest_answers(fold, hospital, category)}
    before = {
        category: next((offer for offer, _ in latest_offers(fold, hospital, category)), None)
        for category in offers
    }
    answered = Answered(
        hospital=hospital,
        offers=offers,
        poll=current_poll(fold),
        radio=radio,
        replaces=tuple(sorted(seen)),
    )
    return Action([answered], undo=lambda later: answer(later, hospital, before, radio=radio))
