"""The 49 positions of a hospital's command, in chart order: each comes after its superior."""

from shared_models.centers.job_sheet import JobSheet
from shared_models.hospital_command.sheets import (
    command,
    finance,
    in_patient,
    logistics,
    operations,
    planning,
    support,
    treatment,
)

CREDIT = (
    "The positions and their duties follow the Hospital Emergency Incident Command System "
    "(HEICS, third edition) of the State of California Emergency Medical Services Authority. "
    "The wording is Firstwave's own."
)

SHEETS: tuple[JobSheet, ...] = (
    *command.SHEETS,
    *logistics.SHEETS,
    *planning.SHEETS,
    *finance.SHEETS,
    *operations.SHEETS,
    *in_patient.SHEETS,
    *treatment.SHEETS,
    *support.SHEETS,
)
