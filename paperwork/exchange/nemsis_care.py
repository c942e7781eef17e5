"""Vital signs and tourniquets in NEMSIS. Each goes in one report, so that none counts twice."""

from collections.abc import Mapping, Sequence

from paperwork.exchange.journeys import Ride
from paperwork.exchange.nemsis_outline import Repeats, Values
from paperwork.exchange.values import moment
from paperwork.reports.model import Source
from shared_models.centers.entries import whole_number
from shared_models.details.notes import latest_notes
from shared_models.details.slots import VITALS
from shared_models.treatment.tourniquets import tourniquets

_TOURNIQUET = 20655006
"""SNOMED CT: application of tourniquet."""
_YEAR_2050_MS = 2_524_608_000_000


def date_time(source: Source, time_ms: int | None) -> str | None:
    """The schema ends at 2050, and only a wrong clock is later."""
    is_known = time_ms is not None and time_ms < _YEAR_2050_MS
    return moment(time_ms or 0, source.local_time) if is_known else None


def care(source: Source, ride: Ride, rides: Sequence[Ride]) -> Repeats:
    def is_here(time_ms: int) -> bool:
        not_over = (ride for ride in rides if time_ms <= (ride.arrived_ms or time_ms))
        return next(not_over, rides[-1]) is ride

    vitals = [
        {"eVitals.01": date_time(source, note.time_ms), **_vitals(found.contents.values)}
        for note in latest_notes(ride.patient, VITALS)
        if (found := source.held.get(note.fact.detail)) and is_here(note.time_ms)
    ]
    applied: list[Values] = [
        {"eProcedures.01": date_time(source, applied_ms), "eProcedures.03": _TOURNIQUET}
        for applied_ms in sorted(tourniquets(ride.patient).values())
        if is_here(applied_ms)
    ]
    return {"eVitals.VitalGroup": vitals, "eProcedures.ProcedureGroup": applied}


def _vitals(given: Mapping[str, str]) -> Values:
    systolic, _, diastolic = given.get("pressure", "").partition("/")
    return {
        "eVitals.06": _number(systolic, 500),
        "eVitals.07": "P" if diastolic == "P" else _number(diastolic, 500),
        "eVitals.10": _number(given.get("pulse", ""), 500),
        "eVitals.12": _number(given.get("oxygen", ""), 100),
        "eVitals.14": _number(given.get("breaths", ""), 300),
    }


def _number(text: str, most: int) -> int | None:
    number = whole_number(text.removesuffix("%").strip())
    return number if number is not None and number <= most else None
