"""Plans: the samples that ship, an agency's own file, and the one that a server keeps."""

import contextlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from zoneinfo import ZoneInfo

import tzlocal

from paperwork.readers.hospital_area import Area
from paperwork.readers.plan_files import PlanFile, plans_in, saved_plan
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.editing import with_table
from shared_models.plans.plan import Plan, plan_id, plan_name_for
from shared_models.text import digest
from sync_server.plans.hospitals import keep_names
from sync_server.storage.store import EARLIER_PLANS, OWN_PLAN, PLAN_MARK, SAMPLE_IN_USE, Store
from sync_server.system import file_content

DEFAULT_PLAN = "sonoma"

_FOLDER = Path(__file__).parent
_PLAN_LENGTH_MAX = 200_000
"""The event that opens an incident must hold it."""
_EARLIER_PLANS_KEPT = 200


@dataclass(frozen=True)
class Reading:
    """How a table is to be read."""

    choices: Choices = field(default_factory=Choices)
    area: Area = field(default_factory=Area)


AS_GUESSED = Reading()


def plan_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.json"))


def load_plan(name: str) -> Plan:
    return read_plan(name).plans[0]


def read_plan(name: str, how: Reading = AS_GUESSED) -> PlanFile:
    """One plan: a sample by name, a file, or one of a file's several as FILE#NAME."""
    key = name.strip().lower()
    if key in plan_names():
        text = (_FOLDER / f"{key}.json").read_text(encoding="utf-8")
        return PlanFile((codec.loads(Plan, text),))
    is_whole = Path(name).exists() or "#" not in name
    file, _, part = (name, "", "") if is_whole else name.rpartition("#")
    path = Path(file)
    if not (path.exists() or path.suffix):
        samples = ", ".join(plan_names())
        raise FirstwaveError(
            f'There is no plan or file "{name}". Choose from: {samples}; or give a file.'
        )
    data = file_content(path)
    read = saved_plan(path.name, data) or plans_in(
        TableFile(path.name, data), how.choices, how.area, _own_time_zone()
    )
    if read.read and read.read.refusal:
        raise read.read.refusal
    chosen = [plan for plan in read.plans if not part or plan.name == plan_name_for(part)]
    if len(chosen) != 1:
        names = ", ".join(plan.name for plan in read.plans)
        raise FirstwaveError(
            f'The "plan" column of {path.name} names: {names}. '
            f"Choose one, as in {path.name}#{read.plans[0].name}."
        )
    return replace(read, plans=(checked(chosen[0]),))


def checked(plan: Plan) -> Plan:
    try:
        ZoneInfo(plan.time_zone)
    except (KeyError, ValueError, OSError):
        raise FirstwaveError("The time zone must be a name such as America/Los_Angeles.") from None
    if len(codec.dumps(plan)) > _PLAN_LENGTH_MAX:
        raise FirstwaveError(f"A plan may be at most {_PLAN_LENGTH_MAX:,} characters long.")
    return plan


def own_plan(store: Store) -> Plan | None:
    return codec.loads(Plan, text) if (text := store.setting(OWN_PLAN)) else None


def kept_plan(store: Store) -> Plan:
    """The one for new incidents."""
    chosen = store.setting(SAMPLE_IN_USE)
    return load_plan(chosen) if chosen else own_plan(store) or load_plan(DEFAULT_PLAN)


def own_plan_id(store: Store) -> str:
    """Blank if the agency has none."""
    return digest(text) if (text := store.setting(OWN_PLAN)) else ""


def _is_shipped(plan: Plan) -> bool:
    return plan.name in plan_names() and plan == load_plan(plan.name)


def keep_plan(store: Store, plan: Plan) -> Plan:
    """As it is kept, with its hospitals' former names.

    A sample is kept by name. Choosing one does not discard the agency's own plan.
    """
    is_sample = _is_shipped(plan)
    with store.transaction():
        own = own_plan(store)
        if is_sample:
            # A sample may list apart two names that the agency's plan has given to one hospital.
            with contextlib.suppress(FirstwaveError):
                keep_names(store, plan, own, kept_plan(store))
        else:
            plan = keep_names(store, plan, own, kept_plan(store))
            if own and own != plan:
                earlier = [*_earlier_plans(store), plan_id(own)][-_EARLIER_PLANS_KEPT:]
                store.remember(EARLIER_PLANS, " ".join(earlier))
            store.remember(OWN_PLAN, codec.dumps(plan))
        store.remember(SAMPLE_IN_USE, plan.name if is_sample else "")
        store.remember(PLAN_MARK, plan_id(plan))
    return plan


def _earlier_plans(store: Store) -> list[str]:
    return (store.setting(EARLIER_PLANS) or "").split()


def doubt_about(store: Store, plan: Plan) -> str:
    """Why a file that would replace the agency's own plan is probably the wrong one. Or blank."""
    own = own_plan(store)
    if own is None or plan == own or _is_shipped(plan):
        return ""
    if plan.sample:
        return f"That is a sample, and would replace your own plan, {own.title}."
    if plan_id(plan) in _earlier_plans(store):
        return f"That is an earlier version of your plan, {own.title}, which has changed since."
    return ""


def stored_plans(store: Store) -> list[Plan]:
    """The agency's own, if it has one, then the samples."""
    return [*filter(None, [own_plan(store)]), *map(load_plan, plan_names())]


def choose_plan(store: Store, read: PlanFile) -> Plan:
    """A table has only hospitals, so it keeps the settings of the agency's own plan."""
    (found,), own = read.plans, own_plan(store)
    if read.is_whole or own is None:
        return found
    merged = with_table(own, found, adds=False)
    return checked(replace(merged, name=found.name, title=found.title, sample=False))


def read_choice(store: Store, name: str, how: Reading = AS_GUESSED) -> PlanFile:
    """A sample, a file, or the agency's own plan by its name."""
    own, is_sample = own_plan(store), name.strip().lower() in plan_names()
    is_own = own and own.name == name and not is_sample
    return PlanFile((own,)) if own and is_own else read_plan(name, how)


def _own_time_zone() -> str:
    try:
        return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
    except (KeyError, ValueError, OSError):
        return "UTC"
