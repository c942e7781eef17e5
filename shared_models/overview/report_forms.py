"""The lines of each form of report from the scene. Their keys are in events."""

from collections.abc import Mapping
from dataclasses import dataclass

METHANE, SIZE_UP = "methane", "size_up"


@dataclass(frozen=True)
class ReportForm:
    title: str
    labels: Mapping[str, str]

    def labelled(self, lines: Mapping[str, str]) -> list[tuple[str, str]]:
        return [(label, lines.get(key, "")) for key, label in self.labels.items()]

    def in_words(self, lines: Mapping[str, str]) -> str:
        return " ".join(f"{label}: {words}" for label, words in self.labelled(lines))


REPORT_FORMS = {
    METHANE: ReportForm(
        "METHANE report",
        {
            "major": "Major incident",
            "location": "Exact location",
            "type": "Type of incident",
            "hazards": "Hazards",
            "access": "Access",
            "casualties": "Number of casualties",
            "services": "Emergency services",
        },
    ),
    SIZE_UP: ReportForm(
        "Size-up",
        {
            "type": "What happened",
            "location": "Location",
            "casualties": "Patients",
            "hazards": "Hazards",
            "services": "Units",
        },
    ),
}
