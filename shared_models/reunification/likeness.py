"""How alike two names or descriptions are, whatever their accents, order and spelling."""

import re
import unicodedata
from difflib import SequenceMatcher

ALIKE = 0.75
CLOSELY_ALIKE = 0.95

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe"}
    | dict.fromkeys("'\N{RIGHT SINGLE QUOTATION MARK}\N{MODIFIER LETTER TURNED COMMA}", "")
    | {"\N{LATIN SMALL LETTER DOTLESS I}": "i"}
)
# Chinese is written without spaces, so each character is a word.
_WORD = re.compile(r"[\u3400-\u9fff]|[^\W_\u3400-\u9fff]+")
_SOUNDS = (
    *(("ph", "f"), ("ck|q|c(?![eiyh])", "k"), ("c(?=[eiy])|z", "s"), ("x", "ks"), ("[vw]", "f")),
    *(("(?<=.)h", ""), ("[aeiouy]+", "a"), (r"(.)\1+", r"\1"), ("(?<=.)a$", "")),
)
_FILLER = frozenset(("a", "an", "and", "about", "has", "in", "of", "on", "the", "wearing", "with"))
_SAME_AS = {"woman": "female", "girl": "female", "man": "male", "boy": "male", "gray": "grey"}


def words_in(text: str) -> list[str]:
    parted = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return _WORD.findall("".join(letter for letter in parted if not unicodedata.combining(letter)))


def name_likeness(asked: str, known: str) -> float:
    """From 0 to 1. A name that is known only in part still matches, a little less well."""
    wanted, held = words_in(asked), words_in(known)
    if not wanted or not held:
        return 0
    if "".join(wanted) == "".join(held):
        return 1
    return max(_cover(wanted, held), 0.9 * _cover(held, wanted))


def description_likeness(asked: str, known: str) -> float:
    """The share of the words asked for that are there."""
    wanted, held = (
        [_SAME_AS.get(word, word) for word in words_in(text) if word not in _FILLER]
        for text in (asked, known)
    )

    def is_there(word: str) -> bool:
        is_exact = word in ("male", "female") or len(word) < 5
        return word in held or (
            not is_exact and any(_spelling(word, other) >= 0.82 for other in held)
        )

    return sum(map(is_there, wanted)) / len(wanted) if wanted else 0


def _cover(wanted: list[str], held: list[str]) -> float:
    return sum(max(_alike(word, other) for other in held) for word in wanted) / len(wanted)


def _alike(one: str, other: str) -> float:
    if one == other:
        return 1
    short, long = sorted((one, other), key=len)
    is_short_form = long.startswith(short) and len(short) != 2
    spelling = _spelling(one, other)
    sounds_alike = spelling >= 0.45 and _sound(one) == _sound(other)
    as_short_form = 0.8 if len(short) > 1 else 0.6
    return max(spelling, 0.85 if sounds_alike else 0, as_short_form if is_short_form else 0)


def _spelling(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio() if set(one) & set(other) else 0


def _sound(word: str) -> str:
    for pattern, sound in _SOUNDS:
        word = re.sub(pattern, sound, word)
    return word
