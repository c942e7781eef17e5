"""The organisation, each position's checklist and activity log, supplies and inquiries."""

from collections.abc import Iterable, Sequence

from paperwork.reports.model import Columns, Report, Source, Table
from shared_models.history.activity import activity
from shared_models.history.narration import narrate
from shared_models.incident.closing import late_events
from shared_models.incident.devices import source_of
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.organisation.chart import Seat, checklist_of, every_seat, group_count
from shared_models.organisation.checklist import ticked
from shared_models.organisation.places import group_of, with_its_kind
from shared_models.organisation.positions import holder_of, holders
from shared_models.organisation.site import (
    OTHER_SITES,
    ScenePlace,
    every_place,
    place_title,
    where_is_site,
)
from shared_models.overview.groups import medical_groups
from shared_models.reunification.inquiries import INQUIRY_FIELDS, inquiries
from shared_models.treatment.supplies import other_party, stocks, supply_log

_LOG_COLUMNS: Columns = {"Time": 1.3, "Activity": 9, "By": 2.6}


def organisation(source: Source) -> Report:
    fold = source.fold
    rows = [
        (seat.title, seat.superior, seat.radio, holder_of(fold, seat.key))
        for seat in every_seat(fold)
    ]
    parts = (
        Table("Positions", {"Position": 3, "Reports to": 3, "Radio": 2.5, "Holder": 3}, rows),
        _site_plan(source),
        *([_groups(source)] if group_count(fold) > 1 else ()),
    )
    return Report("Organisation list", parts)


def _site_plan(source: Source) -> Table:
    fold = source.fold

    def line(known: ScenePlace) -> tuple[str, ...]:
        title = place_title(fold, known)
        what = with_its_kind(known.kind.label, title) if title == known.name else title
        is_grouped = known.kind.has_group and group_count(fold) > 1
        remarks = (
            f"Group {group_of(fold, known.kind, known.name)}" if is_grouped else "",
            f"{known.closed_word} {source.clock(known.accounts[0].time_ms)}"
            if known.is_closed
            else "",
        )
        return what, known.where, str(known.position or ""), ". ".join(filter(None, remarks))

    others = ((label, where_is_site(fold, key), "", "") for key, label in OTHER_SITES.items())
    columns: Columns = {"What": 3, "Where": 4.5, "Position": 2.5, "Remarks": 2.5}
    return Table("Site plan", columns, [*map(line, every_place(fold)), *others])


def _groups(source: Source) -> Table:
    columns: Columns = {"Group": 1.5, "Supervisor": 2.5, "Sectors": 3, "Treatment sites": 3}
    rows = [
        (
            group.name,
            group.supervisor,
            ", ".join(group.sectors),
            ", ".join(group.sites),
            group.total.cell,
            group.in_treatment.total,
        )
        for group in medical_groups(source.fold)
    ]
    return Table("Medical groups", columns | {"Still on scene": 1.6, "In treatment": 1.6}, rows)


def log_table(source: Source, title: str, events: Iterable[Event[Fact]], note: str = "") -> Table:
    late = {event.id for event in late_events(source.fold)}

    rows = [
        (
            source.clock(tap.time_ms),
            ("LATE: " if tap.first.id in late else "") + tap.words,
            source_of(source.fold, tap.first),
        )
        for tap in narrate(source.fold, events, source.shown)
    ]
    return Table(title, _LOG_COLUMNS, rows, 24, True, note)


def activity_logs(source: Source, only: Sequence[Seat] = ()) -> Report:
    title, fold = "Activity logs (ICS 214)", source.fold
    if source.is_blank:
        return Report(title, [log_table(source, "Position and holder:", ())])
    logs = activity(fold)
    chosen = only or [seat for seat in every_seat(fold) if logs[seat.key]]
    tables = [
        log_table(source, seat.title, logs[seat.key], _holder(source, seat)) for seat in chosen
    ]
    return Report(title, tables or [log_table(source, "Activity", ())])


def checklists(source: Source, only: Sequence[Seat] = ()) -> Report:
    fold, tables = source.fold, []
    for seat in only or every_seat(fold):
        done = [(words, ticked(fold, item)) for item, words in checklist_of(fold, seat).items()]
        rows = [
            (words, source.clock(by.time_ms), source_of(fold, by)) if by else (words, "", "")
            for words, by in done
        ]
        is_used = holders(fold, seat.key) or any(by for _, by in done)
        if only or source.is_blank or is_used:
            columns: Columns = {"Duty": 8, "Done": 1.3, "By": 2.6}
            tables.append(Table(seat.title, columns, rows, note=_holder(source, seat)))
    return Report("Position checklists", tables or [Table("Checklists", {"Duty": 1}, [])])


def _holder(source: Source, seat: Seat) -> str:
    said = {
        "Holder": holder_of(source.fold, seat.key),
        "Reports to": seat.superior,
        "Radio": seat.radio,
    }
    return " ".join(f"{label}: {value}." for label, value in said.items() if value)


def supplies(source: Source) -> Report:
    stock = [
        (stock.item, stock.requested, stock.received, stock.distributed, stock.on_hand)
        for stock in stocks(source.fold)
    ]
    entries = [
        (
            source.clock(event.time_ms),
            event.fact.item,
            event.fact.movement.capitalize(),
            event.fact.quantity,
            other_party(source.fold, event.fact),
        )
        for event in supply_log(source.fold)
    ]
    totals: Columns = {"Item": 3, "Requested": 1, "Received": 1, "Distributed": 1, "On hand": 1}
    log: Columns = {"Time": 1, "Item": 3, "What": 1.5, "How many": 1.2, "From or to": 3}
    parts = (
        Table("Stock", totals, stock, blank_rows=9),
        Table("Entries", log, entries, blank_rows=13),
    )
    return Report("Medical supply log", parts)


def inquiry_log(source: Source) -> Report:
    fields = INQUIRY_FIELDS if source.with_identities else {}
    rows = []
    for inquiry in inquiries(source.fold):
        versions = [source.values(version.fact.detail) for version in inquiry.versions]
        asked = (" / ".join(values.get(key, "") for values in versions) for key in fields)
        confirmed = " or ".join(patient.label for patient in inquiry.patients)
        rows.append((source.clock(inquiry.first_ms), *asked, confirmed))
    columns: Columns = {"Time": 1, **dict.fromkeys(fields.values(), 4), "Confirmed as": 2}
    return Report("Family inquiries", [Table("Inquiries", columns, rows, 17)], landscape=True)
