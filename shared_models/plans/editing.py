"""The changes that a planner makes. Each gives a new plan, or refuses one that would be wrong."""

from collections.abc import Iterable
from dataclasses import replace

from shared_models.plans.plan import Hospital, Level, Plan, plan_name_for
from shared_models.text import clean_line, name_key


def with_hospital(plan: Plan, was: Hospital | None, now: Hospital | None) -> Plan:
    """With no `was` it is added, and with no `now` removed."""
    listed = [now if hospital == was else hospital for hospital in (*plan.hospitals, None)]
    return replace(plan, hospitals=tuple(filter(None, listed)))


def with_hospital_moved(plan: Plan, hospital: Hospital | None, by: int) -> Plan:
    listed = list(plan.hospitals)
    if hospital in listed:
        at = listed.index(hospital)
        listed.insert(max(at + by, 0), listed.pop(at))
    return replace(plan, hospitals=tuple(listed))


def with_known_names(plan: Plan, known: Iterable[Hospital]) -> Plan:
    """A table, an older file and the first release's app all leave out former names."""
    by_name = {name_key(name): hospital for hospital in known for name in hospital.names}

    def completed(hospital: Hospital) -> Hospital:
        same = filter(None, (by_name.get(name_key(name)) for name in hospital.names))
        return hospital.once_called(*(name for other in same for name in other.names))

    return replace(plan, hospitals=tuple(map(completed, plan.hospitals)))


def with_table(plan: Plan, table: Plan, *, adds: bool) -> Plan:
    """A hospital that the plan has already is brought up to date, and keeps its place."""
    table = _with_the_unsaid(with_known_names(table, plan.hospitals), plan)
    kept = (table.same_as(hospital) or hospital for hospital in (plan.hospitals if adds else ()))
    listed = {name_key(hospital.name): hospital for hospital in (*kept, *table.hospitals)}
    title = table.title if plan.sample and not adds else plan.title
    return replace(plan, title=title, hospitals=tuple(listed.values()))


def _with_the_unsaid(table: Plan, plan: Plan) -> Plan:
    """A national list has no first waves, and must not wipe out those that were entered."""
    fields = ("first_wave", "travel_minutes", "phone", "burn_center", "latitude", "longitude")
    unsaid = [name for name in fields if not any(getattr(one, name) for one in table.hospitals)]

    def completed(hospital: Hospital) -> Hospital:
        was = None if plan.sample else plan.same_as(hospital)
        return replace(hospital, **{name: getattr(was, name) for name in unsaid if was})

    return replace(table, hospitals=tuple(map(completed, table.hospitals)))


def with_level(plan: Plan, was: Level | None, now: Level | None) -> Plan:
    levels = filter(None, (*(other for other in plan.levels if other != was), now))
    return replace(plan, levels=tuple(sorted(levels, key=lambda level: level.from_patients)))


def adopted(plan: Plan) -> Plan:
    """Whoever adopts a sample's figures has taken them as their own."""
    note = "" if plan.sample else plan.note
    return replace(plan, name=plan_name_for(plan.title), sample=False, note=note)


def names_typed(typed: str) -> tuple[str, ...]:
    return tuple(name for part in typed.split(",") if (name := clean_line(part, "A name")))


def lines_typed(typed: str) -> tuple[str, ...]:
    lines = (clean_line(line, "A line") for line in typed.splitlines())
    return tuple(dict.fromkeys(filter(None, lines)))
