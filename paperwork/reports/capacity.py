"""The MCI Hospital Capacity & Destination Form. In print it has the paper form's columns."""

import itertools
from collections.abc import Iterator

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.hospitals.field_sites import FieldSite, field_sites
from shared_models.hospitals.form import CapacityForm, FormRow, capacity_form
from shared_models.hospitals.loads import UNPLANNED
from shared_models.overview.census import census
from shared_models.plans.plan import Hospital
from shared_models.triage.categories import CATEGORY_LETTERS, TRANSPORTED

_STAGES_A_PAGE = 4
_KEY = (
    "Available is above the line, and Sent, with walk-ins, below. "
    "I Immediate, D Delayed, M Minor. A dash takes none, and a blank is unknown."
)
_CHILDREN = {"yes": "(adult & ped)", "only": "Pediatric"}


def hospital_capacity(source: Source) -> Report:
    form, tables = capacity_form(source.fold), []
    for start in range(0, len(form.columns), _STAGES_A_PAGE):
        stages = range(start, min(start + _STAGES_A_PAGE, len(form.columns)))
        columns: Columns = {"Hospital": 9}
        for column in (form.columns[at] for at in stages):
            title = f"{column.title} ({source.clock(column.time_ms)})".removesuffix(" ()")
            for side, category in itertools.product(("Available", "Sent"), TRANSPORTED):
                columns[title, side, CATEGORY_LETTERS[category]] = 1
        rows = [_row(source, row, stages) for row in form.rows]
        title = "Capacity" if not start else f"Capacity, from {form.columns[start].title}"
        on_paper = _on_paper(source, form, start)
        tables.append(Table(title, columns | {"Comments": 4.5}, rows, on_paper=on_paper))
    tables += [_field_sites(source)] if field_sites(source.fold) else []
    return Report("MCI Hospital Capacity & Destination Form", tables)


def _row(source: Source, row: FormRow, stages: range) -> list[Cell]:
    hospital = row.load.hospital
    notes = (hospital.group, hospital.trauma_label, "" if hospital.helipad else "No Helipad")
    phone, traits = hospital.phone, ", ".join(filter(None, notes))
    cells: list[Cell] = ["\n".join(filter(None, (f"{hospital.name}  {phone}".strip(), traits)))]
    for at in stages:
        available, sent = zip(*_figures(source, row, at), strict=True)
        cells += [*available, *sent]
    return [*cells, _comment(row)]


def _figures(source: Source, row: FormRow, stage: int) -> Iterator[tuple[Cell, Cell]]:
    """Available and Sent, by category."""
    for cell in map(row.cells[stage].__getitem__, TRANSPORTED):
        yield None if source.is_blank and stage else cell.available, source.number(cell.sent)


def _comment(row: FormRow) -> str:
    status = "" if row.load.status == "open" else f"{row.load.status.label}. "
    return status + (f"{row.update}. " if row.update else "") + row.comment


def _on_paper(source: Source, form: CapacityForm, start: int) -> Table:
    """One sheet. The Final Total is on the last."""
    stages = range(start, min(start + _STAGES_A_PAGE, len(form.columns)))
    columns: Columns = {"Hospital": 7}
    for at in stages:
        column = form.columns[at]
        clock = source.clock(column.time_ms) or "_____"
        when = "Time: " + clock if at else f"MCI Declared: {clock}"
        title = column.title.replace("Poll ", "Poll #")
        heading = title if at == len(form.columns) - 1 else f"{title}\n{when}"
        columns |= {(heading, "Available\nSent", CATEGORY_LETTERS[kind]): 1 for kind in TRANSPORTED}
    groups = list(dict.fromkeys(row.load.hospital.group for row in form.rows))
    rows = sorted(form.rows, key=lambda row: groups.index(row.load.hospital.group))
    firsts = {row.load.hospital.group: at for at, row in reversed(list(enumerate(rows)))}

    def line(row: FormRow) -> list[Cell]:
        pairs = (pair for at in stages for pair in _figures(source, row, at))
        halves = ("\n".join("" if one is None else str(one) for one in pair) for pair in pairs)
        return [_as_on_paper(row.load.hospital), *halves, _comment(row)]

    plan = source.heading.plan
    return Table(
        plan.title if plan else "Hospitals",
        columns | {"Comments": 3.5},
        list(map(line, rows)),
        blank_rows=2,
        starts_page=bool(start),
        note=_KEY,
        bands={at: _band(group) for group, at in firsts.items() if any(groups)},
        is_halved=True,
    )


def _band(group: str) -> str:
    is_whole = "hospital" in group.casefold() or group == UNPLANNED
    return group if is_whole else f"{group or 'Other'} Hospitals"


def _as_on_paper(hospital: Hospital) -> str:
    level = f"Level {hospital.trauma_level} TC" if hospital.trauma_level else ""
    first = (hospital.name, level, _CHILDREN.get(hospital.pediatric_trauma))
    second = (hospital.phone, "" if hospital.helipad else "No Helipad")
    return "\n".join(filter(None, (" ".join(filter(None, line)) for line in (first, second))))


def _field_sites(source: Source) -> Table:
    def line(site: FieldSite) -> list[Cell]:
        figures = census(source.fold, site.name)
        room = [site.room.get(category, "-") for category in TRANSPORTED]
        patients = [figures.inbound.cell, figures.present.cell, figures.transferred]
        return [site.name, site.kind.label, site.where, *room, *patients]

    columns: Columns = {"Name": 4, "Kind": 3.5, "Where": 5}
    columns |= {("Room in all", CATEGORY_LETTERS[category]): 1 for category in TRANSPORTED}
    columns |= dict.fromkeys(("Inbound", "There", "Sent on"), 1.6)
    rows = list(map(line, field_sites(source.fold).values()))
    return Table(
        "Field treatment sites and shelters", columns, rows, note="These are not hospitals."
    )
