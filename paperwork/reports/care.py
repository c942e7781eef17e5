"""The treatment areas' logs, and the morgue's record."""

from paperwork.reports.model import Cell, Columns, Report, Source, Table
from shared_models.details import slots
from shared_models.incident.devices import source_of
from shared_models.log.event import Event, of_kind
from shared_models.log.facts import Fact
from shared_models.morgue import custody
from shared_models.organisation.places import FIRST_SITE
from shared_models.overview.totals import Range, dead_at_scene
from shared_models.patients.facts import Moved
from shared_models.patients.patient import Patient, patients
from shared_models.patients.wording import where_is
from shared_models.text import same_name
from shared_models.treatment.areas import TreatmentArea, treatment_sites
from shared_models.treatment.tourniquets import tourniquets
from shared_models.triage.categories import category_word


def treatment(source: Source) -> Report:
    sites = treatment_sites(source.fold)
    areas = (area for own in sites.values() for area in own)
    tables = [_area_log(source, area, at > 0, len(sites) > 1) for at, area in enumerate(areas)]
    return Report("Treatment area logs", tables, landscape=True)


def _area_log(source: Source, area: TreatmentArea, starts_page: bool, names_site: bool) -> Table:
    columns: Columns = {"In": 1.2, "Tag": 2, "Category": 1.8, "Vital signs": 4}
    columns |= {"Tourniquet": 2.5, "Now": 3.5}
    if source.with_identities:
        columns |= {"Name": 3.5, "Injuries and care": 5}
    firsts = ((_came_ms(patient, area), patient) for patient in patients(source.fold))
    came = [(time_ms, patient) for time_ms, patient in firsts if time_ms is not None]
    rows = [
        (
            source.clock(time_ms),
            patient.label,
            category_word(patient.category),
            source.said(patient, slots.VITALS),
            _tourniquets(source, patient),
            where_is(patient),
            source.said(patient, slots.NAME),
            source.said(patient, slots.INJURIES, slots.NOTE, slots.TREATMENT),
        )[: len(columns)]
        for time_ms, patient in sorted(came, key=lambda pair: (pair[0], pair[1].id))
    ]
    counted = f" Head count: {area.head_count.counts.total}." if area.head_count else ""
    note = f"Received: {len(rows)}. Here now: {len(area.patients)}.{counted}"
    title = f"{area.area.label}, {area.site}" if names_site else area.area.label
    return Table(title, columns, rows, 17, starts_page, "" if source.is_blank else note)


def _tourniquets(source: Source, patient: Patient) -> str:
    on = tourniquets(patient).items()
    return "; ".join(f"{limb.label} {source.clock(since_ms)}" for limb, since_ms in on)


def _came_ms(patient: Patient, area: TreatmentArea) -> int | None:
    times = (
        move.time_ms
        for move in of_kind(patient.events, Moved)
        if move.fact.area is area.area and same_name(move.fact.site or FIRST_SITE, area.site)
    )
    return min(times, default=None)


def morgue(source: Source) -> Report:
    fold = source.fold
    counts = {
        key.replace("_", " ").capitalize(): count
        for key, count in custody.morgue_counts(fold).items()
    }
    counts["Removed without authorisation"] = len(custody.flagged(fold))
    tagged = sum(body.patient.dead for body in custody.bodies(fold))
    untagged = Range.of(dead - tagged for dead in dead_at_scene(fold))
    note = f"Also {untagged} dead known only by count." if untagged.most else ""
    columns: Columns = {"Tag": 2, "State": 3, "Where": 2.5, "Found in": 2}
    if source.with_identities:
        columns |= {"Name": 4, "Original location and effects": 6}
    bodies = [
        (
            body.label,
            body.state,
            "Removed" if body.removals else where_is(body.patient),
            ", ".join(body.patient.sectors),
            source.said(body.patient, slots.NAME),
            source.said(body.patient, slots.PARTICULARS, slots.POSITION, slots.DESCRIPTION),
        )[: len(columns)]
        for body in custody.bodies(fold)
    ]
    items = [
        (item.label, item.listing.fact.item.label, item.body.label if item.body else "")
        for item in custody.items(fold)
    ]
    steps: list[tuple[Cell, ...]] = [
        (
            charge.label,
            source.clock(step.time_ms),
            words,
            source_of(fold, step),
            slots.in_words(source.values(detail)),
        )
        for charge in (*custody.bodies(fold), *custody.items(fold))
        for step, words, detail in _chain_of(charge)
    ]
    chain: Columns = {"Tag": 2, "Time": 1.2, "Step": 4.5, "Recorded by": 2.5}
    chain |= {"From, to and authority": 6} if source.with_identities else {}
    parts = (
        source.summary("Summary", counts, note),
        Table("The dead", columns, bodies, blank_rows=12),
        Table("Parts and effects", {"Tag": 1, "Kind": 1, "Kept with": 1}, items, blank_rows=5),
        Table("Chain of custody", chain, [step[: len(chain)] for step in steps], blank_rows=10),
    )
    return Report("Morgue and custody record", parts, landscape=True)


def _chain_of(charge: custody.Charge) -> list[tuple[Event[Fact], str, str]]:
    """Each step, with its words and the id of its detail."""
    received = [(move, custody.receipt_in_words(move.fact), "") for move in charge.receipts]
    steps = [(step, step.fact.words(), step.fact.detail) for step in charge.steps]
    return sorted([*received, *steps], key=lambda link: link[0].time_ms)
