"""The treatment job."""
