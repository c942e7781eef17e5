"""A plan from a file: one that the app saved, or a table of hospitals with our defaults."""

from dataclasses import dataclass
from pathlib import PurePath

from paperwork.readers.hospital_area import Area
from paperwork.readers.hospital_table import HospitalTable, read_hospitals
from paperwork.tables.cells import short
from paperwork.tables.columns import Choices
from paperwork.tables.files import FILE_BYTES_MAX, TableFile
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import PLAN_VERSION, Plan, plan_name_for


@dataclass(frozen=True)
class PlanFile:
    plans: tuple[Plan, ...]
    """Several, where a table's `plan` column names several. None, where it has a refusal."""
    read: HospitalTable | None = None

    @property
    def is_whole(self) -> bool:
        """It holds the settings too, and not only hospitals."""
        return self.read is None

    @property
    def warnings(self) -> list[str]:
        return self.read.table.warnings if self.read else []


def saved_plan(name: str, data: bytes) -> PlanFile | None:
    """None if it is no plan that the app saved."""
    if not data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{") or len(data) > FILE_BYTES_MAX:
        return None
    plan = codec.loads(Plan, data.decode("utf-8-sig", "replace"))
    if plan.v > PLAN_VERSION:
        raise FirstwaveError(f"A newer Firstwave wrote {name}. Upgrade to open it.")
    return PlanFile((plan,))


def plans_in(file: TableFile, choices: Choices, area: Area, time_zone: str) -> PlanFile:
    read = read_hospitals(file, choices, area)
    title = short(area.counties[0] if area.counties else PurePath(file.name).stem)
    try:
        plans = tuple(
            Plan(
                v=PLAN_VERSION,
                name=plan_name_for(key or title),
                title=short(key).title() or title,
                time_zone=time_zone,
                hospitals=tuple(hospitals),
            )
            for key, hospitals in read.plans.items()
        )
    except FirstwaveError as error:
        read.refusal, plans = error, ()
    return PlanFile(plans, read)
