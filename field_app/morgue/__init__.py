"""The morgue job."""
