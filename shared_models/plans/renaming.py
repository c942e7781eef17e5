"""A hospital is the same one through a change of name, and from one plan to the next."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from shared_models.errors import FirstwaveError
from shared_models.plans.editing import with_hospital
from shared_models.plans.plan import Hospital, Plan
from shared_models.text import clean_line


def as_edited(was: Hospital, now: Hospital, in_use: Plan) -> Hospital:
    """Only a name that has been in use is kept, so a slip that is put right leaves no trace."""
    known = in_use.same_as(was)
    return now.once_called(*known.names) if known else now


def with_renames(plan: Plan, new_names: Mapping[str, str]) -> Plan:
    """`new_names` is by old name. The plan may list the hospital under either."""
    for old, new in new_names.items():
        old, new = clean_line(old, "The old name"), clean_line(new, "The new name")
        if (was := plan.hospital_named(old) or plan.hospital_named(new)) is None:
            raise FirstwaveError(f'Neither "{old}" nor "{new}" is in the plan.')
        earlier = was.names if was.is_called(old) else (old, *was.names)
        plan = with_hospital(plan, was, replace(was, name=new).once_called(*earlier))
    return plan


def missing_from(plan: Plan, hospitals: Iterable[Hospital]) -> list[Hospital]:
    return [hospital for hospital in hospitals if not plan.same_as(hospital)]
