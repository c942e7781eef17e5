"""How alike a search and a person are. It only ranks suggestions: a person always confirms."""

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
_FILLER = frozenset(("a", "an", "and", "about", "has", "in", "of", "on", "the", "wearing", "with"))
_SAME_AS = {"woman": "female", "girl": "female", "man": "male", "boy": "male", "gray": "grey"}
# Chinese is written without spaces, so each character is a word.
_WORD = re.compile(r"[\u3400-\u9fff]|[^\W_\u3400-\u9fff]+")


def words_in(text: str) -> list[str]:
    """In lower case, without accents or apostrophes."""
    parted = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return _WORD.findall("".join(letter for letter in parted if not unicodedata.combining(letter)))


def description_likeness(asked: str, known: str) -> float:
    """The share of the words asked for that are there."""
    wanted, held = (
        [_SAME_AS.get(word, word) for word in words_in(text) if word not in _FILLER]
        for text in (asked, known)
    )

    def is_there(word: str) -> bool:
        is_exact = word in ("male", "female") or len(word) < 5
        return word in held or (
            not is_exact
            and any(SequenceMatcher(None, word, other).ratio() >= 0.82 for other in held)
        )

    return sum(map(is_there, wanted)) / len(wanted) if wanted else 0
