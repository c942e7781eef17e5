"""START, JumpSTART and SALT. An agency's medical director must check them before use.

Published START charts differ on exactly 30 breaths and exactly 2 seconds. Here both pass, and
the answers are worded so.
"""

from shared_models.triage.categories import Category
from shared_models.triage.protocol import Answer, Guided, Protocol, Sign, Step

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
}
"""The values that each may have. None is a number."""


def _yes(*findings: str) -> tuple[Sign, ...]:
    return tuple(Sign(finding, ("yes",)) for finding in findings)


def _no(*findings: str) -> tuple[Sign, ...]:
    return tuple(Sign(finding, ("no",)) for finding in findings)


def _either(
    question: str, finding: str, yes: tuple[str, str], no: tuple[str, str], first: str = ""
) -> Step:
    """`yes` and `no` are each a label, and what follows."""
    answers = (
        Answer(f"{finding}.yes", *yes, _yes(finding)),
        Answer(f"{finding}.no", *no, _no(finding)),
    )
    return Step(question, answers, first)


def _not_breathing() -> Answer:
    signs = (*_no("breathing"), Sign(_RATE, at_most=0))
    return Answer("breathing.no", "Not breathing", "airway", signs, unless=_yes("breathing"))


def _airway(if_not: str) -> Step:
    yes, no = ("Breathes now", Category.IMMEDIATE), ("Still not breathing", if_not)
    return _either("Are they breathing now?", _AFTER_AIRWAY, yes, no, "Open the airway.")


_WALKS = _either("Can they walk?", "walking", ("Walks", Category.MINOR), ("Cannot walk", "breaths"))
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
                    (*_no("radial_pulse"), Sign(_REFILL, over=2)),
                ),
                Answer(
                    "perfusion.good",
                    "Pulse, and refill 2 s or under",
                    "commands",
                    (*_yes("radial_pulse"), Sign(_REFILL, at_most=2)),
                ),
            ),
        ),
        "commands": Step(
            "Do they follow simple commands?",
            (
                Answer(
                    "commands.yes", "Follows commands", Category.DELAYED, _yes("obeys_commands")
                ),
                Answer(
                    "commands.no",
                    "Cannot follow commands",
                    Category.IMMEDIATE,
                    (*_no("obeys_commands"), _PAIN_OR_WORSE),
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
                Answer("apneic.pulse", "Has a pulse", "rescue_breaths", _yes("radial_pulse")),
                Answer("apneic.no_pulse", "No pulse", Category.DECEASED, _no("radial_pulse")),
            ),
        ),
        "rescue_breaths": _either(
            "Are they breathing now?",
            _AFTER_BREATHS,
            ("Breathes after rescue breaths", Category.IMMEDIATE),
            ("No breathing after rescue breaths", Category.DECEASED),
            "Give five rescue breaths.",
        ),
        "pulse": _either(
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
                    (_PURPOSEFUL, *_yes("obeys_commands")),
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
                    (*_yes("breathing", _AFTER_AIRWAY, _AFTER_BREATHS), Sign(_RATE, over=0)),
                ),
                Answer(
                    "breathing.no",
                    "Not breathing",
                    Category.DECEASED,
                    _no(_AFTER_AIRWAY, _AFTER_BREATHS),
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
                    (*_yes("obeys_commands"), _PURPOSEFUL),
                ),
                Answer(
                    "commands.no", "Does neither", "survival", (*_no("obeys_commands"), _NO_PURPOSE)
                ),
            ),
        ),
        "pulse": _either(
            "Is there a peripheral pulse?",
            "radial_pulse",
            ("Has a pulse", "distress"),
            ("No pulse", "survival"),
        ),
        "distress": _either(
            "Are they in respiratory distress?",
            "respiratory_distress",
            ("In distress", "survival"),
            ("No distress", "bleeding"),
        ),
        "bleeding": _either(
            "Is any major bleeding controlled?",
            "bleeding_controlled",
            ("Controlled, or none", "injuries"),
            ("Still bleeding", "survival"),
        ),
        "injuries": _either(
            "Are all their injuries minor?",
            "minor_injuries",
            ("Only minor injuries", Category.MINOR),
            ("More than minor", Category.DELAYED),
        ),
        "survival": _either(
            "Are they likely to survive, with what is at hand?",
            "likely_to_survive",
            ("Likely to survive", Category.IMMEDIATE),
            ("Unlikely to survive", Category.EXPECTANT),
        ),
    },
)

PROTOCOLS = {protocol.key: protocol for protocol in (START, JUMPSTART, SALT)}


def walk_in_words(guided: Guided) -> str:
    protocol = PROTOCOLS.get(guided.protocol)
    steps = protocol.steps.values() if protocol else ()
    labels = {answer.key: answer.label for step in steps for answer in step.answers}
    path = "; ".join(labels[answer] for answer in guided.answers if answer in labels)
    name = protocol.name if protocol else "A protocol"
    return f"{name} gave {guided.result.word}" + (f": {path}" if path else "")
