"""`firstwave worksheet`, and the worksheet as text."""

import json
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import click

from shared_models.hospitals.status import FieldSiteKind
from shared_models.overview.totals import Range
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.whereabouts import Place
from shared_models.sync.log_set import LogSet
from shared_models.text import printable
from shared_models.triage.categories import RARE, TRANSPORTED, Category, Counts, category_word
from sync_server.cli.incidents import chosen_incident, incident_option
from sync_server.cli.options import data_options, json_option
from sync_server.cli.printing import table
from sync_server.storage.store import DataLocation
from sync_server.system import local_time

Sheet = dict[str, Any]


@click.command()
@data_options
@incident_option
@json_option
def worksheet(location: DataLocation, incident: str | None, as_json: bool) -> None:
    """Print the worksheet of the latest incident. The server may be running."""
    with closing(location.open(create=False)) as store, store.database.snapshot():
        log = chosen_incident(store.logs.listings(), incident)
        print_worksheet(worksheet_of(LogSet(store.logs.events).incident(log)), as_json=as_json)


def print_worksheet(sheet: Sheet, *, as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(sheet, indent=2))
    else:
        parts = (
            _heading,
            _victims,
            _sites,
            _groups,
            _resources,
            _transport_log,
            _hospitals,
            _field_sites,
            _open_matters,
        )
        click.echo("\n\n".join(text for part in parts for text in part(sheet)))


def _clock(sheet: Sheet, time_ms: int | None, layout: str = "%H:%M") -> str:
    zone = sheet["incident"].get("time_zone", "")
    return "?" if time_ms is None else local_time(time_ms, zone, layout)


def _heading(sheet: Sheet) -> Iterator[str]:
    incident = sheet["incident"]
    name = printable(incident.get("name", "Not yet received from the device that opened it"))
    lines = [
        "Transportation Group Supervisor Worksheet",
        f"{'DRILL: ' if incident.get('drill') else ''}{name}",
        f"Opened {_clock(sheet, incident.get('opened_ms'), '%Y-%m-%d %H:%M %Z')}",
        f"Incident {incident['id']}",
    ]
    if incident.get("sample_plan") and not incident["drill"]:
        lines.append("Warning: this incident uses a sample plan. Its hospital figures are undated.")
    yield "\n".join(lines)


def _victims(sheet: Sheet) -> Iterator[str]:
    labels = {"reported": "Reported", "tracked": "Tracked", "walk_ins": "Walk-ins"}
    figures = {key: Counts(**sheet[key], unknown=sheet["not_triaged"][key]) for key in labels}
    columns = [
        category
        for category in (*Category, None)
        if category not in (*RARE, None) or any(row[category] for row in figures.values())
    ]
    rows = [
        [labels[key], *(row[column] for column in columns), row.total]
        for key, row in figures.items()
    ]
    yield table(["Victims", *map(category_word, columns), "Totals"], rows)
    total = Range(*sheet["total_range"])
    # A server on the first release gives no range for these.
    untagged = Range(*sheet.get("not_yet_tagged_range", [sheet["not_yet_tagged"]] * 2))
    waiting = Range(*sheet.get("still_on_scene_range", [sheet["still_on_scene"]] * 2))
    places = ", ".join(f"{sheet['places'][place]} {place.label.lower()}" for place in Place)
    if sheet.get("field_sites"):
        places = places.replace("at hospital", "at a hospital or field site")
    if removed := sheet["morgue"].get("removed"):
        places += f" ({removed} since removed from the scene)"
    yield (
        f"Total: {total}. Not yet tagged: {untagged}. "
        f"Still on scene: {waiting}.\nTracked patients: {places}."
    )


def _sites(sheet: Sheet) -> Iterator[str]:
    """A server on the first release gives none."""
    figures = {
        site: [areas[category]["reported"] for category in TRANSPORTED]
        for site, areas in sheet.get("treatment_sites", {}).items()
    }
    if any(map(any, figures.values())):
        rows = [(site, *numbers, sum(numbers)) for site, numbers in figures.items()]
        yield table(("In treatment", *map(category_word, TRANSPORTED), "Totals"), rows)


def _groups(sheet: Sheet) -> Iterator[str]:
    rows = [
        (
            number,
            ", ".join((*group["sectors"], *group["treatment_sites"])),
            str(Range(*group["still_on_scene_range"])),
            sum(group["in_treatment"].values()),
        )
        for number, group in sheet.get("medical_groups", {}).items()
    ]
    if rows[1:]:
        yield table(("Medical group", "Sectors and sites", "Still on scene", "In treatment"), rows)


def _resources(sheet: Sheet) -> Iterator[str]:
    lines = [f"Ambulances attached: {', '.join(sheet['ambulances']) or 'none'}"]
    filled = ((position, holders) for position, holders in sheet["positions"].items() if holders)
    lines += [f"{position}: {' and '.join(holders)}" for position, holders in filled]
    yield "\n".join(map(printable, lines))


def _transport_log(sheet: Sheet) -> Iterator[str]:
    rows = [
        (
            _clock(sheet, trip["departed_ms"]),
            trip["vehicle"] or "Unknown",
            trip["hospital"] or "Unknown",
            Counts(
                **trip["load"], unknown=trip["load_total"] - sum(trip["load"].values())
            ).in_words(),
            ", ".join(trip["tags"]),
            "yes" if trip["arrived"] else "",
        )
        for trip in sheet["trips"]
    ]
    if rows:
        yield table(("Left", "Vehicle", "Destination", "Load", "Tags", "Arrived"), rows)


def _hospitals(sheet: Sheet) -> Iterator[str]:
    columns = ("available", "sent", "burden", "remaining")

    def cell(hospital: Sheet, column: str, category: Category) -> str:
        figure = hospital[column][category]
        if category in hospital["takes_none"] and column in ("available", "remaining"):
            return str(figure or "-")
        return "?" if figure is None else str(figure)

    def cells(hospital: Sheet, column: str) -> str:
        return " / ".join(cell(hospital, column, category) for category in TRANSPORTED)

    rows = [
        (name, *(cells(hospital, column) for column in columns))
        for name, hospital in sheet["hospitals"].items()
    ]
    yield table(("Hospital", *(name.capitalize() for name in columns)), rows)
    yield "Immediate / Delayed / Minor. ? is unknown, - takes none. Burden adds those on no trip."


def _field_sites(sheet: Sheet) -> Iterator[str]:
    rows = [
        (name, FieldSiteKind(site["kind"]).label, site["inbound"], site["present"], site["sent_on"])
        for name, site in sheet.get("field_sites", {}).items()
    ]
    if rows:
        yield table(("Not a hospital", "Kind", "Inbound", "There", "Sent on"), rows)


def _open_matters(sheet: Sheet) -> Iterator[str]:
    if sheet["questions"]:
        yield "\n  ".join(["To settle:", *map(printable, sheet["questions"])])
    if unauthorised := sheet["morgue"]["unauthorised"]:
        yield printable(f"Removed without the coroner's authorisation: {', '.join(unauthorised)}.")
    if sheet["unreadable_events"]:
        yield f"Records that this release cannot read: {sheet['unreadable_events']}."
