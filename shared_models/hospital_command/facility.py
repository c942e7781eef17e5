"""The state of the building and its systems."""

from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Section

WORKING = "Working"
SYSTEMS = Section(
    "facility_system",
    "Systems",
    (
        Field("status", "Operational Status", choices=(WORKING, "Partly working", "Not working")),
        Field("comments", "Comments", Kind.LINES, 5),
    ),
    rows=(
        *("Structure", "Primary power", "Generator", "Water", "Natural gas", "Oxygen"),
        *("Other medical gases", "Air compressor", "Fire prevention", "Vacuum", "Steam boiler"),
        *("Water heater", "Heating and air conditioning", "ETO", "Pneumatic tube", "Telephone"),
        *("Fax", "Radio", "Paging", "Food preparation", "Laundry", "Video", "Non-structural"),
        "Other",
    ),
    row_label="System",
)


def failures_in_words(center: Center) -> str:
    """Blank while nothing has been checked."""
    checked = [entry for entry in center.entries(SYSTEMS) if entry["status"]]
    failed = [
        f"{entry.id}: {' or '.join(entry.versions['status']).lower()}"
        for entry in checked
        if entry.versions["status"] != (WORKING,)
    ]
    summary = f"{len(checked) - len(failed)} of {len(SYSTEMS.rows)} systems checked and working"
    return "\n".join((*failed, summary)) if checked else ""
