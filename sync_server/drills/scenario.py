"""A scenario file: one row for each thing that happened. docs/scenarios.md gives the format."""

import difflib
from dataclasses import dataclass
from pathlib import Path

from paperwork.tables import cells
from paperwork.tables.cells import short
from paperwork.tables.columns import Layout, Meaning
from paperwork.tables.reading import read_whole
from shared_models.errors import FirstwaveError
from shared_models.patients.facts import Area
from shared_models.patients.traits import TRAIT_VALUES, Trait
from shared_models.plans.plan import Plan
from shared_models.triage.categories import TRANSPORTED, Category
from shared_models.triage.protocol import Findings
from shared_models.triage.protocols import FINDINGS
from sync_server.system import file_content

_SHARED = ("minute", "device", "action", "sector", "site", "area", "vehicle", "hospital")
_COLUMNS = {
    *("minute", "device", "action", "tag", "category", "sector", "site", "area", "basis"),
    *("vehicle", "kind", "hospital", "latitude", "longitude", "note", "notes", "comment"),
    *("age_group", "protocol", "level", "status", "order", "text", *FINDINGS),
    *Category,
    *(f"already_{category}" for category in TRANSPORTED),
}
_LAYOUT = Layout(
    [
        Meaning(str(column), column, is_shared=column in _SHARED, repeats=column == "notes")
        for column in _COLUMNS
    ],
    suffices=lambda columns: "device" in columns and "action" in columns,
    wanted='the columns "device" and "action"',
)
_AREAS = {area.value: area for area in Area if area is not Area.FOUND}


class ScenarioRow(cells.Row):
    def age_group(self) -> str | None:
        return self.optional("age_group", {word: word for word in TRAIT_VALUES[Trait.AGE_GROUP]})

    def findings(self) -> Findings:
        read = {
            name: self.optional(name, {value: value for value in values})
            if values
            else self._measure(name)
            for name, values in FINDINGS.items()
        }
        if read["under_two"] is None and self.age_group() != "child":
            read["under_two"] = "no"
        return {name: value for name, value in read.items() if value is not None}

    def area(self) -> Area:
        return self.choice("area", _AREAS)

    def hospital(self, plan: Plan) -> str:
        """As the plan spells it."""
        name = self.required("hospital")
        if hospital := plan.hospital_named(name):
            return hospital.name
        names = [hospital.name for hospital in plan.hospitals]
        close = difflib.get_close_matches(name[:80], names, 1)
        hint = f'Did you mean "{close[0]}"?' if close else f"It has: {', '.join(names)}."
        raise FirstwaveError(f'The {plan.name} plan has no hospital "{short(name)}". {hint}')

    def _measure(self, column: str) -> float | None:
        number = self.number(column, 999)
        if number and number < 0:
            raise self.wrong(column, "0 or more")
        return number


@dataclass(frozen=True)
class Scenario:
    name: str
    rows: list[ScenarioRow]
    unread_columns: list[str]


def read_scenario(path: Path) -> Scenario:
    rows, unread = read_whole(path.name, file_content(path), _LAYOUT)
    steps = [ScenarioRow(row.line, row.cells) for row in rows]
    return Scenario(short(path.stem) or "Scenario", steps, unread)
