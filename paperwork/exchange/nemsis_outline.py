"""The elements of a NEMSIS 3.5 report, in the schema's order.

One without a value is written as Not Recorded. One marked `?` is left out, as is a group marked so.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from paperwork.exchange.markup import NOTHING, Xml, branch, leaf

NOT_RECORDED = "7701003"

Values = Mapping[str, str | int | None]
"""By element, such as "eScene.07"."""
Repeats = Mapping[str, Sequence[Values]]
"""The values of each instance of a group that repeats, by its name."""


@dataclass(frozen=True)
class _Part:
    tag: str
    is_optional: bool
    parts: tuple["_Part", ...] = ()


def _group(name: str, *contents: str | _Part) -> _Part:
    tag, parts = name.removesuffix("?"), list[_Part]()
    section = tag.partition(".")[0]
    for content in contents:
        if isinstance(content, str):
            for word in content.split():
                parts.append(_Part(f"{section}.{word.removesuffix('?')}", "?" in word))
        else:
            parts.append(content)
    return _Part(tag, tag != name, tuple(parts))


_REPORT = (
    _group("eRecord", "01", _group("eRecord.SoftwareApplicationGroup", "02 03 04")),
    _group(
        "eResponse",
        _group("eResponse.AgencyGroup", "01"),
        "03 04",
        _group("eResponse.ServiceGroup", "05"),
        "07 08 09 10 11 12 13 14 23 24",
    ),
    _group("eDispatch", "01 02"),
    _group("eTimes", "01 03 05 06 07 09 11 12 13"),
    _group(
        "ePatient",
        "01",
        _group("ePatient.PatientNameGroup?", "02 03"),
        "07 08 09 14",
        _group("ePatient.AgeGroup", "15 16"),
        "25?",
    ),
    _group("ePayment", "01 50"),
    _group("eScene", "01 06 07 08 09 11? 13? 18 19 21"),
    _group("eSituation", "01 02 07 08 09 10 11 12 13 18 20"),
    _group("eInjury", "01 03 04"),
    _group("eArrest", "01 02 03 04 07 09 11 12 14 16 17 18 20 21 22"),
    _group("eHistory", "01 17"),
    _group("eNarrative", "01"),
    _group(
        "eVitals",
        _group(
            "eVitals.VitalGroup",
            "01 02",
            _group("eVitals.CardiacRhythmGroup", "03 04 05"),
            _group("eVitals.BloodPressureGroup", "06 07"),
            _group("eVitals.HeartRateGroup", "10"),
            "12 14 16 18",
            _group("eVitals.GlasgowScoreGroup", "19 20 21 22"),
            "26",
            _group("eVitals.PainScaleGroup", "27"),
            _group("eVitals.StrokeScaleGroup", "29 30"),
            "31",
        ),
    ),
    _group("eProtocols", _group("eProtocols.ProtocolGroup", "01")),
    _group(
        "eMedications",
        _group(
            "eMedications.MedicationGroup",
            "01 02 03 04",
            _group("eMedications.DosageGroup", "05 06"),
            "07 08 10",
        ),
    ),
    _group("eProcedures", _group("eProcedures.ProcedureGroup", "01 02 03 05 06 07 08 10")),
    _group(
        "eDisposition",
        _group("eDisposition.DestinationGroup", "01 05 06 07"),
        "11",
        _group("eDisposition.IncidentDispositionGroup", "27 28 29 30"),
        "16 17 18 19 20 21 22 23",
        _group("eDisposition.HospitalTeamActivationGroup", "24 25"),
        "32",
    ),
    _group(
        "eOutcome",
        "01 02",
        _group("eOutcome.ExternalDataGroup?", "03 04"),
        _group("eOutcome.EmergencyDepartmentProceduresGroup", "09 19"),
        "10 11",
        _group("eOutcome.HospitalProceduresGroup", "12 20"),
        "13 16 18",
    ),
    _group("eCustomResults", _group("eCustomResults.ResultsGroup?", "01 02")),
)


def report(uuid: str, values: Values, repeats: Repeats) -> Xml:
    sections = (_written(part, values, repeats) for part in _REPORT)
    return branch("PatientCareReport", *sections, attributes=f'UUID="{uuid}"')


def _written(part: _Part, values: Values, repeats: Repeats) -> Xml:
    if not part.parts:
        given = leaf(part.tag, values[part.tag]) if part.tag in values else NOTHING
        return given or (NOTHING if part.is_optional else _not_recorded(part.tag))
    instances = repeats.get(part.tag) or ([] if part.is_optional else [values])
    groups = (
        branch(part.tag, *[_written(child, instance, repeats) for child in part.parts])
        for instance in instances
    )
    return Xml("".join(groups))


@cache
def _not_recorded(tag: str) -> Xml:
    return Xml(f'<{tag} xsi:nil="true" NV="{NOT_RECORDED}"/>\n')
