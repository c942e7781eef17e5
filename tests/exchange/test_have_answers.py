import re
from pathlib import Path

import pytest

from paperwork.exchange.have_answers import HaveFile, read_have
from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.agency.beds import BedPoll
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from tests.exchange.reading import HAVE, assert_valid
from tests.support.reference import REFERENCE, needs_reference
from tests.support.scene import MEMORIAL, PLAN

SAMPLE = (Path(__file__).parent / "answer.xml").read_text("utf-8")
DECLARATION, BODY = SAMPLE.split("\n", 1)
HOSPITAL = re.search(r"<Hospital>.*</Hospital>", SAMPLE, re.DOTALL)[0]
UPDATED, UPDATED_MS = "2026-12-25T14:05:00-08:00", 1_798_236_300_000
ANSWER = {
    "status": "On diversion",
    "free adult icu": "3",
    "staffed adult icu": "12",
    "decontamination": "Open",
    "comments": "Café & lobby hold the Minors",
    "ventilators": "4",
}


def read(data):
    return read_have(data if isinstance(data, bytes) else data.encode(), PLAN, PLAN.bed_types)


def enveloped(body, status="Actual", kind="Report"):
    return (
        '<d:EDXLDistribution xmlns:d="urn:oasis:names:tc:emergency:EDXL:DE:1.0">'
        f"<d:distributionStatus>{status}</d:distributionStatus>"
        f"<d:distributionType>{kind}</d:distributionType>"
        f"<d:contentObject><d:xmlContent><d:embeddedXMLContent>{body}"
        "</d:embeddedXMLContent></d:xmlContent></d:contentObject></d:EDXLDistribution>"
    )


def with_beds(*parts):
    """A number is a capacity, and a name in lower case is a sub-category."""

    def written(part):
        if isinstance(part, int):
            return f"<Capacity><AvailableCount>{part}</AvailableCount></Capacity>"
        tag = "SubCategoryBedType" if part.islower() else "BedType"
        return part if "<" in part else f"<{tag}>{part}</{tag}>"

    inside = "".join(map(written, parts))
    return re.sub(r"<BedType>.*</Capacity>", inside, SAMPLE, flags=re.DOTALL)


SPELLINGS = {
    "plain": SAMPLE,
    "envelope": enveloped(BODY),
    "prefix": re.sub(r"<(/?)([A-Z])", r"<\1h:\2", SAMPLE).replace("xmlns=", "xmlns:h="),
    "bom": SAMPLE.encode("utf-8-sig"),
    "utf-16": SAMPLE.replace("UTF-8", "UTF-16").encode("utf-16"),
    "utf-16-be": SAMPLE.replace("UTF-8", "UTF-16").encode("utf-16-be"),
    "resaved as utf-16": SAMPLE.encode("utf-16"),
    "resaved as utf-8": SAMPLE.replace("UTF-8", "utf-16"),
    "windows": SAMPLE.replace("UTF-8", "windows-1252").replace("\n", "\r\n").encode("cp1252"),
    "counts beside their label": re.sub("</?Capacity>", "", SAMPLE),
    "misspelt wrappers": SAMPLE.replace("ResourcesStatus", "ResourceStatus").replace(
        "Organisation", "Organization"
    ),
    "no wrapper": re.sub("</?EMSTraffic>", "", SAMPLE),
    "as the first release wrote": SAMPLE.replace(
        ">Closed</EMSTrafficStatus>",
        ">Advisory</EMSTrafficStatus><EMSTrafficReason>On diversion</EMSTrafficReason>",
    ),
    "padded count": SAMPLE.replace(">3<", ">\n +003 <"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_a_file_gives_the_same_answer(spelling):
    assert read(SPELLINGS[spelling]) == HaveFile(
        {MEMORIAL: ANSWER}, updated_ms={MEMORIAL: UPDATED_MS}
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    "inside", ["", ' SYSTEM "absent.dtd"', ' [<!ENTITY e "3">]', ' [<!ENTITY e SYSTEM "absent">]']
)
def test_any_doctype_is_refused_in_any_encoding(encoding, inside):
    with pytest.raises(FirstwaveError, match="Line 1: a DOCTYPE"):
        read(f"<!DOCTYPE HospitalStatus{inside}>{BODY}".encode(encoding))


REFUSED = {
    "is empty": " \n",
    "larger than 2 MB": SAMPLE + " " * 2**21,
    "nested more than": "<a>" * 100_000,
    "Line 26: .* ends too soon": SAMPLE.partition("</Hospital>")[0],
    "Line 15: .* undefined entity": SAMPLE.replace(">3<", ">&e;<"),
    "Line 20: .* encoding that it declares": SAMPLE.encode("cp1252"),
    "encoding cannot be read": SAMPLE.replace("UTF-8", "Shift_JIS"),
    "Save it as UTF-8": SAMPLE.replace("UTF-8", "nonsense"),
    'It begins "html"': "<html/>",
    "Its namespace is": SAMPLE.replace("HAVE:1.0", "HAVE:2.0"),
    "is EDXL-HAVE 2.0": enveloped('<HAVE xmlns="urn:oasis:names:tc:emergency:edxl:have:2.0"/>'),
    "holds no HospitalStatus": enveloped("<alert/>"),
    "cancels another": enveloped(BODY, kind="Cancel"),
    "from 1 to 600": SAMPLE.replace(HOSPITAL, ""),
    "Line 3: .* no OrganisationName": SAMPLE.replace("sr  memorial", " "),
    'Line 15: AvailableCount is "-3"': SAMPLE.replace(">3<", ">-3<"),
    'Line 15: BaselineCount is "1.5"': SAMPLE.replace(">12<", ">1.5<"),
    'AvailableCount is "9999': SAMPLE.replace(">3<", f">{'9' * 5000}<"),
    'Line 23: Ventilators free is "some"': SAMPLE.replace(": 4", ": some"),
    "Line 26: SR Memorial is given twice.* line 3": SAMPLE.replace(HOSPITAL, HOSPITAL * 2),
    "two different counts": with_beds("Burn", 1, "Burn", 2),
    "not clear which": with_beds("Burn", "AdultICU", 2),
    "Line 20: Comments may be at most": SAMPLE.replace("Café", "x" * 9000),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(FirstwaveError, match=cause):
        read(REFUSED[cause])


@pytest.mark.parametrize(
    ("parts", "free"),
    [
        (("AdultICU", "cardiac", "neuro", 1, 2), {"adult icu": "3"}),
        (("AdultICU", "cardiac", 1, "neuro", 2), {"adult icu": "3"}),
        (("AdultICU", 9, "cardiac", 1), {"adult icu": "9"}),
        (("Burn", "pediatrics", 2), {"burn": "2"}),
        (("Burn", "Pediatrics", 1, 2), {"burn": "1", "pediatrics": "2"}),
        (
            ("Burn", "<Capacity><CapacityStatus>NotAvailable</CapacityStatus></Capacity>"),
            {"burn": "0"},
        ),
        (("Burn", "<Capacity><AvailableCount/></Capacity>"), {}),
    ],
)
def test_each_count_goes_to_its_own_bed_type(parts, free):
    answer = read(with_beds(*parts)).answers[MEMORIAL]
    assert {key[5:]: value for key, value in answer.items() if key.startswith("free ")} == free


def test_what_is_left_out_or_unplanned_is_told():
    changed = with_beds("NeonatalICU", 2).replace("sr  memorial", "St  Elsewhere")
    found = read(changed.replace(">Open<", ">Ajar<").replace("Ventilators free", "Ventilators"))
    assert found.answers == {"St Elsewhere": {key: ANSWER[key] for key in ("status", "comments")}}
    assert found.warnings == (
        'Line 18: DeconCapacityStatus cannot be "Ajar". It was left out.',
        'The poll does not ask for "NeonatalICU" beds. They were left out.',
        'Line 22: "Ventilators: 4" was left out. Write "Ventilators free: 4".',
        "St Elsewhere is not in the plan, so it counts as one more hospital.",
    )


@pytest.mark.parametrize(
    ("written", "minutes_later", "told"),
    [
        (UPDATED, -90, None),
        (UPDATED, 59, None),
        (UPDATED, 60, "date from 1 hour before this poll"),
        ("2026-12-25t22:05:00z", 190, "date from 3 hours before this poll"),
        ("2026-12-22T14:05:00-08:00", 0, "date from 3 days before this poll"),
        ("2026-12-25T14:05:00", 190, None),
        ("2026-12-24 14:05", 0, "date from 20 hours before this poll"),
        ("0001-01-01T00:00:00+14:00", 0, "days before this poll"),
        ("Tuesday", 0, '"Tuesday" is not a time'),
        ("", 600, None),
    ],
)
def test_figures_from_before_the_poll_are_taken_with_a_warning(written, minutes_later, told):
    poll = BedPoll("poll", UPDATED_MS + minutes_later * 60_000, False, PLAN.bed_types)
    found = read(SAMPLE.replace(UPDATED, written)).fit_for(Fold(COUNTY_LOG), poll, PLAN)
    assert found.answers == {MEMORIAL: ANSWER}
    assert [told in warning for warning in found.warnings] == ([True] if told else [])


def test_a_hospital_that_is_evacuating_is_closed():
    changed = SAMPLE.replace(
        "<CommentText>", "<FacilityStatus>Evacuating</FacilityStatus><CommentText>"
    )
    assert read(changed).answers[MEMORIAL]["status"] == "Closed"


def test_an_advisory_is_open_with_a_note_unless_the_hospital_is_clinically_full():
    advised = SAMPLE.replace(
        ">Closed</EMSTrafficStatus>",
        ">Advisory</EMSTrafficStatus><EMSTrafficReason>No CT</EMSTrafficReason>",
    )
    answer = read(advised).answers[MEMORIAL]
    assert answer["status"] == "Open"
    assert answer["comments"] == f"Advisory: No CT\n{ANSWER['comments']}"
    full = advised.replace("<CommentText>", "<ClinicalStatus>Full</ClinicalStatus><CommentText>")
    assert read(full).answers[MEMORIAL]["status"] == "On diversion"


def test_an_exercise_is_known_by_its_envelope():
    assert read(enveloped(BODY, status="Exercise")).drill


@needs_reference
@pytest.mark.parametrize("name", ["sample-have.xml", "sample-have-in-edxl-de.xml"])
def test_another_systems_file_is_read(name):
    assert_valid(SAMPLE.encode(), HAVE)
    found = read((REFERENCE / "schemas/edxl-have" / name).read_bytes())
    assert found.answers == {"Hospital 1": {"free burn": "100"}}
