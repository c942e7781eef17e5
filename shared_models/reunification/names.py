"""Whether a name that is asked for may be a known one, and why."""

import math
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from shared_models.reunification.name_words import Lexicon, Word, word_likeness, words_of

_JOINED_MAX = 4
_REMEMBERED = 10_000
_ONE_NAME_ALONE = 0.86
"""Never a close match, and no match at all unless that name is all but the same."""


class NameMatch(NamedTuple):
    likeness: float
    why: str = ""


class _Pair(NamedTuple):
    likeness: float
    why: str
    asked: range
    known: range


class NameSearch:
    def __init__(self, asked: str, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._asked = words_of(asked, lexicon)
        self._runs = list(_runs(self._asked))
        self._alike = lru_cache(_REMEMBERED)(partial(word_likeness, lexicon=lexicon))

    def match(self, name: str) -> NameMatch:
        known = words_of(name, self._lexicon)
        pairs = self._paired(known)
        if not pairs:
            return NameMatch(0)
        spare = (
            _unpaired(self._asked, [pair.asked for pair in pairs]),
            _unpaired(known, [pair.known for pair in pairs]),
        )
        is_whole = _letters(self._asked) == _letters(known) and len(self._asked + known) > 2
        named = [pair for pair in pairs if not _is_slight(pair, self._asked, known)]
        counts = len(named) + any(pair.why == "an initial" for pair in pairs)
        is_middle = all(
            0 < at < len(words) - 1 and not words[at].is_syllable
            for places, words in zip(spare, (self._asked, known), strict=True)
            for at in places
        )
        order = [pair.known.start for pair in sorted(pairs, key=lambda pair: pair.asked.start)]
        if not (named or is_whole) or (all(spare) and not (is_middle and counts > 1)):
            return NameMatch(0)
        if counts < 2 and not is_whole:
            weight, how = _ONE_NAME_ALONE, "only one name to go by"
        elif all(spare):
            weight, how = 0.82, "another middle name"
        elif any(spare):
            weight, how = (0.97, "a middle name more") if is_middle else (0.92, "a name more")
        else:
            weight, how = 1, ""
        reasons = [pair.why for pair in pairs] + ["another order" * (order != sorted(order)), how]
        why = ", ".join(dict.fromkeys(filter(None, reasons))) or "the same name"
        least = sorted(pair.likeness for pair in pairs)[:2]
        return NameMatch(math.prod(least) * weight * (1 if order == sorted(order) else 0.99), why)

    def _paired(self, known: list[Word]) -> list[_Pair]:
        """The likest first. No word is in two pairs."""
        found = []
        for there, held in _runs(known):
            for here, wanted in self._runs:
                if len(here) == len(there) == 1:
                    found.append(_Pair(*self._alike(wanted, held), here, there))
                elif min(len(here), len(there)) == 1 and _may_be_joined(wanted, held):
                    likeness, why = self._alike(wanted, held)
                    if _is_joining(likeness, why, wanted, held):
                        why = why or "written as one word"
                        found.append(_Pair(likeness * 0.99, why, here, there))
        pairs: list[_Pair] = []
        for pair in sorted((one for one in found if one.likeness), key=lambda one: -one.likeness):
            is_free = all(
                set(pair.asked).isdisjoint(taken.asked) and set(pair.known).isdisjoint(taken.known)
                for taken in pairs
            )
            if is_free:
                pairs.append(pair)
        return pairs


def _may_be_joined(one: Word, other: Word) -> bool:
    return one.script != other.script or abs(len(one.letters) - len(other.letters)) < 4


def _is_joining(likeness: float, why: str, one: Word, other: Word) -> bool:
    is_long = min(len(one.letters), len(other.letters)) >= 6
    return likeness >= 0.99 or (likeness >= 0.88 and is_long and why != "a nickname")


def _runs(words: list[Word]) -> Iterator[tuple[range, Word]]:
    """Each word, and each few neighbours as one."""
    for start, first in enumerate(words):
        for end in range(start + 1, min(start + _JOINED_MAX, len(words)) + 1):
            yield range(start, end), Word(_letters(words[start:end]), first.script)


def _letters(words: list[Word]) -> str:
    return "".join(word.letters for word in words)


def _unpaired(words: list[Word], paired: list[range]) -> list[int]:
    return [
        at
        for at in range(len(words))
        if not any(at in run for run in paired) and not _is_particle(words, at)
    ]


def _is_particle(words: list[Word], at: int) -> bool:
    """Al, Van and Del are given names too."""
    is_given = at == 0 and len(words) == 2
    return words[at].is_particle and not is_given and at < len(words) - 1


def _is_slight(pair: _Pair, asked: list[Word], known: list[Word]) -> bool:
    """An initial, or the "de" of a longer surname, tells nobody apart."""
    sides = ((asked, pair.asked), (known, pair.known))
    return pair.why == "an initial" or all(
        len(run) == 1 and _is_particle(words, run.start) for words, run in sides
    )
