import csv
from collections import Counter
from dataclasses import replace

import pytest

from shared_models import codec
from shared_models.counting.commands import triage
from shared_models.errors import FirstwaveError
from shared_models.history.patient import history_of
from shared_models.plans.plan import protocol_for
from shared_models.triage.categories import Category
from shared_models.triage.protocol import Guided, Protocol
from shared_models.triage.protocols import FINDINGS, JUMPSTART, PROTOCOLS, SALT, START
from sync_server.drills.scenario import ScenarioRow
from tests.support.reference import REFERENCE, needs_reference
from tests.support.scenarios import command, replayed
from tests.support.scene import PLAN, some

LYING = {"walking": "no", "breathing": "yes", "respiratory_rate": 20, "radial_pulse": "yes"}
ADULT, CHILD = LYING | {"obeys_commands": "yes"}, LYING | {"avpu": "a"}
APNEIC = {"walking": "no", "breathing": "no", "breathing_after_airway": "no"}
STABLE = ADULT | {
    "respiratory_distress": "no",
    "bleeding_controlled": "yes",
    "minor_injuries": "no",
}


def cases():
    with (REFERENCE / "data/triage-cases.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@needs_reference
def test_all_78_reference_cases():
    def decided(case):
        protocol = protocol_for(PLAN, child=case["age_group"] == "child")
        return protocol.decide(ScenarioRow(0, case).findings()).result

    assert len(cases()) == 78
    assert [decided(case) for case in cases()] == [case["expected"] for case in cases()]


@needs_reference
def test_all_78_reference_cases_through_replay(tmp_path):
    """Each has a sector of its own, so that two errors cannot cancel out."""
    rows = [
        {"device": "A", "action": "triage", "tag": at, "sector": f"Case {at}"}
        | {key: case[key] for key in case if key in (*FINDINGS, "age_group")}
        for at, case in enumerate(cases())
    ]
    with (tmp_path / "cases.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    sectors = replayed(tmp_path / "cases.csv")["sectors"]
    found = [some(sectors[row["sector"]]["records"]) for row in rows]
    assert found == [{case["expected"]: 1} for case in cases()]


@needs_reference
def test_all_24_reference_cases_of_the_nhs_through_replay(tmp_path):
    with (REFERENCE / "data/triage-cases-uk.csv").open(encoding="utf-8") as file:
        known = list(csv.DictReader(file))
    rows = [
        {"device": "A", "action": "triage", "tag": case["case"], "sector": case["case"]} | case
        for case in known
    ]
    with (tmp_path / "cases.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    sheet = replayed(tmp_path / "cases.csv")
    found = [some(sheet["sectors"][case["case"]]["records"]) for case in known]
    assert found == [{case["expected"]: 1} for case in known]
    assert (sheet["total"], sheet["tracked"]["not_breathing"]) == (24, 1)


@pytest.mark.parametrize(
    ("rate", "pulse", "expected"),
    [
        *((rate, 99, "delayed") for rate in (12, 23)),
        *((rate, 99, "immediate") for rate in (11, 24)),
        (18, 100, "immediate"),
        (18, 30, "delayed"),
    ],
)
def test_each_threshold_of_mitt(rate, pulse, expected):
    noes = dict.fromkeys(("severe_bleeding", "walking", "under_two"), "no")
    findings = noes | {"responds_to_voice": "yes", "respiratory_rate": rate, "heart_rate": pulse}
    assert PROTOCOLS["mitt"].decide(findings).result == expected


@pytest.mark.parametrize(
    ("protocol", "findings", "expected"),
    [
        *((START, ADULT | {"respiratory_rate": n}, "delayed") for n in (29, 30)),
        (START, ADULT | {"respiratory_rate": 31}, "immediate"),
        *((START, ADULT | {"cap_refill_s": n}, "delayed") for n in (1.9, 2)),
        (START, ADULT | {"cap_refill_s": 2.1}, "immediate"),
        (START, ADULT | {"radial_pulse": "no", "cap_refill_s": 1}, "immediate"),
        (START, ADULT | {"obeys_commands": "no"}, "immediate"),
        (START, ADULT | {"walking": "yes", "respiratory_rate": 40}, "minor"),
        (START, APNEIC | {"radial_pulse": "yes"}, "deceased"),
        (START, APNEIC | {"breathing_after_airway": "yes"}, "immediate"),
        *((JUMPSTART, CHILD | {"respiratory_rate": n}, "immediate") for n in (14, 46)),
        *((JUMPSTART, CHILD | {"respiratory_rate": n}, "delayed") for n in (15, 16, 44, 45)),
        (JUMPSTART, CHILD | {"radial_pulse": "no"}, "immediate"),
        *((JUMPSTART, CHILD | {"avpu": avpu}, "delayed") for avpu in ("v", "p-appropriate")),
        *((JUMPSTART, CHILD | {"avpu": avpu}, "immediate") for avpu in ("u", "p-inappropriate")),
        (JUMPSTART, APNEIC | {"breathing_after_airway": "yes"}, "immediate"),
        (JUMPSTART, APNEIC | {"radial_pulse": "no"}, "deceased"),
        *(
            (
                JUMPSTART,
                APNEIC | {"radial_pulse": "yes", "breathing_after_rescue_breaths": word},
                result,
            )
            for word, result in (("yes", "immediate"), ("no", "deceased"))
        ),
        (SALT, APNEIC, "deceased"),
        (SALT, STABLE, "delayed"),
        (SALT, STABLE | {"walking": "yes"}, "delayed"),
        (SALT, STABLE | {"minor_injuries": "yes"}, "minor"),
        *(
            (SALT, STABLE | {finding: bad, "likely_to_survive": word}, result)
            for finding, bad in (
                ("obeys_commands", "no"),
                ("radial_pulse", "no"),
                ("respiratory_distress", "yes"),
                ("bleeding_controlled", "no"),
            )
            for word, result in (("yes", "immediate"), ("no", "expectant"))
        ),
    ],
    ids=lambda value: value.key if isinstance(value, Protocol) else None,
)
def test_each_threshold_on_it_and_either_side(protocol, findings, expected):
    assert protocol.decide(findings).result == expected


@pytest.mark.parametrize(
    ("protocol", "findings", "missing"),
    [
        (START, {}, '"walking"'),
        (START, {"walking": "no", "breathing": "yes"}, '"respiratory_rate"'),
        (START, {"walking": "no", "breathing": "no"}, '"breathing_after_airway"'),
        (START, {"walking": "no", "respiratory_rate": 20}, '"radial_pulse" or "cap_refill_s"'),
        (START, LYING | {"avpu": "a"}, '"obeys_commands"'),
        (JUMPSTART, APNEIC | {"radial_pulse": "yes"}, '"breathing_after_rescue_breaths"'),
        (JUMPSTART, LYING, '"avpu"'),
        (SALT, STABLE | {"radial_pulse": "no"}, '"likely_to_survive"'),
    ],
    ids=range(8),
)
def test_findings_too_few_to_decide_name_the_missing_one(protocol, findings, missing):
    with pytest.raises(FirstwaveError, match=f"{protocol.name} cannot decide without {missing}"):
        protocol.decide(findings)


def test_replay_names_the_line_and_the_missing_finding(tmp_path):
    (tmp_path / "few.csv").write_text("device,action,tag,walking,breathing\nA,triage,1,No,Y")
    printed = command("replay", tmp_path / "few.csv", "--plan", "sonoma").stderr
    assert (
        'Line 2: "category" is blank, and START cannot decide without "respiratory_rate"' in printed
    )


def walks(protocol, given=()):
    step = protocol.after(given)
    if isinstance(step, Guided):
        return [step]
    return [walk for answer in step.answers for walk in walks(protocol, (*given, answer))]


@pytest.mark.parametrize("protocol", PROTOCOLS.values(), ids=PROTOCOLS)
def test_a_protocol_is_plain_data_whose_every_answer_is_reached_and_has_one_meaning(protocol):
    assert codec.loads(Protocol, codec.dumps(protocol)) == protocol
    keys = Counter(answer.key for step in protocol.steps.values() for answer in step.answers)
    assert set(keys.values()) == {1}
    assert {key for walk in walks(protocol) for key in walk.answers} == set(keys)


def test_start_takes_four_answers_at_most():
    assert max(len(walk.answers) for walk in walks(START)) == 4


def test_the_plan_chooses_the_protocol():
    salt = replace(PLAN, adult_protocol="salt", child_protocol="salt")
    chosen = [
        protocol_for(plan, child=child) for plan in (PLAN, None, salt) for child in (False, True)
    ]
    assert chosen == [START, JUMPSTART, START, JUMPSTART, SALT, SALT]


def test_an_override_keeps_both_results(crew):
    crew.do(triage(crew.fold, crew.author, "A1", Category.IMMEDIATE, None, START.decide(ADULT)))
    assert some(crew.sheet["tracked"]) == {"immediate": 1}
    (happening,) = history_of(crew.fold, crew.patient("A1"), str)
    assert (
        "Triaged Immediate by override. START gave Delayed: Cannot walk; Up to" in happening.words
    )
