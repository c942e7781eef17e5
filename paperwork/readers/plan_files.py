"""A plan from a file: one that the app saved, or a table of hospitals with our defaults."""

from dataclasses import dataclass
from pathlib import PurePath

from paperwork.readers.hospital_table import read_hospitals
from paperwork.tables.cells import short
from paperwork.tables.reading import FILE_BYTES_MAX
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import PLAN_VERSION, Plan, plan_name_for


@dataclass(frozen=True)
class PlanFile:
    plans: tuple[Plan, ...]
    """Several, where a table's `plan` column names several."""
    warnings: tuple[str, ...] = ()
    is_whole: bool = False
    """It holds the settings too, and not only hospitals."""


def read_plan_file(name: str, data: bytes, time_zone: str) -> PlanFile:
    if data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{") and len(data) <= FILE_BYTES_MAX:
        plan = codec.loads(Plan, data.decode("utf-8-sig", "replace"))
        if plan.v > PLAN_VERSION:
            raise FirstwaveError(f"A newer Firstwave wrote {name}. Upgrade to open it.")
        return PlanFile((plan,), is_whole=True)
    table, stem = read_hospitals(name, data), short(PurePath(name).stem)
    plans = (
        Plan(
            v=PLAN_VERSION,
            name=plan_name_for(key or stem),
            title=short(key).title() or stem,
            time_zone=time_zone,
            hospitals=tuple(hospitals),
        )
        for key, hospitals in table.plans.items()
    )
    return PlanFile(tuple(plans), tuple(table.warnings))
