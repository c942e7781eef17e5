"""The triage job."""
