"""Polls, and hospitals' answers about their room."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from shared_models.errors import FirstwaveError
from shared_models.log.action import Action, caution
from shared_models.log.event import Event, keeping, of_kind, standing
from shared_models.log.facts import Fact, HospitalName, Topic, fact, require_text
from shared_models.log.fold import Fold
from shared_models.text import name_key
from shared_models.triage.categories import TRANSPORTED, Category, check_count, is_newer_category

_POLLS: Topic = ("polls", "")


@fact("poll.opened")
class PollOpened(Fact):
    topic = _POLLS

    poll: int
    """Two devices that open "the next" poll at once open the same one."""
    hospitals: tuple[HospitalName, ...] = ()
    """Those asked. None named is all."""

    def supports(self) -> Iterable[tuple[Topic, type[Fact]]]:
        return [(("poll_answers", str(self.poll)), Fact)]

    def words(self) -> str:
        return f"Started poll {self.poll}"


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

    @staticmethod
    def as_known(body: dict[str, Any]) -> dict[str, Any]:
        """Room in a later release's category is left out, and the rest of the answer stands."""
        if not isinstance(offers := body.get("offers"), dict):
            return body
        known = {key: offer for key, offer in offers.items() if not is_newer_category(key)}
        return body | {"offers": known}

    def topics(self, writer: str) -> Iterable[Topic]:
        return [("answers", name_key(self.hospital)), ("poll_answers", str(self.poll))]

    def values_set(self) -> Collection[str]:
        return self.offers.keys()

    def words(self) -> str:
        offers = (
            f"{offer.more} {category.word}" for category, offer in self.offers.items() if offer
        )
        return f"{self.hospital} can take {', '.join(offers) or 'an unknown number'} more"


def poll_openings(fold: Fold) -> list[Event[PollOpened]]:
    return of_kind(fold.about(_POLLS), PollOpened)


def current_poll(fold: Fold) -> int:
    return max((event.fact.poll for event in poll_openings(fold)), default=0)


def times_taken_back(fold: Fold, poll: int) -> int:
    """How often a poll of this number has been opened and undone."""
    opened = of_kind(fold.history(_POLLS), PollOpened)
    return sum(1 for event in opened if event.fact.poll == poll and not fold.holds(event))


def open_poll(fold: Fold, hospitals: tuple[str, ...] = ()) -> Action:
    current = current_poll(fold)
    # Those who answered a poll that was then taken back have not answered the next.
    numbers = range(min(current, 999_999) + 1, 1_000_000)
    unanswered = (number for number in numbers if not fold.about(("poll_answers", str(number))))
    following = next(unanswered, 1_000_000)
    asking = [event.fact.hospitals for event in poll_openings(fold) if event.fact.poll == current]
    asked = {name_key(name) for named in asking for name in named}
    asks_the_same = () in asking or (hospitals and asked.issuperset(map(name_key, hospitals)))
    is_repeat = asks_the_same and not fold.about(("poll_answers", str(current)))
    warning = f"Poll {current} is open, and nobody has answered yet. This starts Poll {following}."
    opened = Action([PollOpened(poll=following, hospitals=hospitals)])
    return opened + caution(warning, when=is_repeat)


def offers_in_poll(fold: Fold, hospital: str, category: Category) -> dict[int, Offer]:
    """What each poll was first told. An update changes the room, and leaves that answer be."""
    answers = _answers(fold, hospital, category)
    overruled = {earlier for kept in answers if kept.original for earlier in kept.fact.replaces}
    meant = {event.id: event for event in _meant(answers, category) if event.id not in overruled}
    by_id = {answer.id: answer for answer in answers}

    def is_update(given: Event[Answered]) -> bool:
        waiting, passed = list(given.fact.replaces), set[str]()
        while waiting:
            if (earlier := by_id.get(waiting.pop())) and earlier.id not in passed:
                if earlier.id in meant and earlier.fact.poll == given.fact.poll:
                    return True
                passed.add(earlier.id)
                waiting += () if earlier.id in meant else earlier.fact.replaces
        return False

    offers: dict[int, Offer] = {}
    for given in meant.values():
        poll, offer = given.fact.poll, given.fact.offers[category]
        if offer and not is_update(given):
            offers[poll] = min(offer, offers.get(poll, offer), key=lambda offer: offer.total)
    return offers


def last_poll_answered(fold: Fold, hospital: str, category: Category) -> int:
    """An answer that lost when a conflict was settled was an answer all the same."""
    answers = _meant(_answers(fold, hospital, category), category)
    return max((answer.fact.poll for answer in answers), default=0)


def _answers(fold: Fold, hospital: str, category: Category) -> list[Event[Answered]]:
    answers = of_kind(fold.about(("answers", name_key(hospital))), Answered)
    return [answer for answer in answers if category in answer.fact.offers]


def _meant(answers: list[Event[Answered]], category: Category) -> list[Event[Answered]]:
    """The first release took an answer back with none, or with that to an earlier poll."""
    polls = {answer.id: answer.fact.poll for answer in answers}
    taken_back = {
        earlier
        for answer in answers
        for earlier in answer.fact.replaces
        if not answer.original
        and (answer.fact.offers[category] is None or answer.fact.poll < polls.get(earlier, 0))
    }
    return [
        given for given in answers if given.fact.offers[category] and given.id not in taken_back
    ]


def latest_answers(fold: Fold, hospital: str, category: Category) -> list[Event[Answered]]:
    return standing(_answers(fold, hospital, category))


def latest_offers(
    fold: Fold, hospital: str, category: Category
) -> list[tuple[Offer, Event[Answered]]]:
    """The lowest first: it is the one that counts while answers conflict."""
    answers = latest_answers(fold, hospital, category)
    offers = [(offer, answer) for answer in answers if (offer := answer.fact.offers[category])]
    return sorted(offers, key=lambda offer: offer[0].total)


def last_answer(fold: Fold, hospital: str) -> Event[Answered] | None:
    """Of those that still give some category's room. Its time only picks which to show."""
    given = (
        event for category in TRANSPORTED for _, event in latest_offers(fold, hospital, category)
    )
    return max(given, key=lambda event: (event.time_ms, event.id), default=None)


def answer(
    fold: Fold, hospital: str, offers: dict[Category, Offer | None], *, radio: bool = False
) -> Action:
    if not offers:
        raise FirstwaveError("Give a number for at least one category.")
    seen = {event.id for category in offers for event in latest_answers(fold, hospital, category)}
    poll, replaces = current_poll(fold), tuple(sorted(seen))
    return Action(
        [Answered(hospital=hospital, offers=offers, poll=poll, radio=radio, replaces=replaces)]
    )


def keep_answer(fold: Fold, kept: Event[Answered], category: Category) -> Action:
    """Settle two answers for one category. The kept one stays an answer to its own poll."""
    said = keeping(kept, latest_answers(fold, kept.fact.hospital, category))
    return Action([replace(said, offers={category: said.offers[category]})])
