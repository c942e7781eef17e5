"""Any form of the agency or of a hospital's command, as a document."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from paperwork.reports.model import (
    Builders,
    Cell,
    Columns,
    Letterhead,
    Report,
    Source,
    Table,
)
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.agency import catalogue as agency
from shared_models.centers.fields import Clock, Field, Kind
from shared_models.centers.forms import Center, Entries, Figures, Form, Ticks
from shared_models.centers.state import event_name, in_drill
from shared_models.hospital_command import catalogue as heics
from shared_models.incident.devices import source_of
from shared_models.log.fold import Fold
from shared_models.organisation.checklist import ticked
from shared_models.plans.plan import Plan

_FORM_COLUMNS: Columns = {"Item": 1, "Entry": 3.2}
_BLANK_ROWS, _BLANK_ROWS_ALONE = 10, 19
_BLANK_LINES = "\n" * 5
_NOT_SHOWN = "(not shown)"


def forms_of(center: Center) -> Mapping[str, Form]:
    return heics.FORMS if center.hospital else agency.FORMS


def printing(
    center: Center,
    forms: Mapping[str, Form] | None = None,
    *,
    with_identities: bool,
    is_blank: bool = False,
) -> tuple[Source, Builders]:
    """What a `ReportWriter` needs for a center's forms: all of them, unless some are given."""
    named = ". ".join(filter(None, (center.hospital or "EMS agency", event_name(center))))
    source = Source(
        fold=center.own,
        local_time=center.clock.local_time,
        now_ms=center.clock.now_ms,
        held=center.held,
        with_identities=with_identities,
        is_blank=is_blank,
        letterhead=Letterhead(named, in_drill(center), center.plan),
    )
    # Paper is read on other days, so its times of day go with their dates.
    dated = replace(center.clock, is_dated=True, now_ms=center.until_ms or center.clock.now_ms)
    shown = replace(center, held=source.shown, clock=dated)
    forms = forms or forms_of(center)
    return source, {name: partial(_report, form, shown) for name, form in forms.items()}


def blank_printing(plan: Plan, *, for_hospital: bool) -> tuple[Source, Builders]:
    hospital = "Hospital" if for_hospital else ""
    center = Center(
        own=Fold(hospital_log(hospital) if hospital else AGENCY_LOG),
        county=Fold(COUNTY_LOG),
        plan=plan,
        clock=Clock(0, lambda time_ms: ""),
        hospital=hospital,
    )
    return printing(center, with_identities=True, is_blank=True)


def _report(form: Form, center: Center, source: Source) -> Report:
    tables: list[Table] = []
    parts = form.parts(center)
    lists = sum(not (isinstance(part, Entries) and part.section.is_single) for part in parts)
    blank_rows = _BLANK_ROWS if form.landscape or lists > 1 else _BLANK_ROWS_ALONE
    for part in parts:
        if isinstance(part, Figures):
            columns = Columns(part.columns.items())
            tables.append(
                Table(part.title, columns, part.rows, part.blank_rows, part.starts_page, part.note)
            )
        elif isinstance(part, Ticks):
            tables.append(_checklist(part, center))
        else:
            tables += _entries(part, center, source, blank_rows)
    return Report(form.title, tables, form.landscape, form.credit)


def _checklist(part: Ticks, center: Center) -> Table:
    done = ((words, ticked(center.own, item)) for item, words in part.items.items())
    rows = [
        (words, center.clock.at(by.time_ms), source_of(center.own, by)) if by else (words, "", "")
        for words, by in done
    ]
    return Table(part.title, {"Task": 7.5, "Last done": 2, "By": 2.2}, rows, note=part.note)


def _entries(part: Entries, center: Center, source: Source, blank_rows: int) -> Iterator[Table]:
    section, lines = part.section, part.lines()

    def cell(at: int, field: Field) -> Cell:
        row, entry = lines[at]
        if entry and entry.versions.get(field.key) == ():
            return _NOT_SHOWN
        return part.value(row, entry, field, center.clock.at)

    if section.is_single or section.as_pages:
        if source.is_blank:
            rows = [(field.label, _blank(field)) for field in section.fields]
            yield Table(section.title, _FORM_COLUMNS, rows, has_headings=False)
        elif not lines:
            fields = section.fields if section.verb else ()
            draft = [
                (field.label, part.value("", None, field, center.clock.at)) for field in fields
            ]
            note = "None yet. This draft holds what is known." if draft else ""
            yield Table(section.title, _FORM_COLUMNS, draft, note=note, has_headings=False)
        for at in range(0 if source.is_blank else len(lines)):
            values = [(field.label, cell(at, field)) for field in section.fields]
            number = "" if len(lines) == 1 else f" {at + 1} of {len(lines)}"
            yield Table(section.title + number, _FORM_COLUMNS, values, has_headings=False)
        return
    columns: Columns = {section.row_label: 2.5} if section.rows else {}
    columns |= {field.label: field.width for field in section.fields}
    table = [
        (*([row] if section.rows else []), *(cell(at, field) for field in section.fields))
        for at, (row, _) in enumerate(lines)
    ]
    yield Table(section.title, columns, table, 0 if section.rows else blank_rows, note=part.note)


def _blank(field: Field) -> str:
    """Room to write in, or boxes to tick."""
    choices = field.choices or (("Yes",) if field.kind is Kind.TICK else ())
    boxes = "   ".join(f"[  ] {choice}" for choice in choices)
    return _BLANK_LINES if field.kind is Kind.LINES else boxes
