"""Every document, by the name of its file. Importing this loads no PDF library."""

from collections.abc import Callable

from paperwork.exports.archive import zipped
from paperwork.reports import capacity, care, command, orders, staging, transport
from paperwork.reports.after_action import after_action
from paperwork.reports.model import Report, Source
from paperwork.reports.typed_text import Printed
from shared_models.incident.opening import open_incident
from shared_models.log.event import Stamp
from shared_models.log.fold import Fold
from shared_models.plans.plan import Plan

FORMS: dict[str, Callable[[Source], Report]] = {
    "worksheet": transport.worksheet,
    "hospital-capacity": capacity.hospital_capacity,
    "transport-log": transport.transport,
    "staging-log": staging.staging,
    "patient-list": transport.patient_list,
    "treatment-logs": care.treatment,
    "morgue-record": care.morgue,
    "supply-log": command.supplies,
    "scene-reports": orders.scene_reports,
    "orders": orders.orders,
    "organisation": command.organisation,
    "checklists": command.checklists,
    "activity-logs": command.activity_logs,
    "inquiries": command.inquiry_log,
}
"""Those that can also be printed blank."""
REPORTS = FORMS | {"after-action-report": after_action}


def all_documents(source: Source) -> list[Printed]:
    """What a whole export is made of, apart from the archive. Its tables are the reports' own."""
    from paperwork.exchange.fhir import as_fhir
    from paperwork.exchange.nemsis import as_nemsis

    return [(source, REPORTS), as_nemsis(source) or b"", as_fhir(source), map_in_words(source)]


def map_files(source: Source) -> dict[str, bytes]:
    from paperwork.exchange.maps import as_cursor_on_target

    return {"map.geojson": map_in_words(source), "map-cot.zip": zipped(as_cursor_on_target(source))}


def map_in_words(source: Source) -> bytes:
    """The GeoJSON, which has every place's name that the other file has."""
    from paperwork.exchange.maps import as_geojson

    return as_geojson(source)


def blank_source(plan: Plan) -> Source:
    nobody = "0" * 32
    stamp = Stamp(writer=nobody, position="", time_ms=0)
    opened, _ = open_incident(stamp, lambda: nobody, name="Blank", drill=False, plan=plan)
    return Source(
        fold=Fold(opened.id, [opened]),
        local_time=lambda time_ms: "",
        now_ms=0,
        with_identities=True,
        is_blank=True,
    )
