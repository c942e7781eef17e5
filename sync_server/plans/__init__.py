"""The sample plans that ship with the server."""

from pathlib import Path

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan

DEFAULT_PLAN = "sonoma"

_FOLDER = Path(__file__).parent


def plan_names() -> list[str]:
    return sorted(each.stem for each in _FOLDER.glob("*.json"))


def load_plan(name: str) -> Plan:
    key = name.strip().lower()
    if key not in plan_names():
        raise FirstwaveError(f'There is no plan "{name}". Choose from: {", ".join(plan_names())}.')
    return codec.loads(Plan, (_FOLDER / f"{key}.json").read_text(encoding="utf-8"))
