"""A center's own job action sheets, as a table with a row for each task."""

from collections.abc import Iterable, Sequence

from paperwork.reports.model import Table
from paperwork.tables.columns import Layout, Meaning, heading_key
from paperwork.tables.reading import read_whole
from shared_models.centers.job_sheet import TIERS, JobSheet
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line

TASKS_MAX = 26
"""In one tier of one sheet."""

_TASK_LENGTH_MAX = 300
_LAYOUT = Layout(
    (
        Meaning("position", "Position", "position_title title job"),
        Meaning("tier", "Tier", "when phase priority"),
        Meaning("task", "Task", "tasks action duty"),
    ),
    suffices=lambda columns: {"position", "tier", "task"} <= set(columns),
    wanted='the columns "Position", "Tier" and "Task"',
)


def as_table(sheets: Iterable[JobSheet]) -> Table:
    rows = [
        (sheet.title, tier.capitalize(), task)
        for sheet in sheets
        for tier in TIERS
        for task in sheet.tasks(tier)
    ]
    return Table("Job action sheets", {"Position": 1, "Tier": 1, "Task": 1}, rows)


def read_job_sheets(
    name: str, data: bytes, sheets: Sequence[JobSheet]
) -> dict[str, dict[str, list[str]]]:
    """Tasks by position and tier. A blank position or tier is that of the row above."""
    rows, _ = read_whole(name, data, _LAYOUT)
    titles = {heading_key(sheet.title): sheet.title for sheet in sheets}
    found: dict[str, dict[str, list[str]]] = {}
    title = tier = ""
    for line, row in ((row.line, row.cells) for row in rows):
        if "position" in row:
            named = titles.get(heading_key(row["position"]), "")
            title, tier = named, tier if named == title else ""
        tier = heading_key(row.get("tier", tier))
        if not title:
            raise FirstwaveError(
                f'Line {line}: "{row.get("position", "")[:80]}" is not a position in the chart. '
                "Save the sheets in use to see the titles."
            )
        if task := clean_line(row.get("task", ""), f"Line {line}: the task", _TASK_LENGTH_MAX):
            if tier not in TIERS:
                raise FirstwaveError(
                    f"Line {line}: the tier must be Immediate, Intermediate or Extended."
                )
            tasks = found.setdefault(title, {}).setdefault(tier, [])
            tasks += [task] if task not in tasks else []
            if len(tasks) > TASKS_MAX:
                raise FirstwaveError(f"Line {line}: a tier may have at most {TASKS_MAX} tasks.")
    if not found:
        raise FirstwaveError(f"{name} holds no task.")
    return found
