"""People's names as lists write them."""

import re

from shared_models.reunification.likeness import words_in

_SUFFIXES = ("jr", "sr", "ii", "iii", "iv", "md", "rn", "phd")
_TITLES = ("mr", "mrs", "ms", "miss", "mstr", "dr")
_NOBODY_IN_PARTICULAR = re.compile(
    r"unk|unnamed|anon(ymous)?|no|name|n|nn|none|fnu|lnu|m|f|(fe)?male|(wo)?man|boy|girl|baby|infant"
    r"|child|adult|elderly|patient|victim|casualty|person|driver|passenger|[0-9]+"
)
_ONLY_IN_A_STAND_IN = re.compile(r"unknown|unidentified|trauma|disaster|mci|desconocid[ao]")


def in_spoken_order(name: str) -> str:
    """ "Example, Ada", or an airline's "EXAMPLE/ADA", with the given name first."""
    last, *rest = (part.strip() for part in re.split(r",|(?<=\w\w)/(?=\w\w)", name))
    is_turned = len(rest) == 1 and "(" not in last and "".join(words_in(rest[0])) not in _SUFFIXES
    if not is_turned:
        return name
    given = " ".join(word for word in rest[0].split() if word.lower().strip(".") not in _TITLES)
    return f"{given} {last}".strip()


def person_key(name: str) -> str:
    """What one name shares in any order, case or accents. Blank for a stand-in, as "John Doe"."""
    words = [word for word in words_in(name) if word not in _TITLES]
    telling = {word for word in words if not _NOBODY_IN_PARTICULAR.fullmatch(word)}
    is_doe = "doe" in telling and telling <= {"doe", "john", "jane", "j"}
    is_stand_in = is_doe or not telling or any(map(_ONLY_IN_A_STAND_IN.fullmatch, words))
    return "" if is_stand_in else " ".join(sorted(words))
