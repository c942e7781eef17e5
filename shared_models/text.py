"""Cleaning and comparing the text that people type."""

import enum
import hashlib
import re
import sys
import unicodedata

from shared_models.errors import FirstwaveError

NAME_LENGTH_MAX = 80
NOTE_LENGTH_MAX = 2000

_ID = re.compile(r"[0-9a-f]{32}")
_DIGITS = re.compile(r"([0-9]+)")
_WHOLE = re.compile(r"\d{1,12}|(?!0)\d{1,3}([,.'\u2019\u066c ])\d{3}(?:\1\d{3}){0,2}")


def digest(text: str) -> str:
    """The id of some text: the first 128 bits of the SHA-256 of its UTF-8, in hexadecimal."""
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]


def is_id(value: object) -> bool:
    return isinstance(value, str) and _ID.fullmatch(value) is not None


def clean_line(text: str, what: str, length_max: int = NAME_LENGTH_MAX) -> str:
    """One line with single spaces and no control characters. `what` names it in an error."""
    kept = "".join(
        letter
        for letter in text
        if letter.isspace() or unicodedata.category(letter) not in ("Cc", "Cs")
    )
    line = " ".join(unicodedata.normalize("NFC", kept).split())
    if len(line) > length_max:
        raise FirstwaveError(f"{what} is too long: {len(line)} characters, at most {length_max}.")
    return line


def typed_number(text: str, most: int) -> int | None:
    """A whole number up to `most`, as "1000", "1,000", "1.000" or "1 000". None if it is not."""
    typed = " ".join(text.split())
    if not _WHOLE.fullmatch(typed):
        return None
    number = int("".join(filter(str.isdecimal, typed)))
    return number if number <= most else None


def name_key(name: str) -> str:
    """What two spellings of one name share, so that "medic  1" is "Medic 1"."""
    return sys.intern(" ".join(name.casefold().split()))


def same_name(one: str | None, other: str | None) -> bool:
    """None is the same as a blank."""
    return name_key(one or "") == name_key(other or "")


def natural_order(name: str) -> tuple[tuple[int, str], ...]:
    """A sort key that puts "Sector 2" before "Sector 10"."""
    parts = _DIGITS.split(name.casefold())
    ranked = (
        (len(part.lstrip("0")), part.lstrip("0")) if index % 2 else (0, part)
        for index, part in enumerate(parts)
    )
    return (*ranked, (-1, name))


def plural(count: int, one: str, many: str | None = None) -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def minutes_in_words(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest} min" if rest else f"{hours} h"


def as_sentence(words: str) -> str:
    return words if words.endswith((".", "!", "?")) else f"{words}."


def printable(text: str) -> str:
    """Other people's text, unable to move the cursor or start a line."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


class Labelled(enum.StrEnum):
    """Its values read as words: "left_arm" is "Left arm"."""

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()
