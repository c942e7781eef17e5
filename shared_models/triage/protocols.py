"""START, JumpSTART and SALT. An agency's medical director must check them before use.

Published START charts differ on exactly 30 breaths and exactly 2 seconds. Here both pass, and
the answers are worded so.
"""

from shared_models.triage.categories import Category
from shared_models.triage.nhs_protocols import MITT, TST
from shared_models.triage.protocol import (
    Answer,
    Guided,
    Protocol,
    Sign,
    Step,
    either,
    says_no,
    says_yes,
)

_RATE, _REFILL = "respiratory_rate", "cap_refill_s"
_AFTER_AIRWAY, _AFTER_BREATHS = "breathing_after_airway", "breathing_after_rescue_breaths"
_YES_OR_NO = ("yes", "no")

FINDINGS: dict[str, tuple[str, ...] | None] = {
    "walking": _YES_OR_NO,
    "breathing": _YES_OR_NO,
    _AFTER_AIRWAY: _YES_OR_NO,
    _AFTER_BREATHS: _YES_OR_NO,
    _RATE: None,
    "radial_pulse": _YES_OR_NO,
    _REFILL: None,
    "obeys_commands": _YES_OR_NO,
    "avpu": ("a", "v", "p-appropriate", "p-inappropriate", "u"),
    "respiratory_distress": _YES_OR_NO,
    "bleeding_controlled": _YES_OR_NO,
    "likely_to_survive": _YES_OR_NO,
    "minor_injuries": _YES_OR_NO,
    "under_two": _YES_OR_NO,
    "severe_bleeding": _YES_OR_NO,
    "talking": _YES_OR_NO,
    "penetrating_injury": _YES_OR_NO,
    "rescue_breaths_due": _YES_OR_NO,
    "responds_to_voice": _YES_OR_NO,
    "heart_rate": None,
}
"""The values that each may have. None is a number."""


def _not_breathing() -> Answer:
    signs = (*says_no("breathing"), Sign(_RATE, at_most=0))
    return Answer("breathing.no", "Not breathing", "airway", signs, unless=says_yes("breathing"))


def _airway(if_not: str) -> Step:
    yes, no = ("Breathes now", Category.IMMEDIATE), ("Still not breathing", if_not)
    return either("Are they breathing now?", _AFTER_AIRWAY, yes, no, "Open the airway.")


_WALKS = either("Can they walk?", "walking", ("Walks", Category.MINOR), ("Cannot walk", "breaths"))
_PAIN_OR_WORSE = Sign("avpu", ("p-appropriate", "p-inappropriate", "u"))
_PURPOSEFUL = Sign("avpu", ("a", "v", "p-appropriate"))
_NO_PURPOSE = Sign("avpu", ("p-inappropriate", "u"))

START = Protocol(
    "start",
    "START",
    {
        "walks": _WALKS,
        "breaths": Step(
            "How many breaths a minute?",
            (
                _not_breathing(),
                Answer(
                    "rate.over", "Over 30 a minute", Category.IMMEDIATE, (Sign(_RATE, over=30),)
                ),
                Answer(
                    "rate.normal", "Up to 30 a minute", "pulse", (Sign(_RATE, over=0, at_most=30),)
                ),
            ),
        ),
        "airway": _airway(if_not=Category.DECEASED),
        "pulse": Step(
            "Radial pulse, or capillary refill?",
            (
                Answer(
                    "perfusion.poor",
                    "No pulse, or refill over 2 s",
                    Category.IMMEDIATE,
                    (*says_no("radial_pulse"), Sign(_REFILL, over=2)),
                ),
                Answer(
                    "perfusion.good",
                    "Pulse, and refill 2 s or under",
                    "commands",
                    (*says_yes("radial_pulse"), Sign(_REFILL, at_most=2)),
                ),
            ),
        ),
        "commands": Step(
            "Do they follow simple commands?",
            (
                Answer(
                    "commands.yes", "Follows commands", Category.DELAYED, says_yes("obeys_commands")
                ),
                Answer(
                    "commands.no",
                    "Cannot follow commands",
                    Category.IMMEDIATE,
                    (*says_no("obeys_commands"), _PAIN_OR_WORSE),
                ),
            ),
        ),
    },
)

JUMPSTART = Protocol(
    "jumpstart",
    "JumpSTART",
    {
        "walks": _WALKS,
        "breaths": Step(
            "How many breaths a minute?",
            (
                _not_breathing(),
                Answer(
                    "rate.abnormal",
                    "Under 15 or over 45 a minute",
                    Category.IMMEDIATE,
                    (Sign(_RATE, under=15), Sign(_RATE, over=45)),
                ),
                Answer(
                    "rate.normal",
                    "15 to 45 a minute",
                    "pulse",
                    (Sign(_RATE, at_least=15, at_most=45),),
                ),
            ),
        ),
        "airway": _airway(if_not="pulse_while_apneic"),
        "pulse_while_apneic": Step(
            "Is there a pulse?",
            (
                Answer("apneic.pulse", "Has a pulse", "rescue_breaths", says_yes("radial_pulse")),
                Answer("apneic.no_pulse", "No pulse", Category.DECEASED, says_no("radial_pulse")),
            ),
        ),
        "rescue_breaths": either(
            "Are they breathing now?",
            _AFTER_BREATHS,
            ("Breathes after rescue breaths", Category.IMMEDIATE),
            ("No breathing after rescue breaths", Category.DECEASED),
            "Give five rescue breaths.",
        ),
        "pulse": either(
            "Can you feel a pulse?",
            "radial_pulse",
            ("Has a pulse", "response"),
            ("No pulse", Category.IMMEDIATE),
        ),
        "response": Step(
            "How do they respond?",
            (
                Answer(
                    "response.poor",
                    "Not at all, postures, or wrongly to pain",
                    Category.IMMEDIATE,
                    (_NO_PURPOSE,),
                ),
                Answer(
                    "response.good",
                    "Alert, to voice, or rightly to pain",
                    Category.DELAYED,
                    (_PURPOSEFUL, *says_yes("obeys_commands")),
                ),
            ),
        ),
    },
)

SALT = Protocol(
    "salt",
    "SALT",
    {
        "breathing": Step(
            "Are they breathing?",
            (
                Answer(
                    "breathing.yes",
                    "Breathing",
                    "commands",
                    (*says_yes("breathing", _AFTER_AIRWAY, _AFTER_BREATHS), Sign(_RATE, over=0)),
                ),
                Answer(
                    "breathing.no",
                    "Not breathing",
                    Category.DECEASED,
                    says_no(_AFTER_AIRWAY, _AFTER_BREATHS),
                ),
            ),
            "First: bleeding, airway (two breaths for a child), chest, antidotes.",
        ),
        "commands": Step(
            "Do they obey commands, or move with purpose?",
            (
                Answer(
                    "commands.yes",
                    "Obeys, or moves with purpose",
                    "pulse",
                    (*says_yes("obeys_commands"), _PURPOSEFUL),
                ),
                Answer(
                    "commands.no",
                    "Does neither",
                    "survival",
                    (*says_no("obeys_commands"), _NO_PURPOSE),
                ),
            ),
        ),
        "pulse": either(
            "Is there a peripheral pulse?",
            "radial_pulse",
            ("Has a pulse", "distress"),
            ("No pulse", "survival"),
        ),
        "distress": either(
            "Are they in respiratory distress?",
            "respiratory_distress",
            ("In distress", "survival"),
            ("No distress", "bleeding"),
        ),
        "bleeding": either(
            "Is any major bleeding controlled?",
            "bleeding_controlled",
            ("Controlled, or none", "injuries"),
            ("Still bleeding", "survival"),
        ),
        "injuries": either(
            "Are all their injuries minor?",
            "minor_injuries",
            ("Only minor injuries", Category.MINOR),
            ("More than minor", Category.DELAYED),
        ),
        "survival": either(
            "Are they likely to survive, with what is at hand?",
            "likely_to_survive",
            ("Likely to survive", Category.IMMEDIATE),
            ("Unlikely to survive", Category.EXPECTANT),
        ),
    },
)

PROTOCOLS = {protocol.key: protocol for protocol in (START, JUMPSTART, SALT, TST, MITT)}


def alternative_to(protocol: Protocol) -> Protocol:
    """The one to which a responder may change, on their own device."""
    return {SALT.key: START, TST.key: MITT, MITT.key: TST}.get(protocol.key, SALT)


def is_for_all_ages(key: str) -> bool:
    return key in (TST.key, MITT.key)


def walk_in_words(guided: Guided) -> str:
    protocol = PROTOCOLS.get(guided.protocol)
    steps = protocol.steps.values() if protocol else ()
    labels = {answer.key: answer.label for step in steps for answer in step.answers}
    path = "; ".join(labels[answer] for answer in guided.answers if answer in labels)
    name = protocol.name if protocol else "A protocol"
    return f"{name} gave {guided.result.word}" + (f": {path}" if path else "")
