"""The EMS agency's screen, bed polls and resource requests."""
