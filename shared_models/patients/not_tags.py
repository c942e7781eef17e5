"""Barcodes that people carry, and that are no tags. Most hold a name, and a tag goes to everyone.

The page's scripts are given these patterns too, so they keep to what JavaScript also reads.
Each is matched from the start of a text in capitals.
"""

import re
from dataclasses import dataclass

_READ_MAX = 400
_TOP_ROW = """[-_(!+&É"'ÈÇÀ§ĚŠČŘŽÝÁÍĽŤ@#$%^*)£]"""
"""What the digits' keys give on French, Belgian, Czech and Slovak keyboards, or with Shift."""
_OF_A_LICENSE = r"[DZP][A-Z]{2}|ID[A-Z]|[^A-Z0-9]*$"
_NAME_IT = "not a tag. Enter the name under Name."


@dataclass(frozen=True)
class NotTag:
    refusal: str
    pattern: str
    """The whole of it, or a line that can be nothing else."""
    later_line: str = ""
    """A scanner that types gives a document line by line. Its other lines are like this."""
    could_be_typed: bool = False
    """A person might write such a line in a message or a name, though more slowly."""

    def is_in(self, text: str) -> bool:
        return re.match(self.pattern, text[:_READ_MAX]) is not None


NOT_TAGS = (
    NotTag(
        f"That is a driver's license, {_NAME_IT}",
        r"[@\x22À]$|.{0,12}(ANSI ?|AAMVA)[0-9]{6}",
        _OF_A_LICENSE,
    ),
    NotTag(
        f"That is a driver's license, {_NAME_IT}",
        r"(DL|ID)?D(A[ACD]|C[ST])[A-Z][A-Z ,'-]+$",
        _OF_A_LICENSE,
        could_be_typed=True,
    ),
    NotTag(
        f"That is a boarding pass, {_NAME_IT}",
        r"[MS][1-9]([A-Z][A-Z /.'-]{19}.{25}|[A-Z .'-]{2,}/[A-Z][A-Z .'-]* )",
        could_be_typed=True,
    ),
    NotTag(f"That is a contact card, {_NAME_IT}", r"BEGIN.VCARD", r"(?!END.VCARD)"),
    NotTag(
        f"That is a contact card, {_NAME_IT}",
        r"END.VCARD|(MECARD|BIZCARD|MAILTO|TEL|FN)[:;]|N[:;].*;",
        could_be_typed=True,
    ),
    NotTag(
        f"That is a passport or an identity card, {_NAME_IT}",
        r"(?=[A-Z0-9<]{28})[A-Z0-9<]*<<",
        r"[A-Z0-9<]{28}",
    ),
    NotTag(f"That is a card's stripe, {_NAME_IT}", r"%[^^]*\^.*\^", r"[;#+][^?]*\?$"),
    NotTag(f"That is a health certificate, {_NAME_IT}", r"SHC:/|HC1:"),
    NotTag("That is a network's password, not a tag.", r"WIFI:", could_be_typed=True),
    NotTag(
        "The scanner is set for another country's keyboard than this device, so digits come out "
        "as other signs. Set both alike, or use the camera.",
        rf"(?!.*[0-9]).*(?![-_(!+]{{2}}){_TOP_ROW}{{2}}({_TOP_ROW}|$)",
        could_be_typed=True,
    ),
)


def not_tag_in(text: str) -> NotTag | None:
    return next((kind for kind in NOT_TAGS if kind.is_in(text)), None)
