"""The Triage Unit Leader."""
