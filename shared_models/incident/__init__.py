"""Opening an incident, and linking two that are the same."""
