"""What a call sign says of a unit, and which call signs are one."""

import re

from shared_models.text import name_key
from shared_models.transport.listings import VehicleKind

_SAID_OUTRIGHT = {"als": VehicleKind.ALS, "bls": VehicleKind.BLS}
_WORDS = {
    VehicleKind.AIR: r"air(care|evac|life|lift|med|methods)?|heli(copter|med)?|helo|chopper|copter"
    r"|(life|care|med|star)?flight|reach|calstar|dustoff|hems",
    VehicleKind.BUS: r"(ambu|mini|school)?bus|coach|shuttle|transit",
    VehicleKind.POLICE: r"police|patrol|sheriff|deputy|trooper|pd|chp",
    VehicleKind.ALS: r"(para)?medic|micu|cct|m",
    VehicleKind.BLS: r"basic|emt|aid",
    VehicleKind.OTHER: r"engine|truck|ladder|van|car|taxi|pov|private",
}
"""The first that matches decides, so "Air Medic 2" flies."""


def kind_guessed(call_sign: str) -> VehicleKind | None:
    words = re.findall(r"[a-z]+", name_key(call_sign))
    matching = (
        kind
        for kind, pattern in _WORDS.items()
        if any(re.fullmatch(pattern, word) for word in words)
    )
    guess = next(matching, None)
    said = (_SAID_OUTRIGHT[word] for word in words if word in _SAID_OUTRIGHT)
    return guess if guess in (VehicleKind.AIR, VehicleKind.BUS) else next(said, guess)


def call_sign_key(call_sign: str) -> str:
    """So that "medic1" and "Medic-1" are "Medic 1", and "Medic 1-1" is not "Medic 11"."""
    return re.sub(r"(?<=[^\d #-])[ #-]+(?=\d)", "", name_key(call_sign))


def may_be_one(call_sign: str, other: str) -> bool:
    """Whether one is short for the other, as "M1" is for "Medic 1"."""
    parts = [re.fullmatch(r"(\D*)(\d+)", call_sign_key(name)) for name in (call_sign, other)]
    if not (parts[0] and parts[1]) or parts[0][2].lstrip("0") != parts[1][2].lstrip("0"):
        return False
    return parts[0][1].startswith(parts[1][1]) or parts[1][1].startswith(parts[0][1])
