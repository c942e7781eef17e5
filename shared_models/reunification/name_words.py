"""A name as words in Latin letters, and how alike two such words are."""

import re
import unicodedata
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

_WORDS_MAX = 10
# Chinese and Korean names are written without spaces, and romanised in several ways.
_SYLLABLES = "\u3400-\u9fff\uac00-\ud7af"
_PART = re.compile(rf"[{_SYLLABLES}]|[^\s,./()&+_\-\u2010-\u2015\u00b7\u30fb{_SYLLABLES}]+")
_TITLES = frozenset(("mr", "mrs", "ms", "miss", "mstr", "dr", "rev", "jr", "sr", "ii", "iii"))
_PARTICLES = (
    *("de", "del", "della", "la", "las", "los", "da", "das", "dos", "di", "du", "y", "e"),
    *("van", "von", "der", "den", "ter", "ten", "al", "el", "bin", "ibn", "binti"),
)
_WITHOUT_VOWELS = ("ARABIC", "HEBREW")
_SOUNDS = (
    *(("ph", "f"), ("ck|q|c(?![eiyh])", "k"), ("c(?=[eiy])|z", "s"), ("x", "ks"), ("[vw]", "f")),
    *(("(?<=.)h", ""), ("[aeiouy]+", "a"), (r"(.)\1+", r"\1"), ("(?<=.)a$", "")),
)
_CONSONANTS = (
    *(("ph", "f"), ("t?s?ch|t[sz]|[cz](?=[eiy])|z", "s"), ("x", "ks"), ("[cqg]", "k")),
    *(("[aeiouyjvwh]|ff$", ""), ("b", "p"), (r"(.)\1+", r"\1")),
)


@dataclass(frozen=True)
class Lexicon:
    """What takes a library's tables, which only the server has."""

    in_latin: Callable[[str], str]
    slips: Callable[[str, str], int]
    """How many letters are wrong, missing, extra or swapped."""
    full_forms: Callable[[str], Set[str]]
    """The names for which this is a nickname."""


class Word(NamedTuple):
    letters: str
    script: str
    """The first word of its letters' names in Unicode, as LATIN."""

    @property
    def is_particle(self) -> bool:
        return self.letters in _PARTICLES and self.script == "LATIN"

    @property
    def is_syllable(self) -> bool:
        return self.script in ("CJK", "HANGUL")


def words_of(name: str, lexicon: Lexicon) -> list[Word]:
    """The given name first, if a comma shows that it came last."""
    before, _, after = unicodedata.normalize("NFKC", name).partition(",")
    words = []
    for part in _PART.findall(f"{after} {before}"):
        letters = re.sub("[^a-z0-9]", "", lexicon.in_latin(part).lower())
        letters = "st" if letters == "saint" else letters
        if letters and letters not in _TITLES:
            first = next((letter for letter in part if letter.isalpha()), "a")
            words.append(Word(letters, unicodedata.name(first, "LATIN").split()[0]))
    return words[:_WORDS_MAX]


def word_likeness(one: Word, other: Word, lexicon: Lexicon) -> tuple[float, str]:
    """From 0 to 1, and how they differ."""
    short, long = sorted((one.letters, other.letters), key=len)
    is_across = one.script != other.script
    if short == long:
        return (0.99, "another script") if is_across else (1, "")
    slips = lexicon.slips(short, long)
    is_near = slips <= len(long) / 2
    lacks_vowels = one.script in _WITHOUT_VOWELS or other.script in _WITHOUT_VOWELS
    if is_across and (is_near or lacks_vowels):
        consonants = _respelt(short, _CONSONANTS)
        if consonants and consonants == _respelt(long, _CONSONANTS):
            return 0.9, "another script"
    if (one.is_syllable or other.is_syllable) and len(long) < 7:
        return 0, ""
    full, other_full = lexicon.full_forms(short), lexicon.full_forms(long)
    if long in full or short in other_full:
        return 0.9, "a nickname"
    spelt = "another script" if is_across else "another spelling"
    sounds_alike = is_near and _respelt(short, _SOUNDS) == _respelt(long, _SOUNDS)
    if slips == 1 and (sounds_alike or len(long) >= 4):
        return 0.92 if sounds_alike else 0.88, spelt
    if sounds_alike or (slips == 2 and len(short) >= 7):
        return 0.84, spelt
    if long.startswith(short) and len(short) != 2:
        return 0.8, "a short form" if len(short) > 1 else "an initial"
    return (0.8, "a nickname") if full & other_full else (0, "")


@lru_cache(maxsize=20_000)
def _respelt(word: str, rules: tuple[tuple[str, str], ...]) -> str:
    for pattern, sound in rules:
        word = re.sub(pattern, sound, word)
    return word
