"""`firstwave plan`: check, list, use, rename and show."""

import dataclasses
import json
from contextlib import closing
from typing import Any

import click

from paperwork.readers.plan_files import PlanFile
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Hospital, Plan, plan_id
from shared_models.plans.renaming import with_renames
from shared_models.text import clean_line, plural, printable
from shared_models.triage.categories import TRANSPORTED
from sync_server.administration.overview import listed_plans
from sync_server.cli.options import data_options, json_option
from sync_server.cli.printing import print_listing, print_warnings, table
from sync_server.cli.table_options import hospital_table_options, print_columns
from sync_server.plans import (
    Reading,
    checked,
    choose_plan,
    doubt_about,
    keep_plan,
    kept_plan,
    read_choice,
    read_plan,
)
from sync_server.plans.hospitals import left_out
from sync_server.storage.store import PLAN_GIVEN, DataLocation, Store


@click.group()
def plan() -> None:
    """Work with an agency's own plan."""


@plan.command()
@click.argument("file")
@hospital_table_options
@json_option
def check(file: str, how: Reading, as_json: bool) -> None:
    """Show what is read from a table of hospitals, and name what is left out.

    FILE is CSV, XLSX, or a plan that the app saved. Only the hospital's name is required. Where a
    "plan" column names several plans, write FILE#NAME.
    """
    read = read_plan(file, how)
    (found,) = read.plans
    if as_json:
        hospitals = [_in_full(hospital) for hospital in found.hospitals]
        whole = dataclasses.asdict(found) | {"hospitals": hospitals, "warnings": read.warnings}
        click.echo(json.dumps(whole, indent=2))
        return
    if read.read:
        print_columns(read.read.table, read.read.rows)
    counted = plural(len(found.hospitals), "hospital")
    click.echo(printable(f"{found.title}: {counted}. Times are in {found.time_zone}."))
    headers = ("Hospital", "Group", "Trauma", "Helipad", "First wave", "Phone", "Place")
    click.echo(f"\n{table(headers, [_line(hospital) for hospital in found.hospitals])}\n")
    click.echo("First wave is Immediate / Delayed / Minor. ? is unknown, - takes none.")
    print_warnings(read.warnings)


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
@click.option("--replace", is_flag=True, help="Even if it is a sample, or an earlier version.")
@hospital_table_options
@data_options
def use(name: str, replace: bool, how: Reading, location: DataLocation) -> None:
    """Use a listed plan, or a file, for new incidents. The server may be running."""
    with closing(location.open()) as store, store.transaction():
        chosen = choose_plan(store, _told(read_choice(store, name, how)))
        if not replace and (doubt := doubt_about(store, chosen)):
            raise FirstwaveError(f"{doubt} If you mean it, add --replace.")
        warn_of_those_left_out(store, keep_plan(store, chosen))
        if not store.base_url:
            click.echo(f"Note: no server has run on {location} yet.", err=True)
    counted = plural(len(chosen.hospitals), "hospital")
    click.echo(
        printable(f"New incidents will use {chosen.title}: {counted}, times in {chosen.time_zone}.")
    )


@plan.command()
@click.argument("old")
@click.argument("new")
@data_options
def rename(old: str, new: str, location: DataLocation) -> None:
    """Rename a hospital. Its devices, addresses and logs stay with it.

    The plan may have the new name already, as after loading a table.
    """
    with closing(location.open(create=False)) as store, store.transaction():
        in_use = kept_plan(store)
        if in_use.sample:
            raise FirstwaveError(f"{in_use.title} is a sample. Use a plan of your own first.")
        kept = keep_plan(store, checked(with_renames(in_use, {old: new})))
    hospital = kept.known_as(clean_line(new, "The new name"))
    formerly = f", formerly {', '.join(hospital.other_names)}" if hospital.other_names else ""
    click.echo(printable(f"New incidents will have {hospital.name}{formerly}."))


def _told(read: PlanFile) -> PlanFile:
    """No row is left out unsaid."""
    print_warnings(read.read.table.remarks if read.read else [])
    return read


def warn_of_those_left_out(store: Store, in_use: Plan) -> None:
    for name in left_out(store, in_use):
        warning = (
            f'Warning: "{name}" has a device or an address, but is not in the plan. '
            "If it has a new name, run: firstwave plan rename OLD NEW"
        )
        click.echo(printable(warning), err=True)


def plan_at_start(store: Store, name: str | None) -> tuple[Plan, str]:
    """With a mark of what `--plan` gave. A service gives it at every start, and it counts once."""
    in_use = kept_plan(store)
    if name is None:
        return in_use, ""
    read = _told(read_choice(store, name))
    chosen, (given,) = choose_plan(store, read), read.plans
    mark = given.name if given.sample else plan_id(given)
    is_repeated = mark == store.setting(PLAN_GIVEN)
    if chosen == in_use or not (is_repeated or doubt_about(store, chosen)):
        return chosen, mark
    click.echo(
        "--plan would undo later changes, so the plan in use stays. To replace it, run: "
        "firstwave plan use --replace NAME",
        err=True,
    )
    return in_use, mark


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
        hospital.name + "".join(f", formerly {name}" for name in hospital.other_names),
        hospital.group,
        ", ".join(filter(None, (level, ages))),
        hospital.helipad_weight or ("yes" if hospital.helipad else "no"),
        " / ".join(str(hospital.first_wave.get(category, "?")) for category in TRANSPORTED),
        hospital.phone,
        "; ".join(place),
    )
