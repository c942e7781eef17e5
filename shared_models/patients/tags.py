"""Tag ids: opaque text from any vendor's barcode, or typed, and the ids that we issue.

Ours are seven random characters and a check character. The alphabet's size is prime and each
place has its own weight, so any one wrong character and any swap of two fails the check.
"""

import re
import unicodedata
from collections.abc import Callable

from shared_models.errors import FirstwaveError
from shared_models.patients.not_tags import not_tag_in

TAG_LENGTH_MAX = 200

ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""Without 0, O, 1, I and L, which are mistaken for each other."""

_LENGTH = 8
_WRITTEN_IN_HALVES = re.compile(r"(\w{4})[ -](\w{4})")
_OUR_CODE = re.compile(r"[#&][KE]=[0-9A-F]{32}|^FW1:.*:")
LOOKS_LIKE = {"0": "QD", "O": "QD", "1": "7JT", "I": "7JT", "L": "7JT"}
SYMBOLOGY_PREFIX = re.compile(r"^\][A-Z][0-9A-Z](?=.)")
"""By which a scanner may say what kind of barcode it read (ISO/IEC 15424)."""


def tag_preview(text: str) -> str:
    """Trimmed, in capitals and plain digits, without control characters. Leading zeros stay."""
    kept = "".join(
        str(unicodedata.decimal(letter, letter))
        for letter in unicodedata.normalize("NFKC", text)
        if unicodedata.category(letter) not in ("Cc", "Cf", "Cs")
    )
    tag = SYMBOLOGY_PREFIX.sub("", kept.strip().upper()).strip()
    # Some scanners send the stars with which Code 39 starts and stops.
    tag = re.sub(r"^\*([^*]+)\*$", r"\1", tag)
    halves = _WRITTEN_IN_HALVES.fullmatch(tag)
    return whole if halves and is_ours(whole := halves[1] + halves[2]) else tag


def clean_tag(text: str) -> str:
    """The tag to record, or an error."""
    tag = tag_preview(text)
    if not is_ours(tag) and (other := not_tag_in(tag)):
        raise FirstwaveError(other.refusal)
    if _OUR_CODE.search(tag):
        raise FirstwaveError("That is a Firstwave link or hand-over code, not a tag.")
    if len(tag) > TAG_LENGTH_MAX:
        raise FirstwaveError(f"That tag is too long: at most {TAG_LENGTH_MAX} characters.")
    return tag


def issue_tag(new_id: Callable[[], str]) -> str:
    number, body = int(new_id(), 16), ""
    for _ in range(_LENGTH - 1):
        number, digit = divmod(number, len(ALPHABET))
        body += ALPHABET[digit]
    return body + _check_character(body)


def is_ours(tag: str) -> bool:
    return _has_our_shape(tag) and tag[-1] == _check_character(tag[:-1])


def fails_check(tag: str) -> bool:
    """It looks like one of ours, and is not. All digits is far likelier another vendor's."""
    tag = _WRITTEN_IN_HALVES.sub(r"\1\2", tag) if len(tag) == _LENGTH + 1 else tag
    if _has_our_shape(tag):
        return not (is_ours(tag) or tag.isdigit())
    misread = (
        tag[:at] + meant + tag[at + 1 :]
        for at, read in enumerate(tag[:_LENGTH])
        for meant in LOOKS_LIKE.get(read, "")
    )
    return not tag.isdigit() and any(map(is_ours, misread))


def _has_our_shape(tag: str) -> bool:
    return len(tag) == _LENGTH and all(letter in ALPHABET for letter in tag)


def _check_character(body: str) -> str:
    total = sum(weight * ALPHABET.index(letter) for weight, letter in enumerate(body, 1))
    return ALPHABET[total % len(ALPHABET)]
