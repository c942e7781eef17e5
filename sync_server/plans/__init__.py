"""Plans: the samples that ship, an agency's own file, and the one that a server keeps."""

from pathlib import Path
from zoneinfo import ZoneInfo

import tzlocal

from paperwork.readers.plan_files import PlanFile, read_plan_file
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan, plan_name_for
from shared_models.text import digest
from sync_server.storage.store import Store
from sync_server.system import file_content

DEFAULT_PLAN = "sonoma"
PLAN_MARK = "plan_mark"
"""A setting that changes with the plan, by which other processes notice."""

_FOLDER = Path(__file__).parent
_PLAN_LENGTH_MAX = 200_000
"""The event that opens an incident must hold it."""


def plan_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def load_plan(name: str) -> Plan:
    return read_plan(name).plans[0]


def read_plan(name: str) -> PlanFile:
    """One plan: a sample by name, a file, or one of a file's several as FILE#NAME."""
    key = name.strip().lower()
    if key in plan_names():
        text = (_FOLDER / f"{key}.json").read_text(encoding="utf-8")
        return PlanFile((codec.loads(Plan, text),), is_whole=True)
    is_whole = Path(name).exists() or "#" not in name
    file, _, part = (name, "", "") if is_whole else name.rpartition("#")
    path = Path(file)
    if not (path.exists() or path.suffix):
        samples = ", ".join(plan_names())
        raise FirstwaveError(
            f'There is no plan or file "{name}". Choose from: {samples}; or give a file.'
        )
    read = read_plan_file(path.name, file_content(path), _own_time_zone())
    chosen = [plan for plan in read.plans if not part or plan.name == plan_name_for(part)]
    if len(chosen) != 1:
        names = ", ".join(plan.name for plan in read.plans)
        raise FirstwaveError(
            f'The "plan" column of {path.name} names: {names}. '
            f"Choose one, as in {path.name}#{read.plans[0].name}."
        )
    return PlanFile((checked(chosen[0]),), read.warnings, read.is_whole)


def checked(plan: Plan) -> Plan:
    try:
        ZoneInfo(plan.time_zone)
    except (KeyError, ValueError, OSError):
        raise FirstwaveError("The time zone must be a name such as America/Los_Angeles.") from None
    if len(codec.dumps(plan)) > _PLAN_LENGTH_MAX:
        raise FirstwaveError(f"A plan may be at most {_PLAN_LENGTH_MAX:,} characters long.")
    return plan


def _own_plan(store: Store) -> Plan | None:
    return codec.loads(Plan, text) if (text := store.setting("own_plan")) else None


def kept_plan(store: Store) -> Plan:
    """The one for new incidents."""
    chosen = store.setting("plan")
    return load_plan(chosen) if chosen else _own_plan(store) or load_plan(DEFAULT_PLAN)


def keep_plan(store: Store, plan: Plan) -> None:
    """A sample is kept by name. Choosing one does not discard the agency's own plan."""
    is_sample = plan.name in plan_names() and plan == load_plan(plan.name)
    with store.transaction():
        store.remember("plan", plan.name if is_sample else "")
        store.remember(PLAN_MARK, digest(codec.dumps(plan)))
        if not is_sample:
            store.remember("own_plan", codec.dumps(plan))


def stored_plans(store: Store) -> list[Plan]:
    """The agency's own, if it has one, then the samples."""
    return [*filter(None, [_own_plan(store)]), *map(load_plan, plan_names())]


def choose_plan(store: Store, name: str) -> Plan:
    """As `load_plan`, but the agency's own plan can also be had again by its name."""
    plan, is_sample = _own_plan(store), name.strip().lower() in plan_names()
    return plan if plan and plan.name == name and not is_sample else load_plan(name)


def _own_time_zone() -> str:
    try:
        return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
    except (KeyError, ValueError, OSError):
        return "UTC"
