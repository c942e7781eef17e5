"""The EMS agency's operations center."""
