"""Ten Second Triage and the Major Incident Triage Tool, of NHS England. Both are for all ages.

They are taken from secondary sources, and a medical director must check them against the cards.
"""

from shared_models.triage.categories import Category
from shared_models.triage.protocol import Answer, Protocol, Sign, Step, either, says_no, says_yes

_RATE, _PULSE = "respiratory_rate", "heart_rate"
_AFTER_AIRWAY = "breathing_after_airway"


def _under_two(if_not: str) -> Step:
    yes, no = ("Under two", Category.IMMEDIATE), ("Two or older", if_not)
    return either("Are they under two years old?", "under_two", yes, no)


def _walks(if_not: str) -> Step:
    return either("Can they walk?", "walking", ("Walks", Category.MINOR), ("Cannot walk", if_not))


def _bleeding(how: str, if_not: str) -> Step:
    yes = (f"{how.capitalize()} bleeding: control it now", Category.IMMEDIATE)
    return either(
        f"Is there {how} bleeding?", "severe_bleeding", yes, (f"No {how} bleeding", if_not)
    )


def _breathing(label: str, if_so: str, if_not: str, first: str) -> Step:
    breathes = (*says_yes("breathing", _AFTER_AIRWAY), Sign(_RATE, over=0))
    answers = (
        Answer("breathing.yes", label, if_so, breathes),
        Answer("breathing.no", "Not breathing", if_not, says_no(_AFTER_AIRWAY)),
    )
    return Step("Are they breathing?", answers, first)


TST = Protocol(
    "tst",
    "TST",
    {
        "age": _under_two(if_not="walks"),
        "walks": _walks(if_not="bleeding"),
        "bleeding": _bleeding("severe", if_not="talks"),
        "talks": either(
            "Are they talking?", "talking", ("Talking", "wound"), ("Not talking", "breathing")
        ),
        "wound": either(
            "Is there a penetrating injury?",
            "penetrating_injury",
            ("Penetrating injury", Category.IMMEDIATE),
            ("None, or only in a limb", Category.DELAYED),
            "Look all round: neck, chest, armpits, back, abdomen, groin, buttocks.",
        ),
        "breathing": _breathing(
            "Breathing: recovery position",
            Category.IMMEDIATE,
            Category.NOT_BREATHING,
            "Open the airway, and check for 10 seconds.",
        ),
    },
    gravest=Category.NOT_BREATHING,
)

MITT = Protocol(
    "mitt",
    "MITT",
    {
        "bleeding": _bleeding("catastrophic", if_not="walks"),
        "walks": _walks(if_not="breathing"),
        "breathing": _breathing("Breathing", "voice", "breaths_due", "Open the airway if needed."),
        "breaths_due": either(
            "Under 12, and taken from water or smoke?",
            "rescue_breaths_due",
            ("A child from water or smoke", "rescue_breaths"),
            ("No rescue breaths are due", Category.DECEASED),
        ),
        "rescue_breaths": either(
            "Are they breathing now?",
            "breathing_after_rescue_breaths",
            ("Breathes after rescue breaths", "voice"),
            ("No breathing after rescue breaths", Category.DECEASED),
            "Consider five rescue breaths.",
        ),
        "voice": either(
            "Do they respond to voice?",
            "responds_to_voice",
            ("Responds to voice", "age"),
            ("No response: recovery position", Category.IMMEDIATE),
        ),
        "age": _under_two(if_not="rate"),
        "rate": Step(
            "How many breaths a minute?",
            (
                Answer(
                    "rate.abnormal",
                    "Under 12, or 24 and over",
                    Category.IMMEDIATE,
                    (Sign(_RATE, under=12), Sign(_RATE, at_least=24)),
                ),
                Answer(
                    "rate.normal",
                    "12 to 23 a minute",
                    "pulse",
                    (Sign(_RATE, at_least=12, under=24),),
                ),
            ),
        ),
        "pulse": Step(
            "What is the heart rate?",
            (
                Answer(
                    "pulse.fast", "100 or more", Category.IMMEDIATE, (Sign(_PULSE, at_least=100),)
                ),
                Answer("pulse.slower", "Under 100", Category.DELAYED, (Sign(_PULSE, under=100),)),
            ),
        ),
    },
)
