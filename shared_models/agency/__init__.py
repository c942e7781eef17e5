"""The EMS agency: duty officers, the operations center, bed polls and resource requests."""
