"""Invented casualties. One seed always gives the same cards, and a larger exercise adds to them."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from shared_models.errors import FirstwaveError
from shared_models.patients.tags import issue_tag
from shared_models.plans.plan import Plan, protocol_for
from shared_models.text import digest
from shared_models.triage.categories import Category

CARDS_MAX = 6000

T = TypeVar("T")
_Findings = dict[str, str | float]

_SLIGHT = (
    "Cuts to the face and hands",
    "Sprained wrist",
    "Grazes; very shaken",
    "Bruised shoulder",
)
_LYING = ("Broken lower leg", "Painful hip", "Back pain; can move both feet", "Burns to both shins")
_PENETRATING = "Wound between the ribs"
_PICTURES = {
    "walking": (40, _SLIGHT),
    "stable": (28, _LYING),
    "fast breathing": (8, ("Crushed chest", "Soot in the mouth, hoarse", _PENETRATING)),
    "shock": (8, ("Thigh wound, soaked clothing", "Rigid, bruised belly", "Crushed pelvis")),
    "head": (6, ("Deep scalp wound", "Blood from one ear", "Unequal pupils")),
    "airway": (3, ("Slumped, chin on chest", "Broken jaw")),
    "dead": (7, ("Open skull injury", "Crushed under wreckage", "Burns over the whole body")),
}
_DECK = [name for name, (share, _) in _PICTURES.items() for _ in range(share)]


@dataclass(frozen=True)
class Card:
    number: int
    tag: str
    age: int
    sex: str
    injury: str
    findings: _Findings
    category: Category
    """What the plan's protocol gives. It is not printed on the card."""

    @property
    def is_child(self) -> bool:
        return self.age < 9


def deal(seed: int, size: int, plan: Plan | None) -> list[Card]:
    if not 1 <= size <= CARDS_MAX:
        raise FirstwaveError(f"An exercise has from 1 to {CARDS_MAX:,} casualties.")
    cards: dict[str, Card] = {}
    for draw in itertools.count():
        card = _card(f"{seed} {draw}", len(cards) + 1, plan)
        cards.setdefault(card.tag, card)
        if len(cards) == size:
            break
    return list(cards.values())


def _card(source: str, number: int, plan: Plan | None) -> Card:
    serial = itertools.count()

    def new_id() -> str:
        return digest(f"{source} {next(serial)}")

    def pick(choices: Sequence[T]) -> T:
        return choices[int(new_id(), 16) % len(choices)]

    tag, picture, is_child = issue_tag(new_id), pick(_DECK), pick(range(100)) < 12
    calm, fast = (range(18, 41), range(48, 61)) if is_child else (range(12, 29), range(32, 45))
    is_well = picture in ("walking", "stable", "fast breathing", "shock")
    findings: _Findings = {
        "walking": _word(picture == "walking"),
        "breathing": _word(picture not in ("airway", "dead")),
        "radial_pulse": _word(picture not in ("shock", "dead")),
        "obeys_commands": _word(is_well),
        "avpu": "a" if is_well else "p-inappropriate" if picture == "head" else "u",
        "minor_injuries": _word(picture == "walking"),
    }
    findings |= {
        "under_two": "no",
        "rescue_breaths_due": "no",
        "severe_bleeding": _word(picture == "shock"),
        **dict.fromkeys(("talking", "responds_to_voice"), _word(is_well)),
        "heart_rate": 0 if picture == "dead" else 84 if picture in ("walking", "stable") else 120,
    }
    if findings["breathing"] == "yes":
        findings["respiratory_rate"] = pick(fast if picture == "fast breathing" else calm)
        findings["cap_refill_s"] = pick((4, 5)) if picture == "shock" else 1
    else:
        findings["breathing_after_airway"] = _word(picture == "airway")
    if picture != "dead":
        findings["respiratory_distress"] = _word(picture in ("fast breathing", "airway"))
        findings["bleeding_controlled"] = _word(picture != "shock")
        findings["likely_to_survive"] = _word(picture != "head" or pick(range(3)) > 0)
    age, sex = pick(range(3, 9) if is_child else range(16, 86)), pick(("Female", "Male"))
    injury = pick(_PICTURES[picture][1])
    findings["penetrating_injury"] = _word(injury == _PENETRATING)
    category = protocol_for(plan, child=is_child).decide(findings).result
    return Card(number, tag, age, sex, injury, findings, category)


def _word(value: bool) -> str:
    return "yes" if value else "no"
