"""The 49 positions of a hospital's command, in chart order: each comes after its superior."""

from shared_models.centers.job_sheet import JobSheet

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
