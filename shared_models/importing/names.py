"""People's names as lists write them."""

import re

from shared_models.reunification.likeness import words_in

_SUFFIXES = ("jr", "sr", "ii", "iii", "iv", "md", "rn", "phd")
_TITLES = ("mr", "mrs", "ms", "miss", "mstr", "dr")
_NOBODY_IN_PARTICULAR = (
    frozenset(
        (
            "unknown",
            "unk",
            "unidentified",
            "unnamed",
            "anonymous",
            "anon",
            "no",
            "name",
            "nn",
            "none",
        )
    )
    | frozenset(
        (
            "male",
            "female",
            "man",
            "woman",
            "boy",
            "girl",
            "baby",
            "infant",
            "child",
            "adult",
            "elderly",
        )
    )
    | frozenset(("patient", "victim", "casualty", "person", "driver", "passenger", "m", "f"))
)
_ONLY_IN_A_STAND_IN = ("unknown", "unidentified", "trauma", "disaster", "mci")


def in_spoken_order(name: str) -> str:
    """ "Example, Ada", or an airline's "EXAMPLE/ADA", with the given name first."""
    last, *rest = (part.strip() for part in re.split(r",|(?<=\w\w)/(?=\w\w)", name))
    is_turned = len(rest) == 1 and "(" not in last and "".join(words_in(rest[0])) not in _SUFFIXES
    return f"{rest[0]} {last}".strip() if is_turned else name


def person_key(name: str) -> str:
    """What one name shares in any order, case or accents. Blank for a stand-in, as "John Doe"."""
    words = [word for word in words_in(name) if word not in _TITLES]
    said = [word for word in words if not word.isdigit()]
    is_doe = "doe" in said and {*said} <= {"doe", "john", "jane", "j", *_NOBODY_IN_PARTICULAR}
    if is_doe or {*said} <= _NOBODY_IN_PARTICULAR or not {*said}.isdisjoint(_ONLY_IN_A_STAND_IN):
        return ""
    return " ".join(sorted(words))
