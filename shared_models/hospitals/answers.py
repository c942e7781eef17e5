"""Polls, and hospitals' answers about their room."""

from collections.abc import Collection, Iterable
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
    hospitals: tuple[str, ...] = ()
    """Those asked. None named is all."""

    def topics(self, writer: str) -> Iterable[Topic]:
        return [_POLLS]

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return [(("poll_answers", str(self.poll)), Fact)]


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
    """A category left out is unanswered. None is how the first release takes one back."""
    poll: int = 0

    def __post_init__(self) -> None:
        require_text(hospital=self.hospital)

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("answers", name_key(self.hospital)), ("poll_answers", str(self.poll))]

    def values_set(self) -> Collection[str]:
        return self.offers.keys()


def poll_openings(fold: Fold) -> list[Event[PollOpened]]:
    return of_kind(fold.about(_POLLS), PollOpened)


def current_poll(fold: Fold) -> int:
    return max((each.fact.poll for each in poll_openings(fold)), default=0)


def open_poll(fold: Fold, hospitals: tuple[str, ...] = ()) -> Action:
    return Action([PollOpened(poll=min(current_poll(fold), 999_999) + 1, hospitals=hospitals)])


def offers_in_poll(fold: Fold, hospital: str, category: Category) -> dict[int, Offer]:
    """What each poll was last told. A later poll's answer leaves an earlier one in its column."""
    answers = of_kind(fold.about(("answers", name_key(hospital))), Answered)
    answers = [each for each in answers if category in each.fact.offers]
    offers: dict[int, Offer] = {}
    for each in answers:
        poll, offer = each.fact.poll, each.fact.offers[category]
        is_replaced = any(each.id in by.fact.replaces and by.fact.poll <= poll for by in answers)
        if offer and not is_replaced:
            offers[poll] = min(offer, offers.get(poll, offer), key=lambda each: each.total)
    return offers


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

    return Action([_answered(fold, hospital, offers, current_poll(fold), radio)])


def _answered(
    fold: Fold, hospital: str, offers: dict[Category, Offer | None], poll: int, radio: bool
) -> Answered:
    seen = {each.id for category in offers for each in latest_answers(fold, hospital, category)}
    replaces = tuple(sorted(seen))
    return Answered(hospital=hospital, offers=offers, poll=poll, radio=radio, replaces=replaces)
