"""`firstwave plan`: check, list, use and show."""

import dataclasses
import json
from contextlib import closing
from typing import Any

import click

from shared_models import codec
from shared_models.plans.plan import Hospital
from shared_models.text import plural, printable
from shared_models.triage.categories import TRANSPORTED
from sync_server.administration.overview import listed_plans
from sync_server.cli.options import data_options, json_option
from sync_server.cli.printing import print_listing, table
from sync_server.plans import choose_plan, keep_plan, kept_plan, read_plan
from sync_server.storage.store import DataLocation


@click.group()
def plan() -> None:
    """Work with an agency's own plan."""


@plan.command()
@click.argument("file")
@json_option
def check(file: str, as_json: bool) -> None:
    """Show what is read from a table of hospitals, or name the line that is wrong.

    FILE is CSV, XLSX, or a plan that the app saved. Only the hospital's name is required. Where a
    "plan" column names several plans, write FILE#NAME.
    """
    read = read_plan(file)
    (found,) = read.plans
    if as_json:
        hospitals = [_in_full(hospital) for hospital in found.hospitals]
        whole = dataclasses.asdict(found) | {"hospitals": hospitals, "warnings": read.warnings}
        click.echo(json.dumps(whole, indent=2))
        return
    counted = plural(len(found.hospitals), "hospital")
    click.echo(printable(f"{found.title}: {counted}. Times are in {found.time_zone}."))
    headers = ("Hospital", "Group", "Trauma", "Helipad", "First wave", "Phone", "Place")
    click.echo(f"\n{table(headers, [_line(hospital) for hospital in found.hospitals])}\n")
    click.echo("First wave is Immediate / Delayed / Minor. ? is unknown, - takes none.")
    for warning in read.warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)


@plan.command("list")
@data_options
@json_option
def list_(location: DataLocation, as_json: bool) -> None:
    """List the agency's own plan and the samples."""
    with closing(location.open(create=False)) as store:
        listed = listed_plans(store)
    whose, use = {True: "sample", False: "own"}, {True: "in use", False: ""}
    rows = (
        (plan.name, plan.title, plan.hospitals, whose[plan.sample], use[plan.in_use])
        for plan in listed
    )
    print_listing(listed, ("Name", "Title", "Hospitals", "Whose", ""), rows, "", as_json)


@plan.command()
@click.argument("name")
@data_options
def use(name: str, location: DataLocation) -> None:
    """Use a listed plan, or a file, for new incidents. The server may be running."""
    with closing(location.open()) as store:
        chosen = choose_plan(store, name)
        keep_plan(store, chosen)
        if not store.base_url:
            click.echo(f"Note: no server has run on {location} yet.", err=True)
    counted = plural(len(chosen.hospitals), "hospital")
    click.echo(
        printable(f"New incidents will use {chosen.title}: {counted}, times in {chosen.time_zone}.")
    )


@plan.command()
@data_options
def show(location: DataLocation) -> None:
    """Print the plan in use, as JSON that `plan use` and the app read."""
    with closing(location.open(create=False)) as store:
        click.echo(json.dumps(codec.encode(kept_plan(store)), indent=2))


def _in_full(hospital: Hospital) -> dict[str, Any]:
    first_wave = {category.value: hospital.first_wave.get(category) for category in TRANSPORTED}
    return dataclasses.asdict(hospital) | {"first_wave": first_wave}


def _line(hospital: Hospital) -> tuple[str, ...]:
    level = f"Level {hospital.trauma_level}" if hospital.trauma_level else ""
    ages = {"yes": "pediatric too", "only": "children only"}.get(hospital.pediatric_trauma)
    place = [] if hospital.latitude is None else [f"{hospital.latitude}, {hospital.longitude}"]
    place += [] if hospital.travel_minutes is None else [f"{hospital.travel_minutes} min"]
    return (
        hospital.name,
        hospital.group,
        ", ".join(filter(None, (level, ages))),
        hospital.helipad_weight or ("yes" if hospital.helipad else "no"),
        " / ".join(str(hospital.first_wave.get(category, "?")) for category in TRANSPORTED),
        hospital.phone,
        "; ".join(place),
    )
